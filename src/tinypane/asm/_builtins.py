"""The builtin functions that pack colours, measure text and read images.

Each raises ValueError with a message for the user.
"""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, Any

from tinypane.source import SourceError, read_bytes
from tinypane.wire.profile import Mode

if TYPE_CHECKING:
    from tinypane.fonts import Face

# The fonts were drawn for 75 pixels to the inch, which is 720 tenths of a point.
PIXELS_PER_INCH, TENTHS_PER_INCH = 75, 720


def call_builtin(name: str, arguments: list[Any], mode: Mode, source_name: str) -> int | str | bytes:
    if name == "stringBytes":
        return str(arguments[0]).encode()
    if name in ("rgb", "font", "fontPt"):
        if mode.word == 2:
            raise ValueError(f"{name} needs a 32-bit mode")
        return rgb(*arguments) if name == "rgb" else _font(*arguments)
    if name.startswith(("bitmap", "pixmap")):
        return _image(name, os.path.join(os.path.dirname(source_name), arguments[0]), mode)
    return measure(name, arguments)


def rgb(red: int, green: int, blue: int) -> int:
    for part in (red, green, blue):
        if not 0 <= part <= 255:
            raise ValueError(f"a part of a colour is from 0 to 255, not {part}")
    return red << 16 | green << 8 | blue


def _font(code: int, size: int) -> int:
    for part in (code, size):
        if not 0 <= part <= 0xFFFF:
            raise ValueError(f"a font's code and size are from 0 to 65535, not {part}")
    return size << 16 | code


def find_face(code: int, size: int, in_points: bool = False) -> Face:
    from tinypane import fonts

    try:
        return fonts.face_in_points(code, size) if in_points else fonts.face(code, size)
    except KeyError:
        names = {number: name for name, number in fonts.FONT_CODES.items()}
        if code not in names:
            raise ValueError(f"there is no font with code {code}") from None
        sizes = ", ".join(map(str, fonts.sizes(code)))
        unit = " tenths of a point" * in_points
        raise ValueError(f"{names[code]} has no size {size}{unit}; in pixels it has {sizes}") from None


def measure(name: str, arguments: list[Any]) -> int | str:
    """Any of the functions that ask a font about itself or about a text."""
    from tinypane.fonts import break_lines

    in_points = name.endswith("Pt")
    name = name.removesuffix("Pt")
    text = arguments[0] if name.startswith("text") else ""
    code, size, *rest = arguments[name.startswith("text") :]
    face = find_face(code, size, in_points)
    units, pixels = (TENTHS_PER_INCH, PIXELS_PER_INCH) if in_points else (1, 1)

    def scaled(length: int) -> int:
        return round(length * units / pixels)

    if name == "textBreakLines":
        return "\n".join(break_lines(text, face, rest[0] * pixels // units))
    if name == "textWidth":
        return scaled(max(map(face.width, text.split("\n"))))
    if name == "textHeight":
        return int((text.count("\n") + 1) * (rest[0] if rest[0] > 0 else scaled(face.height)))
    return scaled({"fontAscent": face.ascent, "fontDescent": face.descent, "fontHeight": face.height}[name])


def _image(name: str, path: str, mode: Mode) -> int | bytes:
    try:
        content = read_bytes(path)
    except SourceError as error:
        raise ValueError(f"{path}: {error.problems[0].message}") from None
    width, height, data = _read_xbm(content, path) if name.startswith("bitmap") else _read_xpm(content, path)
    if not name.endswith("File"):
        return width if name.endswith("Width") else height
    if name == "pixmapFile":
        return data
    if max(width, height) >= 256**mode.word:
        raise ValueError(f"{path} is too large for this mode")
    return width.to_bytes(mode.word) + height.to_bytes(mode.word) + data


def _without_comments(content: bytes) -> bytes:
    return re.sub(rb"(?s)/\*.*?(?:\*/|\Z)", b" ", content)


def _read_xbm(content: bytes, path: str) -> tuple[int, int, bytes]:
    header, _, body = _without_comments(content).partition(b"{")
    size = [re.search(rb"%s\s+(\d{1,9})\b" % side, header) for side in (b"width", b"height")]
    if not (size[0] and size[1] and re.search(rb"\bchar\b", header)):
        raise ValueError(f"{path} is no X11 bitmap (XBM)")
    width, height = int(size[0][1]), int(size[1][1])
    numbers = re.findall(rb"\b(?:0[xX]([0-9a-fA-F]{1,2})|(\d{1,3}))\b", body)
    data = bytes(int(hexadecimal, 16) if hexadecimal else int(decimal) for hexadecimal, decimal in numbers)
    if len(data) != (needed := (width + 7) // 8 * height):
        raise ValueError(f"{path} holds {len(data)} bytes, and {width} by {height} pixels take {needed}")
    return width, height, data


def _read_xpm(content: bytes, path: str) -> tuple[int, int, bytes]:
    size = re.search(rb'"\s*(\d{1,9})\s+(\d{1,9})\s+\d+\s+\d', _without_comments(content))
    if not size or b"XPM" not in content[:32]:
        raise ValueError(f"{path} is no X11 pixmap (XPM)")
    return int(size[1]), int(size[2]), content
