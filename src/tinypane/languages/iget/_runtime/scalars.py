"""Arithmetic as C does it, and text."""

from __future__ import annotations

import re
from math import copysign, inf, isfinite
from struct import Struct
from typing import Any

from tinypane.languages.iget._runtime.faults import Fault, Unreachable
from tinypane.languages.iget._runtime.memory import Cell
from tinypane.languages.iget._runtime.strings import Strings
from tinypane.languages.iget._runtime.types import REAL, Number

# More digits than a longreal has on either side of its point.
MAX_DIGITS = 400

_SINGLE = Struct("<f")
_LEADING_INTEGER = re.compile(r"\s*([-+]?[0-9]{1,400})")
_LEADING_REAL = re.compile(r"\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)")


def single(number: float) -> float:
    """Rounded to what a `real` holds."""
    try:
        rounded: float = _SINGLE.unpack(_SINGLE.pack(number))[0]
    except OverflowError:
        return copysign(inf, number)
    return rounded


def truncate(number: float) -> int:
    if not isfinite(number):
        raise Fault("overflow", f"{number} cannot become a whole number")
    return int(number)


def divide(dividend: float, divisor: float) -> float:
    if not divisor:
        raise Fault("division by zero", "the right side of / is 0")
    return dividend / divisor


def remainder(dividend: int, divisor: int) -> int:
    if not divisor:
        raise Fault("division by zero", "the right side of % is 0")
    return dividend % abs(divisor) if dividend >= 0 else -(-dividend % abs(divisor))


def longreal_text(number: float) -> str:
    return repr(number).removesuffix(".0")


def real_text(number: float) -> str:
    """The fewest digits that read back as the same `real`."""
    candidates = (float(f"{number:.{digits}g}") for digits in range(1, 10))
    return longreal_text(next((each for each in candidates if single(each) == number), number))


def parse_number(type_: Number, text: str) -> float:
    """The number at the start of the text, or 0."""
    match = (_LEADING_INTEGER if type_.bits else _LEADING_REAL).match(text)
    if type_.bits:
        return type_.wrap(int(match[1])) if match else 0
    number = float(match[1]) if match else 0.0
    return single(number) if type_ is REAL else number


def realtostr(number: float, whole_digits: int, decimals: int) -> str:
    if not (0 <= whole_digits <= MAX_DIGITS and 0 <= decimals <= MAX_DIGITS):
        raise Fault("bad size", f"realtostr takes from 0 to {MAX_DIGITS} digits for each part")
    whole, point, fraction = f"{number:.{decimals}f}".partition(".")
    return whole.rjust(whole_digits) + point + fraction


def character(text: str, index: int) -> str:
    """As in C, a null character follows the last one: there is no other way to find a string's length."""
    if 0 <= index <= len(text):
        return text[index : index + 1] or "\0"
    raise Unreachable("index out of range", f"{index} is outside a string of {len(text)} characters")


class Character:
    """`s[i]` on the left of an assignment."""

    def __init__(self, string: Cell, index: int, strings: Strings) -> None:
        self.string, self.index, self.strings = string, index, strings

    def set(self, new: str) -> Any:
        text, index = self.string.current, self.index
        if not 0 <= index < len(text):
            raise Unreachable("index out of range", f"{index} is outside a string of {len(text)} characters")
        changed = text[:index] if new == "\0" else text[:index] + new + text[index + 1 :]
        self.string.set(self.strings.note(changed))
        return new
