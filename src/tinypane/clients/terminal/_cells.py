"""A screen as a terminal's cells.

Each cell is two pixels, one above the other. Where the terminal is too small for that, shapes are
shrunk and the text is written as characters, so that it can still be read.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from PIL import Image

from tinypane import fonts
from tinypane.machine import Run, Screen

UPPER_HALF = "▀"
CUBE_LEVELS = (0, 95, 135, 175, 215, 255)  # of the 256-colour palette, from colour 16 on
FIRST_GREY, GREYS = 232, 24

Color = tuple[int, int, int]


class Cell(NamedTuple):
    text: str  # empty in the second half of a wide character
    ink: Color
    paper: Color


def fit(screen: Screen, columns: int, rows: int) -> tuple[int, int]:
    """How many of the columns and rows the screen takes."""
    if screen.width <= columns and screen.height <= 2 * rows:
        return screen.width, -(-screen.height // 2)
    return min(columns, screen.width), min(rows, -(-screen.height // 2))


def to_cells(screen: Screen, columns: int, rows: int) -> list[list[Cell]]:
    """The size is one that `fit` gave."""
    image = screen.image()
    words = []
    if columns == screen.width and 2 * rows >= screen.height:
        image = image.crop((0, 0, columns, 2 * rows))
    else:
        words = [(run, _erase(image, run)) for run in screen.runs]
        image = image.resize((columns, 2 * rows), Image.Resampling.BOX)
    data = image.tobytes()
    pixels = list(zip(data[::3], data[1::3], data[2::3], strict=True))
    cells = [
        [Cell(UPPER_HALF, pixels[start + x], pixels[start + columns + x]) for x in range(columns)]
        for start in range(0, len(pixels), 2 * columns)
    ]
    ends = [0] * rows  # of the text in each row
    for run, ink in words:
        row = min(rows - 1, max(0, (2 * run.y + run.height) * rows // (2 * screen.height)))
        column = max(round(run.x * columns / screen.width), 0)
        if column < ends[row] and row + 1 < rows and ends[row + 1] <= column:
            row += 1
        ends[row] = _write(cells[row], max(column, ends[row]), fonts.unshape(run.text), ink) + 1
    return cells


def _erase(image: Image.Image, run: Run) -> Color:
    """Paints the run's box in its commonest colour, and gives the next commonest: its ink."""
    box = (
        max(run.x, 0),
        max(run.y, 0),
        min(run.x + run.width, image.width),
        min(run.y + run.height, image.height),
    )
    if box[0] >= box[2] or box[1] >= box[3]:
        return 0, 0, 0
    data = image.crop(box).tobytes()
    counts = Counter(zip(data[::3], data[1::3], data[2::3], strict=True)).most_common(2)
    image.paste(counts[0][0], box)
    return counts[-1][0]


def _write(row: list[Cell], column: int, text: str, ink: Color) -> int:
    """Returns the column after it."""
    for character in unicodedata.normalize("NFC", text):
        width = 2 if unicodedata.east_asian_width(character) in "WF" else 1
        if not character.isprintable() or unicodedata.category(character) in ("Mn", "Me"):
            continue
        if column + width > len(row):
            break
        for part in [character, ""][:width]:
            paper = max(row[column].ink, row[column].paper, key=lambda half: _distance(half, ink))
            row[column] = Cell(part, ink, paper)
            column += 1
    return column


def _distance(one: Color, other: Color) -> int:
    return sum((first - second) ** 2 for first, second in zip(one, other, strict=True))


def paint(row: list[Cell], has_true_color: bool) -> str:
    """The row as text with escape sequences."""
    code = _true_color if has_true_color else _palette_color
    return "".join(
        f"\x1b[38;{code(ink)};48;{code(paper)}m" + "".join(cell.text for cell in cells)
        for (ink, paper), cells in groupby(row, lambda cell: (cell.ink, cell.paper))
    )


def _true_color(color: Color) -> str:
    return "2;{};{};{}".format(*color)


@lru_cache(maxsize=4096)
def _palette_color(color: Color) -> str:
    red, green, blue = (min(range(6), key=lambda level: abs(CUBE_LEVELS[level] - part)) for part in color)
    grey = min(GREYS - 1, max(0, round((sum(color) / 3 - 8) / 10)))
    choices = {
        16 + 36 * red + 6 * green + blue: (CUBE_LEVELS[red], CUBE_LEVELS[green], CUBE_LEVELS[blue]),
        FIRST_GREY + grey: (8 + 10 * grey,) * 3,
    }
    return f"5;{min(choices, key=lambda number: _distance(choices[number], color))}"
