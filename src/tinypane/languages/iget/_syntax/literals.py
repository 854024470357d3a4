"""The values of number, character and string literals."""

from __future__ import annotations

import re
from math import isfinite

from tinypane.languages.iget._syntax.tokens import Token

_INTEGER = re.compile(r"(?:0[xX]([0-9a-fA-F]{1,40})|([0-9]{1,40}))(L?W?)")
_REAL = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(L?)")
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|u([0-9a-fA-F]{4})|(.))", re.DOTALL)
_ESCAPED = dict(zip("abfnrtv\\'\"?", "\a\b\f\n\r\t\v\\'\"?", strict=True)) | {"\n": ""}
# As in C, a literal takes the first type that its suffix allows and that can hold it.
_INTEGER_TYPES = {
    "": [("int", 31), ("longint", 63)],
    "W": [("word", 32), ("longword", 64)],
    "L": [("longint", 63)],
    "LW": [("longword", 64)],
}
_LARGEST_REAL = 3.4028234e38


def number(token: Token) -> tuple[str, int | float]:
    """The name of the literal's type, and its value."""
    if match := _INTEGER.fullmatch(token.value):
        whole = int(match[1], 16) if match[1] else int(match[2])
        for name, bits in _INTEGER_TYPES[match[3]]:
            if whole < 2**bits:
                return name, whole
        raise token.error(f"this number is too large for a {name}")
    if match := _REAL.fullmatch(token.value):
        name, value = "longreal" if match[2] else "real", float(match[1])
        if not isfinite(value) or (name == "real" and value > _LARGEST_REAL):
            raise token.error(f"this number is too large for a {name}")
        return name, value
    hint = "A number may end in L, W or LW, and a name starts with a letter."
    raise token.error(f"{token.value[:40]!r} is neither a number nor a name", hint)


def string(token: Token) -> str:
    return _unescape(token).partition("\0")[0]


def character(token: Token) -> str:
    text = _unescape(token)
    if len(text) != 1:
        raise token.error("single quotes hold exactly one character", "Write a string in double quotes.")
    return text


def _unescape(token: Token) -> str:
    if len(token.value) < 2:
        raise token.error("this quotation mark is not closed on its line")

    def replace(escape: re.Match[str]) -> str:
        if escape[4] is None:
            code = int(escape[1], 8) if escape[1] else int(escape[2] or escape[3], 16)
            if not 0xD800 <= code <= 0xDFFF:
                return chr(code)
        elif escape[4] in _ESCAPED:
            return _ESCAPED[escape[4]]
        raise token.error(f"{escape[0]} is not an escape sequence", "Write a backslash as \\\\.")

    return _ESCAPE.sub(replace, token.value[1:-1])
