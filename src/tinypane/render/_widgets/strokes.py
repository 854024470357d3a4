"""Lines in any direction, as paths for the device's stroke routine."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from tinypane.render._blocks import Color, Layer, Mark, Shape

MAX_SEGMENT = 100  # the device multiplies a segment's length by itself and by 257, in 16 bits


def stroke(color: Color, points: Sequence[tuple[float, float]], pen: int) -> Mark:
    """A line through the points, which are the middle of the pen."""
    corners = [(round(x - (pen - 1) / 2), round(y - (pen - 1) / 2)) for x, y in points]
    path = bytearray()
    for (x, y), (to_x, to_y) in pairwise([*corners, corners[-1]][: max(2, len(corners))]):
        pieces = max(abs(to_x - x), abs(to_y - y)) // MAX_SEGMENT + 1
        ends = [(x + (to_x - x) * n // pieces, y + (to_y - y) * n // pieces) for n in range(pieces + 1)]
        for (from_x, from_y), (end_x, end_y) in pairwise(ends):
            across, down = end_x - from_x, end_y - from_y
            path += bytes((max(1, abs(across), abs(down)), across + 128, down + 128))
    return Layer.INK, color, None, Shape.STROKE, *corners[0], (pen, bytes(path) + b"\0")
