"""Reads the pages on their way to a device, for the figures and the listing beside it."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from functools import lru_cache

from tinypane import asm
from tinypane.wire import cptp
from tinypane.wire.packet import decode_packet
from tinypane.wire.profile import Profile

Facts = dict[str, int | str]


class Inspector:
    def __init__(self, profile: Profile, tell: Callable[[Facts], Awaitable[None]]) -> None:
        self._profile = profile
        self._tell = tell
        self._reader = cptp.ReplyReader()

    async def see(self, data: bytes) -> None:
        self._reader.feed(data)
        while reply := self._reader.next_message():
            if isinstance(reply, cptp.Page):
                await self._tell(await asyncio.to_thread(_facts, reply.packet, reply.entry, self._profile))


@lru_cache(maxsize=64)
def _facts(packet: bytes, entry: int, profile: Profile) -> Facts:
    return {
        "packetBytes": len(packet),
        "memoryBytes": asm.prove(decode_packet(packet), profile, entry).memory_bytes,
        "listing": asm.disassemble(packet),
    }
