"""Some of a page's screenfuls as one packet, proved to fit the device."""

from __future__ import annotations

from struct import pack_into
from typing import NamedTuple

from tinypane import fonts
from tinypane.render._extras import Extras, with_handlers, with_names
from tinypane.render._features import features_of
from tinypane.render._fit import MAX_PACKET_MEMORY, MAX_SPAN, TooLarge, check_fit
from tinypane.render._live import REFRESH_COMMANDS, spare_bytes
from tinypane.render._paginate import Layout, Screen
from tinypane.render._painter import Painter
from tinypane.render._runtime import Needs, Runtime, header_words
from tinypane.render._screens import paint_screens
from tinypane.render._tables import Entry, Tables
from tinypane.render._values import Offered, Value
from tinypane.render._wording import Wording
from tinypane.ui.parts import Typed
from tinypane.wire.packet import EVENT_TABLE, Packet, align, declare_zeros, encode_packet

MAX_VALUES = 255  # an index is one byte
COMMAND_BYTES = 4
HANDLER_COMMANDS = 8  # hand-written handlers may send commands of their own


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
    code = with_handlers(extras.code, entries, features)
    send_bytes, line_bytes = _buffer_sizes(layout, screens, entries, features, extras)
    if send_bytes > MAX_SPAN or len({entry[1].value for entry in entries}) > MAX_VALUES:
        raise TooLarge(send_bytes)
    needs = Needs(style, frozenset(features), host, send_bytes, line_bytes, _halo_color(layout), code)
    if extras.data:
        needs = with_names(needs, entries, extras)

    runtime, tables, painter = paint_screens(needs, layout, screens, first, entries, extras.data)
    if code:
        # Rounded, so that a little more data seldom means assembling again.
        end = tables.end + (send_bytes + line_bytes) * ("HANDLERS" in features)
        needs = needs._replace(code_address=align(end, 8 if layout.is_placed else 64))
        runtime, tables, painter = paint_screens(needs, layout, screens, first, entries, extras.data)
    data_room, code_room = spare_bytes(style.profile) if "PUSHED" in features else (0, 0)
    packet = _packet(runtime, tables, painter, needs.code_address or tables.end + data_room, code_room)
    memory = check_fit(packet, runtime, tables, needs)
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
