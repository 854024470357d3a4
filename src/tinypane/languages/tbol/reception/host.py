"""What the operator lets programs reach: Python handlers, one folder, some hosts, a usage log."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from tinypane.languages.tbol._faults import Cause, Fault
from tinypane.languages.tbol._runtime import MAX_LENGTH, length_of
from tinypane.languages.tbol._system import Code
from tinypane.source import Location, SourceError, blame
from tinypane.ui import Visitor
from tinypane.ui.parts import call

DEFAULT_TIMEOUT = 10  # seconds; a visitor waits no longer for a page
MAX_TIMEOUT = 120

_ADDRESS = re.compile(r"(?:(?P<name>[^=]+)=)?\[?(?P<host>[\w.:-]+?)\]?:(?P<port>[0-9]{1,5})")


class Message(NamedTuple):
    """What a handler gets. Whatever it returns, as text, is the reply."""

    text: str
    words: list[str]  # those after the first
    headers: Mapping[str, str]  # the globals #52 to #59 that are set, by name
    visitor: Visitor


class Host(NamedTuple):
    handlers: Mapping[str, Any] = {}
    files: Path | None = None
    addresses: Mapping[str, tuple[str, int]] = {}  # by what a program may dial
    usage_log: Path | None = None

    async def answer(self, message: Message, seconds: float) -> tuple[Code, str]:
        """From the handler named after the message's first word, or else from `on_message`."""
        name = f"on_{''.join(message.text.lower().split()[:1])}"
        handler = self.handlers.get(name) or self.handlers.get("on_message")
        if not handler:
            return Code.NOT_FOUND, ""
        try:
            reply = await _within(seconds, handler, message)
        except TimeoutError:
            return Code.TIMEOUT, ""
        except Exception as error:
            raise _failure(error) from error
        if reply is None:
            return Code.NOT_ARRIVED, ""
        text = reply.decode("latin-1") if isinstance(reply, bytes) else str(reply)
        return (Code.OK, text) if length_of(text) <= MAX_LENGTH else (Code.BAD_LENGTH, "")

    async def choose_advertisements(self, count: int, visitor: Visitor) -> list[str] | None:
        if not (handler := self.handlers.get("choose_advertisements")):
            return None
        try:
            return [
                str(name) for name, _ in zip(await call(handler, count, visitor), range(count), strict=False)
            ]
        except Exception as error:
            raise _failure(error) from error

    async def converse(self, dialled: str, text: str | None, seconds: float) -> tuple[Code, str]:
        """Sends a line to a listed host and reads one back. With no text, only tries to connect."""
        if dialled not in self.addresses:
            return Code.REFUSED, ""
        result: tuple[Code, str] = await call(_exchange, self.addresses[dialled], text, seconds)
        return result


def read_addresses(entries: Sequence[str], place: Location | None) -> dict[str, tuple[str, int]]:
    addresses = {}
    for entry in entries:
        match = _ADDRESS.fullmatch(entry.strip())
        if not match or not 0 < int(match["port"]) < 2**16:
            raise SourceError(
                f"{entry!r} is no address of a host", place, "Write HOST:PORT, or NUMBER=HOST:PORT."
            )
        addresses[(match["name"] or entry).strip().upper()] = (match["host"], int(match["port"]))
    return addresses


def _failure(error: Exception) -> Fault:
    fault = Fault(Cause.HOST, "the host could not answer")
    fault.cause = blame(error)
    return fault


async def _within(seconds: float, handler: Callable[..., Any], message: Message) -> Any:
    asyncio = sys.modules.get("asyncio")
    if asyncio and asyncio._get_running_loop():
        return await asyncio.wait_for(call(handler, message), seconds)
    # With no event loop nothing can cut the handler short, but a late reply still counts as lost.
    start = time.monotonic()
    reply = await call(handler, message)
    if time.monotonic() - start > seconds:
        raise TimeoutError
    return reply


def _exchange(address: tuple[str, int], text: str | None, seconds: float) -> tuple[Code, str]:
    import socket

    deadline, reply = time.monotonic() + seconds, b""
    try:
        with socket.create_connection(address, seconds) as connection:
            if text is None:
                return Code.OK, ""
            if "\n" in text or "\r" in text:  # it would pass for a second message
                return Code.REFUSED, ""
            connection.sendall(text.encode(errors="replace") + b"\n")
            while b"\n" not in reply and len(reply) <= MAX_LENGTH:
                connection.settimeout(max(deadline - time.monotonic(), 0.001))
                if not (part := connection.recv(4096)):
                    break
                reply += part
    except TimeoutError:
        return Code.TIMEOUT, ""
    except OSError:
        return Code.HARDWARE, ""
    line = reply.partition(b"\n")[0].removesuffix(b"\r")
    if len(line) > MAX_LENGTH:
        return Code.BAD_LENGTH, ""
    return Code.OK if reply else Code.NOT_ARRIVED, line.decode(errors="replace")
