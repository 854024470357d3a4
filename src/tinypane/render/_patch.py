"""The steps that turn the page in a device's memory into a newer one, as routines/patch.cvm takes them.

Each is a code and numbers of two bytes:

    STEP_END
    STEP_REFRESH                                the page is to ask for itself again
    STEP_REDRAW screen x y width height         unless another screenful is shown
    STEP_MOVE address count distance            of the page's code; far calls in it keep their targets
    STEP_MOVE + count, address, bytes           writes them
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import accumulate
from struct import pack
from typing import NamedTuple

from tinypane.caching import part_cache
from tinypane.render._damage import damage
from tinypane.render._edition import Edition, Opened
from tinypane.render._linker import Linked
from tinypane.render._live import (
    EVERY_SCREEN,
    STEP_END,
    STEP_MOVE,
    STEP_REDRAW,
    STEP_REFRESH,
    USUAL_HEADER_WORDS,
)
from tinypane.wire.instructions import BY_NAME, INSTRUCTIONS
from tinypane.wire.packet import align, declared_bytes, decode_packet, decode_string

NOTHING, ASK_AGAIN = bytes([STEP_END]), bytes([STEP_REFRESH])
MAX_ADDRESS = 0xFFFF
MAX_WRITTEN = 255 - STEP_MOVE
WRITE_COST, MOVE_COST = 3, 7  # bytes, beside those that are written
MAX_COMPARED = 400  # instructions; difflib's time grows with the square
FEW_MOVES = 4  # with no more than these, instructions are simply compared in pairs
LOADC2, CALL = BY_NAME["loadc2"].opcode, BY_NAME["call"].opcode

_decoded = part_cache(64)(decode_packet)


class Patch(NamedTuple):
    address: int  # of the spare memory into which it goes
    steps: bytes


class HeldPage:
    """The packet that a device holds. Patches change what it shows, but never where its parts lie."""

    def __init__(self, opened: Opened) -> None:
        self.opened = opened
        linked = opened.linked
        self._code_address = linked.entry
        self._page_code = linked.entry + len(linked.runtime.packet.code)
        packet = _decoded(linked.template)
        self._code_end, self._end = linked.entry + len(packet.code), packet.stack_address

    def order(self, steps: bytes) -> Patch:
        return Patch(self._end - len(steps), steps)

    def counterpart(self, edition: Edition) -> Opened | None:
        """The packet of a newer edition that has the same stops as this one, if one has."""
        held = self.opened
        if edition.stop_count != held.edition.stop_count:
            return None
        number, first_stop = edition.packet_of(held.first_stop)
        if (number, first_stop) != (held.number, held.first_stop):
            return None
        return held._replace(linked=edition.packets[number], edition=edition)

    def become(self, newer: Opened, request_number: int | None) -> Patch | None:
        """None if it cannot be done, and then nothing changes. The steps are NOTHING if none are needed."""
        new = newer.linked
        steps = _steps(self.opened.edition, newer.edition, newer.number, self._page_code)
        if steps is None or new.tables.end > self._code_address or self._end > MAX_ADDRESS:
            return None
        if request_number is not None:
            steps = _write(new.runtime.symbols["request_number"], new.tables.words([request_number])) + steps
        patch = self.order(steps + NOTHING)
        code_end = self._code_address + len(_decoded(new.template).code)
        if max(self._code_end, code_end) > patch.address:
            return None
        self.opened, self._code_end = newer, code_end
        return patch


def resumed(opened: Opened, place: int, caret: int, editor: int) -> bytes:
    """The packet, with the words of the header that only a live page has."""
    linked = opened.linked
    tables = linked.tables
    words = tables.words([place, caret, editor, linked.runtime.tick_handler(linked.entry) or 0])
    start = linked.header_offset + USUAL_HEADER_WORDS * tables.word
    return opened.packet[:start] + words + opened.packet[start + len(words) :]


# Most devices that watch one value hold the same page, so its patch is worked out once.
@part_cache(128)
def _steps(before: Edition, after: Edition, number: int, page_code: int) -> bytes | None:
    old, new = before.packets[number], after.packets[number]
    if old is new:
        return b""
    if (old.runtime.packet, old.header, _controls(old)) != (new.runtime.packet, new.header, _controls(new)):
        return None
    (old_data, old_code), (new_data, new_code) = _contents(old), _contents(new)
    if "script" in new.runtime.symbols and old_data != new_data:
        return None  # the script may have changed any of it
    if page_code + max(len(old_code), len(new_code)) > MAX_ADDRESS or new.tables.end > MAX_ADDRESS:
        return None
    start = new.runtime.symbols["opening_stop"]
    inputs = {new.tables.values[stop.value] + 1 - start for _, stop, _ in new.stops if stop.value}
    image = bytearray(old_code)
    steps = [*_writes(start, old_data, new_data, inputs)]
    for place, distance in _moves(old_code, new_code):
        # A short rest is cheaper to write, and moving it far would leave a gap of unknown bytes.
        if len(image) - place > max(MOVE_COST, distance) and min(place, place + distance) >= 0:
            steps.append(_move(image, page_code, place, distance))
        if len(image) > max(len(old_code), len(new_code)):
            return None
    steps += _writes(page_code, bytes(image), new_code)
    if not steps:
        return b""
    screens = [screen for screen, _, _ in new.stops]
    if [(screen, box) for screen, _, box in old.stops] != [(screen, box) for screen, _, box in new.stops]:
        profile = after.layout.style.profile
        boxes = [(EVERY_SCREEN, (0, 0, profile.width, profile.height))]
    else:
        boxes = list(damage(before.layout, after.layout, dict.fromkeys(screens)))
    for screen, (left, top, right, bottom) in boxes:
        steps.append(pack(">B5h", STEP_REDRAW, screen, left, top, right - left, bottom - top))
    return b"".join(steps)


def _controls(linked: Linked) -> list[object]:
    """What must stay as it is, since the visitor may have changed or be changing it."""
    addresses = linked.tables.values
    return [
        (addresses[value], value.capacity, value.cells, value.foreign, value.widget.identity, stop.option)
        if (value := stop.value)
        else stop.button is None
        for _, stop, _ in linked.stops
    ]


def _contents(linked: Linked) -> tuple[bytes, bytes]:
    """The page's own data and code, as they lie in memory."""
    word, data = linked.tables.word, b""
    for declaration in linked.tables.declarations():
        data += declared_bytes(declaration, word)
        data = data.ljust(align(len(data), word), b"\0")
    return data, _decoded(linked.template).code[len(linked.runtime.packet.code) :]


