"""Whether the parts of a screen that are not meant to be paged can outgrow it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from tinypane import menu
from tinypane.wire.profile import Phone


class Overflow(NamedTuple):
    usage: menu.Usage  # with every value at its full size
    outside: str  # the character that makes it UCS-2, if any
    is_certain: bool  # even with every value empty
    is_only_menu: bool  # the template alone would fit

    def __str__(self) -> str:
        cause = f", as {self.outside!r} is outside GSM-7" if self.outside else ""
        return f"up to {self.usage.used} characters of {self.usage.limit}{cause}"


def overflow(
    template: menu.Template | None,
    sizes: Mapping[str, int],
    has_sink: bool,
    view: menu.View,
    is_browsed: bool,
    phone: Phone,
) -> Overflow | None:
    """`view` holds the menu. If that `is_browsed`, it continues on pages without the template."""
    entries, browse = list(map(str, view.entries)), [str(view.more), str(view.back)]
    if has_sink:
        lines = [*entries, *browse]
    elif view.menu_is_sink:
        lines = [max(entries, key=len, default=""), *browse]
    else:
        lines = [] if is_browsed else entries

    def screen(fill: str, lines: list[str]) -> str:
        text = template.fill({symbol: fill * size for symbol, size in sizes.items()})[0] if template else ""
        return menu.speller(phone)("\n".join([text, *lines] if text else lines))

    fullest = screen("x", lines)
    if menu.fits(fullest, phone.characters):
        return None
    return Overflow(
        menu.measure(fullest, phone.characters),
        menu.first_outside(fullest),
        is_certain=not has_sink and not menu.fits(screen("", lines), phone.characters),
        is_only_menu=not has_sink and menu.fits(screen("x", []), phone.characters),
    )
