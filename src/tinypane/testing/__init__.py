"""Drive an app from a test as a person would, on any device."""

from tinypane.testing._device import Device

__all__ = ["Device"]
