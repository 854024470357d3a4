"""A compiled program, and the way back from its Python code to its source."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from traceback import walk_tb
from types import CodeType
from typing import Any

from tinypane.languages.iget._runtime.faults import Fault
from tinypane.languages.iget._runtime.types import BUILT_IN_API, Enumerated, Struct, Type
from tinypane.source import Location, SourceError, blame

LIBRARY = Path(__file__).parent.parent / "library"
GENERATED, HOOKS = "<I-GET>", "<I-GET hook>"  # the file names of the two kinds of code


@dataclass
class Program:
    path: Path
    code: CodeType = field(init=False)
    fingerprint: str = ""  # changes whenever a recorded session might run differently
    constants: dict[str, Any] = field(default_factory=dict)
    # For each of the two file names, where each line came from.
    lines: dict[str, list[Location]] = field(default_factory=lambda: {GENERATED: [], HOOKS: []})
    shared_types: dict[str, Type] = field(default_factory=BUILT_IN_API.copy)
    channels: dict[str, Type] = field(default_factory=BUILT_IN_API.copy)
    input_events: dict[tuple[str, str], Struct] = field(default_factory=dict)
    enumerations: list[Enumerated] = field(default_factory=list)
    shown_toolkits: set[str] = field(default_factory=set)  # of Pane and Menu, those that it has objects of

    def blame(self, error: BaseException) -> SourceError:
        """A run-time error, at the innermost line of the user's program that was running."""
        steps = [(frame.f_code.co_filename, line) for frame, line in walk_tb(error.__traceback__)]
        places = (self.lines[file][line - 1] for file, line in reversed(steps) if file in self.lines and line)
        location = next((place for place in places if Path(place.file).parent != LIBRARY), None)
        if isinstance(error, Fault):
            return SourceError(str(error), location or Location(str(self.path)))
        problem = blame(error).problems[0]
        if problem.location is None or location:
            return SourceError(problem.message, location or Location(str(self.path)))
        return SourceError.of([problem])
