"""What a description says, once it is read. Every output is a function of these values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from tinypane.source import Location

INSTRUCTION_TAIL = "INST_TAIL;"


@dataclass(eq=False)
class Stack:
    name: str
    pointer: str
    cell: str  # the C type of one slot
    index: Callable[[int], int] = int  # from depth below the top to an offset from the pointer
    is_stream: bool = False

    @property
    def top(self) -> str:
        return f"{self.pointer}TOS"

    def slot(self, depth: int) -> str:
        return f"{self.pointer}[{self.index(depth)}]"

    def move(self, pushed: int) -> list[str]:
        offset = self.index(-pushed) - self.index(0)
        return [f"{self.pointer} += {offset};"] if offset else []

    def if_cached(self, statement: str) -> str:
        return f"IF_{self.top}({statement});"


STREAM = Stack("inst-stream", "IP", "Cell", is_stream=True)


@dataclass(frozen=True)
class Type:
    prefix: str
    c_type: str
    cells: int
    stack: Stack


@dataclass(frozen=True)
class Item:
    name: str
    type: Type
    stack: Stack

    def load(self, cells: list[str]) -> str:
        """The C statement that gives this item its value from one or two cells."""
        cell, prefix = self.stack.cell, self.type.prefix
        if len(cells) == 1:
            return f"vm_{cell}2{prefix}({cells[0]},{self.name});"
        return f"vm_two{cell}2{prefix}(({cell}){cells[0]}, ({cell}){cells[1]}, {self.name});"

    def store(self, cells: list[str]) -> str:
        cell, prefix = self.stack.cell, self.type.prefix
        if len(cells) == 1:
            return f"vm_{prefix}2{cell}({self.name},{cells[0]});"
        return f"vm_{prefix}2two{cell}({self.name}, {cells[0]}, {cells[1]});"


@dataclass(eq=False)
class Instruction:
    name: str
    opcode: int
    effect: str  # as written, without the parentheses
    inputs: list[Item]
    outputs: list[Item]
    opened: list[Stack]  # those that the code reaches into itself, marked with `...`
    attributes: list[str]  # the words after the effect
    documentation: str
    code: str
    code_location: Location
    optimizes_stores: bool

    @property
    def parts(self) -> list[Instruction]:
        return [self]

    @property
    def immediates(self) -> list[Item]:
        return [item for item in self.inputs if item.stack.is_stream]

    @property
    def stream_cells(self) -> int:
        """How many cells follow the opcode."""
        return sum(item.type.cells for item in self.immediates)

    @property
    def pops(self) -> int:
        return sum(item.type.cells for item in self.inputs if not item.stack.is_stream)

    @property
    def pushes(self) -> int:
        return sum(item.type.cells for item in self.outputs)

    @property
    def variables(self) -> list[Item]:
        return list({item.name: item for item in self.inputs + self.outputs}.values())

    @property
    def results(self) -> list[Item]:
        """The outputs that the code computes, as against those passed through by name."""
        known = {item.name for item in self.inputs}
        return [item for item in self.variables if item.name not in known]

    @property
    def ends_block(self) -> bool:
        return "SET_IP" in self.code or "SUPER_END" in self.code


@dataclass(eq=False)
class Superinstruction:
    name: str
    opcode: int
    parts: list[Instruction]
    prefix: Instruction | Superinstruction | None  # all parts but the last
    keeps_skipped: bool  # the opcodes of later parts stay in the instruction stream

    @property
    def stream_cells(self) -> int:
        return sum(part.stream_cells for part in self.parts) + self.keeps_skipped * (len(self.parts) - 1)

    @property
    def ends_block(self) -> bool:
        return self.parts[-1].ends_block


Definition = Instruction | Superinstruction


@dataclass
class Description:
    entries: list[Definition | str] = field(default_factory=list)  # a string is a line of C

    @property
    def definitions(self) -> list[Definition]:
        return [entry for entry in self.entries if not isinstance(entry, str)]

    @property
    def instructions(self) -> list[Instruction]:
        return [entry for entry in self.entries if isinstance(entry, Instruction)]

    def having(self, attribute: str) -> Description:
        """Only the definitions whose parts all have this attribute, with no lines of C."""
        return Description(
            [each for each in self.definitions if all(attribute in part.attributes for part in each.parts)]
        )

    def render(self, write: Callable[[Definition], list[str]]) -> list[str]:
        """The lines that `write` gives for each definition, with the lines of C in their places."""
        return [
            line for entry in self.entries for line in ([entry] if isinstance(entry, str) else write(entry))
        ]
