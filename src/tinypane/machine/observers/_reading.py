"""Reading an instruction out of a machine's memory, whatever the bytes there are."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from tinypane.machine._machine import Machine, Status
from tinypane.source import Location, printable
from tinypane.wire.instructions import INSTRUCTIONS

Runner = Callable[[int], Status]
Locator = Callable[[int], Location | None]

SHOWN_CHARACTERS = 16  # of a string, so that columns stay in line


class Step(NamedTuple):
    address: int
    name: str  # ".raw" if the opcode is unknown
    operand: int | str | None
    end: int

    def __str__(self) -> str:
        if not isinstance(self.operand, str):
            return self.name if self.operand is None else f"{self.name} {self.operand}"
        shown = printable(self.operand[:SHOWN_CHARACTERS])
        return f'{self.name} "{shown}"{"..." * (len(self.operand) > SHOWN_CHARACTERS)}'


def read_step(memory: memoryview, address: int) -> Step:
    opcode, start = memory[address], address + 1
    if opcode >= len(INSTRUCTIONS):
        return Step(address, ".raw", opcode, start)
    name, kind = INSTRUCTIONS[opcode].name, INSTRUCTIONS[opcode].operand
    if not kind:
        return Step(address, name, None, start)
    if kind != "string":
        end = start + int(kind[-1])
        return Step(address, name, int.from_bytes(memory[start:end], signed=kind.startswith("int")), end)
    first = start + (1 if any(memory[start : start + 1]) else 3)
    end = first + int.from_bytes(memory[start:first])
    return Step(address, name, str(memory[first:end], "utf-8", "replace"), end)


def source_line(machine: Machine, locate: Locator, address: int) -> str:
    """Where an instruction was written; "" for one of a page that came from elsewhere."""
    place = locate(address)
    if not place or machine.history()[machine.view().history_position].host:
        return ""
    return f"{place._replace(column=0)}: {printable(' '.join(place.text.split()))}"
