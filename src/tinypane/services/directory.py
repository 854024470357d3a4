"""Service 0: the list of a server's services."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tinypane import ui
from tinypane.services.contract import Service
from tinypane.services.dialogue import DialogueService
from tinypane.ui.parts import Memory


class Directory(ui.Dialogue):
    title = "Services"

    def __init__(self, titles: Mapping[int, str]) -> None:
        self.titles = titles

    async def show(self, memory: Memory, visitor: ui.Visitor) -> ui.Page:
        links = [ui.ServiceLink(title, number) for number, title in sorted(self.titles.items())]
        return ui.Page([ui.Heading(self.title), ui.Menu(links) if links else ui.Text("There are none.")])

    def candidacy(self, memory: Memory, page: ui.Page) -> str:
        return "checked"

    async def act(
        self, memory: Memory, visitor: ui.Visitor, page: ui.Page, values: Mapping[str, Any], button: ui.Button
    ) -> None:
        """Nothing to do: the device follows a link to a service by itself."""


def directory_service(titles: Mapping[int, str]) -> Service:
    return DialogueService(Directory(titles))
