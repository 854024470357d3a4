"""Colours."""

from __future__ import annotations

import re
from typing import NamedTuple


def parse_color(color: str) -> int:
    if not isinstance(color, str) or not re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", color):
        raise ValueError(f'a colour is written like "#1a73e8", not {color!r}')
    return int(color[1:] if len(color) == 7 else "".join(digit * 2 for digit in color[1:]), 16)


class Theme(NamedTuple):
    """If `dark` is None, a small 1-bit screen is dark, as an OLED should be, and all others light."""

    accent: str = "#2563eb"
    dark: bool | None = None
