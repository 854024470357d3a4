"""Which parts of which screenfuls look different in two layouts of a page."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import accumulate
from typing import Any

from tinypane.render._blocks import Mark, Shape, Stop
from tinypane.render._live import EVERY_SCREEN
from tinypane.render._paginate import Layout
from tinypane.render._values import Value

Box = tuple[int, int, int, int]  # left, top, right, bottom

OVERHANG = 2  # how far a glyph may reach beyond its cell
NEAR = 24  # boxes as close as this are one, since each costs bytes and a run of the page's code
MAX_BOXES = 4
EVERYWHERE = (0, 0, 0x7FFF, 0x7FFF)


def damage(old: Layout, new: Layout, screens: Iterable[int]) -> Iterator[tuple[int, Box]]:
    """Boxes that hold every pixel that differs, each with the number of its screenful."""
    parts = [(EVERY_SCREEN, [(0, 0, old.common)], [(0, 0, new.common)])]
    parts += [(number, old.screens[number].marks, new.screens[number].marks) for number in screens]
    width, height = new.style.profile.width, new.style.profile.height
    for number, *pair in parts:
        before, after = (Counter(_traces(placed)) for placed in pair)
        for left, top, right, bottom in _merged([box for box, _ in (before - after) + (after - before)]):
            yield number, (max(left, 0), max(top, 0), min(right, width), min(bottom, height))


def _traces(placed: Iterable[tuple[int, int, list[Mark]]]) -> Iterator[tuple[Box, Hashable]]:
    """For each mark its bounds, and something that is equal for two marks that draw the same."""
    for left, top, marks in placed:
        for mark in marks:
            layer, color, face, shape, x, y, detail = mark
            x, y = x + left, y + top
            if shape is Shape.SEQUENCE:
                yield from _traces([(x, y, detail)])
            else:
                yield _bounds(mark, x, y), (layer, _plain(color), face, shape, x, y, _plain(detail))


def _plain(detail: Any) -> Hashable:
    if isinstance(detail, Stop):
        return _plain(detail.value), detail.option
    if isinstance(detail, Value):
        return detail.widget.field, detail.cells, detail.foreign
    return tuple(map(_plain, detail)) if isinstance(detail, tuple | list) else detail


def _bounds(mark: Mark, x: int, y: int) -> Box:
    _, _, face, shape, _, _, detail = mark
    if shape in (Shape.FILL, Shape.OUTLINE, Shape.PANEL, Shape.BITMAP):
        return x, y, x + detail[0], y + detail[1]
    if shape in (Shape.DISC, Shape.RING):
        return x, y, x + detail, y + detail
    if shape in (Shape.TEXT, Shape.PARAGRAPH) and face:
        lines = detail.split("\n")
        right, bottom = x + max(map(face.width, lines)), y - face.ascent + face.height * len(lines)
        return x - OVERHANG, y - face.ascent - OVERHANG, right + OVERHANG, bottom + OVERHANG
    if shape is Shape.CELLS and face:
        _, columns, rows, pitch = detail
        right, bottom = x + (columns + 1) * face.width("0"), y + max(rows * pitch, face.height)
        return x - OVERHANG, y - OVERHANG, right + OVERHANG, bottom + OVERHANG
    if shape is Shape.STROKE:
        pen, path = detail
        xs, ys = (list(accumulate((step - 128 for step in path[axis::3]), initial=0)) for axis in (1, 2))
        return x + min(xs), y + min(ys), x + max(xs) + pen, y + max(ys) + pen
    return EVERYWHERE


def _merged(boxes: list[Box]) -> list[Box]:
    merged: list[Box] = []
    for box in sorted(boxes, key=lambda box: box[1]):
        if merged and (box[1] <= merged[-1][3] + NEAR or len(merged) == MAX_BOXES):
            last = merged.pop()
            box = min(last[0], box[0]), last[1], max(last[2], box[2]), max(last[3], box[3])
        merged.append(box)
    return merged
