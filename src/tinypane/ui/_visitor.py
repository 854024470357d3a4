"""Who is asking for a page."""

from __future__ import annotations

from typing import NamedTuple


class Visitor(NamedTuple):
    session: str = ""  # unique for all time, and no secret
    device: str | None = None  # the name under which the device's key was issued
    phone: str | None = None  # the caller's number, over USSD
    address: str | None = None
    language: str | None = None  # an ISO 639 code
    turn: int = 0  # how many actions this session has run
    # The same if a crash makes an action run again, and otherwise never.
    idempotency_key: str = ""
