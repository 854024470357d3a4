"""The one place where a user's file becomes text."""

from __future__ import annotations

import codecs
import os

from tinypane.source._problems import Location, Source, SourceError

# Far above any written program, and small enough to refuse a wrong file at once.
MAX_SOURCE_BYTES = 16 * 2**20

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


def read_bytes(path: str | os.PathLike[str], limit: int = MAX_SOURCE_BYTES) -> bytes:
    place = Location(os.fspath(path))
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise SourceError(f"cannot read it: {getattr(error, 'strerror', None) or error}", place) from None
    if len(data) > limit:
        raise SourceError(f"it is larger than the limit of {limit:,} bytes", place)
    return data


def read_source(path: str | os.PathLike[str], legacy_encoding: str = "cp1252") -> Source:
    name = os.fspath(path)
    return Source(name, decode_text(read_bytes(path), name, legacy_encoding))


def decode_text(data: bytes, name: str, legacy_encoding: str = "cp1252") -> str:
    """Decode a file as editors save it: by its mark, else as UTF-8, else in the legacy encoding."""
    marked = _marked_encoding(data)
    for encoding in [marked] if marked else ["utf-8", legacy_encoding]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
        else:
            return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    raise SourceError("this is not text in a known encoding", Location(name, line), "Save it as UTF-8.")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows itself by the zero half of its first two characters.
    zeros = tuple(byte == 0 for byte in data[:4])
    if zeros == (False, True, False, True):
        return "utf-16-le"
    return "utf-16-be" if zeros == (True, False, True, False) else None
