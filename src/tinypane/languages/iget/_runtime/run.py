"""One execution of a program: its turns, its limits and its dealings with the outside."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import chain, count, repeat
from threading import RLock
from time import thread_time
from typing import Any

from tinypane.languages.iget._runtime import exchange, instances, memory, scalars
from tinypane.languages.iget._runtime.console import Console
from tinypane.languages.iget._runtime.events import EventBlock, EventQueue
from tinypane.languages.iget._runtime.faults import Fault, Limits, Terminated, over_limit, room_for
from tinypane.languages.iget._runtime.host import Host
from tinypane.languages.iget._runtime.instances import Agent, Instantiation, LexicalObject
from tinypane.languages.iget._runtime.journal import ANSWER, Diverged, Journal
from tinypane.languages.iget._runtime.lvalues import Lvalues
from tinypane.languages.iget._runtime.program import Program
from tinypane.languages.iget._runtime.space import SharedSpace, Space
from tinypane.languages.iget._runtime.strings import Strings
from tinypane.languages.iget._runtime.toolkit import Toolkit, Toolkits
from tinypane.reactive import Unsettled
from tinypane.source import Problem, SourceError

# Python frames for one level of the program's nesting, at most: a write, the solver, a monitor, its block.
FRAMES_PER_LEVEL = 16
# A step is a call, a round of a loop or a constraint's evaluation; the clock is read once in so many.
STEPS_PER_CHECK = 32

# What compiled code may call. Its own names all end in a number.
_SUPPORT = {**vars(memory), **vars(scalars), **vars(instances), **vars(exchange)}
_SUPPORT = {name: value for name, value in _SUPPORT.items() if not name.startswith("_")}
_SUPPORT.update(EventBlock=EventBlock, Lvalues=Lvalues, Terminated=Terminated)

Application = Callable[[Space], object]


class Run:
    """A run is idle between turns. A turn is one input, with the events and replies that follow from it."""

    def __init__(self, program: Program, limits: Limits, console: Console, journal: Journal) -> None:
        self.program, self.limits, self.console, self.journal = program, limits, console, journal
        self.has_ended = self.has_failed = False
        self.depth = 0
        self.steps: Iterator[None] = repeat(None)
        self.seconds = 0.0  # of processor time, which rebuilding the run would take again
        self.actions: dict[
            str, Callable[..., Any]
        ] = {}  # what the outside can do, by its name in the journal
        self.memory = memory.Memory(limits.cells)
        self.strings = Strings(limits.strings)
        self.agents_alive = 0
        self.root = Agent(self, "", None)
        self.objects: dict[int, LexicalObject] = {}
        self.object_numbers = count(1)
        self.instantiations: dict[str, dict[str, Instantiation]] = {}
        self.events = EventQueue(self)
        self.shared = SharedSpace(self)
        self.space = Space(self)
        self.toolkits = Toolkits(self)
        self.host = Host(self)
        self.lock = RLock()  # the application may call from any thread
        self._is_in_turn = self._is_busy = False
        self._events_handled = 0
        self._later: deque[Callable[[], object]] = deque()
        self._warned: set[Problem] = set()

    def start(self, toolkits: Mapping[str, Toolkit], application: Application | None = None) -> None:
        """Run the file scopes and the first agents, and then all that the journal holds."""
        for name, toolkit in toolkits.items():
            self.toolkits.attach(name, toolkit)

        def begin() -> None:
            self.rerun(lambda: application and application(self.space))
            exec(self.program.code, {**_SUPPORT, **self.program.constants, "run": self})

        self._act(begin)
        while self.journal.next_action():
            self._replay_one()
        self.journal.is_replaying = False
        for toolkit in self.toolkits.attached.values():
            toolkit.is_replaying = False

    def close(self) -> None:
        """Destroy all agents, as Ctrl+C does."""
        self._act(self.root.destroy)
        self.has_ended = True

    # What compiled code calls

    def enter(self) -> None:
        self.depth += 1
        if self.depth > self.limits.depth:
            raise self._too_deep()
        next(self.steps)

    def step(self) -> None:
        next(self.steps)

    def join(self, *parts: str) -> str:
        if sum(map(len, parts)) > self.limits.string:
            raise over_limit(f"a string would be longer than {self.limits.string:,} characters")
        return self.strings.note("".join(parts))

    def print(self, text: str) -> None:
        if not self.journal.is_replaying:
            self.console.write(text)

    def read(self, one_character: bool = False) -> str:
        return str(self.ask(lambda: self.console.read(one_character)))

    def warn(self, warning: Problem) -> None:
        if warning not in self._warned and not self.journal.is_replaying:
            print(warning, file=sys.stderr)
        self._warned.add(warning)

    # The outside

    def perform(self, action: str, *arguments: Any) -> Any:
        """Record and do what Python code asks for."""
        with self.lock:
            if self.journal.is_replaying:  # a hook is running again, and what it did the first time counts
                return self._replay_one() if self.journal.next_action() == action else None
            if self.has_ended:
                return None
            self.journal.add(action, *arguments)
            return self._act(partial(self.actions[action], *arguments))

    def give(self, action: str, *arguments: Any) -> None:
        """A toolkit's input, which never interrupts the program."""
        with self.lock:
            if self._is_busy:
                self.later(partial(self.perform, action, *arguments))
            else:
                self.perform(action, *arguments)

    def later(self, callback: Callable[[], object]) -> None:
        """Call Python code when the program is idle. A replay needs only what that code then did."""
        if len(self._later) >= self.limits.waiting:
            raise over_limit(f"more than {self.limits.waiting:,} calls into Python are waiting")
        if not self.journal.is_replaying:
            self._later.append(callback)

    def ask(self, question: Callable[[], Any]) -> Any:
        """Call Python code now, and record its answer. A replay does not call it again."""
        if not self.journal.is_replaying:
            answer = question()
            self.journal.add(ANSWER, answer)
            return answer
        while self.journal.next_action() != ANSWER:
            self._replay_one()
        return self.journal.read()[1]

    def rerun(self, setup: Callable[[], object]) -> None:
        """Call Python code that defines things, which a replay needs as well."""
        setup()
        self.ask(lambda: None)

    def _replay_one(self) -> Any:
        action, *arguments = self.journal.read()
        if action not in self.actions:
            raise Diverged
        return self._act(partial(self.actions[action], *arguments))

    def _act(self, action: Callable[[], Any]) -> Any:
        if self._is_busy:
            return action()
        return self._settled(action) if self._is_in_turn else self._turn(action)

    def _turn(self, action: Callable[[], Any]) -> Any:
        began = thread_time()
        self._is_in_turn, self._events_handled, self.depth = True, 0, 0
        if self.limits.seconds and not self.journal.is_replaying:
            self.steps = chain.from_iterable(self._timed_steps(began + self.limits.seconds))
        try:
            with room_for(self.limits.depth * FRAMES_PER_LEVEL):
                result = self._settled(action)
                while self._later:
                    self._count_event()
                    self._later.popleft()()
                return result
        except (Fault, Exception, SystemExit) as error:
            self.has_ended = self.has_failed = True
            if isinstance(error, BrokenPipeError):
                raise
            raise self._blame(error) from None
        finally:
            self._is_in_turn = False
            self.seconds += thread_time() - began

    def _settled(self, action: Callable[[], Any]) -> Any:
        """Do something, and then handle events until none is left that can be handled."""
        result, self._is_busy = None, True
        try:
            with suppress(Terminated):
                result = action()
                while self.shared.dispatch_one() or self.events.dispatch_one():
                    self._count_event()
                return result
            self.has_ended = True
            return result
        finally:
            self._is_busy = False

    def _count_event(self) -> None:
        self._events_handled += 1
        if self._events_handled > self.limits.events:
            raise over_limit(f"more than {self.limits.events:,} events followed from one input")

    def _timed_steps(self, deadline: float) -> Iterator[Iterator[None]]:
        while thread_time() < deadline:
            yield repeat(None, STEPS_PER_CHECK)
        raise over_limit(f"one input took more than {self.limits.seconds:g} seconds of processor time")

    def _too_deep(self) -> Fault:
        return over_limit(
            f"calls, monitors and agent creations are nested more than {self.limits.depth:,} deep"
        )

    def _blame(self, error: BaseException) -> SourceError:
        if isinstance(error, RecursionError | Unsettled):
            fault = self._too_deep() if isinstance(error, RecursionError) else over_limit(str(error))
            error = fault.with_traceback(error.__traceback__)
        return self.program.blame(error)
