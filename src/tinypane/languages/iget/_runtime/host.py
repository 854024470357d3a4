"""Hooks and bridges: a program's own Python code, in one name space for each run."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType, NoneType, SimpleNamespace
from typing import TYPE_CHECKING, Any

from tinypane.languages.iget._runtime.exchange import checked, from_python
from tinypane.languages.iget._runtime.types import Type

if TYPE_CHECKING:
    from tinypane.languages.iget._runtime.run import Run

# The names by which compiled hooks reach the value of a bridge, and an exported statement.
BRIDGED, EXPORT = "__bridged__", "__export__"
# A call through `exec` uses the C stack, so it counts as so many levels of nesting.
HOST_CALL_DEPTH = 20
# Characters of JSON for all the variables that outlive a restart; a larger one is rebuilt by its hook.
MAX_KEPT_VARIABLES = 16_000
MAX_KEPT_NESTING = 20


class Host:
    def __init__(self, run: Run) -> None:
        self._run = run
        self.exports: dict[str, Callable[[], Any]] = {}
        self.names: dict[str, Any] = {"__name__": "__iget__", "__file__": str(run.program.path)}
        self.names[EXPORT] = self._export
        self._locals = self.names  # those of the Python function that is running an exported statement
        self._given: dict[str, Any] = {"space": run.space, "attach_toolkit": run.toolkits.attach}
        for enumeration in run.program.enumerations:
            constants = {constant: constant for constant in enumeration.constants}
            self._given.update(constants)
            self._given[enumeration.name] = SimpleNamespace(**constants)
        self.names.update(self._given)
        run.actions["export"] = lambda key: self.exports[key]()

    def load(self, code: CodeType) -> None:
        """A file-scope hook. Like an import, it runs again when a session is rebuilt."""
        if (folder := str(self._run.program.path.absolute().parent)) not in sys.path:
            sys.path.append(folder)
        with self._nested():
            self._run.rerun(lambda: exec(code, self.names))

    def execute(self, code: CodeType, bridged: Any = None) -> None:
        def act() -> None:
            self.names[BRIDGED] = bridged
            exec(code, self.names, self._locals)

        with self._nested():
            self._run.ask(act)

    def evaluate(self, code: CodeType, type_: Type) -> Any:
        with self._nested():
            result = self._run.ask(lambda: checked(type_, eval(code, self.names, self._locals), self._run))
        return from_python(type_, result, self._run)

    def variables(self) -> dict[str, str]:
        """The hooks' variables that are plain data, as JSON."""
        kept, room = {}, MAX_KEPT_VARIABLES
        for name, value in self.names.items():
            if name.startswith("__") or name in self._given or not _is_small_and_plain(value, room):
                continue
            text = json.dumps(value)
            if len(text) <= room:
                kept[name], room = text, room - len(text)
        return kept

    def restore(self, variables: dict[str, str]) -> None:
        for name, text in variables.items():
            self.names[name] = json.loads(text)

    def _export(self, key: str) -> Any:
        outer, self._locals = self._locals, sys._getframe(1).f_locals
        try:
            return self._run.perform("export", key)
        finally:
            self._locals = outer

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._run.depth += HOST_CALL_DEPTH
        try:
            yield
        finally:
            self._run.depth -= HOST_CALL_DEPTH


def _is_small_and_plain(root: Any, room: int) -> bool:
    """Whether JSON would give the same value back. `room` also ends the search in a cycle."""
    waiting = [(root, 0)]
    while waiting and room > 0:
        (value, depth), room = waiting.pop(), room - 1
        if type(value) is dict and all(type(key) is str for key in value):
            value = list(value.values())
        if type(value) is list and len(value) < room and depth < MAX_KEPT_NESTING:
            waiting += [(item, depth + 1) for item in value]
        elif type(value) not in (str, float, bool, NoneType) and not (
            type(value) is int and abs(value) < 2**256
        ):
            return False
    return not waiting
