"""What tinypane itself says to a caller. A service may translate each of these."""

from __future__ import annotations

from tinypane import menu
from tinypane.services.contract import TextReply
from tinypane.source import SourceError
from tinypane.wire.profile import Phone

SORRY = "Sorry, something went wrong. Please try again later."
TOO_SLOW = "Sorry, this is taking too long. Please try again later."
EXPIRED = "Sorry, this call has ended. Please dial again."
RESUME = "Continue where you left off?\n1 Continue\n2 Start again"
RESUME_IN_SHORT = "1 Continue\n2 Start again"

# A menu service's controls on a device with pixels.
REPLY = "Reply"
SEND = "Send"
START_AGAIN = "Start again"


def apology(text: str, phone: Phone, fault: SourceError | None = None) -> TextReply:
    """Ends the call with this text or, on a screen too small for it, with a word."""
    text = menu.speller(phone)(text)
    return TextReply(text if menu.fits(text, phone.characters) else "Sorry.", ends=True, fault=fault)
