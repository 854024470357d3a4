"""The instructions of both dialects, and their bytes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from tinypane.source import Location, SourceError

MAX_STRING_BYTES = 255  # its length is one byte
NUMBER_LIMITS = {
    "flag": 2**32 - 1,  # four bytes
    "size": 2**16 - 1,  # upstream keeps it in 16 bits
    "mode": 255,
    "most": 255,
    "least": 255,
}
BARE_BYTES = ("mode", "most", "least")  # the other numbers have a length in front

# An instruction's opcode is its place here. The dialects differ at 9; MSEP is our own.
OPCODES = (
    *("NOOP", "CATCH", "CROAK", "LOAD", "RELOAD", "MAP", "MOVE", "HALT", "INCMP"),
    *("MSIZE", "MOUT", "MNEXT", "MPREV", "MSEP"),
)

FIRST_USER_FLAG = 8
CATCH_NODE = "_catch"
UP, TOP, NEXT, PREVIOUS, STAY = RELATIVE_TARGETS = ("_", "^", ">", "<", ".")
WILDCARD = "*"


class Instruction(NamedTuple):
    name: str
    target: str = ""
    symbol: str = ""
    selector: str = ""
    label: str = ""
    flag: int = 0
    mode: int = 0
    size: int = 0
    most: int = 0
    least: int = 0
    location: Location | None = None


class Dialect(NamedTuple):
    name: str
    suffix: str
    operands: Mapping[str, tuple[str, ...]]  # each instruction's, in order
    flags: Mapping[str, int]  # the machine's own
    zero: bytes

    @property
    def is_vise(self) -> bool:
        return self.name == "vise"

    def wants_set(self, test: Instruction) -> bool:
        """Whether a CATCH or CROAK acts when its flag is set. The dialects read the mode oppositely."""
        return bool(test.mode) == self.is_vise


_SHARED: dict[str, tuple[str, ...]] = {
    "NOOP": (),
    "CATCH": ("target", "flag", "mode"),
    "CROAK": ("flag", "mode"),
    "LOAD": ("symbol", "size"),
    "RELOAD": ("symbol",),
    "MAP": ("symbol",),
    "MOVE": ("target",),
    "HALT": (),
}
FESTIVE = Dialect(
    "festive",
    ".fst",
    {
        **_SHARED,
        "INCMP": ("selector", "target"),
        "MSIZE": ("most", "least"),
        **dict.fromkeys(["MOUT", "MNEXT", "MPREV", "MSEP"], ("selector", "label")),
    },
    {"READIN": 1, "INMATCH": 2, "TERMINATE": 3, "LOADFAIL": 5},
    zero=b"\0",
)
VISE = Dialect(
    "vise",
    ".vis",
    {
        **_SHARED,
        "INCMP": ("target", "selector"),
        "MSINK": (),
        **dict.fromkeys(["MOUT", "MNEXT", "MPREV"], ("label", "selector")),
    },
    {"READIN": 0, "INMATCH": 1, "LOADFAIL": 3, "TERMINATE": 6, "LANG": 7},
    zero=b"\1\0",
)
DIALECTS = {dialect.name: dialect for dialect in (FESTIVE, VISE)}


def encode(code: Iterable[Instruction], dialect: Dialect) -> bytes:
    data = bytearray()
    for instruction in code:
        data += OPCODES.index(instruction.name.replace("MSINK", "MSIZE")).to_bytes(2)
        for operand in dialect.operands[instruction.name]:
            value = getattr(instruction, operand)
            if operand in BARE_BYTES:
                data.append(value)
            elif value == 0:
                data += dialect.zero
            else:
                body = (
                    value.encode()
                    if isinstance(value, str)
                    else value.to_bytes((value.bit_length() + 7) // 8)
                )
                data += bytes([len(body)]) + body
    return bytes(data)


def decode(data: bytes, dialect: Dialect, file: str) -> list[Instruction]:
    place = Location(file)
    offset = start = 0

    def refuse(cause: str) -> SourceError:
        return SourceError(f"not {dialect.name} bytecode: the instruction at byte {start} {cause}", place)

    def take(count: int) -> bytes:
        nonlocal offset
        offset += count
        if offset > len(data):
            raise refuse("is cut off")
        return data[offset - count : offset]

    def operand(kind: str) -> int | str:
        if kind in BARE_BYTES:
            return take(1)[0]
        body = take(take(1)[0])
        if kind in NUMBER_LIMITS:
            if int.from_bytes(body) > NUMBER_LIMITS[kind]:
                raise refuse(f"has a {kind} above {NUMBER_LIMITS[kind]:,}")
            return int.from_bytes(body)
        try:
            return body.decode()
        except UnicodeDecodeError:
            raise refuse(f"has a {kind} that is not UTF-8") from None

    code = []
    while (start := offset) < len(data):
        opcode = int.from_bytes(take(2))
        name = OPCODES[opcode] if opcode < len(OPCODES) else ""
        name = "MSINK" if name == "MSIZE" and dialect.is_vise else name
        if name not in dialect.operands:
            raise refuse(f"has the unknown opcode {opcode}")
        operands: dict[str, Any] = {kind: operand(kind) for kind in dialect.operands[name]}
        code.append(Instruction(name, location=place, **operands))
    return code
