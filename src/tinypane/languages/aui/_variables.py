"""Service variables, as an action sees them."""

from __future__ import annotations

from collections.abc import Mapping

from tinypane.languages.aui._syntax import Value
from tinypane.source import suggestion
from tinypane.wire.packet import MAX_STRING_BYTES

_TYPE_NAMES = {int: "an Int", str: "a String"}


class Variables:
    """A copy of a session's values, so that an action that fails changes nothing."""

    def __init__(self, current: Mapping[str, Value], saved: Mapping[str, Value]) -> None:
        self.current = dict(current)
        self.saved = dict(saved)

    def value(self, name: str, kind: type) -> Value:
        if name not in self.current:
            raise NameError(
                f"there is no service variable {name!r}. {suggestion(str(name), self.current)}".strip()
            )
        if type(self.current[name]) is not kind:
            raise TypeError(f"service variable {name!r} is not {_TYPE_NAMES[kind]}")
        return self.current[name]

    def _check(self, name: str, kind: type, value: object) -> None:
        self.value(name, kind)
        if not isinstance(value, kind):
            raise TypeError(f"{name!r} is {_TYPE_NAMES[kind]}, and cannot hold a {type(value).__name__}")

    def svcVarInt_get(self, name: str) -> Value:
        return self.value(name, int)

    def svcVarStr_get(self, name: str) -> Value:
        return self.value(name, str)

    def svcVarInt_set(self, name: str, value: int) -> None:
        self._check(name, int, value)
        if not -(2**31) <= value < 2**31:
            raise OverflowError(f"{name!r} holds 32 bits")
        self.current[name] = int(value)

    def svcVarStr_set(self, name: str, value: str) -> None:
        self._check(name, str, value)
        if len(value.encode()) > MAX_STRING_BYTES:
            raise OverflowError(f"{name!r} holds at most {MAX_STRING_BYTES:,} bytes")
        self.current[name] = value.encode().decode()  # a plain str, whatever subclass it was

    def svcVar_reset(self) -> None:
        self.current = dict(self.saved)

    def svcVar_save(self) -> None:
        self.saved = dict(self.current)
