"""The Python face of the C client."""

from tinypane.machine._description import Description, describe
from tinypane.machine._machine import Machine, Message, State, Status, Storage, View, Visit
from tinypane.machine._screen import Screen
from tinypane.machine._setup import IMAGE_SCRATCH_BYTES
from tinypane.machine._text import Run, merge_runs

__all__ = [
    "IMAGE_SCRATCH_BYTES",
    "Description",
    "Machine",
    "Message",
    "Run",
    "Screen",
    "State",
    "Status",
    "Storage",
    "View",
    "Visit",
    "describe",
    "merge_runs",
]
