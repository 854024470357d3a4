"""Some of a page's screenfuls as one packet, proved to fit the device."""

from __future__ import annotations

import re
from copy import copy
from functools import lru_cache, partial
from struct import pack_into
from typing import NamedTuple

from tinypane import fonts, ui
from tinypane.asm import Excerpt, prove
from tinypane.render._blocks import Stop
from tinypane.render._editors import function_keys
from tinypane.render._features import features_of
from tinypane.render._live import REFRESH_COMMANDS, spare_bytes
from tinypane.render._paginate import Layout, Screen
from tinypane.render._painter import Painter
from tinypane.render._runtime import (
    FIRST_ACTION,
    FIRST_OPTION,
    Code,
    Needs,
    Runtime,
    header_words,
    runtime_for,
)
from tinypane.render._style import STANDARD
from tinypane.render._tables import Entry, Handled, Tables
from tinypane.render._values import Offered, Value
from tinypane.render._wording import Wording
from tinypane.source import Source, SourceError
from tinypane.ui.parts import Typed
from tinypane.wire.packet import EVENT_TABLE, Packet, align, declare_zeros, encode_packet

# Records are compared as signed 16-bit numbers, and jumps reach as far.
MAX_SPAN = 32_000
MAX_PACKET_MEMORY = 1 << 20  # more in one packet only delays its first screenful
MAX_VALUES = 255  # an index is one byte
COMMAND_BYTES = 4
# Hand-written handlers may send commands of their own, and what cannot be proved still needs a stack.
HANDLER_COMMANDS, UNPROVED_STACK_BYTES = 8, 128
SPARE_STACK_BYTES = 16  # a later page may call a routine that the proved one linked but did not use
# The key or tap that brought the focus to a button is let go there too, and must not release it.
_PAIRED_ENTRANCES = (
    ".data Int held 0 .code pressed: load focus store held",
    "released: load held load focus loadc 0 store held loadcr ignore jne",
)
_DRAWING = re.compile(r"\b(text\w*|rect\w*|line\w+|circle\w*|bitmap\w*|lib|mem2screen|set\w*font\w*)\b")


class TooLarge(Exception):
    def __init__(self, needed: int) -> None:
        self.needed = needed


class Extras(NamedTuple):
    """What a page needs beyond its widgets."""

    code: Code | None = None
    features: frozenset[str] = frozenset()
    send_bytes: int = 0
    names: tuple[tuple[str, str | ui.Button], ...] = ()  # a script's constants, for fields and buttons
    data: bytes = b""  # a script's, which lies among the page's own


class Linked(NamedTuple):
    template: bytes  # the packet, but for its header words
    header_offset: int  # in the template
    header: tuple[int, ...]
    entry: int
    memory: int  # that it needs, with its stack
    stops: list[Entry]  # those that take the focus
    tables: Tables
    runtime: Runtime
    inputs: list[Offered]
    wordings: list[tuple[Wording, fonts.Face, int]]  # each with the number of the template's bytes after it

    def packet(self, stop: int, request_number: int) -> bytes:
        """Opens at this one of its stops."""
        tables, numbers = self.tables, list(self.header)
        numbers[0] = tables.first_record + stop * tables.record_size
        if len(numbers) > 2:
            numbers[2] = request_number
        packet = bytearray(self.template)
        pack_into(f">{len(numbers)}{'H' if tables.word == 2 else 'I'}", packet, self.header_offset, *numbers)
        return bytes(packet)


def link(layout: Layout, first: int, stop: int, host: str, extras: Extras) -> Linked:
    """Raises TooLarge if these screenfuls do not fit the device's memory together."""
    style, screens = layout.style, layout.screens[first:stop]
    is_whole = layout.is_whole and len(screens) == len(layout.screens)
    entries = [(number, *placed) for number, screen in enumerate(screens, first) for placed in screen.stops]
    stops = [entry for entry in entries if entry[1].takes_focus]
    entries = stops + [entry for entry in entries if not entry[1].takes_focus]
    has_handlers = extras.code is not None and "SCRIPT" not in extras.features
    features = features_of(layout, screens, is_whole, extras.features, has_handlers)
    if len(entries) > len(stops):
        features.add("OUTPUTS")
    code = _with_handlers(extras.code, entries, features)
    send_bytes, line_bytes = _buffer_sizes(layout, screens, entries, features, extras)
    if send_bytes > MAX_SPAN or len({entry[1].value for entry in entries}) > MAX_VALUES:
        raise TooLarge(send_bytes)
    needs = Needs(style, frozenset(features), host, send_bytes, line_bytes, _halo_color(layout), code)
    if extras.data:
        needs = _with_names(needs, entries, extras)

    runtime, tables, painter = _paint(needs, layout, screens, first, entries, extras.data)
    if code:
        # Rounded, so that a little more data seldom means assembling again.
        end = tables.end + (send_bytes + line_bytes) * ("HANDLERS" in features)
        needs = needs._replace(code_address=align(end, 8 if layout.is_placed else 64))
        runtime, tables, painter = _paint(needs, layout, screens, first, entries, extras.data)
    data_room, code_room = spare_bytes(style.profile) if "PUSHED" in features else (0, 0)
    packet = _packet(runtime, tables, painter, needs.code_address or tables.end + data_room, code_room)
    memory = _check_fit(packet, runtime, tables, needs)
    template = encode_packet(packet)
    size = tables.record_size
    header = (0, len(stops) * size, 0, len(entries) * size)[: header_words(features)]
    # The page's own declarations come last before the code, and the header is first in them.
    own = packet.declarations[len(runtime.packet.declarations) :]
    after = encode_packet(packet._replace(declarations=own, attributes=template[4]))
    own_bytes = len(after) - 5 - 5 * ((template[4] >> 4) + 1)
    offset = len(template) - own_bytes + 1 + own[0][0]
    inputs = [Offered.of(value) for value in tables.values]
    wordings = [(text, face, len(painter.code) - end) for text, face, end in painter.wordings]
    return Linked(
        template, offset, header, packet.code_address, memory, stops, tables, runtime, inputs, wordings
    )


