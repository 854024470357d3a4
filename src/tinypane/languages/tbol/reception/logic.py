"""The post-processors of the current page that can run on the device.

There they stand in for round trips. The device notes each in a journal, which goes with its next
request, and the server then runs them all again on its own variables.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from tinypane import ui
from tinypane.languages.tbol import _runtime as runtime
from tinypane.languages.tbol._device import JOURNAL_SIZE, ScriptWriter, has_library
from tinypane.languages.tbol._linker import STOPPED, ScreenField
from tinypane.languages.tbol._reach import Reach, joined
from tinypane.languages.tbol._runtime import SCRATCH, UNCHECKED, Variable, Verb, external
from tinypane.languages.tbol._system import NOT_VALID, SYS, Event, Function
from tinypane.languages.tbol.reception.functions import commit_calls
from tinypane.languages.tbol.reception.objects import Call, Catalogue, Field
from tinypane.languages.tbol.reception.state import State, field_name
from tinypane.ui.parts import Deed, DeviceCode, Script, Sheet
from tinypane.wire.profile import Profile

SETTLE = ("settle",)

# A field's place among the page's, and then a press, or the length of a text that follows.
_ENTRY = re.compile(r"([0-9]{1,5})(?:!|=([0-9]{1,4}):)")
_PRINTABLE = re.compile("[ -~\xa0-\xff]*")


class Replayed(ui.Button):
    """A press that the device has dealt with, and which therefore cannot take long."""


class Placed(NamedTuple):
    slot: int
    field: Field

    @property
    def name(self) -> str:
        return field_name(self.slot, self.field.number)

    @property
    def variable(self) -> Variable:
        return external(self.field.number)

    @property
    def task(self) -> tuple[object, ...]:
        """What pressing it starts."""
        return "function", Function.ACTION.value, self.slot, self.field.number

    @property
    def is_input(self) -> bool:
        return self.field.role == "INPUT" and not self.field.is_ghost


class PageLogic(Script):
    def __init__(self, catalogue: Catalogue, state: State) -> None:
        self.settle = ui.Button("", do=SETTLE, validate=False)
        self._catalogue = catalogue
        self._state = state
        self._fields = [
            Placed(slot, field) for slot in state.slots for field in state.fields(catalogue, slot).values()
        ]
        self.watches_texts = any(
            each.is_input and (each.field.post_processor or each.field.is_picky) for each in self._fields
        )
        # What each field runs on the device, by its place among them all.
        self._local = {
            index: calls for index, each in enumerate(self._fields) if (calls := self._local_calls(each))
        }
        self._reaches: dict[int, Reach] = {}  # by slot
        for call, slot in (pair for calls in self._local.values() for pair in calls):
            self._reaches[slot] = joined([self._reaches.get(slot, Reach()), catalogue.images.reach(call[0])])

    @property
    def is_needed(self) -> bool:
        return self.watches_texts or bool(self._local)

    def rewrites(self, slot: int, field: Field) -> bool:
        """Whether this must be a field whose text the device can change."""
        is_plain = field.role != "ACTION" and not field.is_ghost
        if field.role == "DISPLAY" and field.is_secret:
            return False
        return is_plain and self._reach(slot).may_write(external(field.number).number)

    def likely_length(self, slot: int, field: Field) -> int:
        return self._reach(slot).likely_length(external(field.number).number)

    def read_journal(self, sheet: Sheet, journal: str) -> list[Deed]:
        deeds, position = [], 0
        if len(journal) > JOURNAL_SIZE or not _PRINTABLE.fullmatch(journal):
            raise ValueError("no script writes such a journal")
        while position < len(journal):
            if not (match := _ENTRY.match(journal, position)):
                raise ValueError("the journal is malformed")
            index, position = int(match[1]), match.end() + int(match[2] or 0)
            placed = self._fields[index] if index < len(self._fields) else None
            if placed and match[2] and self._takes_change(index):
                deeds.append(
                    Deed(
                        {placed.name: journal[match.end() : position]},
                        Replayed("", do=SETTLE, validate=False),
                    )
                )
            elif placed and not match[2] and index in self._local:
                deeds.append(Deed({}, Replayed(placed.field.label, do=placed.task, validate=False)))
            else:
                break  # the page has changed since
        return deeds

    def compile(self, sheet: Sheet, profile: Profile) -> DeviceCode | None:
        if not (self._local and has_library(profile) and all(map(self._is_shown_as_kept, self._fields))):
            return None
        if self._state.notice:  # only the server can take that off the screen again
            return None
        reach = joined(self._reaches.values())
        writer = ScriptWriter(self._catalogue.images.library, reach)
        writer.lines += [
            "load script_is_open loadc 0 loadcr script_opened jne",
            "loadc 1 store script_is_open",
        ]
        writer.open(dict(self._variables(reach)))
        writer.lines += [".data Int script_is_open 0", ".code script_opened:"]
        buttons = {button.do: button for button in sheet.buttons.values()}
        presses = {index: writer.new_label() for index in self._local if self._fields[index].task in buttons}
        for index, label in presses.items():
            writer.lines.append(
                f"rdup loadc {writer.name_of(buttons[self._fields[index].task])} loadcr {label} je"
            )
        writer.lines.append(f"loadc 0 loadcr {STOPPED} jne")
        for index, placed in enumerate(self._fields):
            if self._is_watched(placed):
                self._write_change(writer, index, placed)
        writer.jump("script_ends")
        for index, label in presses.items():
            writer.lines.append(f"{label}: rskip")
            self._write_press(writer, index, reach)
        self._write_end(writer, has_presses=bool(presses))
        return writer.device_code(profile)

    def _reach(self, slot: int) -> Reach:
        return self._reaches.get(slot, Reach())

    def _local_calls(self, placed: Placed) -> list[tuple[Call, int]]:
        """The programs that a change or a press runs, with their slots, if none needs the server."""
        slot, field = placed
        calls: list[tuple[Call, int]] = []
        if placed.is_input and field.post_processor and not field.is_picky:
            calls = [(field.post_processor, slot)]
        elif field.role == "ACTION" and not (field.is_ghost or field.navigate or field.window):
            status = self._state.functions.get(str(Function.ACTION.value), [0])[0]
            calls = [] if status else commit_calls(self._catalogue, self._state, slot, field)
        return calls if all(self._catalogue.may_leave_server(call[0]) for call, _ in calls) else []

    def _is_watched(self, placed: Placed) -> bool:
        reach, number = self._reach(placed.slot), placed.variable.number
        is_checked = placed.field.post_processor or placed.field.is_picky
        return placed.is_input and bool(is_checked or reach.may_read(number) or reach.may_write(number))

    def _takes_change(self, index: int) -> bool:
        """Whether the device can deal with a change of this text."""
        field, is_input = self._fields[index].field, self._fields[index].is_input
        return is_input and (index in self._local or not (field.post_processor or field.is_picky))

    def _is_guarded(self, placed: Placed) -> bool:
        """Whether a program may change a text that only the server can draw."""
        return self._reach(placed.slot).may_write(placed.variable.number) and not self.rewrites(*placed)

    def _is_shown_as_kept(self, placed: Placed) -> bool:
        text = self._state.text(placed.slot, placed.field.number)
        if self._is_guarded(placed):
            return text == placed.field.value  # the code, which devices keep, holds nothing of a session
        return len(text) <= placed.field.capacity or not self._is_watched(placed)

    def _variables(self, reach: Reach) -> Iterator[tuple[int, str]]:
        """Those that the device needs, and no others."""
        state = self._state
        shown = {
            runtime.partition_keys(each.slot)[each.field.number - 1]
            for each in self._fields
            if self._is_watched(each) or self._reach(each.slot).may_write(each.variable.number)
        }
        for key, text in state.variables.items():
            if key in runtime.PARTITION_KEYS:
                slot, index = divmod(key - runtime.PARTITION_KEYS.start, len(runtime.EXTERNALS))
                is_needed = key in shown or self._reach(slot).may_read(runtime.EXTERNALS[index])
            elif key in runtime.STACK_KEYS or key == runtime.PUSHED:
                is_needed = not reach.verbs.isdisjoint(("PUSH", "POP"))
            elif key in runtime.SAVED_KEYS:
                is_needed = not reach.verbs.isdisjoint(("SAVE", "RESTORE", "RELEASE"))
            else:
                is_needed = reach.may_read(key) and key != SYS["RTN_CODE"] and not runtime.is_own(key)
            if is_needed:
                yield key, text
        if state.unchecked:
            yield UNCHECKED.number, "1"

    def _write_runs(self, writer: ScriptWriter, index: int, refused: str) -> None:
        for (name, *parameters), slot in self._local.get(index, ()):
            program = self._catalogue.images.library.find(name)
            assert program
            writer.enter_partition(slot)
            writer.run(program, parameters, Event.POST_PROCESSOR, self._fields[index].field.number, refused)

    def _write_change(self, writer: ScriptWriter, index: int, placed: Placed) -> None:
        unchanged = writer.new_label()
        writer.enter_partition(placed.slot)
        writer.ask(Verb.DIFFERS, ScreenField(writer.name_of(placed.name)), placed.variable)
        if not self._takes_change(index):
            writer.jump_if(True, STOPPED)
            return
        writer.jump_if(False, unchanged)
        writer.take(placed.name, placed.field.capacity, placed.variable)
        writer.do(Verb.LENGTH, placed.variable, SCRATCH)
        writer.note(f"{index}=", SCRATCH, ":", placed.variable)
        self._write_runs(writer, index, "script_text_refused")
        writer.place(unchanged)

    def _write_press(self, writer: ScriptWriter, index: int, reach: Reach) -> None:
        # A text that was refused is checked again before any action, which is the server's job.
        writer.ask(Verb.DIFFERS, UNCHECKED, "")
        writer.jump_if(True, STOPPED)
        writer.note(f"{index}!")
        if reach.may_read(SYS["LOGICAL_KEY"]):
            writer.do(Verb.MOVE, str(Function.ACTION.value), Variable(SYS["LOGICAL_KEY"]))
        self._write_runs(writer, index, "script_press_refused")
        writer.jump("script_ends")

    def _write_end(self, writer: ScriptWriter, has_presses: bool) -> None:
        if has_presses:
            writer.place("script_press_refused")
            writer.word_refusal("")
            writer.jump("script_ends")
        writer.place("script_text_refused")
        if has_presses:
            writer.do(Verb.MOVE, "1", UNCHECKED)
        writer.word_refusal(NOT_VALID)
        writer.place("script_ends")
        writer.check_journal()
        slot = None
        # Inputs come last: if anything else fails, the server must get them as they were typed.
        for placed in sorted(self._fields, key=lambda each: each.is_input):
            if self._is_guarded(placed) or self.rewrites(*placed):
                if placed.slot != slot:
                    writer.enter_partition(slot := placed.slot)
                if self._is_guarded(placed):
                    writer.ask(Verb.DIFFERS, placed.variable, placed.field.value)
                    writer.jump_if(True, STOPPED)
                else:
                    writer.show(placed.variable, placed.name, placed.field.capacity)
        writer.answer()