def _writes(start: int, old: bytes, new: bytes, kept: Container[int] = ()) -> Iterator[bytes]:
    """Two runs that differ are written as one if that is shorter, unless a kept byte lies between."""
    runs: list[list[int]] = []
    for offset, byte in enumerate(new):
        if offset < len(old) and old[offset] == byte:
            continue
        between = range(runs[-1][1], offset) if runs else range(len(new))
        is_near = runs and len(between) <= WRITE_COST and offset - runs[-1][0] < MAX_WRITTEN
        if is_near and not any(place in kept for place in between):
            runs[-1][1] = offset + 1
        else:
            runs.append([offset, offset + 1])
    return (_write(start + first, new[first:end]) for first, end in runs)


def _write(address: int, data: bytes) -> bytes:
    return pack(">BH", STEP_MOVE + len(data), address) + data


def _moves(old: bytes, new: bytes) -> list[tuple[int, int]]:
    """Where in the code to move the rest, and how far. In this order the code grows no more than it must."""
    before, after = _instructions(old), _instructions(new)
    old_starts, new_starts = ([0, *accumulate(map(len, each))] for each in (before, after))
    moves = []
    for first, end, new_first, new_end in _differences(before, after):
        was, now = old[old_starts[first] : old_starts[end]], new[new_starts[new_first] : new_starts[new_end]]
        place = old_starts[end] - _in_common(was[::-1], now[::-1])
        if len(now) != len(was):
            moves.append((place, len(now) - len(was)))
    ordered: list[tuple[int, int, int]] = []
    for place, distance in sorted(moves, key=lambda move: move[1]):
        ordered.append((place, place + sum(far for at, _, far in ordered if at < place), distance))
    return [move[1:] for move in ordered]


def _differences(before: list[bytes], after: list[bytes]) -> list[tuple[int, int, int, int]]:
    head = _in_common(before, after)
    tail = _in_common(before[head:][::-1], after[head:][::-1])
    old, new = before[head : len(before) - tail], after[head : len(after) - tail]
    if (
        len(old) == len(new)
        and sum(len(was) != len(now) for was, now in zip(old, new, strict=True)) <= FEW_MOVES
    ):
        spans = [(at, at + 1, at, at + 1) for at in range(len(old)) if old[at] != new[at]]
    elif max(len(old), len(new)) > MAX_COMPARED:
        spans = [(0, len(old), 0, len(new))]
    else:
        spans = [span[1:] for span in SequenceMatcher(None, old, new, False).get_opcodes()]
    return [(head + first, head + end, head + start, head + stop) for first, end, start, stop in spans]


def _in_common(first: Sequence[object], second: Sequence[object]) -> int:
    """How many items at their start are the same."""
    most = min(len(first), len(second))
    return next((at for at in range(most) if first[at] != second[at]), most)


def _instructions(code: bytes) -> list[bytes]:
    """Far calls are made to look alike, since a move adjusts them."""
    found, offset = [], 0
    while offset < len(code):
        operand = INSTRUCTIONS[code[offset]].operand
        end = (
            decode_string(code, offset + 1)[1] if operand == "string" else offset + 1 + int(operand[-1:] or 0)
        )
        found.append(bytes([LOADC2, 0, 0]) if _is_far_call(code, offset) else code[offset:end])
        offset = end
    return found


def _is_far_call(code: bytes | bytearray, offset: int) -> bool:
    return code[offset] == LOADC2 and offset + 3 < len(code) and code[offset + 3] == CALL


def _move(image: bytearray, start: int, place: int, distance: int) -> bytes:
    """Does to the image what the step does on the device."""
    for offset in range(place, len(image)):
        if _is_far_call(image, offset):
            far = int.from_bytes(image[offset + 1 : offset + 3]) - distance
            image[offset + 1 : offset + 3] = (far & 0xFFFF).to_bytes(2)
    count = len(image) - place
    image[place + distance :] = image[place:]
    return pack(">BHHh", STEP_MOVE, start + place, count, distance)