def _halo_color(layout: Layout) -> int:
    return layout.style.colors.ink if layout.is_placed else layout.style.colors.halo


def _with_handlers(code: Code | None, entries: list[Entry], features: set[str]) -> Code | None:
    if code is None or "HANDLERS" not in features:
        return code if "SCRIPT" in features else None
    buttons = dict.fromkeys(stop.button for _, stop, _ in entries if isinstance(stop.button, Handled))
    labels = tuple((button.on_press, button.on_release) for button in buttons)
    wanted = {label for pair in labels for label in pair}
    own = [source for label, sources in code.handlers if label in wanted for source in sources]
    code = Code((*code.sources, *own), code.constants)
    draws = _draws(code)
    features.update(
        ["HANDLERS_DRAW"] * draws + ["WIDE_INDEXES"] * (dict(code.constants).get("_svIdxLen", 1) != 1)
    )
    dispatch = _dispatch(labels, "SCREENS" in features, draws)
    return code._replace(sources=(dispatch, *code.sources))


@lru_cache(maxsize=256)
def _draws(code: Code) -> bool:
    """Whether hand-written code may draw, and so must not find the screen clipped."""
    texts = (
        part.source.text[part.start : part.end] if isinstance(part, Excerpt) else part.text
        for part in code.sources
    )
    return any(_DRAWING.search(text) or ".include" in text for text in texts)


@lru_cache(maxsize=256)
def _dispatch(labels: tuple[tuple[str, str], ...], has_screens: bool, draws: bool) -> Source:
    lines = [".code"]
    entrances = _PAIRED_ENTRANCES if any(on_release for _, on_release in labels) else ("pressed:",)
    for side, entrance in enumerate(entrances):
        lines.append(entrance)
        lines += ["loadc SCREEN loadr store _subpageNo"] * has_screens + ["loadcr unclip call"] * draws
        for number, pair in enumerate(labels):
            if pair[side]:
                lines.append(f"loadc KIND loadr loadc {FIRST_OPTION - number} loadcr {pair[side]} je")
        lines.append("halt")
    return Source("<buttons>", "\n".join(lines))


