"""A page and a device in, packets out."""

from typing import TYPE_CHECKING

from tinypane.render._edition import Edition, Opened, stop_of
from tinypane.render._render import render
from tinypane.render._runtime import Code
from tinypane.render._script import JOURNAL_NUMBER
from tinypane.render._values import Offered, checksum, read_cells, read_request, read_text

if TYPE_CHECKING:
    from tinypane.render._coat import Wallpaper
    from tinypane.render._components import Component, PlacedPage, as_widgets
    from tinypane.render._placed import lay_out_placed
    from tinypane.render._retry import retry_page

__all__ = [
    "JOURNAL_NUMBER",
    "Code",
    "Component",
    "Edition",
    "Offered",
    "Opened",
    "PlacedPage",
    "Wallpaper",
    "as_widgets",
    "checksum",
    "lay_out_placed",
    "read_cells",
    "read_request",
    "read_text",
    "render",
    "retry_page",
    "stop_of",
]


def __getattr__(name: str) -> object:
    # A Python app needs none of these modules to start.
    from importlib import import_module

    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = {"retry_page": "_retry", "Wallpaper": "_coat"}.get(name, "_placed")
    return getattr(import_module(f"{__name__}.{module}"), name)
