"""Redraws the sheet of icons in the docs: python -m scripts.draw_icons"""

from __future__ import annotations

from pathlib import Path

from PIL import Image

from tinypane.render._icons import icon_bits
from tinypane.ui._icon_shapes import ICON_SHAPES

SIZES = (12, 16, 24, 32)
COLUMNS, CELL_WIDTH, CELL_HEIGHT, GAP = 13, 40, 112, 4


def draw_icons() -> Image.Image:
    sheet = Image.new("1", (COLUMNS * CELL_WIDTH, -(-len(ICON_SHAPES) // COLUMNS) * CELL_HEIGHT), 1)
    for number, name in enumerate(ICON_SHAPES):
        row, column = divmod(number, COLUMNS)
        y = row * CELL_HEIGHT + 2 * GAP
        for size in SIZES:
            mask = Image.frombytes("1", (size, size), icon_bits(name, size), "raw", "1;R")
            sheet.paste(0, (column * CELL_WIDTH + (CELL_WIDTH - size) // 2, y), mask)
            y += size + GAP
    return sheet


if __name__ == "__main__":
    draw_icons().save(Path(__file__).parent.parent / "docs" / "icons.png", optimize=True)
