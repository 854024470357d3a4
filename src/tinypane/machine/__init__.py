"""The Python face of the C client."""

from tinypane.machine._machine import Machine, Message, State, Status, Storage, View, Visit
from tinypane.machine._screen import Screen
from tinypane.machine._text import Run, merge_runs

__all__ = ["Machine", "Message", "Run", "Screen", "State", "Status", "Storage", "View", "Visit", "merge_runs"]
