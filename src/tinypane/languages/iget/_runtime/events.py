"""The queue of input events, in which an event waits until some block's condition holds."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from tinypane.languages.iget._runtime.faults import over_limit
from tinypane.languages.iget._runtime.instances import LexicalObject, living
from tinypane.languages.iget._runtime.memory import Variable, variable

if TYPE_CHECKING:
    from tinypane.languages.iget._runtime.run import Run


class EventBlock(NamedTuple):
    holds: Callable[[Variable], object]
    body: Callable[[Variable], object]


class EventQueue:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._waiting: deque[tuple[LexicalObject, str, Variable]] = deque()

    def post(self, target: LexicalObject | None, name: str, fields: tuple[Any, ...]) -> None:
        if len(self._waiting) >= self._run.limits.waiting:
            raise over_limit(f"more than {self._run.limits.waiting:,} input events are waiting")
        self._waiting.append((living(target), name, variable(fields, self._run.root)))

    def dispatch_one(self) -> bool:
        """Handle the oldest event that can be handled. One that has no block at all is dropped."""
        position = 0
        while position < len(self._waiting):
            self._run.step()
            target, name, fields = self._waiting[position]
            blocks = target.event_blocks.get(name, {}) if target.is_alive else {}
            ready = [block for block in tuple(blocks) if block.holds(fields)]
            if blocks and not ready:
                position += 1
                continue
            del self._waiting[position]
            for block in ready:
                if block in blocks:
                    block.body(fields)
            if ready:
                return True
        return False
