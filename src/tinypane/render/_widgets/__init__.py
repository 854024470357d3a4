"""The layout of each kind of widget. Importing a module registers its layouts."""

from tinypane.render._widgets import buttons, containers, options, text, typed

__all__ = ["buttons", "containers", "options", "text", "typed"]
