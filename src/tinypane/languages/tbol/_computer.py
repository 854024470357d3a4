"""The server's own machine: the same C client as on a device, with no screen and more memory."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from zlib import crc32

from tinypane.asm import assemble
from tinypane.languages.tbol import _runtime as runtime
from tinypane.languages.tbol._compiler import Compiled
from tinypane.languages.tbol._faults import Fault
from tinypane.languages.tbol._library import Library
from tinypane.languages.tbol._linker import STATEMENTS, STOPPED, WORKSPACE, Linker, Origin
from tinypane.languages.tbol._runtime import Operand, Stop, Variable, Variables, Verb
from tinypane.machine import Machine, Status
from tinypane.source import Source, SourceError
from tinypane.wire.profile import Library as LibraryCode
from tinypane.wire.profile import Mode, Profile

# The map of the memory. Pages of it that are never touched cost nothing.
_AREA = 8 * 2**20
_CODE_AT = 256
_STATEMENTS_AT, _MESSAGE_AT, _WORKSPACE_AT = _AREA, 2 * _AREA, 3 * _AREA
_PROFILE = Profile(Mode.BIT32, width=1, height=1, memory=4 * _AREA, libraries=frozenset([LibraryCode.TBOL]))

# Performs the one statement that Python has put into the message area.
_PERFORM = f"""
.data Int answer
.code loadc {_WORKSPACE_AT} loadc {_MESSAGE_AT} loadc tbol lib store answer halt
"""
_HEADER = struct.Struct(">5I")  # size, top, steps, stop, statement
_BLOCK_HEAD = struct.Struct(">4xIH")  # key, length
_STEPS_FOR_PYTHON = "100000000"  # its requests are counted where they are made
MAX_IDLE_COMPUTERS = 8


class Image:
    """A program and those that it names, assembled for the server's machine."""

    def __init__(self, library: Library, program: Compiled) -> None:
        linker = Linker(library)
        entry = linker.entry(program)
        linker.finish()
        source = Source(program.name, "\n".join([".code", *linker.lines, f"{STOPPED}: halt"]))
        constants = {STATEMENTS: _STATEMENTS_AT, WORKSPACE: _WORKSPACE_AT}
        assembled = assemble([source], mode=_PROFILE.mode, constants=constants, code_address=_CODE_AT)
        self.code, self.statements = assembled.packet.code, bytes(linker.statements)
        if max(_CODE_AT + len(self.code), len(self.statements)) > _AREA:
            place = program.operations[0].token.location
            raise SourceError(f"this program is larger than the limit of {_AREA:,} bytes", place)
        self.entry = assembled.symbols[entry]
        self.sites = [assembled.symbols[label] for label in linker.sites]
        self.origins = linker.origins
        self.digest = crc32(self.statements, crc32(self.code))


@cache
def _performer() -> tuple[bytes, int]:
    program = assemble([Source("perform", _PERFORM)], mode=_PROFILE.mode)
    return program.encode(), program.packet.code_address


_idle: list[Computer] = []


class Computer:
    def __init__(self) -> None:
        packet, self._perform_at = _performer()
        self._machine = Machine(_PROFILE)
        self._machine.load(packet)
        self._machine.run()
        self._memory = self._machine.memory
        self._image: Image | None = None

    @classmethod
    @contextmanager
    def borrow(cls) -> Iterator[Computer]:
        """Each event that is under way has a machine to itself, also while it waits for a handler."""
        try:
            computer = _idle.pop()
        except IndexError:
            computer = cls()
        try:
            yield computer
        finally:
            if len(_idle) < MAX_IDLE_COMPUTERS:
                _idle.append(computer)

    def open(self, variables: Variables, size: int) -> None:
        self._perform(runtime.encode_opening(size, variables))

    def perform(self, verb: Verb, *operands: Operand) -> int:
        return self._perform(runtime.encode_statement(verb, *operands))

    def read(self, operand: Operand) -> str:
        if isinstance(operand, str):
            return operand
        start = _WORKSPACE_AT + self.perform(Verb.PEEK, operand)
        if start == _WORKSPACE_AT:
            return "0" if operand.number in (*runtime.INTEGERS, *runtime.DECIMALS) else ""
        length = int.from_bytes(self._memory[start - 2 : start])
        return runtime.decode_characters(self._memory[start : start + 2 * length])

    def write(self, target: Variable, text: str) -> None:
        self.perform(Verb.MOVE, text, target)

    def run(self, image: Image, site: int | None, steps: int) -> tuple[Stop | None, Origin | None, int]:
        """From the entry or a site until it ends or stops; gives why, where, and the steps left."""
        if image is not self._image:
            self._machine.write(_CODE_AT, image.code)
            self._memory[_STATEMENTS_AT : _STATEMENTS_AT + len(image.statements)] = image.statements
            self._image = image
        self.perform(Verb.ALLOW, str(max(steps, 1)))
        self._run_from(image.entry if site is None else image.sites[site])
        _, _, steps, stop, statement = _HEADER.unpack_from(self._memory, _WORKSPACE_AT)
        self.perform(Verb.ALLOW, _STEPS_FOR_PYTHON)
        return (Stop(stop), image.origins[statement - _STATEMENTS_AT], steps) if stop else (None, None, steps)

    def variables(self) -> Variables:
        size, top, *_ = _HEADER.unpack_from(self._memory, _WORKSPACE_AT)
        space, found = self._memory[_WORKSPACE_AT : _WORKSPACE_AT + top], {}
        block = runtime.overhead(size)
        while block < top:
            key, length = _BLOCK_HEAD.unpack_from(space, block)
            block += _BLOCK_HEAD.size + 2 * length
            if key:
                found[key] = runtime.decode_characters(space[block - 2 * length : block])
        return found

    def _perform(self, statement: bytes) -> int:
        if len(statement) > _AREA:
            raise Fault.of(Stop.NO_ROOM)
        self._memory[_MESSAGE_AT : _MESSAGE_AT + len(statement)] = statement
        self._run_from(self._perform_at)
        if stop := _HEADER.unpack_from(self._memory, _WORKSPACE_AT)[3]:
            raise Fault.of(Stop(stop))
        return int.from_bytes(self._memory[:4])

    def _run_from(self, address: int) -> None:
        self._machine.start_at(address)
        while (status := self._machine.run()) == Status.BUSY:
            pass
        assert status == Status.IDLE, f"the machine failed with {self._machine.error!r}"
