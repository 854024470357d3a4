"""The browser workbench: an app on several devices at once, loaded again whenever it is saved."""

from tinypane.studio._studio import studio

__all__ = ["studio"]
