"""What Python apps can use of TBOL and its reception system."""

from tinypane.languages.tbol._attached import Program
from tinypane.languages.tbol._wayfinding import Banner, Jump
from tinypane.languages.tbol.reception.host import Message

__all__ = ["Banner", "Jump", "Message", "Program"]
