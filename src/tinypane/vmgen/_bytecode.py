"""Outputs for an interpreter that runs byte code in place: its cases, and a row on each instruction.

The wrapper reads the row, fetches the immediates, checks and moves each stack pointer, and only then
enters the case. So a case holds nothing but what the instruction computes.
"""

from __future__ import annotations

from collections import Counter

from tinypane.vmgen._c_text import declarations, heading, user_code
from tinypane.vmgen._model import INSTRUCTION_TAIL, Definition, Description, Instruction, Item, Stack


def cases(description: Description) -> list[str]:
    return description.render(_case)


def shapes(description: Description) -> list[str]:
    """A row for every opcode: lines of C are left out, so that an `#if` cannot renumber them."""
    return [_shape(instruction) for instruction in description.instructions]


def _case(instruction: Definition) -> list[str]:
    if not isinstance(instruction, Instruction):
        return []
    stores = [item.store(cells) for item, cells in _places(instruction.outputs, "OUTPUT")]
    ending = " ".join([*stores, "NEXT;"])
    return [
        f"LABEL({instruction.name}) {heading(instruction)}",
        "{",
        *declarations(instruction),
        *(item.load(cells) for item, cells in _places(instruction.inputs, "INPUT")),
        *(f"(void){item.name};" for item in instruction.inputs),
        *user_code(instruction, instruction.code.replace(INSTRUCTION_TAIL, f"{{ {ending} }}")),
        ending,
        "}",
    ]


def _places(items: list[Item], macro: str) -> list[tuple[Item, list[str]]]:
    """Each item's cells, counted from the deepest that the instruction touches on that stack."""
    used: Counter[Stack] = Counter()
    places = []
    for item in items:
        first = used[item.stack]
        used[item.stack] += item.type.cells
        places.append((item, [f"{item.stack.pointer}_{macro}({n})" for n in range(first, used[item.stack])]))
    return places


def _shape(instruction: Instruction) -> str:
    immediates = "".join(f" | IMMEDIATE({item.type.prefix})" for item in instruction.immediates)
    attributes = "".join(f" | ATTRIBUTE({word})" for word in instruction.attributes)
    counts = f"{instruction.pops}, {instruction.pushes}"
    return f"SHAPE({instruction.name}, {counts}, 0{immediates}, 0{attributes})"
