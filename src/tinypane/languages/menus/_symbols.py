"""A folder's `symbols.py`: the functions behind LOAD and RELOAD, and a few settings."""

from __future__ import annotations

import inspect
import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from tinypane.menu import Call, Result
from tinypane.source import Location, SourceError, quoted, read_source, run_module
from tinypane.ui.parts import call as call_off_the_loop

FILE = "symbols.py"
FIRST = "_first"  # runs when a call begins, before the first node

Setting = TypeVar("Setting")


class Symbols:
    def __init__(self, folder: Path) -> None:
        self.file = folder / FILE
        self._names = run_module(self.file) if self.file.is_file() else {}

    def function(self, symbol: str) -> Callable[..., Any] | None:
        found = self._names.get(symbol)
        return found if callable(found) else None

    def setting(self, name: str, kinds: tuple[type, ...], default: Setting) -> Setting:
        value: Setting = self._names.get(name, default)
        if value is None:
            return default
        if value is not default and not isinstance(value, kinds):
            raise self.refusal(name, f"must be of type {kinds[0].__name__}, not {type(value).__name__}")
        return value

    def refusal(self, name: str, fault: str, hint: str = "") -> SourceError:
        """At the last line that sets this name."""
        lines = read_source(self.file).text.split("\n")
        places = [number for number, line in enumerate(lines, 1) if re.match(rf"{name}\b", line)]
        place = quoted(Location(str(self.file), places[-1])) if places else Location(str(self.file))
        return SourceError(f"{name} {fault}", place, hint)


async def run_function(function: Callable[..., Any], call: Call) -> Result:
    returned = await call_off_the_loop(function, *_arguments(function, call))
    try:
        json.dumps(call.data)
    except (TypeError, ValueError) as error:
        call.data.clear()
        raise SourceError(f"{call.symbol!r} left something in call.data that is not JSON: {error}") from None
    result = Result(*returned) if isinstance(returned, tuple) else Result(returned)
    return result._replace(text=_text(result.text), set=result.set or (), clear=result.clear or ())


def _arguments(function: Callable[..., Any], call: Call) -> tuple[object, ...]:
    """The call; or, for a function that was ported with its parameters, what go-vise would pass."""
    parameters = inspect.signature(function).parameters.values()
    positional = [each for each in parameters if each.kind <= each.VAR_POSITIONAL]
    required = sum(each.default is each.empty and each.kind != each.VAR_POSITIONAL for each in positional)
    if required >= 2:
        return (call, call.symbol, call.input)[-required:]
    return (call,) if positional else ()


def _text(value: object) -> str:
    if isinstance(value, list | Iterator):
        return "\n".join(map(_text, value))
    if isinstance(value, dict | set):
        raise SourceError(
            f"a function returns text, a list of rows or a Result, not a {type(value).__name__}"
        )
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)
