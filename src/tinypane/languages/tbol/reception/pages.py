"""From the page processing table to widgets. A button's `do` is the task that it starts."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from tinypane import ui
from tinypane.languages.tbol._runtime import EXTERNALS, whole_characters
from tinypane.languages.tbol._system import Function
from tinypane.languages.tbol.reception.attributes import NUMERALS, form_hint
from tinypane.languages.tbol.reception.functions import is_offered
from tinypane.languages.tbol.reception.logic import PageLogic, Placed
from tinypane.languages.tbol.reception.objects import (
    COMMANDS,
    Beside,
    Catalogue,
    Field,
    Item,
    Picture,
    Words,
    flattened,
)
from tinypane.languages.tbol.reception.state import State, field_name
from tinypane.source import printable

COMMANDS_IN_A_ROW = 4  # eight would leave one alone on a second row
PALEST = 500  # the sum of red, green and blue that can still be read on white


def error_page(fault: dict[str, Any]) -> list[ui.Widget]:
    where = f"Program {fault['program']}, line {fault['line']}" if fault["program"] else ""
    return [
        ui.Heading("System error"),
        ui.Notice(f"Code {fault['code']}: {printable(fault['text'])}.", is_error=True),
        *([ui.Text(where, style="muted")] if where else []),
        ui.Button("Start again", do=("start_again",)),
    ]


def farewell_page(title: str) -> list[ui.Widget]:
    return [
        ui.Heading(title),
        ui.Text("You have left. Goodbye!"),
        ui.Button("Start again", do=("start_again",)),
    ]


def listing(state: State) -> list[str]:
    """What a lone program has left in its partition variables."""
    texts = {number: state.text(1, number) for number in range(1, len(EXTERNALS) + 1)}
    return [f"&{number}={printable(whole_characters(text))}" for number, text in texts.items() if text]


class PageBuilder:
    def __init__(self, catalogue: Catalogue, state: State) -> None:
        self.values: dict[str, str] = {}
        self._catalogue = catalogue
        self._state = state
        self._logic = PageLogic(catalogue, state)

    def widgets(self) -> list[ui.Widget]:
        catalogue, state = self._catalogue, self._state
        notices = [ui.Notice(whole_characters(state.notice), is_error=True)] if state.notice else []
        scripts = [self._logic] * self._logic.is_needed
        if state.window:
            title = catalogue.elements[state.window["element"]].title
            close = self._command("Close", Function.CLOSE)
            return [ui.Dialog(title, notices, self._partition(len(state.table)), close, scripts)]
        page = catalogue.pages[state.page]
        slots = {entry["partition"]: slot for slot, entry in enumerate(state.table, 1)}
        widgets: list[ui.Widget] = [ui.Heading(page.title or catalogue.title), *notices]
        for row in page.rows:
            columns = [self._partition(slots[number]) for number in row if number in slots]
            widgets += columns[0] if len(columns) == 1 else [ui.Row(map(ui.Column, columns))] * bool(columns)
        if catalogue.lone_program:
            widgets += [*map(ui.Text, listing(state)), ui.Button("Run again", do=("start_again",))]
        commands = [self._command(label, COMMANDS[label]) for label in catalogue.commands]
        for start in range(0, len(commands), COMMANDS_IN_A_ROW):
            widgets.append(ui.Row(commands[start : start + COMMANDS_IN_A_ROW]))
        return [*widgets, *scripts]

    def _command(self, label: str, function: Function, *pressed: int) -> ui.Button:
        is_off = not (pressed or is_offered(self._catalogue, self._state, function))
        return ui.Button(
            label, do=("function", function.value, *pressed), primary=False, validate=False, disabled=is_off
        )

    def _partition(self, slot: int) -> list[ui.Widget]:
        element = self._catalogue.elements[self._state.table[slot - 1]["element"]]
        fields = self._state.fields(self._catalogue, slot)
        defined = sorted(
            (field for field in fields.values() if field.place), key=lambda field: [*field.place]
        )
        widgets: list[ui.Widget] = []
        for item in (*element.content, *defined):
            widgets += [*self._items([item], slot, fields), *self._help_links(item, slot)]
        if element.header.id not in self._catalogue.advertisements:
            return widgets
        look = self._command("Look", Function.LOOK, slot)
        match widgets:
            case [ui.Text(text=words)] if element.look:  # small screens have room for no more
                return [ui.Link(words, do=look.do).changed(validate=False)]
        return [ui.Card(widgets, element.look and look)]

    def _help_links(self, item: Item, slot: int) -> list[ui.Widget]:
        """The focus leaves a field on its way to the command bar, so its help is offered below it."""
        fields = [each for each in flattened([item]) if isinstance(each, Field) and each.help]
        if not (fields and is_offered(self._catalogue, self._state, Function.HELP)):
            return []
        commands = [
            self._command(f"Help on {field.label or 'this field'}", Function.HELP, slot, field.number)
            for field in fields
        ]
        return [ui.Link(command.label, do=command.do).changed(validate=False) for command in commands]

    def _items(self, items: Iterable[Item], slot: int, fields: dict[int, Field]) -> list[ui.Widget]:
        widgets: list[ui.Widget] = []
        for item in items:
            match item:
                case Words(text, "heading"):
                    widgets.append(ui.Heading(text))
                case Words(text, style):
                    widgets.append(ui.Text(text).changed(style=style))
                case Picture(path, caption):
                    widgets.append(ui.Image(path, caption))
                case Beside(inner):
                    widgets.append(ui.Row(self._items(inner, slot, fields)))
                case Field(number):
                    widgets += self._field(slot, fields[number])
        return widgets

    def _field(self, slot: int, field: Field) -> list[ui.Widget]:
        name, text = field_name(slot, field.number), whole_characters(self._state.text(slot, field.number))
        text = text[: field.capacity]
        widget: ui.Widget
        if field.role == "ACTION":
            label, stays = text or field.label or "OK", not (field.navigate or field.window)
            task = Placed(slot, field).task
            widget = ui.Button(label, do=task, stay=stays, validate=False, disabled=field.is_ghost)
        elif field.role == "INPUT":
            widget = box = ui.TextInput(
                field.label,
                name,
                max_length=field.capacity,
                secret=field.is_secret,
                lines=field.height,
                disabled=field.is_ghost,
            )
            box.characters = NUMERALS if field.takes == "NUMERIC" and not field.form else None
            box.hint = form_hint(field.form)
            self.values[name] = text
        elif self._logic.rewrites(slot, field):
            widget = output = ui.Output(field.label, name, max_length=field.capacity)
            if not field.width:
                output.likely_length = max(self._logic.likely_length(slot, field), len(text))
            self.values[name] = text
        elif text or field.label:
            shown = "*" * len(text) if field.is_secret else text
            color = _legible(*field.colors) if field.colors else None
            widget = ui.Text(
                f"{field.label}: {shown}" if field.label else shown, color=color, disabled=field.is_ghost
            )
        else:
            return []
        return [widget]


def _legible(foreground: str, background: str) -> str:
    """The page keeps its own paper, so a pale text gives way to the background that it was meant for."""
    return min(foreground, background, key=lambda color: sum(bytes.fromhex(color[1:])) > PALEST)
