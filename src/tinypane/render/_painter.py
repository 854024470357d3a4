"""Writes the code that draws a packet's screenfuls."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

from tinypane import fonts, ui
from tinypane.asm import load_constant
from tinypane.caching import part_cache
from tinypane.fonts import Face
from tinypane.render._blocks import Color, Layer, Mark, Shape, Stop
from tinypane.render._points import SCALED_BY
from tinypane.render._tables import Tables, ratio
from tinypane.render._values import FOREIGN_CELLS
from tinypane.render._wording import Wording
from tinypane.wire.instructions import BY_NAME
from tinypane.wire.packet import encode_string

OPCODES = {name: bytes([instruction.opcode]) for name, instruction in BY_NAME.items()}
Placed = Iterable[tuple[int, int, list[Mark]]]


class _Loads(dict[int | str, bytes]):
    """The instruction that loads each number, and the opcode of each name."""

    def __init__(self, word: int) -> None:
        super().__init__(OPCODES.items())
        self.word = word

    def __missing__(self, number: int) -> bytes:
        wrapped = number - 0x10000 if self.word == 2 and number > 0x7FFF else number
        code = load_constant(wrapped, self.word)
        if abs(number) < 0x4000:
            self[number] = code
        return code


LOADS = {2: _Loads(2), 4: _Loads(4)}


@part_cache(8)
def _set_color(color: int) -> bytes:
    return b"".join(LOADS[2][channel] for channel in color.to_bytes(3)) + OPCODES["setcolor"]


class Painter:
    """Appends to the routines' code, which it calls by relative address."""

    def __init__(self, tables: Tables, symbols: dict[str, int], face: Face | None) -> None:
        """`face` is the one that is sure to be set, if any is."""
        self.code = bytearray()
        self.color: Color = None
        self.face = face
        self.wordings: list[tuple[Wording, Face, int]] = []  # each with the offset of its end
        self.moves_base = False  # whether the code so far has changed BP
        self._tables = tables
        self._symbols = symbols
        self._load = LOADS[tables.word]
        self._shift: Callable[[], None] | None = None  # adds a knob's travel to an x

    def write(self, *parts: int | str) -> None:
        """Numbers are loaded, and names are instructions."""
        if "scale_area" not in self._symbols:
            self.code += b"".join(map(self._load.__getitem__, parts))
            return
        for part in parts:
            if isinstance(part, str) and part in SCALED_BY:
                self.call(SCALED_BY[part], False)
            self.code += self._load[part]

    def variable(self, name: str) -> None:
        self.write(self._symbols[name], "loada")

    def call(self, routine: str, moves_base: bool = True) -> None:
        distance = self._symbols[routine] - self._symbols["page_code"] - len(self.code)
        near = self._load[distance - 2]
        self.code += near if len(near) == 2 else OPCODES["loadc2"] + (distance - 3).to_bytes(2, signed=True)
        self.code += OPCODES["call"]
        self.moves_base |= moves_base

    def if_equal(self, body: Callable[[], None], is_long: bool = False, exits: bool = False) -> None:
        """A body that runs if the two numbers just loaded are equal. It `exits` if nothing follows it."""
        start, color, face = len(self.code), self.color, self.face
        size = 2 if is_long else 1
        self.code += OPCODES["loadc2" if is_long else "loadcu1"] + bytes(size) + OPCODES["jne"]
        body()
        distance = len(self.code) - start - size - 1
        if distance > 255 and not is_long:
            del self.code[start:]
            self.wordings = [wording for wording in self.wordings if wording[2] <= start]
            self.color, self.face = color, face
            return self.if_equal(body, True, exits)
        self.code[start + 1 : start + 1 + size] = distance.to_bytes(size, signed=is_long)
        self.color = color if exits or self.color == color else None
        self.face = face if exits or self.face is face else None

    def layers(self, placed: Placed, halo: int | None = None) -> None:
        """Draws marks layer by layer, with the focus's halo in this colour among them."""
        groups: dict[tuple[Any, ...], list[tuple[int, int, Mark]]] = {}
        for x, y, marks in placed:
            for mark in marks:
                groups.setdefault(mark[:3], []).append((x, y, mark))
        for key in sorted(groups, key=itemgetter(0)):
            if halo is not None and key[0] >= Layer.EDGE:
                self._halo(halo)
                halo = None
            for x, y, mark in groups[key]:
                self._mark(mark, x, y)
        if halo is not None:
            self._halo(halo)

    def _halo(self, color: int) -> None:
        self.call("halo", "panel" in self._symbols)
        self.color = color

    def _mark(self, mark: Mark, left: int, top: int) -> None:
        _, color, face, shape, x, y, detail = mark
        if color is not None and color != self.color:
            self._use(color)
        if face is not None and face is not self.face:
            self.write(face.code, face.size, "setfont")
            self.face = face
        _DRAW[shape](self, x + left, y + top, detail)

    def _use(self, color: int | Stop) -> None:
        if isinstance(color, Stop):
            self.write(self._tables.records[color])
            self.call("choose_pen", False)
        else:
            self.code += _set_color(color)
        self.color = color

    def _corner(self, x: int, y: int) -> None:
        self.code += self._load[x]
        if self._shift:
            self._shift()
        self.code += self._load[y]

    def _fill(self, x: int, y: int, size: tuple[int, int]) -> None:
        width, height = size
        self._corner(x, y)
        if height == 1 or width == 1:
            self.write(width * height, "linehoriz" if height == 1 else "linevert")
        else:
            self.write(width, height, "rectfill")

    def _outline(self, x: int, y: int, size: tuple[int, int]) -> None:
        self.write(x, y, *size, "rect")

    def _panel(self, x: int, y: int, size: tuple[int, int]) -> None:
        load = self._load
        self.code += load[x] + load[y] + load[size[0]] + load[size[1]]
        self.call("panel")

    def _disc(self, x: int, y: int, diameter: int) -> None:
        self._corner(x, y)
        self.write(diameter, "circlefill")

    def _ring(self, x: int, y: int, diameter: int) -> None:
        self.write(x, y, diameter, "circle")

    def _text(self, x: int, y: int, text: str) -> None:
        self.write(x, y, "text")
        self.code += encode_string(text)
        if type(text) is Wording and self.face:
            self.wordings.append((text, self.face, len(self.code)))

    def _paragraph(self, x: int, y: int, text: str) -> None:
        self.write(x, "setxtextline", y, "textp")
        self.code += encode_string(text)

    def _bitmap(self, x: int, y: int, detail: tuple[int, int, int, int, bytes]) -> None:
        width, height, *tile = detail
        self.write(x, y, width, height, self._tables.bitmap(*tile), "bitmap")  # type: ignore[arg-type]

    def _stroke(self, x: int, y: int, detail: tuple[int, bytes]) -> None:
        self.write(x, y, detail[0], self._tables.constant(detail[1]))
        self.call("stroke")

    def _sequence(self, x: int, y: int, marks: list[Mark]) -> None:
        for mark in marks:
            self._mark(mark, x, y)

    def _when(self, x: int, y: int, detail: tuple[Any, int, list[Mark]]) -> None:
        value, cell, marks = detail
        self.write(self._tables.values[value], 1, "aload1", cell)
        self.if_equal(lambda: self._sequence(x, y, marks))

    def _when_adjusting(self, x: int, y: int, detail: tuple[Stop, list[Mark]]) -> None:
        self.variable("editing")
        self.variable("focus")
        self.write("mul", self._tables.records[detail[0]])
        self.if_equal(lambda: self._sequence(x, y, detail[1]))

    def _cells(self, x: int, top: int, detail: tuple[Stop, int, int, int]) -> None:
        stop, columns, rows, pitch = detail
        assert self.face and stop.value
        face, value = self.face, stop.value
        cell, is_secret = face.width("0"), getattr(value.widget, "secret", False)
        if is_secret:
            self.write(ord("*"), self._symbols["mask"], "storea")
        self.write(*([rows] if rows > 1 else []), columns, self._tables.records[stop])
        self.call("first_line" if rows > 1 else "window")
        for y in range(top, top + rows * pitch, pitch):
            if rows > 1:
                self.call("next_line")
            self.write(cell, "mul", x, "add", y, face.height, "linevert")
            self.write(x, y + face.ascent, self._symbols["line_text"], "textm")
            if value.foreign and not is_secret:
                self.write(x, y + face.ascent, cell, self._glyph_table(value.foreign, face))
                self.call("overlay")
        if is_secret:
            self.write(0, self._symbols["mask"], "storea")

    def _glyph_table(self, characters: str, face: Face) -> int:
        numbers: list[int] = []
        for cell, char in zip(FOREIGN_CELLS, characters, strict=False):
            glyph = fonts.fallback_glyph(char, face)
            address = self._tables.bitmap(glyph.width or 1, glyph.height or 1, glyph.bits or b"\0")
            numbers += [0] * 5 * (cell == "\1")  # no cell is 0
            numbers += (
                glyph.left - face.width("0") * (not glyph.advance),
                -glyph.top,
                glyph.width,
                glyph.height,
                address,
            )
        return self._tables.constant(self._tables.words(numbers))

    def _travel(self, stop: Stop, length: int) -> None:
        """Loads how far along its track a slider's knob is."""
        assert stop.value and isinstance(stop.value.widget, ui.Slider)
        pixels, steps = ratio(length, stop.value.widget.steps)
        self.write(self._tables.values[stop.value])
        self.call("position", False)
        self.write(pixels, "mul", steps, "div")

    def _knob(self, x: int, y: int, detail: tuple[Stop, int, list[Mark]]) -> None:
        def shift() -> None:
            self._travel(*detail[:2])
            self.write("add")

        self._shift = shift
        self._sequence(x, y, detail[2])
        self._shift = None

    def _trail(self, x: int, y: int, detail: tuple[Stop, int, int]) -> None:
        self.write(x, y)
        self._travel(*detail[:2])
        self.write(detail[2], "rectfill")

    def _number(self, right: int, y: int, stop: Stop) -> None:
        assert self.face and stop.value and isinstance(stop.value.widget, ui.Slider)
        slider = stop.value.widget
        scale = 10**slider.decimals
        self.write(self._tables.values[stop.value])
        self.call("position", False)
        self.write(round(slider.step * scale), "mul", round(slider.min * scale), "add", slider.decimals)
        self.call("spell_number")
        self.write(-self.face.width("0"), "mul", right, "add", "rswap", y, "rswap", "textm")


_DRAW: list[Callable[[Painter, int, int, Any], None]] = [
    getattr(Painter, f"_{shape.name.lower()}") for shape in Shape
]
