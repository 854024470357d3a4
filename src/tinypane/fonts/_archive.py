"""The container of the font data: compressed parts, each found by a number and read only on demand.

    "TPFA", version: u16, count: u16, count * (key: u32, end: u32), the parts as zlib streams

Integers are big-endian. `end` counts from the first part.
"""

from __future__ import annotations

import os
import struct
import zlib
from collections.abc import Mapping

MAGIC = b"TPFA"
VERSION = 1
HEADER = struct.Struct(">4sHH")
ENTRY = struct.Struct(">II")


def part_key(code: int, size: int, part: int) -> int:
    return code << 24 | size << 16 | part


def pack_archive(parts: Mapping[int, bytes]) -> bytes:
    directory, body = bytearray(), bytearray()
    for key in sorted(parts):
        body += zlib.compress(parts[key], 9)
        directory += ENTRY.pack(key, len(body))
    return HEADER.pack(MAGIC, VERSION, len(parts)) + directory + body


class Archive:
    def __init__(self, name: str) -> None:
        self._path = os.path.join(os.path.dirname(__file__), name)
        with open(self._path, "rb") as file:
            magic, version, count = HEADER.unpack(file.read(HEADER.size))
            if (magic, version) != (MAGIC, VERSION):
                raise ValueError(f"{self._path} is not a font archive of version {VERSION}")
            directory = file.read(count * ENTRY.size)
        self._spans: dict[int, tuple[int, int]] = {}
        start = first = HEADER.size + len(directory)
        for key, end in ENTRY.iter_unpack(directory):
            self._spans[key] = start, first + end
            start = first + end

    def read(self, key: int) -> bytes:
        """The part with this key; empty if there is none."""
        if key not in self._spans:
            return b""
        start, end = self._spans[key]
        with open(self._path, "rb", buffering=0) as file:
            file.seek(start)
            return zlib.decompress(file.read(end - start))
