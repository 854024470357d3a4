"""What is written on a kept object. A device shows its labels to each new session, and never reads them."""

from __future__ import annotations

from enum import IntEnum
from struct import Struct
from typing import NamedTuple
from zlib import crc32

from tinypane.ui.parts import CANDIDACIES

FORMAT = 1
MAX_STAMP = 2**31  # no device has that many sessions

_FIELDS = Struct(">BBBH4I")  # the format, and then a Label
_CHECK_BYTES = 3
LABEL_BYTES = _FIELDS.size + _CHECK_BYTES


class Kind(IntEnum):
    PAGE = 0
    PART = 1  # routines, glyphs or an image, which any page may use
    CONTROL = 2  # has no bytes, only a version


class Label(NamedTuple):
    kind: int
    code: int  # of the candidacy
    service: int
    id: int
    version: int
    length: int
    stamp: int = 0  # grows with each session that uses the object; 0 until the label is written

    @property
    def is_required(self) -> bool:
        return CANDIDACIES[self.code].startswith("required")

    @property
    def is_checked(self) -> bool:
        return not CANDIDACIES[self.code].endswith("unchecked")

    def encode(self) -> bytes:
        fields = _FIELDS.pack(FORMAT, *self)
        return fields + _check(fields)

    @classmethod
    def decode(cls, data: bytes) -> Label | None:
        """None if it is damaged, or a later release wrote it."""
        fields = data[: _FIELDS.size]
        if data[_FIELDS.size :] != _check(fields) or fields[0] != FORMAT:
            return None
        label = cls(*_FIELDS.unpack(fields)[1:])
        return label if label.code < len(CANDIDACIES) and label.stamp < MAX_STAMP else None


def page_id(name: str) -> int:
    return crc32(name.encode(errors="replace"))


def _check(fields: bytes) -> bytes:
    return crc32(fields).to_bytes(4)[:_CHECK_BYTES]
