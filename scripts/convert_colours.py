"""Rewrites the colour names that XPM images may use from X11's list.

apt-get install x11-common
python -m scripts.convert_colours
"""

from __future__ import annotations

from pathlib import Path

X11_COLOURS = Path("/usr/share/X11/rgb.txt")
HEADER = Path(__file__).parent.parent / "client" / "image_colours.h"
COLOURS_PER_LINE = 3
TEMPLATE = """\
/* X11's colour names, sorted, in lower case and without spaces. Converted from X.Org's rgb.txt by
 * scripts/convert_colours.py; see the notice in fonts/licences/x11-names.txt. */
#include <stdint.h>

static const struct {{
    char name[{size}];
    uint8_t rgb[3];
}} tp_named_colours[] = {{
{lines}
}};
"""


def convert_colours() -> str:
    colours = {}
    for line in X11_COLOURS.read_text(encoding="ascii").lower().splitlines():
        if not line.startswith("!"):
            red, green, blue, *words = line.split()
            colours["".join(words).replace("grey", "gray")] = f"{{{red}, {green}, {blue}}}"
    entries = [f'{{"{name}", {rgb}}},' for name, rgb in sorted(colours.items())]
    starts = range(0, len(entries), COLOURS_PER_LINE)
    lines = "\n".join("    " + " ".join(entries[start : start + COLOURS_PER_LINE]) for start in starts)
    return TEMPLATE.format(size=max(map(len, colours)) + 1, lines=lines)


if __name__ == "__main__":
    HEADER.write_text(convert_colours(), encoding="ascii")
