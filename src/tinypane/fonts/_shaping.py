"""Turns a line as it was written into the characters to draw from left to right, and back."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import cache

# Nothing below this needs more than normalising.
FIRST_RIGHT_TO_LEFT = "\u0590"
ZERO_WIDTH_JOINER = "\u200d"

# Variation selectors are never drawn, and take the direction of the character before them.
# So a pair of them shows, by its order, whether reordering has reversed that character.
_OPEN, _CLOSE = "\ufe00", "\ufe01"
_PROBE = f"{_OPEN}(.*?){_CLOSE}|{_CLOSE}(.*?){_OPEN}(.)"


def is_invisible(char: str) -> bool:
    """Joiners, direction marks, variation selectors and skin tones change others, and draw nothing."""
    return (
        (unicodedata.category(char) == "Cf" and char != "\xad")
        or "\ufe00" <= char <= "\ufe0f"
        or "\U000e0100" <= char <= "\U000e01ef"
        or "\U0001f3fb" <= char <= "\U0001f3ff"
    )


def is_right_to_left(text: str) -> bool:
    """Whether its first letter is of a script that runs from right to left."""
    if text.isascii():
        return False
    directions = map(unicodedata.bidirectional, text)
    return next((direction != "L" for direction in directions if direction in ("L", "R", "AL")), False)


def shape(text: str, right_to_left: bool | None = None) -> str:
    """One line, composed (NFC), with Arabic joined, in visual order and without invisible characters.

    Break a paragraph into lines first, and give each line the paragraph's direction.
    """
    if text.isascii() and not right_to_left:
        return text
    text = unicodedata.normalize("NFC", text)
    if not right_to_left and max(text) < FIRST_RIGHT_TO_LEFT:
        return text
    directions = set(map(unicodedata.bidirectional, text))
    if "AL" in directions:
        text = _joiner()(text.replace(ZERO_WIDTH_JOINER, ""))
    if right_to_left or directions & {"R", "AL"}:
        text = _reordered(text, is_right_to_left(text) if right_to_left is None else right_to_left)
    return _visible(text)


def unshape(drawn: str, right_to_left: bool | None = None) -> str:
    """A text that `shape` draws like this line. Unless told, its direction is that of most of its letters."""
    if drawn.isascii() and not right_to_left:
        return drawn
    directions = list(map(unicodedata.bidirectional, drawn))
    leftward = directions.count("R") + directions.count("AL")
    if right_to_left is None:
        right_to_left = leftward > directions.count("L")
    return _plain(_reordered(drawn, right_to_left) if leftward or right_to_left else drawn)


def is_drawn(text: str, drawn: str) -> bool:
    """Whether a line that was read off a screen shows this text.

    Different texts can look the same, so this tries both directions where `unshape` picks one.
    """
    if shape(text) in drawn:
        return True
    return not drawn.isascii() and any(_plain(text) in unshape(drawn, way) for way in (False, True))


def _visible(text: str) -> str:
    return "".join(char for char in text if not is_invisible(char))


def _plain(text: str) -> str:
    """With Arabic letters in place of their joined forms."""
    letters = re.sub(
        "[\ufb50-\ufdff\ufe70-\ufefc]", lambda form: unicodedata.normalize("NFKC", form[0]), text
    )
    return unicodedata.normalize("NFC", _visible(letters))


@cache
def _joiner() -> Callable[[str], str]:
    from arabic_reshaper import ArabicReshaper

    settings = {"delete_harakat": False, "ARABIC LIGATURE ALLAH": False}
    reshape: Callable[[str], str] = ArabicReshaper(settings).reshape
    return reshape


def _reordered(text: str, right_to_left: bool) -> str:
    """Visual order. The library only reverses; brackets must also turn, and marks still follow their base."""
    from bidi import get_display
    from bidi.mirror import MIRRORED

    clusters: list[list[str]] = []
    for char in re.sub("[\ud800-\udfff]", "\ufffd", text.replace(_OPEN, "").replace(_CLOSE, "")):
        if clusters and unicodedata.bidirectional(char) == "NSM" and clusters[-1][0].isprintable():
            clusters[-1].append(char)
        else:
            clusters.append([char])
    probed = "".join(
        f"{base}{_OPEN}{''.join(marks)}{_CLOSE}" if marks or base in MIRRORED else base
        for base, *marks in clusters
    )

    def repaired(found: re.Match[str]) -> str:
        kept_marks, reversed_marks, base = found.groups()
        return str(kept_marks if base is None else MIRRORED.get(base, base) + reversed_marks[::-1])

    return re.sub(_PROBE, repaired, str(get_display(probed, base_dir="R" if right_to_left else "L")))
