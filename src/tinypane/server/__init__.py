"""Serving: sessions, stores, transports and metrics."""

from typing import TYPE_CHECKING

from tinypane.server._connection import Peer
from tinypane.server._server import Server
from tinypane.server._settings import Settings

if TYPE_CHECKING:
    from tinypane.server._http import asgi_app

__all__ = ["Peer", "Server", "Settings", "asgi_app"]


def __getattr__(name: str) -> object:
    # Lazy, because a run in one process needs no web framework.
    if name == "asgi_app":
        from tinypane.server._http import asgi_app

        return asgi_app
    raise AttributeError(f"module 'tinypane.server' has no attribute {name!r}")
