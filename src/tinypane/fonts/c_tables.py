"""Writes font_tables.h, in the packing that client/font.c describes and reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tinypane import fonts

# Finding a glyph skips at most this many others; each group costs two bytes of index.
GLYPHS_PER_GROUP = 16
# No face has U+0000, so it gives the default glyph.
CHARACTERS = [chr(point) for point in (0, *range(0x20, 0x7F), *range(0xA0, 0x100))]
NUMBERS_PER_LINE = 32


def c_array(kind: str, name: str, numbers: Sequence[int]) -> str:
    """Numbers rather than a string, since C99 promises string literals of only 4,095 characters."""
    starts = range(0, len(numbers), NUMBERS_PER_LINE)
    lines = (",".join(map(str, numbers[start : start + NUMBERS_PER_LINE])) for start in starts)
    return f"static const {kind} {name}[] = {{\n" + ",\n".join(lines) + "\n};\n"


def font_tables(codes: Iterable[int]) -> str:
    """The tables for every size of these font codes. Font 1 is always there."""
    codes = sorted({1, *codes})
    entries, data = [], bytearray()
    for code in codes:
        for size in fonts.sizes(code):
            face = fonts.face(code, size)
            packing, packed = _pack_face(face)
            numbers = [code, size, face.point_size, face.ascent, face.descent, packing, len(data)]
            entries.append(f"    {_braced(numbers)},\n")
            data += packed
    return (
        "/* Written by tinypane.fonts.c_tables from X.Org's fonts; see the notices in fonts/licences/. */\n"
        f"#define TP_FONT_CODES {sum(1 << code for code in codes):#x}ul\n"
        f"#define TP_GLYPHS_PER_GROUP {GLYPHS_PER_GROUP}\n"
        f"static const tp_face tp_faces[] = {{\n{''.join(entries)}}};\n"
        + c_array("uint8_t", "tp_glyph_bytes", data)
    )


def _braced(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def _pack_face(face: fonts.Face) -> tuple[str, bytes]:
    """The members of its tp_face that describe the packing, and its index and glyphs."""
    glyphs = [face.glyph(char) for char in CHARACTERS]
    fields = list(zip(*(glyph[:5] for glyph in glyphs), strict=True))
    bases = [min(values) for values in fields]
    widths = [(max(values) - min(values)).bit_length() for values in fields]
    streams = [_pack_glyph(glyph, bases, widths) for glyph in glyphs]
    longest = max(count for _, count in streams)
    length_bits = next(bits for bits in range(1, 9) if (bits + longest + 7) // 8 < 1 << bits)

    index, body = bytearray(), bytearray()
    for number, (stream, count) in enumerate(streams):
        if number % GLYPHS_PER_GROUP == 0:
            index += (len(glyphs) // GLYPHS_PER_GROUP * 2 + len(body)).to_bytes(2, "little")
        length = (length_bits + count + 7) // 8
        body += (stream << length_bits | length).to_bytes(length, "little")
    return f"{length_bits}, {_braced(widths)}, {_braced(bases)}", bytes(index + body)


def _pack_glyph(glyph: fonts.Glyph, bases: list[int], widths: list[int]) -> tuple[int, int]:
    """Its fields and rows as one number, and how many bits that has."""
    stream = count = above = 0
    for value, base, width in zip(glyph[:5], bases, widths, strict=True):
        stream |= value - base << count
        count += width
    for row in glyph.rows():
        if row != above:
            stream |= (row << 1 | 1) << count
            count += glyph.width
        count += 1
        above = row
    return stream, count
