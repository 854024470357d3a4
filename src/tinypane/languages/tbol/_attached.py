"""A TBOL program on a page of a Python app."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from tinypane import ui
from tinypane.languages.tbol._compiler import MAX_ARGUMENTS
from tinypane.languages.tbol._device import ScriptWriter, has_library
from tinypane.languages.tbol._execution import FOR_AN_EVENT, Budget, Images, executing
from tinypane.languages.tbol._faults import Fault
from tinypane.languages.tbol._library import Library
from tinypane.languages.tbol._linker import STOPPED
from tinypane.languages.tbol._reach import joined
from tinypane.languages.tbol._runtime import (
    GLOBALS,
    MAX_LENGTH,
    PARTITION,
    Variable,
    external,
    length_of,
    partition_keys,
    whole_characters,
)
from tinypane.languages.tbol._system import NOT_VALID, RETURN_CODE, Event, circumstances, refusal
from tinypane.source import SourceError, origin, quoted, suggestion
from tinypane.ui.parts import DeviceCode, Input, Script, Sheet, Typed
from tinypane.wire.profile import Profile

_PARAMETERS = GLOBALS[-MAX_ARGUMENTS:]  # where they wait for the program to start
_IN_A_PARTITION = {PARTITION: "\1"}


_libraries: dict[tuple[object, ...], Images] = {}


def _images(folder: Path, include_dirs: tuple[Path, ...], dialect: str) -> Images:
    """A page makes its widgets for every request, so what they compile is kept until a file changes."""
    key = folder, include_dirs, dialect
    if key not in _libraries or _libraries[key].library.is_stale:
        _libraries[key] = Images(Library(folder, include_dirs, dialect))
    return _libraries[key]


class Program(Script):
    """Runs whenever the visitor leaves a text that has changed, and again before any action.

    `fields` name inputs and Outputs of the page, which the program knows as &1, &2 and so on, and
    `parameters` arrive in P1 to P8. It starts afresh each time, with its outputs empty. If it ends
    with a code other than 0, the first field is refused; a text as the code is the message.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *fields: str,
        parameters: Iterable[object] = (),
        include_dirs: Iterable[str | os.PathLike[str]] = (),
        dialect: str = "reference",
    ) -> None:
        self.origin = origin()
        self.fields = fields
        self._parameters = ["" if each is None else str(each) for each in parameters]
        if not 0 < len(fields) <= len(partition_keys(1)) or len(self._parameters) > MAX_ARGUMENTS:
            raise ValueError(f"a Program takes from 1 to 256 fields, and at most {MAX_ARGUMENTS} parameters")
        if any(length_of(each) > MAX_LENGTH for each in self._parameters):
            raise ValueError(f"a Program's parameter has at most {MAX_LENGTH:,} characters")
        home = Path(self.origin.file).parent if self.origin else Path()
        file = home / path
        self._images = _images(file.parent, tuple(home / each for each in include_dirs), dialect)
        self._name = str(file)
        self._images.library.add(self._name, file)
        self._reach = self._images.reach(self._name)
        if obstacle := self._reach.obstacle:
            message = f"a program on an app's page cannot have this {obstacle.token}, which needs the server"
            hint = "Do that in Python, and pass the result as a parameter."
            raise SourceError(message, obstacle.token.location, hint)

    def run(self, inputs: Mapping[str, Input], texts: dict[str, str], errors: dict[str, str]) -> None:
        for field in self.fields:
            if field not in inputs:
                raise SourceError(
                    f"this page has no input or Output for {field!r}",
                    quoted(self.origin),
                    suggestion(field, inputs),
                )
        keys = dict(zip(self.fields, partition_keys(1), strict=False))
        variables = _IN_A_PARTITION | circumstances(Event.POST_PROCESSOR, 1)
        variables |= {
            key: texts[field] for field, key in keys.items() if not isinstance(inputs[field], ui.Output)
        }
        try:
            with executing(self._images, variables, Budget(FOR_AN_EVENT)) as execution:
                execution.link(self._name, self._parameters)
                next(execution.requests(), None)
        except Fault as fault:
            raise fault.as_error() from None
        for field, key in keys.items():
            widget, text = inputs[field], whole_characters(variables.get(key, ""))
            texts[field] = text[: widget.max_length] if isinstance(widget, ui.Output) else text
        if message := refusal(variables.get(RETURN_CODE.number, ""), NOT_VALID):
            errors.setdefault(self.fields[0], whole_characters(message))

    def compile(self, sheet: Sheet, profile: Profile) -> DeviceCode | None:
        programs = [
            each for each in sheet.scripts if isinstance(each, Program) and each._images is self._images
        ]
        are_typed = all(
            isinstance(sheet.inputs.get(field), Typed) for each in programs for field in each.fields
        )
        if not (has_library(profile) and programs == sheet.scripts and are_typed):
            return None
        if sheet.errors:  # only the server can take those off the screen again
            return None
        writer = ScriptWriter(self._images.library, joined(each._reach for each in programs))
        writer.lines.append(f"loadc 0 loadcr {STOPPED} jne")
        for each in programs:
            each._write(writer, sheet.inputs)
        writer.answer()
        return writer.device_code(profile)

    def _write(self, writer: ScriptWriter, inputs: Mapping[str, Input]) -> None:
        program = self._images.library.find(self._name)
        assert program
        waiting = dict(zip(_PARAMETERS, self._parameters, strict=False))
        writer.open(_IN_A_PARTITION | waiting)
        for number, field in enumerate(self.fields, 1):
            if isinstance(widget := inputs[field], Typed) and not isinstance(widget, ui.Output):
                writer.take(field, widget.max_length, external(number))
        refused, passed = writer.new_label(), writer.new_label()
        writer.run(program, [*map(Variable, waiting)], Event.POST_PROCESSOR, 1, refused)
        writer.jump(passed)
        writer.place(refused)
        writer.lines.append(f"load script_left loadc {writer.name_of(self.fields[0])} loadcr {passed} jne")
        writer.word_refusal(NOT_VALID)
        writer.place(passed)
        for number, field in enumerate(self.fields, 1):
            if isinstance(widget := inputs[field], Typed) and self._reach.may_write(external(number).number):
                writer.show(external(number), field, widget.max_length)
        writer.check_running()
