"""Whether a packet fits the device's memory, stack included."""

from __future__ import annotations

from copy import copy

from tinypane.asm import prove
from tinypane.render._runtime import Needs, Runtime
from tinypane.render._tables import Tables
from tinypane.source import SourceError
from tinypane.wire.packet import Packet

# Records are compared as signed 16-bit numbers, and jumps reach as far.
MAX_SPAN = 32_000
MAX_PACKET_MEMORY = 1 << 20  # more in one packet only delays its first screenful
UNPROVED_STACK_BYTES = 128  # what cannot be proved still needs a stack
SPARE_STACK_BYTES = 16  # a later page may call a routine that the proved one linked but did not use


class TooLarge(Exception):
    def __init__(self, needed: int) -> None:
        self.needed = needed


def check_fit(packet: Packet, runtime: Runtime, tables: Tables, needs: Needs) -> int:
    """The memory that the packet needs.

    Pages with the same routines differ only in straight-line drawing and in data, so the first is
    proved in full, and for the others it is enough to add up their memory.
    """
    profile = needs.style.profile
    limit = min(profile.memory or MAX_PACKET_MEMORY, MAX_PACKET_MEMORY if tables.word == 4 else 0xFFFE)
    if (
        packet.stack_address >= limit
        or max(len(packet.code), *tables.values.values(), *tables.records.values()) > MAX_SPAN
    ):
        raise TooLarge(packet.stack_address)
    found = runtime.findings
    if found.stack_bytes is None:
        program = copy(runtime.program)
        program.packet = packet
        proof = prove(program, profile._replace(memory=None), timer=runtime.tick_handler(packet.code_address))
        if errors := [problem for problem in proof.problems if not problem.is_warning]:
            raise SourceError.of(errors)
        found.warnings = proof.problems
        found.stack_bytes = (
            proof.stack_bytes + SPARE_STACK_BYTES + UNPROVED_STACK_BYTES * bool(proof.problems)
        )
    if packet.stack_address + found.stack_bytes > limit:
        raise TooLarge(packet.stack_address + found.stack_bytes)
    return packet.stack_address + found.stack_bytes
