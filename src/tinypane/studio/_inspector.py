"""Looks at the pages on their way to a device, for the figures and the listing beside it.

It looks at the service's replies, since what a device with an object store is sent is not the whole page.
"""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from tinypane import asm
from tinypane.services.contract import PageReply, PageRequest, Service, Session
from tinypane.wire.packet import decode_packet
from tinypane.wire.profile import Profile

Facts = dict[str, int | str]

_pages: ContextVar[asyncio.Queue[tuple[bytes, int, Profile]]] = ContextVar("pages")


class Inspected:
    """Stands in for a service."""

    def __init__(self, service: Service) -> None:
        self._service = service

    def __getattr__(self, name: str) -> Any:
        return getattr(self._service, name)

    async def page(self, session: Session, request: PageRequest) -> PageReply:
        reply = await self._service.page(session, request)
        if pages := _pages.get(None):
            pages.put_nowait((reply.packet, reply.entry, request.profile))
        return reply


@contextmanager
def inspecting(tell: Callable[[Facts], Awaitable[None]]) -> Iterator[None]:
    """Tells of each page that is made for the link which is served meanwhile, without holding it up."""

    async def tell_all() -> None:
        while True:
            page = await pages.get()
            if pages.empty():
                await tell(await asyncio.to_thread(_facts, *page))

    pages: asyncio.Queue[tuple[bytes, int, Profile]] = asyncio.Queue()
    _pages.set(pages)
    telling = asyncio.create_task(tell_all())
    try:
        yield
    finally:
        if not telling.cancel():
            telling.exception()  # the link had closed


@lru_cache(maxsize=64)
def _facts(packet: bytes, entry: int, profile: Profile) -> Facts:
    return {
        "packetBytes": len(packet),
        "memoryBytes": asm.prove(decode_packet(packet), profile, entry).memory_bytes,
        "listing": asm.disassemble(packet),
    }
