"""The opcode table as a Python module, for assemblers, disassemblers and documentation."""

from __future__ import annotations

from tinypane.vmgen._model import Description


def python_table(description: Description) -> list[str]:
    rows = [
        (
            instruction.name,
            instruction.opcode,
            tuple(item.type.prefix for item in instruction.immediates),
            instruction.pops,
            instruction.pushes,
            tuple(instruction.attributes),
            instruction.documentation,
        )
        for instruction in description.instructions
    ]
    return [
        '"""Written by tinypane vmgen."""',
        "",
        "# name, opcode, the immediates' type prefixes, pops, pushes, attributes, documentation",
        "TABLE: list[tuple[str, int, tuple[str, ...], int, int, tuple[str, ...], str]] = [",
        *(f"    {row!a}," for row in rows),
        "]",
    ]
