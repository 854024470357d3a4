"""Proves, without running it, that a packet fits a device."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tinypane.asm._assembler import Program, assemble
from tinypane.asm._walker import Walker
from tinypane.asm._words import MODES, device_constants
from tinypane.source import Location, Problem, SourceError, read_bytes, read_source
from tinypane.wire.devices import DESKTOP
from tinypane.wire.packet import MalformedPacket, Packet, decode_packet
from tinypane.wire.profile import Profile


class Proof(NamedTuple):
    problems: list[Problem]  # an error is a fault on some path; a warning marks where the proof stops
    stack_bytes: int  # with an event handler and the timer's on top of the page's own use
    registers: int
    memory_bytes: int  # data, code and stack
    fonts: frozenset[tuple[int, int]]  # the code and size of each that it selects


def prove(
    packet: Packet | Program,
    profile: Profile,
    entry: int | Iterable[int] | None = None,
    *,
    timer: int | None = None,
) -> Proof:
    """Follow every path from the entry, or from several; the default is the first instruction.

    It takes for granted that computed addresses stay in the program's data, and that a handler
    leaves the font and the stack of the code that it interrupts as they were. `timer` is the address
    of the timer's handler, for a program that reads it from memory.
    """
    program = packet if isinstance(packet, Program) else None
    packet = packet.packet if isinstance(packet, Program) else packet

    def problem(address: int, message: str, is_warning: bool = False, hint: str = "") -> Problem:
        location = program.location_of(address) if program else None
        return Problem(
            message if location else f"at address {address}: {message}", location, hint, is_warning
        )

    entries = [packet.code_address] if entry is None else [entry] if isinstance(entry, int) else list(entry)
    for shares_calls in (True, False):
        walker = Walker(packet, profile._replace(mode=packet.mode), shares_calls, timer)
        walker.walk(entries)
        if not walker.drops_calls:
            break
    problems = [problem(*finding, is_warning) for finding, is_warning in sorted(walker.findings.items())]

    (page, _), (listening, _), (event, _), (tick, _) = walker.depths.values()
    stack_bytes = (max(page, listening + event) + tick) * packet.mode.word
    memory_bytes = packet.stack_address + stack_bytes
    memory = profile.memory or 256**packet.mode.word
    if packet.stack_address >= memory:
        message = f"the data and code take {packet.stack_address:,} bytes, and this device has {memory:,}"
        problems.insert(0, Problem(f"MalformedCVMPacket: {message}"))
    elif memory_bytes > memory:
        free = memory - packet.stack_address
        message = f"StackOverflow: the stack grows to {stack_bytes:,} bytes, and {free:,} are free"
        problems.insert(0, problem(max(walker.depths.values())[1], message, walker.has_uncounted_loop))
    if packet.mode != profile.mode:
        names = {mode: name for name, mode in MODES.items()}
        message = f"the packet is for mode {names[packet.mode]}, and this device has {names[profile.mode]}"
        problems.insert(0, Problem(f"MalformedCVMPacket: {message}"))
    return Proof(problems, stack_bytes, walker.registers, memory_bytes, frozenset(walker.fonts))


def check_file(path: str | Path, profile: Profile | None = None) -> list[Problem]:
    """Assemble a .cvm file or verify a .cvmp file, and prove that it fits. Raises SourceError.

    With no profile, the device is one that has everything, in the packet's own mode.
    """
    warnings: list[Problem] = []
    device = profile or DESKTOP
    subject: Packet | Program
    if Path(path).suffix.lower() == ".cvmp":
        subject = packet = read_packet(path)
    else:
        subject = assemble([read_source(path)], mode=device.mode, constants=device_constants(device))
        packet, warnings = subject.packet, subject.warnings
    proof = prove(subject, profile or device._replace(mode=packet.mode, memory=None))
    place = Location(str(path))
    return warnings + [problem._replace(location=problem.location or place) for problem in proof.problems]


def read_packet(path: str | Path) -> Packet:
    """Raises SourceError unless the file is one valid packet."""
    try:
        return decode_packet(read_bytes(path))
    except MalformedPacket as error:
        raise SourceError(f"MalformedCVMPacket: {error}", Location(str(path))) from None
