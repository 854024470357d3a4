"""What ends a program against its will."""

from __future__ import annotations

from enum import IntEnum

from tinypane.languages.tbol._runtime import MAX_LENGTH, Stop
from tinypane.source import Location, SourceError


class Cause(IntEnum):
    """The code on the error page. Those below 20 are the run time's reasons to stop."""

    NO_OBJECT = 20
    BAD_OPERAND = 21
    HOST = 22


_EXPLANATIONS = {
    Stop.NO_ROOM: (
        "the variables take more room than there is",
        "CLEAR or RELEASE what is no longer needed.",
    ),
    Stop.NO_STEPS: ("the program runs too long", "Look for a loop that never ends."),
    Stop.TOO_LONG: (f"a string grows beyond {MAX_LENGTH:,} characters", ""),
    Stop.TOO_DEEP: (
        "calls are nested too deeply",
        "Look for a procedure or program that always calls itself.",
    ),
    Stop.SUBSCRIPT: (
        "a subscript is out of range",
        "It counts from 1, and stays within one kind of variable.",
    ),
    Stop.RANGE: ("a range of variables runs backwards, or past the last of its kind", ""),
    Stop.NO_PARTITION: (
        "a page's own program has no partition variables",
        "Use globals, or attach it to an element.",
    ),
}


class Fault(Exception):
    """Whoever runs the program adds the place."""

    def __init__(self, code: int, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.code, self.message, self.hint = int(code), message, hint
        self.program = ""
        self.location: Location | None = None
        self.cause: SourceError | None = None  # in the operator's Python code

    @classmethod
    def of(cls, stop: Stop) -> Fault:
        return cls(
            stop, *_EXPLANATIONS.get(stop, ("the run time was given a statement that it cannot read", ""))
        )

    def as_error(self) -> SourceError:
        within = f"in program {self.program}: " if self.program else ""
        error = SourceError(f"{within}{self.message} (code {self.code})", self.location, self.hint)
        if self.cause:
            error.problems += self.cause.problems
        return error
