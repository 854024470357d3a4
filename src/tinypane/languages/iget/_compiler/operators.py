"""The rules for conversions and binary operators, and the Python code for each."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from tinypane.languages.iget._compiler.symbols import Reference
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.types import (
    BOOL,
    CHAR,
    LONGREAL,
    NIL,
    REAL,
    STRING,
    Number,
    PointerTo,
    Type,
)
from tinypane.languages.iget._syntax.tokens import Token

_IDS = {"agent": types.DAID, "lexical": types.OBJECTID}


class Kind(Enum):
    VALUE = auto()
    VARIABLE = auto()  # the text gives a Cell or an Aggregate
    PLAIN = auto()  # the text is a Python local
    CHARACTER = auto()  # the text gives a value; `inner` gives something with a `set`


class Code(NamedTuple):
    """An expression in Python. `text` can stand anywhere without parentheses."""

    text: str
    type: Type
    kind: Kind = Kind.VALUE
    # The last operator and its bare operation. A row of them is written flat, and wrapped or rounded once.
    operator: str = ""
    inner: str = ""


def fitted(bare: str, type_: Number, operator: str = "") -> Code:
    if type_ is REAL:
        text = f"single({bare})"
    elif not type_.bits:
        text = f"({bare})"
    elif type_.is_signed:
        half = 1 << type_.bits - 1
        text = f"((({bare}) + {half} & {2 * half - 1}) - {half})"
    else:
        text = f"(({bare}) & {(1 << type_.bits) - 1})"
    return Code(text, type_, operator=operator, inner=bare)


def _unfitted(code: Code) -> str:
    return f"({code.inner})" if code.inner else code.text


def is_nullable(type_: Type) -> bool:
    return isinstance(type_, PointerTo | Reference) or type_ in (
        types.SHAREDID,
        types.DAID,
        types.OBJECTID,
        NIL,
    )


def decayed(code: Code) -> Code:
    """An array that is a variable, as a pointer to its first element."""
    if isinstance(code.type, types.Array) and code.operator == "load":
        return Code(f"first_of({code.inner})", PointerTo(code.type.item))
    return code


def convert(code: Code, wanted: Type, at: Token, what: str = "") -> Code:
    """As by assignment."""
    text = _converted(decayed(code) if isinstance(wanted, PointerTo) else code, wanted)
    if text is None:
        raise at.error(f"{what or 'this'} needs a value of type {wanted}, but is given {code.type}")
    return Code(text, wanted)


def _converted(code: Code, wanted: Type) -> str | None:
    given = code.type
    if given is NIL:
        return code.text if is_nullable(wanted) else None
    if isinstance(given, Reference) and isinstance(wanted, Reference):
        return code.text if wanted.accepts(given) else None
    if given == wanted or (isinstance(given, Reference) and _IDS.get(given.target.category) is wanted):
        return code.text
    if isinstance(wanted, Reference) and _IDS.get(wanted.target.category) is given:
        return f"narrowed({code.text}, {wanted.target.name!r}, {wanted.target.toolkit!r})"
    if wanted is STRING:
        return as_text(code)
    if not (isinstance(given, Number) and isinstance(wanted, Number)):
        return None
    if wanted.bits:
        # A quotient is cut before it is rounded, so that n = n / 10 is exact for every int.
        return fitted(code.text if given.bits else f"truncate({_unfitted(code)})", wanted).text
    return f"single({code.text})" if wanted is REAL else f"float({code.text})"


def as_text(code: Code) -> str | None:
    if code.type is STRING:
        return code.text
    if code.type is CHAR:
        return f"{code.text}.strip('\\0')"
    if isinstance(code.type, Number):
        return f"{'str' if code.type.bits else code.type.name + '_text'}({code.text})"
    return None


def truth(code: Code, at: Token, allow_real: bool = False) -> str:
    if code.type is BOOL:
        return code.text
    if is_nullable(code.type):
        return f"({code.text} is not None)"
    if types.is_integer(code.type) or (allow_real and isinstance(code.type, Number)):
        return f"({code.text} != 0)"
    raise at.error(f"a value of type {code.type} cannot be used as a condition")


def binary(operator: str, left: Code, right: Code, at: Token) -> Code:
    if operator in ("&&", "||"):
        first = left.inner if left.operator == operator else truth(left, at)
        bare = f"{first} {'and' if operator == '&&' else 'or'} {truth(right, at)}"
        return Code(f"({bare})", BOOL, operator=operator, inner=bare)
    if operator == "^":
        return Code(f"({truth(left, at)} != {truth(right, at)})", BOOL)
    if operator in ("==", "!=", "<", "<=", ">", ">="):
        code = _comparison(operator, left, right)
    elif isinstance(left.type, Number) and isinstance(right.type, Number):
        code = _arithmetic(operator, left, right, max(left.type, right.type, key=lambda each: each.rank))
    elif operator == "+" and STRING in (left.type, right.type):
        code = _join(left, right)
    else:
        code = _pointer_step(operator, decayed(left), decayed(right))
    if code is None:
        raise at.error(f"{operator!r} cannot take {left.type} and {right.type}")
    return code


def _comparison(operator: str, left: Code, right: Code) -> Code | None:
    if isinstance(left.type, Number) and isinstance(right.type, Number):
        is_allowed = True
    elif operator not in ("==", "!="):
        is_allowed = left.type == right.type and left.type in (STRING, CHAR)
    elif is_nullable(left.type) and is_nullable(right.type):
        is_allowed = _converted(left, right.type) is not None or _converted(right, left.type) is not None
    else:
        is_allowed = left.type == right.type and not types.is_aggregate(left.type)
    return Code(f"({left.text} {operator} {right.text})", BOOL) if is_allowed else None


def _arithmetic(operator: str, left: Code, right: Code, major: Number) -> Code | None:
    if operator == "/":
        return fitted(f"divide({left.text}, {right.text})", LONGREAL if major is LONGREAL else REAL, operator)
    if operator == "%":
        operands = f"{_converted(left, major)}, {_converted(right, major)}"
        return Code(f"remainder({operands})", major) if major.bits else None
    first, second = (_unfitted(each) if each.type is major else each.text for each in (left, right))
    if left.type is major and left.operator in (("*",) if operator == "*" else ("+", "-")):
        first = left.inner
    return fitted(f"{first} {operator} {second}", major, operator)


def _join(left: Code, right: Code) -> Code | None:
    first, second = left.inner if left.operator == "join" else as_text(left), as_text(right)
    if first is None or second is None:
        return None
    return Code(f"run.join({first}, {second})", STRING, operator="join", inner=f"{first}, {second}")


def _pointer_step(operator: str, left: Code, right: Code) -> Code | None:
    if operator == "+" and isinstance(right.type, PointerTo):
        left, right = right, left
    if operator in ("+", "-") and isinstance(left.type, PointerTo) and types.is_integer(right.type):
        return Code(f"moved({left.text}, {operator}{right.text})", left.type)
    return None
