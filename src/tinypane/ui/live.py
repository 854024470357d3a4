"""Live values, for servers and for dialogues of one's own. Only an app that has some imports this."""

from tinypane.ui._live import Derived, Live, LiveValue, Task, follow, lock, revision

__all__ = ["Derived", "Live", "LiveValue", "Task", "follow", "lock", "revision"]
