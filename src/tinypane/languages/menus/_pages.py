"""A menu service as pages of widgets, for devices with pixels."""

from __future__ import annotations

from collections.abc import Mapping
from contextvars import ContextVar
from copy import deepcopy
from typing import Any

from tinypane import menu, ui
from tinypane.languages.menus._folder import Folder
from tinypane.languages.menus._run import Run
from tinypane.services import phone_words as words
from tinypane.source import Problem
from tinypane.ui.parts import Memory

FIELD = "reply"

# Faults that the program has caught itself during this request, and that the log should still get.
survived: ContextVar[list[Problem]] = ContextVar("survived")


class MenuDialogue(ui.Dialogue):
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.title = folder.title

    async def show(self, memory: Memory, visitor: ui.Visitor) -> ui.Page:
        run = Run(self.folder, memory, visitor)
        await run.advance(None)
        survived.get([]).extend(run.machine.problems)
        machine, view = run.machine, menu.view_of(run.machine)

        def phrase(english: str) -> str:
            return self.folder.phrase(english, machine.language)

        widgets: list[ui.Widget] = [ui.Notice(text, is_error=True) for text in machine.state["notices"][:1]]
        if view.text.strip():
            widgets.append(ui.Text(view.text.strip("\n")))
        if run.takes_text:
            widgets.append(ui.TextInput(phrase(words.REPLY), FIELD, secret=run.is_secret))
            widgets.append(ui.Button(phrase(words.SEND), do=("send", machine.node, "")))
        if view.is_final:
            widgets += [ui.Text(entry.label.strip()) for entry in view.entries]
        elif view.entries:
            entries = [
                (entry.label.strip(), ("choose", machine.node, entry.selector)) for entry in view.entries
            ]
            widgets.append(ui.Menu([ui.Button(label, do=action) for label, action in entries]))
        if view.is_final or not (view.entries or run.takes_text):
            widgets.append(ui.Button(phrase(words.START_AGAIN), do=("start", machine.node, "")))
        return ui.Page(widgets, {FIELD: ""}, machine.node)

    async def act(
        self, memory: Memory, visitor: ui.Visitor, page: ui.Page, values: Mapping[str, Any], button: ui.Button
    ) -> None:
        kind, _, selector = button.do
        run = Run(self.folder, deepcopy(memory), visitor)
        try:
            await (run.start() if kind == "start" else run.advance(selector or values.get(FIELD, "")))
            menu.view_of(run.machine)  # a screen that cannot be shown must not be entered
        finally:
            memory["secrets"] = run.memory.get("secrets", [])
        survived.get([]).extend(run.machine.problems)
        memory.update(run.memory)

    def entrances(self) -> Mapping[str, Memory]:
        return {self.folder.root: {}}