def _buffer_sizes(
    layout: Layout, screens: list[Screen], entries: list[Entry], features: set[str], extras: Extras
) -> tuple[int, int]:
    """For a request's data and for a line of a text box. Rounded, so that pages share their routines."""
    send_bytes = line_bytes = 0
    if "SENDS" in features:
        commands = (
            HANDLER_COMMANDS if "HANDLERS" in features else REFRESH_COMMANDS if "LIVE" in features else 1
        )
        send_bytes = extras.send_bytes + commands * COMMAND_BYTES
        send_bytes += sum(_sent_size(stop.value) for _, stop, _ in entries if stop.value)
    if "TEXT" in features:
        narrowest = 4 if layout.is_placed else layout.style.cell_width
        line_bytes = 3 + 2 * (layout.style.width // narrowest)
    step = 16 if (layout.style.profile.memory or MAX_PACKET_MEMORY) < 8192 or layout.is_placed else 256
    return send_bytes + -send_bytes % step, line_bytes


def _sent_size(value: Value) -> int:
    is_ascii = isinstance(value.widget, Typed) and value.widget.characters and value.cells.isascii()
    return 5 + value.capacity * (1 if is_ascii else 2)


def _with_names(needs: Needs, entries: list[Entry], extras: Extras) -> Needs:
    """Gives a script its constants. Addresses are counted from where the page's data starts."""
    assert needs.code
    tables = Tables(needs.style, needs.features, 0, entries, needs.host)
    values = {value.widget.field: value for value in tables.values}
    lines = [".const", f"script_data opening_stop + {tables.constant(extras.data)}"]
    for name, part in extras.names:
        if part in tables.actions:
            lines.append(f"{name} {FIRST_ACTION - tables.actions.index(part)}")
        elif isinstance(part, str) and (value := values.get(part)):
            lines += f"{name} opening_stop + {tables.values[value] + 1}", f"{name}_size {value.capacity}"
            lines.append(f"{name}_columns {value.columns}")
        else:
            raise TooLarge(MAX_SPAN)
    text = "\n".join(lines)
    return needs._replace(code=needs.code._replace(sources=(_constants_source(text), *needs.code.sources)))


@lru_cache(maxsize=256)
def _constants_source(text: str) -> Source:
    return Source("<buffers>", text)


def _paint(
    needs: Needs, layout: Layout, screens: list[Screen], first: int, entries: list[Entry], data: bytes
) -> tuple[Runtime, Tables, Painter]:
    runtime = runtime_for(needs)
    style, features = needs.style, needs.features
    tables = Tables(style, features, runtime.symbols["opening_stop"], entries, needs.host)
    if data:
        tables.constant(data)
    has_one_font = style.profile.fonts == {STANDARD}
    painter = Painter(tables, runtime.symbols, fonts.face(STANDARD, 13) if has_one_font else None)
    if "KEYPAD" in features:
        painter.variable("editing")
        painter.write(runtime.symbols["TYPING"])
        painter.if_equal(partial(_paint_editors, painter, layout, tables), is_long=True, exits=True)
    painter.moves_base = False
    painter.layers([(0, 0, layout.common)])

    def paint(screen: Screen) -> None:
        painter.moves_base = False
        has_halo = "HALO" in features and any(stop.value or stop.button for stop, _ in screen.stops)
        painter.layers(screen.marks, needs.halo_color if has_halo else None)
        if painter.moves_base and screen is not screens[-1]:
            painter.write("ret")

    try:
        for number, screen in enumerate(screens, first):
            if len(screens) > 1:
                painter.write(0, "loadr", number)
                is_long = sum(len(marks) for _, _, marks in screen.marks) > 12
                painter.if_equal(partial(paint, screen), is_long, exits=True)
            else:
                paint(screen)
    except OverflowError:  # of a jump
        raise TooLarge(len(painter.code)) from None
    painter.write("ret")
    return runtime, tables, painter


def _paint_editors(painter: Painter, layout: Layout, tables: Tables) -> None:
    """While the keypad is open, the focused box stands alone above it."""
    style = layout.style
    paper = layout.common[0]
    painter.layers([(0, 0, [(paper[0], style.colors.paper, *paper[2:]), *function_keys(style, 3, 5)])])

    def paint(stop: Stop) -> None:
        assert stop.value and isinstance(stop.value.widget, Typed)
        painter.layers(
            [(0, 0, stop.editor), (0, 0, [] if stop.value.widget.characters else function_keys(style, 0, 3))]
        )

    for stop, address in tables.records.items():
        if stop.editor and stop.takes_focus:
            painter.variable("focus")
            painter.write(address)
            painter.if_equal(partial(paint, stop), exits=True)
    painter.write("ret")


def _packet(runtime: Runtime, tables: Tables, painter: Painter, code_address: int, room: int) -> Packet:
    """The routines jump only by relative address, so moving them changes nothing but their event table."""
    own = runtime.packet
    shift = code_address - own.code_address
    declarations = list(own.declarations)
    declarations[-1] = EVENT_TABLE, tuple((event, address + shift) for event, address in declarations[-1][1])
    declarations += tables.declarations()
    if own.mode.is_emulated and code_address > tables.end:  # there, all that is used must be declared
        declarations.append(declare_zeros(code_address - tables.end))
    code = own.code + painter.code
    stack_address = align(code_address + len(code) + room, tables.word)
    return Packet(own.mode, own.data_address, code_address, stack_address, declarations, code)


def _check_fit(packet: Packet, runtime: Runtime, tables: Tables, needs: Needs) -> int:
    """The memory that the packet needs.

    Pages with the same routines differ only in straight-line drawing and in data, so the first is
    proved in full, and for the others it is enough to add up their memory.
    """
    profile = needs.style.profile
    limit = min(profile.memory or MAX_PACKET_MEMORY, MAX_PACKET_MEMORY if tables.word == 4 else 0xFFFE)
    if (
        packet.stack_address >= limit
        or max(len(packet.code), *tables.values.values(), *tables.records.values()) > MAX_SPAN
    ):
        raise TooLarge(packet.stack_address)
    found = runtime.findings
    if found.stack_bytes is None:
        program = copy(runtime.program)
        program.packet = packet
        proof = prove(program, profile._replace(memory=None))
        if errors := [problem for problem in proof.problems if not problem.is_warning]:
            raise SourceError.of(errors)
        found.warnings = proof.problems
        found.stack_bytes = (
            proof.stack_bytes + SPARE_STACK_BYTES + UNPROVED_STACK_BYTES * bool(proof.problems)
        )
    if packet.stack_address + found.stack_bytes > limit:
        raise TooLarge(packet.stack_address + found.stack_bytes)
    return packet.stack_address + found.stack_bytes
