"""Running programs on the server, from one verb that needs it to the next."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from tinypane.languages.tbol._computer import Computer, Image
from tinypane.languages.tbol._faults import Cause, Fault
from tinypane.languages.tbol._library import Library, object_id
from tinypane.languages.tbol._linker import Origin
from tinypane.languages.tbol._reach import Reach, reach_of
from tinypane.languages.tbol._runtime import Operand, Stop, Variable, Variables, Verb
from tinypane.languages.tbol._system import RETURN_CODE, Code
from tinypane.source import SourceError, suggestion


class Allowance(NamedTuple):
    """What the programs of one event may use. A step is about one statement."""

    steps: int
    workspace_bytes: int
    seconds_of_waiting: float


# A session's variables are stored after every request, and others wait while its programs run.
FOR_AN_EVENT = Allowance(steps=1_000_000, workspace_bytes=256 * 1024, seconds_of_waiting=150)
FOR_A_LONE_PROGRAM = Allowance(steps=20_000_000, workspace_bytes=8 * 2**20, seconds_of_waiting=3600)
# Leaving the machine for Python takes as long as this many statements.
STEPS_PER_REQUEST = 50

_NUMBER = re.compile(r" *[-+]?(?=\.?[0-9])[0-9]{0,40}(\.[0-9]*)?")


class Budget:
    def __init__(self, allowance: Allowance) -> None:
        self.steps, self.workspace_bytes, self.seconds_of_waiting = allowance

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise Fault.of(Stop.NO_STEPS)

    def wait(self, seconds: float) -> None:
        self.seconds_of_waiting -= seconds
        if self.seconds_of_waiting < 0:
            raise Fault(Stop.NO_STEPS, "the program waits too long")


class Images:
    """The assembled form of each program of a library, made when it is first run."""

    def __init__(self, library: Library) -> None:
        self.library = library
        self._images: dict[str, Image] = {}
        self._reaches: dict[str, Reach] = {}

    def reach(self, name: str) -> Reach:
        """Raises SourceError if the program is missing or does not compile."""
        if name not in self._reaches:
            if not (program := self.library.find(name)):
                raise SourceError(f"there is no program {name!r}")
            self._reaches[name] = reach_of(self.library, program)
        return self._reaches[name]

    def __getitem__(self, name: str) -> Image:
        if name not in self._images:
            try:
                program = self.library.find(name)
                if not program:
                    hint = (
                        suggestion(name, self.library.names())
                        or "Put its file beside this one, or name its folder with -I."
                    )
                    raise Fault(Cause.NO_OBJECT, f"there is no program {name[:40]!r}", hint)
                self._images[name] = Image(self.library, program)
            except SourceError as error:
                fault = Fault(Cause.NO_OBJECT, f"program {name} does not compile")
                fault.cause = error
                raise fault from None
        return self._images[name]


class Request:
    """A verb that the server is to carry out, with its operands by position."""

    def __init__(self, computer: Computer, origin: Origin) -> None:
        self.verb = origin.operation.name
        self.operands = origin.operation.operands
        self.computer = computer

    def has(self, index: int) -> bool:
        return index < len(self.operands)

    def text(self, index: int) -> str:
        return self.computer.read(self.operands[index]) if self.has(index) else ""

    def decimal(self, index: int) -> float:
        match = _NUMBER.match(self.text(index))
        return float(match[0]) if match else 0

    def number(self, index: int) -> int:
        return int(self.decimal(index))

    def assign(self, index: int, value: object) -> None:
        target = self.operands[index]
        assert isinstance(target, Variable)
        self.computer.write(target, str(value))

    def report(self, code: Code) -> None:
        self.computer.write(RETURN_CODE, str(code.value))


class Execution:
    """`calls` holds [program, site, digest] for each program that is under way, as JSON data."""

    def __init__(self, images: Images, computer: Computer, budget: Budget, calls: list[list[Any]]) -> None:
        self.calls = calls
        self.origin: Origin | None = None  # of the latest request or fault
        self._images = images
        self._computer = computer
        self._budget = budget

    def link(self, program: str, parameters: Sequence[Operand]) -> None:
        self.calls.append([program, None, self._images[program].digest])
        self._computer.perform(Verb.LINK, "0", *parameters)

    def requests(self) -> Iterator[Request]:
        """Runs until the outermost program ends. Whoever stops early may go on later from `calls`."""
        while self.calls:
            program, site, digest = self.calls[-1]
            if self._images[program].digest != digest:
                raise Fault(Cause.NO_OBJECT, f"program {program} has changed while it waited")
            stop, origin, self._budget.steps = self._computer.run(
                self._images[program], site, self._budget.steps
            )
            if not (stop and origin):
                self.calls.pop()
                continue
            self.origin = origin
            if stop != Stop.FOR_HOST:
                raise Fault.of(stop)
            self._budget.spend(STEPS_PER_REQUEST)
            self.calls[-1][1] = origin.site
            request = Request(self._computer, origin)
            if request.verb in ("LINK", "TRANSFER"):
                self._pass_control(request)
            else:
                yield request

    def _pass_control(self, request: Request) -> None:
        name, *parameters = map(request.text, range(len(request.operands)))
        if request.verb == "TRANSFER":
            self.calls[-1][1] = self._computer.perform(Verb.EXIT)
            if not self.calls[-1][1]:
                self.calls.pop()
        self.link(object_id(name), parameters)


@contextmanager
def executing(
    images: Images, variables: Variables, budget: Budget, calls: list[list[Any]] | None = None
) -> Iterator[Execution]:
    """Lends a machine that holds the variables, and puts what becomes of them back."""
    with Computer.borrow() as computer:
        execution = Execution(images, computer, budget, calls or [])
        try:
            budget.steps -= STEPS_PER_REQUEST + len(variables)
            computer.open(variables, budget.workspace_bytes)
            yield execution
        except Fault as fault:
            if execution.origin:
                fault.program, fault.location = (
                    execution.origin.program,
                    execution.origin.operation.token.location,
                )
            raise
        variables.clear()
        variables.update(computer.variables())
