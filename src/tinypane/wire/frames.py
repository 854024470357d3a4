"""The frames of a serial line, with no I/O. client/serial/ is the device's end.

A frame is a control byte, a payload and the CRC-32 of both, escaped as in HDLC and between two flags.
"""

from __future__ import annotations

import re
from enum import IntEnum
from typing import NamedTuple
from zlib import crc32

VERSION = 1  # the number of an OPEN
NUMBERS = 32
MAX_PAYLOAD_BYTES = 48  # TP_SERIAL_IN_BYTES
CHECK_BYTES = 4
MAX_FRAME_BYTES = 2 * (1 + MAX_PAYLOAD_BYTES + CHECK_BYTES)  # with every byte escaped

FLAG, ESCAPE, FLIP = b"\x7e", b"\x7d", 0x20


class Kind(IntEnum):
    DATA = 0  # with no payload, it asks whether the other end is there
    RECEIVED = 1
    OPEN = 2  # the device starts a new connection, in which both ends count from 0
    OPENED = 3
    CLOSED = 4  # the server has no connection


class Frame(NamedTuple):
    kind: Kind
    number: int = 0
    payload: bytes = b""

    def encode(self) -> bytes:
        body = bytes([self.kind * NUMBERS + self.number]) + self.payload
        body += crc32(body).to_bytes(CHECK_BYTES, "little")
        return FLAG + re.sub(rb"[\x7d\x7e]", lambda match: ESCAPE + bytes([match[0][0] ^ FLIP]), body) + FLAG


class FrameReader:
    """Finds the good frames among any bytes."""

    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[Frame]:
        *pieces, rest = (self._unfinished + data).split(FLAG)
        self._unfinished = rest[: MAX_FRAME_BYTES + 1]
        return [frame for piece in pieces if len(piece) <= MAX_FRAME_BYTES and (frame := _decode(piece))]


def _decode(piece: bytes) -> Frame | None:
    body = re.sub(rb"(?s)\x7d(.)", lambda match: bytes([match[1][0] ^ FLIP]), piece)
    content, check = body[:-CHECK_BYTES], body[-CHECK_BYTES:]
    if not content or crc32(content) != int.from_bytes(check, "little"):
        return None
    kind, number = divmod(content[0], NUMBERS)
    return Frame(Kind(kind), number, content[1:]) if kind <= max(Kind) else None
