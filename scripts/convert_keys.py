"""Rewrites tinypane.wire's table of key and cursor names from the X11 headers.

apt-get install x11proto-dev libx11-dev
python -m scripts.convert_keys
"""

from __future__ import annotations

import re
from pathlib import Path

from tinypane.wire import keys

HEADERS = [Path("/usr/include/X11/keysymdef.h"), Path("/usr/include/X11/cursorfont.h")]
DEFINITION = re.compile(r"^#define (X[KC]_\w+)\s+(\w+)", re.MULTILINE)


def convert_names() -> str:
    lines = [keys.NAMES_HEADING]
    for header in HEADERS:
        lines += [
            f"{name} {int(value, 0):x}"
            for name, value in DEFINITION.findall(header.read_text(encoding="utf-8"))
            if name != "XC_num_glyphs"
        ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(keys.NAMES_FILE).write_text(convert_names(), encoding="ascii")
