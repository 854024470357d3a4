"""Runs a page's handlers on the server, for a phone, which cannot run them itself."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from zlib import crc32

from tinypane.asm import Program, assemble, device_constants
from tinypane.languages.aui._handlers import Handlers
from tinypane.source import Source, SourceError, read_source
from tinypane.wire import cptp
from tinypane.wire.devices import PDA
from tinypane.wire.profile import Mode, Profile

if TYPE_CHECKING:
    from tinypane.machine import Machine

# Far more than a caller will type into one page.
BUFFER_BYTES = 8000
# Instructions in one handler: some milliseconds.
FUEL = 1_000_000
# The page's own variables are kept from one handler to the next, up to this size.
MAX_KEPT_BYTES = 4096

SCREEN = PDA
_HOST = "127.0.0.1"


class Outcome(NamedTuple):
    request: cptp.Get | None
    text: str  # what it drew
    variables: str  # the page's own afterwards, in hexadecimal


class Bench:
    """Making one assembles the handlers, so a fault in them is found when the file is loaded."""

    def __init__(self, handlers: Handlers, page_number: int, index_bytes: int) -> None:
        self._handlers = handlers
        self._constants = {"_pageNo": page_number, "_svIdxLen": index_bytes}
        if handlers.sources:
            try:
                self._profile, self._program = self._assemble(SCREEN)
            except SourceError:
                self._profile, self._program = self._assemble(SCREEN._replace(mode=Mode.BIT32, memory=2**20))

    def _assemble(self, profile: Profile) -> tuple[Profile, Program]:
        own: dict[str, int | str] = {"_cil": profile.mode.word, "BUFFER_BYTES": BUFFER_BYTES, "HOST": _HOST}
        constants = {**device_constants(profile), **self._constants, **own}
        return profile, assemble(
            [_routines(), *self._handlers.everything()], mode=profile.mode, constants=constants
        )

    @property
    def word(self) -> int:
        return self._profile.mode.word

    def press(self, labels: list[str], inputs: bytes, variables: str) -> Outcome:
        """Run these handlers in turn, until one sends a request. Raises SourceError if one fails."""
        from tinypane.machine import Machine, Status

        program, word, packet = self._program, self.word, self._program.encode()
        if len(inputs) > BUFFER_BYTES - 16:
            raise SourceError(f"a phone's answers to one page are limited to about {BUFFER_BYTES:,} bytes")
        machine = Machine(self._profile, fast=False)
        machine.open(_HOST, 1)
        machine.run()
        machine.receive(cptp.Page(1, word, 0, program.packet.code_address, packet).encode())
        machine.run()
        machine.outbox.clear()
        start = program.symbols["inputs"] + BUFFER_BYTES
        end = min(program.packet.code_address, start + MAX_KEPT_BYTES)
        edition = f"{crc32(packet):08x}"  # the file may have been edited since they were kept
        if variables.startswith(edition):
            machine.write(start, bytes.fromhex(variables.removeprefix(edition)))
        machine.write(program.symbols["inputs"], inputs)
        machine.write(program.symbols["inputs_size"], len(inputs).to_bytes(word))
        for label in labels:
            machine.start_at(program.symbols[label])
            status = machine.run(FUEL)
            if status in (Status.BUSY, Status.FAILED):
                cause = machine.error.name if machine.error else "this handler does not halt"
                raise SourceError(cause, program.location_of(machine.view().ip))
            if machine.outbox:
                break
        return Outcome(_request(machine), machine.screen.text(), edition + machine.memory[start:end].hex())


def _request(machine: Machine) -> cptp.Get | None:
    reader = cptp.RequestReader()
    reader.feed(b"".join(message.data for message in machine.outbox))
    request = reader.next_message()
    return request if isinstance(request, cptp.Get) else None


@cache
def _routines() -> Source:
    return read_source(Path(__file__).with_name("bench.cvm"))
