"""Reads instructions back from bytes."""

from __future__ import annotations

from typing import NamedTuple

from tinypane.wire.instructions import INSTRUCTIONS, Instruction
from tinypane.wire.packet import decode_string

_IMPLIED = {"loadc_0": 0, "loadc_1": 1, "loadc_m1": -1}

# These take a distance from their own address out of the top register.
JUMPS = frozenset(("call", "je", "jl", "jle", "jmp", "jne", "page"))


class Decoded(NamedTuple):
    instruction: Instruction
    end: int  # the offset after it
    number: int | None = None  # the constant that it loads
    text: bytes = b""


def decode_instruction(code: bytes, offset: int) -> Decoded:
    """Raises ValueError for an unknown opcode or a cut-off operand."""
    if code[offset] >= len(INSTRUCTIONS):
        raise ValueError(f"{code[offset]} is no opcode")
    instruction = INSTRUCTIONS[code[offset]]
    if not instruction.operand:
        return Decoded(instruction, offset + 1, _IMPLIED.get(instruction.name))
    if instruction.operand == "string":
        text, end = decode_string(code, offset + 1)
        return Decoded(instruction, end, text=text)
    end = offset + 1 + int(instruction.operand[-1])
    if end > len(code):
        raise ValueError(f"the operand of {instruction.name} is cut off")
    return Decoded(instruction, end, int.from_bytes(code[offset + 1 : end], signed=instruction.operand < "n"))
