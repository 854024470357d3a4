"""Writes docs/instructions.md from client/cvm.vmg. Run it as `python -m scripts.instruction_reference`."""

import re

from building import ROOT
from building.interpreter import describe
from tinypane.vmgen import Instruction
from tinypane.wire.instructions import MODULES

PAGE = ROOT / "docs" / "instructions.md"

# An instruction belongs to the first group that its name matches.
GROUPS = {
    "Constants and registers": r"loadc.*|rdup|rswap|rskip|rempty",
    "Arithmetic": r"add|sub|mul|div|rem|inc|dec|neg|not|and|or|xor|sh.*",
    "Memory": r"load[ar]|store.|aload.|astore.|.*setbits",
    "Memory stack": r"push|pop|.*sp|.*bp|.*stackframe",
    "Heap": r"new|free|hload|hstore",
    "Control": r"halt|call|ret|j.*|page|lib",
    "Events and timer": r".*event.*|loadep.|settimer.*",
    "Network": r".*rcv|sidzero",
    "Graphics state": r"set.*",
    "Drawing": r".*",
}
# Each error, and the words in an instruction's code that can lead to it.
ERRORS = {
    "DivisionByZero": r"TP_DIVISION_BY_ZERO",
    "IllegalMemoryAddress": r"ADDRESS|LOAD|STORE|JUMP|tp_(copy_screen|draw_text|request)",
    "ImageLoadFailure": r"tp_draw_bitmap",
    "InvalidScreenSection": r"tp_copy_screen",
    "NetworkError": r"tp_request",
    "NoDNSLookup": r"tp_request",
    "StackOverflow": r"PUSH|MOVE_SP",
    "StackUnderflow": r"PEEK|MOVE_SP",
    "UnknownFont": r"tp_set_font",
    "UnknownLibraryFunction": r"tp_call_library",
    "UnknownMouseFont": r"tp_set_pointer",
}

INTRODUCTION = """\
# Instructions

<!-- Written by `python -m scripts.instruction_reference`. Edit client/cvm.vmg, not this page. -->

The machine has {count} instructions. Each is one byte of opcode, and a few have an immediate after it.
[client/cvm.vmg](../client/cvm.vmg) defines them all.

## Reading the tables

- **Registers** shows what an instruction takes from the register stack, and after the arrow what it
  leaves. The rightmost is the top.
- A **word** has two bytes in the 16-bit modes and four in the 32-bit modes, high byte first. Results and
  computed addresses wrap to a word. Comparisons are signed, and addresses unsigned.
- The **offset** of a jump, `call` or `page` counts from that instruction's own opcode.
- An **immediate** is `intN` or `natN`, a signed or unsigned number of N bytes, or a `string`: its length
  in one byte, or a zero and the length in two, and then that many bytes of UTF-8.
- A **final** instruction needs exactly its operands on the register stack. With more it fails with
  RegisterStackStaticOverflow.
- **32-bit**, **heap**, **timer** and **mouse** mark instructions that are an UnknownOpcode on a machine
  without that.

Any instruction fails with RegisterStackUnderflow if it finds too few registers, and with
RegisterStackOverflow if its results do not fit. An opcode or immediate outside memory is an
IllegalMemoryAddress. The tables list the other errors.
"""


def row(instruction: Instruction) -> str:
    name = " ".join([instruction.name, *(item.name for item in instruction.immediates)])
    taken, left = (
        [item.name[2:] for item in items if not item.stack.is_stream]
        for items in (instruction.inputs, instruction.outputs)
    )
    effect = " ".join([*["…"] * bool(instruction.opened), *taken, "→", *left])
    marks = [word.replace("wide", "32-bit") for word in instruction.attributes if word in ("final", *MODULES)]
    meaning = " ".join([instruction.documentation, *(f"*({mark})*" for mark in marks)])
    errors = ", ".join(error for error, words in ERRORS.items() if re.search(words, instruction.code))
    return f"| `{name}` | {instruction.opcode} | {effect} | {meaning} | {errors} |"


def reference() -> str:
    instructions = describe("cvm.vmg").instructions
    rows: dict[str, list[str]] = {title: [] for title in GROUPS}
    for instruction in instructions:
        title = next(title for title, names in GROUPS.items() if re.fullmatch(names, instruction.name))
        rows[title].append(row(instruction))
    lines = [INTRODUCTION.format(count=len(instructions))]
    for title, table in rows.items():
        lines += [f"## {title}", "", "| Instruction | Opcode | Registers | Does | Errors |", "|---" * 5 + "|"]
        lines += [*table, ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
