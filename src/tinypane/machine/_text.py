"""Glyphs at their places, read as runs and lines of text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

# Bold text is the same glyphs again this far to the right, so neighbours may be off by as much.
BOLD_OFFSET = 1


class DrawnGlyph(NamedTuple):
    character: str
    x: int
    y: int
    width: int  # its advance; 0 for an accent
    height: int
    baseline: int
    spaces: int  # how many were drawn just before it,
    spaces_x: int  # and from where
    is_clipped: bool


class Run(NamedTuple):
    text: str
    x: int
    y: int
    width: int
    height: int
    is_clipped: bool  # the clip or the screen's edge cut part of it off


def merge_glyphs(glyphs: Iterable[DrawnGlyph]) -> Iterator[Run]:
    """The runs of glyphs that follow one another on a baseline. They come in the order of drawing."""
    rows: dict[int, list[DrawnGlyph]] = {}
    seen: set[tuple[str, int, int]] = set()
    for glyph in glyphs:
        row = rows.setdefault(glyph.baseline, [])
        # A redraw whose clip halves a glyph leaves it there twice.
        if any((glyph.character, glyph.x - offset, glyph.baseline) in seen for offset in (0, BOLD_OFFSET)):
            continue
        seen.add((glyph.character, glyph.x, glyph.baseline))
        if glyph.width or not row:
            row.append(glyph)
        else:
            row[-1] = row[-1]._replace(character=row[-1].character + glyph.character)
    for row in rows.values():
        row.sort(key=lambda glyph: glyph.x)
        start = 0
        for end in range(1, len(row) + 1):
            if end == len(row) or not _touch(row[end - 1], row[end]):
                yield _run(row[start:end])
                start = end


def _touch(left: DrawnGlyph, right: DrawnGlyph) -> bool:
    return right.spaces_x - (left.x + left.width) <= BOLD_OFFSET


def _run(glyphs: list[DrawnGlyph]) -> Run:
    first, last = glyphs[0], glyphs[-1]
    text = first.character
    for left, right in pairwise(glyphs):
        # A glyph that was drawn later may stand where some of the spaces were.
        has_all_spaces = right.spaces_x + BOLD_OFFSET >= left.x + left.width
        spaces = right.spaces if has_all_spaces else int(right.x - left.x - left.width > BOLD_OFFSET)
        text += " " * spaces + right.character
    top = min(glyph.y for glyph in glyphs)
    bottom = max(glyph.y + glyph.height for glyph in glyphs)
    is_clipped = any(glyph.is_clipped for glyph in glyphs)
    return Run(text, first.x, top, last.x + last.width - first.x, bottom - top, is_clipped)


def merge_runs(runs: Iterable[Run]) -> list[list[Run]]:
    """Lines from the top, each from the left. Runs share a line if they share most of their rows."""
    lines: list[list[Run]] = []
    for run in sorted(runs, key=lambda run: 2 * run.y + run.height):
        if lines and _are_level(lines[-1][0], run):
            lines[-1].append(run)
        else:
            lines.append([run])
    return [sorted(line, key=lambda run: run.x) for line in lines]


def _are_level(first: Run, second: Run) -> bool:
    shared = min(first.y + first.height, second.y + second.height) - max(first.y, second.y)
    return 2 * shared > min(first.height, second.height)
