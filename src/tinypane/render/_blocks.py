"""What layout produces: blocks of marks, with the stops among them."""

from __future__ import annotations

from enum import IntEnum
from typing import Any, TypeAlias

from tinypane import ui
from tinypane.fonts import Face
from tinypane.render._values import Value


class Layer(IntEnum):
    """Marks are drawn layer by layer, and within a layer in whatever order changes colour least."""

    PAPER = 0
    CARD_EDGE = 1
    CARD = 2
    CARD_CONTENT = 3
    # The focus's halo is drawn here.
    EDGE = 4
    FILL = 5
    INK = 6


class Shape(IntEnum):
    """Each with the detail that its marks carry."""

    FILL = 0  # width, height
    OUTLINE = 1  # width, height
    PANEL = 2  # width, height: a fill with round corners
    DISC = 3  # diameter
    RING = 4  # diameter
    TEXT = 5  # a line that the face can draw; y is its baseline
    PARAGRAPH = 6  # such lines, with line breaks between
    BITMAP = 7  # width, height, the tile's width, its height, its bits
    STROKE = 8  # pen size, path
    SEQUENCE = 9  # marks, drawn in their order
    WHEN = 10  # a value, what its first cell must be, marks
    WHEN_ADJUSTING = 11  # a stop, marks
    CELLS = 12  # a stop, columns, rows, the height of a row; y is the top
    KNOB = 13  # a stop, the track's length, marks that move along it
    TRAIL = 14  # a stop, the track's length, height: a fill as far as the knob
    NUMBER = 15  # a stop: its slider's value, which ends at x; y is the baseline


class Stop:
    """A place for the focus. One with nothing to edit or press only shows its screenful."""

    __slots__ = ("box", "button", "editor", "option", "takes_focus", "value")

    def __init__(
        self,
        box: tuple[int, int, int, int],
        *,
        value: Value | None = None,
        button: ui.Button | None = None,
        option: int = 0,
    ) -> None:
        self.box = box
        self.value = value
        self.button = button
        self.option = option
        self.takes_focus = True
        self.editor: list[Mark] = []  # what shows above the keypad


# A Stop as a colour is the ink, or the paper while that stop has the focus.
Color: TypeAlias = "int | Stop | None"
Mark: TypeAlias = tuple[Layer, Color, Face | None, Shape, int, int, Any]


class Block:
    """A strip of a page that is never split between screenfuls."""

    __slots__ = ("gap", "header", "height", "is_label", "marks", "parts", "stops")

    def __init__(self, height: int, gap: int, marks: list[Mark] | None = None) -> None:
        self.height = height
        self.gap = gap  # above it, unless it is the first on a screenful
        self.marks: list[Mark] = [] if marks is None else marks
        self.stops: list[Stop] = []
        self.parts: list[tuple[int, int, Block]] = []
        self.is_label = False  # stays with the next block if it can
        self.header: Block | None = None  # shown above it if it is the first on a screenful


def fill(layer: Layer, color: Color, x: int, y: int, width: int, height: int) -> Mark:
    return layer, color, None, Shape.FILL, x, y, (width, height)


def outline(color: Color, x: int, y: int, width: int, height: int) -> Mark:
    return Layer.INK, color, None, Shape.OUTLINE, x, y, (width, height)


def disc(color: Color, x: int, y: int, diameter: int) -> Mark:
    return Layer.INK, color, None, Shape.DISC, x, y, diameter


def pill(color: Color, x: int, y: int, width: int, height: int) -> list[Mark]:
    middle = fill(Layer.INK, color, x + height // 2, y, width - height // 2 * 2, height)
    return [disc(color, x, y, height), middle, disc(color, x + width - height, y, height)]


def bitmap(color: Color, x: int, y: int, width: int, height: int, bits: bytes) -> Mark:
    return Layer.INK, color, None, Shape.BITMAP, x, y, (width, height, width, height, bits)


def sequence(marks: list[Mark], layer: Layer = Layer.INK) -> Mark:
    return layer, None, None, Shape.SEQUENCE, 0, 0, marks


def when(value: Value, cell: int, marks: list[Mark]) -> Mark:
    return Layer.INK, None, None, Shape.WHEN, 0, 0, (value, cell, marks)


def stack(blocks: list[Block]) -> Block:
    """The blocks as one."""
    if len(blocks) == 1:
        return blocks[0]
    whole = Block(0, blocks[0].gap if blocks else 0)
    for block in blocks:
        top = whole.height + block.gap if whole.parts else 0
        whole.parts.append((0, top, block))
        whole.height = top + block.height
    return whole


def split(blocks: list[Block], height: int) -> list[list[Block]]:
    """Fill runs of this height in turn, keeping labels with what they label."""
    runs: list[list[Block]] = [[]]
    used = 0
    for block in blocks:
        run = runs[-1]
        if run and used + block.gap + block.height > height:
            kept = len(run) - _labels_to_move(run, block, height)
            moved = [*run[kept:], block]
            del run[kept:]
            header = moved[0].header
            runs.append([header, *moved] if header and _height([header, *moved]) <= height else moved)
            used = _height(runs[-1])
        else:
            used += (block.gap if run else 0) + block.height
            run.append(block)
    return runs


def _labels_to_move(run: list[Block], block: Block, height: int) -> int:
    """All that end the run, or else only the last: moving most of them would leave one line on each run."""
    labels = next((count for count, each in enumerate(reversed(run)) if not each.is_label), len(run))
    for count in (labels, min(labels, 0 if block.is_label else 1)):
        if 0 < count < len(run) and _height([*run[-count:], block]) <= height:
            return count
    return 0


def _height(blocks: list[Block]) -> int:
    return sum(block.gap + block.height for block in blocks) - blocks[0].gap
