"""Serving: sessions, stores, transports and metrics."""

from importlib import import_module
from typing import TYPE_CHECKING

from tinypane.server._connection import Peer
from tinypane.server._server import Server
from tinypane.server._settings import Settings

if TYPE_CHECKING:
    from tinypane.server._http import asgi_app
    from tinypane.server._serving import serving

__all__ = ["Peer", "Server", "Settings", "asgi_app", "serving"]


def __getattr__(name: str) -> object:
    # Lazy, because a run in one process needs no sockets and no web framework.
    if module := {"asgi_app": "_http", "serving": "_serving"}.get(name):
        return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module 'tinypane.server' has no attribute {name!r}")
