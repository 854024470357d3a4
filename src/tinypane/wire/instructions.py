"""The instruction set, as client/cvm.vmg defines it."""

from __future__ import annotations

from typing import NamedTuple

from tinypane.wire._built.cvm_opcodes import TABLE

MODULES = ("wide", "heap", "timer", "mouse")


class Instruction(NamedTuple):
    """`halt` and `rempty` also empty the register stack, and `lib` has its function's effect too."""

    name: str
    opcode: int
    operand: str  # what follows the opcode: "", "int1" to "int4", "nat1" to "nat3" or "string"
    pops: int
    pushes: int
    is_final: bool  # it needs exactly `pops` registers
    needs: str  # "", or one of MODULES; "wide" is a 32-bit mode
    summary: str


INSTRUCTIONS = tuple(
    Instruction(
        name=name,
        opcode=opcode,
        operand="".join(immediates),
        pops=pops,
        pushes=pushes,
        is_final="final" in attributes,
        needs="".join(word for word in attributes if word in MODULES),
        summary=summary,
    )
    for name, opcode, immediates, pops, pushes, attributes, summary in TABLE
)
BY_NAME = {instruction.name: instruction for instruction in INSTRUCTIONS}
