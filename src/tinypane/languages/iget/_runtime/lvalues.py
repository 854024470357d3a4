"""The lvalues of a monitor, constraint or precondition, which may name other variables as time goes on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

from tinypane.languages.iget._runtime.faults import Nil, Unreachable
from tinypane.languages.iget._runtime.memory import Cell, Variable, cells_of
from tinypane.reactive import Scope, Wiring

Finder: TypeAlias = Callable[[], Variable]


class Lvalues(NamedTuple):
    sources: Sequence[Finder]
    selectors: Sequence[Finder]
    targets: Sequence[Finder]

    def wiring(self) -> Wiring:
        """An lvalue that names no variable just now, such as *p while p is nil, is left out until it does."""
        return Wiring(_cells(self.sources), _cells(self.selectors), _cells(self.targets))

    def evaluate(self, expression: Callable[[], Any]) -> Any:
        """None while the expression goes through a nil of its own: pointers start as nil."""
        try:
            return expression()
        except Nil:
            if not any(map(_is_nil, self.sources)):
                raise
        return None

    def constrain(self, scope: Scope, expression: Callable[[], Sequence[Any]]) -> None:
        scope.constrain_wired(self.wiring, lambda: self.evaluate(expression))


def _cells(finders: Sequence[Finder]) -> list[Cell]:
    cells = []
    for finder in finders:
        with suppress(Unreachable):
            cells += cells_of(finder())
    return cells


def _is_nil(finder: Finder) -> bool:
    try:
        finder()
    except Unreachable as fault:
        return isinstance(fault, Nil)
    return False
