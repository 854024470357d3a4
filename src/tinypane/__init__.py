"""Write a screen once, in Python, and use it on any device."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tinypane import ui
    from tinypane.ui import App

__version__ = "0.1.0"
__all__ = ["App", "ui"]


def __getattr__(name: str) -> object:
    # Lazy, because the package build imports the generator before anything else exists.
    if name == "ui":
        return import_module("tinypane.ui")
    if name == "App":
        return import_module("tinypane.ui").App
    raise AttributeError(f"module 'tinypane' has no attribute {name!r}")
