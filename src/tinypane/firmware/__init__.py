"""The C client as two files for one device, to drop into a firmware project."""

from tinypane.firmware._project import arduino_library, plain_project

__all__ = ["arduino_library", "plain_project"]
