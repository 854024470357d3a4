"""Replies that are sent again as they are, to devices that poll or reload.

A reply follows from the request, the stored session and what the page's function gives. While all
three stay the same, only the function has to run.
"""

from __future__ import annotations

from collections import OrderedDict
from time import time
from typing import NamedTuple

from tinypane.server._sessions import OpenSession, Sessions
from tinypane.source import USER_FAULTS
from tinypane.ui.parts import Recheck
from tinypane.wire.cptp import Get

MAX_KEPT_BYTES = 16 * 1024  # of a reply and its session together


class _Kept(NamedTuple):
    request: Get  # one object for as long as one connection repeats it
    stored: bytes
    reply: bytes
    until: float  # when the session's expiry has to be put off
    is_current: Recheck


class KeptReplies:
    def __init__(self, sessions: Sessions, capacity: int) -> None:
        self._sessions = sessions
        self._capacity = capacity
        self._kept: OrderedDict[str, _Kept] = OrderedDict()  # by the session's name

    def clear(self) -> None:
        self._kept = OrderedDict()  # a new one, so that no request that is under way puts its reply back

    def keep(self, session: OpenSession, request: Get, reply: bytes, is_current: Recheck) -> None:
        stored = session.stored
        if stored and len(stored) + len(reply) <= MAX_KEPT_BYTES and session.is_unchanged():
            self._kept[session.name] = _Kept(request, stored, reply, session.touch_due, is_current)
            while len(self._kept) > self._capacity:
                self._kept.popitem(last=False)

    async def find(self, name: str, request: Get) -> bytes | None:
        """The reply that this request would get, if that is the kept one."""
        replies = self._kept
        kept = replies.pop(name, None)
        if not (kept and kept.request is request and time() < kept.until):
            return None
        stored, _ = await self._sessions.acquire(name)
        try:
            if stored == kept.stored and await kept.is_current():
                replies[name] = kept
                return kept.reply
        except USER_FAULTS:
            pass  # the page fails again when it is made in full, and is reported then
        finally:
            await self._sessions.release(name)
        return None
