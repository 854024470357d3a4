"""The language's types. Each file has its own copy of a named type, so those are equal by name."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


class Type:
    """Values are numbers, bools, strings (chars and enumerated constants too), and tuples for aggregates."""

    cells = 1  # basic elements in one value
    depth = 0  # of aggregates in aggregates

    @property
    def default(self) -> Any:
        return None

    @property
    def layout(self) -> str:
        """What two files must agree on."""
        return str(self)


@dataclass(frozen=True)
class Basic(Type):
    name: str
    initial: Any = None

    @property
    def default(self) -> Any:
        return self.initial

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Number(Basic):
    rank: int = 0  # the higher of two is the type of their sum
    bits: int = 0  # 0 for a real
    is_signed: bool = True

    def wrap(self, whole: int) -> int:
        half = 1 << self.bits - 1 if self.is_signed else 0
        return (whole + half & (1 << self.bits) - 1) - half


@dataclass(frozen=True)
class Enumerated(Type):
    name: str
    constants: tuple[str, ...] = field(compare=False)

    @property
    def default(self) -> Any:
        return self.constants[0]

    @property
    def layout(self) -> str:
        return f"{self.name}[{', '.join(self.constants)}]"

    def __str__(self) -> str:
        return self.name


@dataclass(unsafe_hash=True)
class Struct(Type):
    name: str
    fields: dict[str, Type] = field(compare=False, default_factory=dict)
    is_complete: bool = field(compare=False, default=False)

    def complete(self, fields: dict[str, Type]) -> None:
        self.fields, self.is_complete = fields, True
        self.cells = max(1, sum(each.cells for each in fields.values()))
        self.depth = 1 + max((each.depth for each in fields.values()), default=0)
        self._default = tuple(each.default for each in fields.values())

    @property
    def default(self) -> Any:
        return self._default

    @property
    def layout(self) -> str:
        return f"{self.name}[{'; '.join(f'{each} {name}' for name, each in self.fields.items())}]"

    def __str__(self) -> str:
        return self.name


@dataclass(unsafe_hash=True)
class Array(Type):
    item: Type
    length: int

    def __post_init__(self) -> None:
        self.cells, self.depth = self.item.cells * self.length, self.item.depth + 1

    @property
    def default(self) -> Any:
        return (self.item.default,) * self.length

    def __str__(self) -> str:
        name, bracket, sizes = str(self.item).partition("[")
        return f"{name}[{self.length}]{bracket}{sizes}"


@dataclass(unsafe_hash=True)
class PointerTo(Type):
    item: Type

    def __post_init__(self) -> None:
        self.depth = self.item.depth + 1

    def __str__(self) -> str:
        return f"{self.item}*"


INT = Number("int", 0, rank=0, bits=32)
WORD = Number("word", 0, rank=1, bits=32, is_signed=False)
LONGINT = Number("longint", 0, rank=2, bits=64)
LONGWORD = Number("longword", 0, rank=3, bits=64, is_signed=False)
REAL = Number("real", 0.0, rank=4)
LONGREAL = Number("longreal", 0.0, rank=5)
BOOL = Basic("bool", False)
CHAR = Basic("char", " ")
STRING = Basic("string", "")
SHAREDID = Basic("sharedid")
DAID = Basic("daid")
OBJECTID = Basic("objectid")
VOID = Basic("void")
NIL = Basic("nil")

NUMBERS = (INT, WORD, LONGINT, LONGWORD, REAL, LONGREAL)
SIMPLE = (*NUMBERS, BOOL, CHAR, STRING)
BUILT_IN: dict[str, Type] = {each.name: each for each in (*SIMPLE, SHAREDID, DAID, OBJECTID, VOID, NIL)}
# The types that can be shared, and the channels that exist, without being declared.
BUILT_IN_API: dict[str, Type] = {each.name: each for each in (*SIMPLE, SHAREDID)}


def is_integer(type_: Type) -> bool:
    return isinstance(type_, Number) and type_.bits > 0


def is_aggregate(type_: Type) -> bool:
    return isinstance(type_, Array | Struct)
