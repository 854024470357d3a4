"""Writes image files of every kind, including those that Pillow reads but cannot write.

`python -m tests.client.image_files FOLDER` writes the seeds for fuzz/image.c.
"""

import gzip
import itertools
import random
import struct
import sys
import zlib
from pathlib import Path

CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}
DEPTHS = {0: (1, 2, 4, 8, 16), 2: (8, 16), 3: (1, 2, 4, 8), 4: (8, 16), 6: (8, 16)}
PNG_KINDS = [(colour_type, depth) for colour_type, depths in DEPTHS.items() for depth in depths]
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png_file(width, height, stream, colour_type=0, depth=8, interlaced=False, before=b"", piece=1 << 30):
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlaced)
    data = b"".join(chunk(b"IDAT", stream[start : start + piece]) for start in range(0, len(stream), piece))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + before + data + chunk(b"IEND", b"")


def random_png(seed, width, height, colour_type, depth, interlaced, level=6):
    """Any bytes are a filtered row, so this needs no encoder."""
    chance = random.Random(seed)
    rows = b""
    for left, top, across, down in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        length = (len(range(left, width, across)) * CHANNELS[colour_type] * depth + 7) // 8
        for _ in range(top, height, down) if length else ():
            rows += bytes([chance.randrange(5), *chance.choices(b"\0\0\0\0\1\x55\x80\xfe", k=length)])
    before = chunk(b"tEXt", b"Comment\0ignored")
    if colour_type == 3:
        before += chunk(b"PLTE", chance.randbytes(3 << depth)) + chunk(
            b"tRNS", chance.randbytes(1 << depth - 1)
        )
    return png_file(
        width, height, zlib.compress(rows, level), colour_type, depth, interlaced, before, piece=37
    )


def xpm_file(colours, rows):
    """`colours` maps a pixel's characters to the rest of its line, such as "c red"."""
    key_length = len(next(iter(colours)))
    sizes = f"{len(rows[0]) // key_length} {len(rows)} {len(colours)} {key_length}"
    strings = [sizes, *(f"{key} {colour}" for key, colour in colours.items()), *rows]
    body = ",\n".join(f'"{string}"' for string in strings)
    return f"/* XPM */\nstatic char *picture[] = {{\n{body}\n}};\n".encode()


def random_xpm(seed, width, height, colour_count, key_length):
    chance = random.Random(seed)
    every_key = itertools.product(".#abcdefghijklmnopqrstuvwxyz/*", repeat=key_length)
    keys = ["".join(key) for key in itertools.islice(every_key, colour_count)]
    chance.shuffle(keys)
    colours = {key: f"c #{chance.randrange(1 << 24):06X}" for key in keys}
    return xpm_file(colours, ["".join(chance.choices(keys, k=width)) for _ in range(height)])


def fuzz_seeds():
    named = xpm_file({" ": "c None", "x": "s ink m black c light Grey", "o": "g #123"}, ["x o", "oxx"])
    for xpm in named, random_xpm(0, 9, 9, 20, 2):
        yield b"\0" + xpm
        yield from (b"\1" + gzip.compress(xpm, level, mtime=0) for level in (0, 9))
    for kind, interlaced, level in itertools.product(PNG_KINDS, (False, True), (0, 9)):
        yield b"\2" + random_png(0, 9, 5, *kind, interlaced, level)
    yield b"\2" + png_file(1, 1, zlib.compress(bytes(4)), 2, before=chunk(b"tRNS", bytes(6)))


if __name__ == "__main__":
    for number, seed in enumerate(fuzz_seeds()):
        Path(sys.argv[1], f"seed{number}").write_bytes(seed)
