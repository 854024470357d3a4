"""Rows and columns of text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tinypane.source import SourceError, origin, quoted
from tinypane.ui._meters import labelled
from tinypane.ui._rows import Rows
from tinypane.ui._text import Divider
from tinypane.ui._widget import Native, Widget


class Table(Rows):
    """Each row is a sequence of cells, a dataclass, or a dict of cells by column."""

    def __init__(self, columns: Sequence[str], rows: Iterable[Any], *, disabled: bool = False) -> None:
        if isinstance(columns, str) or not columns or not all(isinstance(name, str) for name in columns):
            raise TypeError('a Table takes its column names first: ui.Table(["Item", "Count"], rows)')
        super().__init__(rows)
        self.columns = list(columns)
        self.disabled = disabled
        self.origin = origin()

    def showing(self, rows: list[Any]) -> Cells:
        return Cells(self.columns, [self._cells(row) for row in rows], self.disabled)

    def _cells(self, row: Any) -> list[str]:
        if isinstance(row, Mapping):
            cells = [row.get(name) for name in self.columns]
        elif hasattr(type(row), "__dataclass_fields__"):
            cells = [getattr(row, field) for field in row.__dataclass_fields__]
        else:
            cells = list(row) if hasattr(row, "__iter__") and not isinstance(row, str) else [row]
        if len(cells) != len(self.columns):
            message = f"the Table has {len(self.columns)} columns, but a row has {len(cells)}"
            raise SourceError(message, quoted(self.origin), "A row is a list, a dict or a dataclass.")
        if any(isinstance(cell, Widget) for cell in cells):
            hint = "For rows that are pressed, use a Menu, or a Row for each."
            raise SourceError("a Table's cells are text or numbers, not widgets", quoted(self.origin), hint)
        return ["" if cell is None else str(cell) for cell in cells]


class Cells(Native):
    """The rows of a Table that are shown now."""

    def __init__(self, columns: list[str], rows: list[list[str]], disabled: bool) -> None:
        self.columns = columns
        self.rows = rows
        self.disabled = disabled

    def fallback(self) -> Sequence[Widget]:
        lines: list[Widget] = []
        for row in self.rows:
            lines += [
                *(labelled(name, cell) for name, cell in zip(self.columns, row, strict=True) if cell),
                Divider(),
            ]
        return lines[:-1]
