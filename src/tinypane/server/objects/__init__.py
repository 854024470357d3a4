"""The object store of a device, which the server runs: the device only obeys, and checks what it loads."""

from tinypane.server.objects._planner import Planner

__all__ = ["Planner"]
