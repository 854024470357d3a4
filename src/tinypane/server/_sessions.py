"""Sessions: each is locked, read, changed and committed, one request at a time."""

from __future__ import annotations

import json
import marshal
import os
from time import monotonic, time
from typing import TYPE_CHECKING, Any

from tinypane.server._settings import Settings
from tinypane.server.stores import SessionBusy, Store, StoreUnavailable
from tinypane.services.contract import Session
from tinypane.source import SourceError

if TYPE_CHECKING:
    from asyncio import Event

FORMAT = 1
# A session that did not change is written only to put off its expiry, and at most this often.
TOUCH_SECONDS = 60
FIRST_PAUSE, LONGEST_PAUSE = 0.002, 0.05  # between tries at a lock that another worker holds

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
_decode = json.JSONDecoder().raw_decode


class Sessions:
    def __init__(self, store: Store, settings: Settings) -> None:
        self.store = store
        self.settings = settings
        self._held: dict[str, Event | None] = {}  # with an event once someone waits

    def open(self, name: str, lifetime: float | None = None) -> OpenSession:
        """Use as `async with`: it holds the lock, and commits at the end unless the block raises.

        Entering and leaving raise StoreUnavailable. Leaving raises SourceError for a state that
        is too large or is not JSON data.
        """
        return OpenSession(self, name, lifetime or self.settings.session_timeout)

    async def acquire(self, name: str) -> tuple[bytes | None, bool]:
        """The stored value, and whether another request held it when this one came."""
        had_to_wait = name in self._held
        deadline = monotonic() + self.settings.action_timeout
        while name in self._held:
            await self._wait_for_release(name, deadline)
        self._held[name] = None
        try:
            pause = FIRST_PAUSE
            while True:
                try:
                    return await self.store.acquire(name), had_to_wait
                except SessionBusy:
                    if monotonic() > deadline:
                        raise
                had_to_wait = True
                import asyncio

                await asyncio.sleep(pause)
                pause = min(2 * pause, LONGEST_PAUSE)
        except BaseException:
            self._wake_waiters(name)
            raise

    async def release(self, name: str) -> None:
        try:
            await self.store.release(name)
        finally:
            self._wake_waiters(name)

    async def _wait_for_release(self, name: str, deadline: float) -> None:
        import asyncio

        released = self._held[name] = self._held[name] or asyncio.Event()
        try:
            async with asyncio.timeout(deadline - monotonic()):
                await released.wait()
        except TimeoutError:
            raise SessionBusy from None

    def _wake_waiters(self, name: str) -> None:
        if released := self._held.pop(name):
            released.set()


class OpenSession:
    id: str  # unique for all time, and no secret
    is_new: bool
    stored: bytes | None  # as it was read
    had_to_wait: bool  # for another request of this session
    state: Session  # the service's own; change it in place
    notes: dict[str, Any]  # likewise, for what the transport or gateway remembers

    def __init__(self, sessions: Sessions, name: str, lifetime: float) -> None:
        self._sessions = sessions
        self.name = name
        self._lifetime = lifetime
        self._slack = min(TOUCH_SECONDS, lifetime / 10)
        self._is_kept = True

    def forget(self) -> None:
        """End the session, in place of committing it."""
        self._is_kept = False

    async def __aenter__(self) -> OpenSession:
        self.stored, self.had_to_wait = await self._sessions.acquire(self.name)
        record = _read_record(self.stored) if self.stored else None
        if record and record["format"] != FORMAT:
            await self._sessions.release(self.name)
            raise StoreUnavailable(f"a newer tinypane wrote this session, in format {record['format']}")
        self.is_new = record is None
        self._record = record or {"format": FORMAT, "id": os.urandom(16).hex(), "notes": {}, "state": {}}
        # Most requests change nothing, and this tells so in half the time that writing JSON takes.
        self._as_read = record and marshal.dumps(record, 2)
        self.id, self.state, self.notes = self._record["id"], self._record["state"], self._record["notes"]
        return self

    async def __aexit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None and self._is_kept:
                await self._commit()
            elif failure is None and self.stored:
                await self._sessions.store.delete(self.name)
        finally:
            await self._sessions.release(self.name)

    @property
    def touch_due(self) -> float:
        """The time from which a request has to put off the expiry."""
        return self._slack + float(self._record.get("touched", 0))

    def is_unchanged(self) -> bool:
        try:
            return marshal.dumps(self._record, 2) == self._as_read
        except ValueError:  # it holds a subclass, such as a named tuple
            return False

    async def _commit(self) -> None:
        store, settings = self._sessions.store, self._sessions.settings
        if not self.is_new and (now := time()) > self.touch_due:
            self._record["touched"] = round(now, 2)
        if self.is_unchanged():
            return
        try:
            value = _encode(self._record).encode()
        except (TypeError, ValueError, RecursionError) as error:
            raise SourceError(f"the session's state is not plain data: {error}") from None
        if len(value) > settings.max_state_bytes:
            raise SourceError(
                f"the session's state takes {len(value):,} bytes; the limit is {settings.max_state_bytes:,}",
                hint="Keep large data in your own database, or raise --max-state-bytes.",
            )
        if self.is_new:
            await store.create(self.name, value, self._lifetime, settings.max_sessions)
        elif value != self.stored:
            await store.update(self.name, value, self._lifetime + self._slack)


def _read_record(stored: bytes) -> dict[str, Any] | None:
    """None if it is damaged: to start afresh is better than to fail until it expires."""
    try:
        record = _decode(stored.decode())[0]
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) and "format" in record else None
