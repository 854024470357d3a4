"""A packet as the memory that it fills, and the objects in that."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple
from zlib import crc32

from tinypane.render import Opened
from tinypane.services.contract import PageReply
from tinypane.ui.parts import for_one_session
from tinypane.wire.packet import Packet, declared_bytes, declared_size, decode_packet

# An object with fewer bytes than this, zeros aside, saves less than its orders and its label cost.
LEAST_WORTH_KEEPING = 96


class Piece(NamedTuple):
    address: int
    data: bytes
    version: int  # the CRC-32 of the data
    candidacy: str
    name: str | None = None  # of a page; any other object is known by its version alone

    @classmethod
    def of(cls, address: int, data: bytes, candidacy: str, name: str | None = None) -> Piece:
        return cls(address, data, crc32(data), candidacy, name)

    @property
    def end(self) -> int:
        return self.address + len(self.data)

    @property
    def is_lasting(self) -> bool:
        return self.candidacy != for_one_session(self.candidacy)

    @property
    def is_worth_keeping(self) -> bool:
        return self.candidacy != "never" and len(self.data) - self.data.count(0) >= LEAST_WORTH_KEEPING


class Pieces(NamedTuple):
    page: Piece  # all of the memory, and then the entry; its header is that of a first visit
    parts: list[Piece]  # routines, glyphs and images, in the order of their addresses
    header: Piece | None  # of this reply, if it is another
    stack_address: int


def pieces_of(reply: PageReply, shown: Opened) -> Pieces:
    linked, packet = shown.linked, decode_packet(reply.packet)
    word, start = packet.mode.word, packet.data_address
    memory = _memory_of(packet) + reply.entry.to_bytes(word)
    # Only a page's first packet is kept past the session, so that a name has one object.
    candidacy = for_one_session(reply.candidacy) if reply.number else reply.candidacy

    size = len(linked.header) * word
    offset = linked.tables.first_record - size - start
    header = Piece.of(start + offset, memory[offset : offset + size], "never")
    usual = linked.packet(0, 1)[linked.header_offset :][:size]
    page = Piece.of(start, memory[:offset] + usual + memory[offset + size :], candidacy, reply.name)

    # Routines hold nothing of a session. Pictures and glyphs may tell as much as their page does.
    routines = linked.runtime.packet
    of_pictures = candidacy
    if page.is_lasting:
        of_pictures = "large-unchecked" if candidacy.startswith("large") else "unchecked"
    spans = [
        (start, sum(declared_size(each, word) for each in routines.declarations[:-1]), "unchecked"),
        *((*span, of_pictures) for span in _bitmaps(shown, word)),
        (packet.code_address, len(routines.code), "unchecked"),
    ]
    parts = [Piece.of(at, memory[at - start : at - start + length], kind) for at, length, kind in spans]
    parts = [part for part in parts if part.is_worth_keeping]
    return Pieces(page, parts, None if header.data == usual else header, packet.stack_address)


def _memory_of(packet: Packet) -> bytes:
    word = packet.mode.word
    data = b"".join(
        declared_bytes(each, word).ljust(declared_size(each, word), b"\0") for each in packet.declarations
    )
    data = data.ljust(packet.code_address - packet.data_address, b"\0")
    return data + packet.code.ljust(packet.stack_address - packet.code_address, b"\0")


def _bitmaps(shown: Opened, word: int) -> Iterator[tuple[int, int]]:
    """Addresses and lengths. A glyph is too small to be an object, so neighbours form one together."""
    start = end = 0
    for address, length in shown.linked.tables.constants():
        is_large = length >= LEAST_WORTH_KEEPING
        if is_large or address - end >= word:
            yield start, end - start
            start = address
        end = address + length
        if is_large:
            yield start, length
            start = end = end + -end % word
    yield start, end - start
