"""What a screen field shows and takes."""

from __future__ import annotations

import re
import string
from typing import Any

from tinypane.source import suggestion

LETTERS = string.ascii_letters + " "
NUMERALS = string.digits + "-.,$"
_CHARACTERS = {"ALPHABETIC": LETTERS, "NUMERIC": NUMERALS}

# The sixteen colours of a PC's text screen.
PALETTE = (
    *("#000000", "#0000aa", "#00aa00", "#00aaaa", "#aa0000", "#aa00aa", "#aa5500", "#aaaaaa"),
    *("#555555", "#5555ff", "#55ff55", "#55ffff", "#ff5555", "#ff55ff", "#ffff55", "#ffffff"),
)

_SETTINGS: dict[str, dict[str, Any]] = {
    **{role: {"role": role} for role in ("DISPLAY", "INPUT", "ACTION")},
    **{kind: {"takes": kind} for kind in ("ALPHABETIC", "ALPHANUMERIC", "NUMERIC")},
    "PASSWORD": {"is_secret": True},
    "GHOST": {"is_ghost": True},
    "UNGHOST": {"is_ghost": False},
}
# A pattern may hold parentheses, so it ends at the one that ends the attribute.
_ATTRIBUTE = re.compile(r"\s*(\w+)-?\s*(?:\((.*?)\))?\s*(?:,(?=\s*[A-Za-z]{4})|\Z)", re.DOTALL)
_FORM_PART = re.compile(r"\\(.)|(.)", re.DOTALL)


def parse_attributes(text: str) -> dict[str, Any]:
    """The settings of a `Field` that a list such as INPUT,NUMERIC names. Raises ValueError."""
    settings: dict[str, Any] = {}
    position = 0
    while text[position:].strip():
        if not (match := _ATTRIBUTE.match(text, position)):
            raise ValueError(f"{text[position:][:40]!r} is no list of attributes, such as INPUT,COLOR(1,15)")
        name, value, position = match[1].upper(), match[2], match.end()
        if name in _SETTINGS and value is None:
            settings |= _SETTINGS[name]
        elif name == "FORM" and value is not None:
            settings["form"] = value
        elif name == "COLOR" and (
            colors := re.fullmatch(r"\s*([0-9]{1,3})\s*,\s*([0-9]{1,3})\s*", value or "")
        ):
            settings["colors"] = [PALETTE[int(number) % len(PALETTE)] for number in colors.groups()]
        else:
            hint = suggestion(name, [*_SETTINGS, "COLOR(1,15)", "FORM(NNN)"])
            raise ValueError(f"there is no attribute {match[0].strip(' ,')[:40]!r}. {hint}".strip())
    return settings


def form_hint(form: str) -> str:
    return "".join(escaped or plain for escaped, plain in _FORM_PART.findall(form))


def conform(takes: str, form: str, text: str) -> str:
    """The text with its pattern's own characters, typed or not. Raises ValueError for the visitor."""
    if not (form and text):
        if {*text} - {*_CHARACTERS.get(takes, text)}:
            raise ValueError("Enter a number" if takes == "NUMERIC" else "Enter only letters")
        return text
    result, position, fits = [], 0, True
    for escaped, mark in _FORM_PART.findall(form):
        typed = text[position : position + 1] or " "
        if mark and mark in "AaNnXx":
            allowed = {"A": LETTERS, "N": NUMERALS}.get(mark.upper(), typed)
            fits &= mark.islower() if typed == " " else typed in allowed
            result.append(typed)
            position += 1
        else:
            result.append(escaped or mark)
            position += typed == result[-1]
    if not fits or position < len(text):
        raise ValueError(f"Write it as {form_hint(form)}")
    return "".join(result).rstrip()
