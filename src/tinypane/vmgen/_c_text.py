"""Pieces of C that several outputs share."""

from __future__ import annotations

from tinypane.vmgen._model import Instruction, Item

# Stands for a sync line that points back into the output, until the line numbers are known.
RESYNC = "#line here"


def sync_line(line: int, file: str) -> str:
    escaped = file.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'#line {max(line, 1)} "{escaped}"'


def declarations(instruction: Instruction) -> list[str]:
    return [f"{item.type.c_type} {item.name};" for item in instruction.variables]


def heading(instruction: Instruction) -> str:
    return f"/* {instruction.name} ( {instruction.effect} ) */"


def user_code(instruction: Instruction, code: str | None = None) -> list[str]:
    """The author's C in a block, marked so that the compiler blames the description."""
    if not instruction.code:
        return []
    place = instruction.code_location
    return ["{", sync_line(place.line, place.file), code or instruction.code, RESYNC, "}"]


def print_item(name: str, prefix: str) -> str:
    return f'fputs(" {name}=", vm_out); printarg_{prefix}({name});'


def immediate_cells(item: Item, first: int) -> list[str]:
    """Where an immediate lies. The later cell of a double one comes first, as the deeper does on a stack."""
    places = reversed(range(first, first + item.type.cells))
    return [f"IMM_ARG({f'IP[{place}]' if place else 'IPTOS'},{place})" for place in places]


def file_text(name: str, lines: list[str], keeps_sync_lines: bool = True) -> str:
    flat = "\n".join(lines).split("\n") if lines else []
    if not keeps_sync_lines:
        flat = [line for line in flat if not line.startswith("#line ")]
    return "".join(
        f"{sync_line(number + 1, name) if line == RESYNC else line}\n" for number, line in enumerate(flat, 1)
    )
