"""Values as Python code sees them: a structure is a dict, an array a list, and a constant its name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import isfinite
from numbers import Real
from typing import TYPE_CHECKING, Any

from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.faults import Fault
from tinypane.languages.iget._runtime.scalars import single
from tinypane.languages.iget._runtime.types import Array, Enumerated, Number, Struct, Type

if TYPE_CHECKING:
    from tinypane.languages.iget._runtime.run import Run

NIL_OBJECT = -1


def to_python(type_: Type, value: Any) -> Any:
    """What cannot cross, such as a pointer in an exported structure, becomes None."""
    if isinstance(type_, Struct):
        fields = zip(type_.fields.items(), value, strict=True)
        return {name: to_python(field, item) for (name, field), item in fields}
    if isinstance(type_, Array):
        return [to_python(type_.item, item) for item in value]
    if type_ is types.OBJECTID:
        return NIL_OBJECT if value is None else value.number
    return value if isinstance(value, str | int | float) else None


def from_python(type_: Type, given: Any, run: Run) -> Any:
    """Raises ValueError, which says what is wrong with the given value."""
    if isinstance(type_, Struct) and isinstance(given, Mapping):
        if unknown := [name for name in given if name not in type_.fields]:
            raise ValueError(f"{type_} has no field {unknown[0]!r}")
        fields = type_.fields.items()
        return tuple(
            from_python(each, given[name], run) if name in given else each.default for name, each in fields
        )
    if isinstance(type_, Array) and isinstance(given, Sequence) and len(given) == type_.length:
        return tuple(from_python(type_.item, item, run) for item in given)
    if isinstance(type_, Number) and isinstance(given, Real):
        return _number(type_, given)
    if isinstance(given, str):
        if len(given) > run.limits.string:
            raise ValueError(f"a string holds at most {run.limits.string:,} characters")
        is_constant = isinstance(type_, Enumerated) and given in type_.constants
        if is_constant or type_ is types.STRING or (type_ is types.CHAR and len(given) == 1):
            return str(given)
    if type_ is types.BOOL and isinstance(given, int):
        return bool(given)
    if type_ is types.SHAREDID and (given is None or isinstance(given, int)):
        return given
    if type_ is types.OBJECTID and isinstance(given, int):
        if given != NIL_OBJECT and given not in run.objects:
            raise ValueError(f"no living object has the number {given}")
        return run.objects.get(given)
    raise ValueError(f"{given!r:.60} is not a value of type {type_}")


def checked(type_: Type, given: Any, run: Run) -> Any:
    """What Python code gave to the program, as JSON data for the journal."""
    try:
        return to_python(type_, from_python(type_, given, run))
    except ValueError as error:
        raise Fault("bad value from Python", str(error)) from None


def _number(type_: Number, given: Any) -> float:
    if type_.bits and (isinstance(given, int) or isfinite(given)):
        return type_.wrap(int(given))
    if type_.bits or (isinstance(given, int) and given.bit_length() > 1000):
        raise ValueError(f"the number is too large for a {type_}")
    return single(float(given)) if type_ is types.REAL else float(given)
