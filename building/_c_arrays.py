"""Writes tables as C."""

from __future__ import annotations

from collections.abc import Sequence

NUMBERS_PER_LINE = 32


def c_array(kind: str, name: str, numbers: Sequence[int]) -> str:
    """Numbers rather than a string, since C99 promises string literals of only 4,095 characters."""
    starts = range(0, len(numbers), NUMBERS_PER_LINE)
    lines = (",".join(map(str, numbers[start : start + NUMBERS_PER_LINE])) for start in starts)
    return f"static const {kind} {name}[] = {{\n" + ",\n".join(lines) + "\n};\n"
