"""Draws the built-in icons at any size. Every point is snapped to the pixel grid, to keep lines crisp."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

from tinypane.caching import part_cache
from tinypane.ui._icon_shapes import ICON_SHAPES

# The outlines reach this far from the centre.
OUTLINE_REACH = 10
# Below this size an icon's plainer version is used.
DETAILED_SIZE = 16
SIGN_STROKES = 3

# Points are complex numbers: pixels right of and below the icon's centre.
Covers = Callable[[complex], bool]


@part_cache(16)
def icon_bits(name: str, size: int) -> bytes:
    """The icon as an XBM bitmap, `size` pixels square."""
    detailed, _, plain = ICON_SHAPES[name].partition("|")
    strokes = (plain if plain and size < DETAILED_SIZE else detailed).split(";")
    # A sign of a few pen strokes has room for a wider pen, and would look faint beside the solid icons.
    is_sign = (
        len(strokes) <= SIGN_STROKES and not plain and not any(kind in detailed for kind in ("fill", "disc"))
    )
    pen = max(1, (size + (8 if is_sign else 4)) // 12)
    reach = (size - pen) // 2 - size // 24
    # An odd pen is centred on a pixel, and an even one between two.
    centre = (size - pen) // 2 + (pen - 1) / 2
    rows = [0] * size
    for stroke in strokes:
        kind, *numbers = stroke.split()
        covers = _stroke(kind.lstrip("-"), [int(number) for number in numbers], reach / OUTLINE_REACH, pen)
        for y in range(size):
            mask = sum(covers(complex(x - centre, y - centre)) << x for x in range(size))
            rows[y] = rows[y] & ~mask if kind[0] == "-" else rows[y] | mask
    return b"".join(row.to_bytes((size + 7) // 8, "little") for row in rows)


def _stroke(kind: str, numbers: list[int], scale: float, pen: int) -> Covers:
    # Halves round away from the centre, which keeps an icon symmetrical.
    snapped = [math.copysign(int(abs(number) * scale + 0.5), number) for number in numbers]
    half = pen / 2
    if kind in ("line", "fill"):
        points = [complex(x, y) for x, y in zip(snapped[::2], snapped[1::2], strict=True)]
        edges = list(pairwise(points + points[:1] if kind == "fill" else points))
        return lambda point: (
            any(_is_on_line(point, *edge, half) for edge in edges)
            or (kind == "fill" and sum(_crossings(point, edges)) % 2 == 1)
        )
    middle, radius = complex(*snapped[:2]), snapped[2]
    if kind == "disc":
        return lambda point: abs(point - middle) < radius + half - (0.1 if radius > 1 else 0)
    start, end = numbers[3:] or (0, 360)

    def is_on_arc(point: complex) -> bool:
        point -= middle
        angle = math.degrees(math.atan2(point.imag, point.real))
        return abs(abs(point) - radius) < half and (angle - start + 0.01) % 360 <= end - start + 0.02

    return is_on_arc


def _is_on_line(point: complex, start: complex, end: complex, half: float) -> bool:
    line = end - start
    if not line:
        return abs(point - start) < half
    relative = (point - start) / line
    if not 0 <= relative.real <= 1:
        return min(abs(point - start), abs(point - end)) < half
    # A thin line takes one pixel in each row or column, or it would look knotted.
    limit = half * max(abs(line.real), abs(line.imag)) / abs(line) if half < 1 else half
    return abs(relative.imag * line) <= limit + 1e-9


def _crossings(point: complex, edges: list[tuple[complex, complex]]) -> Iterator[bool]:
    for start, end in edges:
        if (start.imag > point.imag) != (end.imag > point.imag):
            yield (
                point.real
                < (start + (end - start) * (point.imag - start.imag) / (end.imag - start.imag)).real
            )
