"""One visitor's progress through a dialogue, whatever the device."""

from __future__ import annotations

from typing import Any
from zlib import crc32

from tinypane import ui
from tinypane.services import phone_secrets
from tinypane.services.contract import Session
from tinypane.source import USER_FAULTS, SourceError, blame
from tinypane.ui.parts import Input, Recheck, Section, Sheet, Tab

FAILED = "Something went wrong. Try again."
CHANGED = "This page has changed."


class Conversation:
    """Made for one request. It keeps "memory", "view" and "actions" in the session.

    Typed text stays a draft until a button is pressed, so nothing is lost by paging, by an invalid
    value, or by an action that fails.
    """

    def __init__(self, dialogue: ui.Dialogue, session: Session, visitor: ui.Visitor) -> None:
        self.dialogue = dialogue
        self.session = session
        self.visitor = visitor
        self.memory: dict[str, Any] = session.setdefault("memory", {})
        self.view: dict[str, Any] = session.setdefault("view", {})
        self.fault: SourceError | None = None  # of an action, which the visitor was told about
        self._page: ui.Page | None = None
        self.entered: set[str] = set()  # the fields that this request changed

    async def sheet(self) -> Sheet:
        """What to show now. Raises SourceError for a fault in the page."""
        try:
            self._page = self._page or await self._show()
            sheet = Sheet(self._page, self.view)
            self.dialogue.inspect(sheet.inputs, sheet.buttons)
            if sheet.scripts:  # so that outputs are right from the start
                self.run_scripts(sheet)
                sheet = Sheet(self._page, self.view)
        except USER_FAULTS as error:
            raise blame(error, self._page.location if self._page else None) from error
        return sheet

    async def _show(self) -> ui.Page:
        return await self.dialogue.show(self.memory, self._viewer())

    def recheck(self, sheet: Sheet) -> Recheck | None:
        return self.dialogue.recheck(self.memory, self._viewer(), sheet.page)

    def _viewer(self) -> ui.Visitor:
        turn = self.session.get("actions", 0)
        return self.visitor._replace(turn=turn) if turn else self.visitor

    def enter(self, sheet: Sheet, widget: Input, text: str) -> None:
        """Keep what the visitor has put into one of the sheet's inputs."""
        if text == sheet.text(widget):
            return
        self.view.setdefault("draft", {})[widget.field] = text
        self.entered.add(widget.field)
        self.view.get("errors", {}).pop(widget.field, None)

    def objection(self, sheet: Sheet, widget: Input, text: str) -> str | None:
        """Why an input would refuse this text, if it would."""
        try:
            sheet.value(widget, text)
        except ui.Invalid as invalid:
            return self.translate(invalid.message)
        except USER_FAULTS as error:
            self.fault = blame(error, widget.origin)
            return self.translate(FAILED)
        return None

    def tell(self, text: str, is_error: bool = True) -> None:
        self.view["notice"] = [self.translate(text), is_error]

    def translate(self, text: str) -> str:
        return self.dialogue.translate(text, self.visitor)

    def turn_to(self, section: Section) -> None:
        self.view["section"] = list(section)

    def revisit(self, place: Any) -> None:
        self.dialogue.revisit(self.memory, place)
        self.view.clear()
        self._page = None

    def run_scripts(self, sheet: Sheet) -> dict[str, str]:
        """Let the page's scripts rewrite the draft; returns their objections, by field."""
        errors: dict[str, str] = {}
        if sheet.scripts:
            draft = self.view.setdefault("draft", {})
            before = {
                field: draft.get(field, sheet.stored_text(widget)) for field, widget in sheet.inputs.items()
            }
            texts = dict(before)
            for script in sheet.scripts:
                script.run(sheet.inputs, texts, errors)
            draft.update(texts.items() - before.items())
        return {field: self.translate(message) for field, message in errors.items()}

    async def settle(self, sheet: Sheet) -> bool:
        """Run the page's scripts as the focus leaves a text. False if it must not go on as it meant to."""
        button = next((script.settle for script in sheet.scripts if script.settle), None)
        if button is None:
            try:
                errors = self.run_scripts(sheet)
            except USER_FAULTS as error:
                raise blame(error) from error
            # A field that the visitor has yet to reach is not complained of.
            self.view["errors"] = {field: errors[field] for field in errors if field in self.entered}
            return not self.view["errors"]
        if not self.view.get("draft"):
            return True
        await self._try(sheet, button, 0)
        after = await self.sheet()
        return (after.page.place, [*after.inputs], after.page.focus) == (
            sheet.page.place,
            [*sheet.inputs],
            None,
        )

    async def replay(self, sheet: Sheet, journal: str) -> Sheet:
        """Do what the device says that its script has done. Raises ValueError if that cannot be."""
        if not sheet.scripts:
            return sheet  # the page has changed since
        for texts, button in sheet.scripts[0].read_journal(sheet, journal):
            offered = [*sheet.buttons.values(), *(script.settle for script in sheet.scripts if script.settle)]
            if button.do not in [each.do for each in offered] or not texts.keys() <= sheet.inputs.keys():
                break
            for field, text in texts.items():
                self.enter(sheet, sheet.inputs[field], text)
            await self._try(sheet, button, 0)
            sheet = await self.sheet()
        return sheet

    async def press(self, sheet: Sheet, key: int) -> None:
        """Validate the inputs and run a button's action, or note in the view why not."""
        self.view.pop("notice", None)
        button = sheet.buttons.get(key)
        if button is None:
            self.tell(CHANGED)
        elif isinstance(button, Tab):
            self.view.setdefault("tabs", {})[button.group] = button.label
            self.view.pop("section", None)
        else:
            await self._try(sheet, button, key)

    async def _try(self, sheet: Sheet, button: ui.Button, key: int) -> None:
        try:
            await self._act(sheet, button, key)
        except ui.Invalid as invalid:
            if invalid.field in sheet.inputs:
                self._object(sheet, {invalid.field: self.translate(invalid.message)})
            else:
                self.tell(invalid.message)
        except USER_FAULTS as error:
            self.fault = _without_secrets(blame(error, button.origin), sheet, self.view.get("draft", {}))
            self.tell(FAILED)
        self._page = None

    async def _act(self, sheet: Sheet, button: ui.Button, button_key: int) -> None:
        values, errors = ({}, {}) if button.discard else self._values(sheet)
        if errors and button.validate:
            self._object(sheet, errors)
            return
        self.view.pop("errors", None)
        # Committed with the action's result, so an action that a crash interrupts gets its key again.
        self.session["actions"] = number = self.session.get("actions", 0) + 1
        # If the visitor then presses something else, or with other values, that is another action.
        deed = crc32(repr((button_key, self.view.get("draft"))).encode(errors="replace"))
        key = f"{self.visitor.session}-{number}-{deed:08x}"
        visitor = self.visitor._replace(turn=number - 1, idempotency_key=key)
        notice = await self.dialogue.act(self.memory, visitor, sheet.page, values, button)
        kept: dict[str, Any] = {key: self.view[key] for key in ("tabs", "section") if key in self.view}
        self.view.clear()
        if kept:
            page = await self._show()
            if (page.name, page.place) == (sheet.page.name, sheet.page.place):
                self.view.update(kept)
        if notice:
            self.view["notice"] = [notice, False]

    def _values(self, sheet: Sheet) -> tuple[dict[str, Any], dict[str, str]]:
        """The changed fields that are valid, and a message for each field that is not."""
        errors = self.run_scripts(sheet)
        values = {}
        draft = self.view.get("draft", {})
        for field, widget in sheet.inputs.items():
            stored = sheet.stored_text(widget)
            text = draft.get(field, stored)
            try:
                value = sheet.value(widget, text)
            except ui.Invalid as invalid:
                errors.setdefault(field, self.translate(invalid.message))
            else:
                # A stored value that the visitor left alone stays exactly as it is.
                is_changed = text != stored or widget.misstates(sheet.page.values.get(field))
                if is_changed and field not in errors:
                    values[field] = value
        return values, errors

    def _object(self, sheet: Sheet, errors: dict[str, str]) -> None:
        self.view["errors"] = errors
        first = next((field for field in sheet.inputs if field in errors), None)
        if first is None:
            self.tell(next(iter(errors.values())))
            return
        if sheet.tabs_around[first]:
            self.view.setdefault("tabs", {}).update(sheet.tabs_around[first])
        if not sheet.is_whole:
            self.tell(f"{sheet.inputs[first].label}: {errors[first]}")


def _without_secrets(fault: SourceError, sheet: Sheet, draft: dict[str, str]) -> SourceError | None:
    noted: Session = {}
    for field, widget in sheet.inputs.items():
        if getattr(widget, "secret", False):
            phone_secrets.remember(noted, draft.get(field) or sheet.text(widget))
    return phone_secrets.masked(noted, fault)
