"""Live values, for servers and for dialogues of one's own. Only an app that has some imports this."""

from tinypane.ui._broker import MAX_PAYLOAD_BYTES, Binding, Broker
from tinypane.ui._live import Derived, Live, LiveValue, Task, follow, lock, revision

__all__ = [
    "MAX_PAYLOAD_BYTES",
    "Binding",
    "Broker",
    "Derived",
    "Live",
    "LiveValue",
    "Task",
    "follow",
    "lock",
    "revision",
]
