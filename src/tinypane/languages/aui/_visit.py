"""One session's way through a site, whatever the device."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tinypane.languages.aui._site import Contents, Page, Site
from tinypane.languages.aui._syntax import NO_PAGE, Value
from tinypane.languages.aui._variables import Variables

NO_SUCH_PAGE = "There is no such page."


class Visit:
    """Keeps "current" and "saved" variables, the "page", what it "showed", and what was "typed" on it."""

    def __init__(self, site: Site, memory: dict[str, Any]) -> None:
        self._site = site
        self._memory = memory
        # A session may outlive an edit of the file.
        self.page = site.page_named.get(memory.get("page", ""))

    def _variables(self, key: str) -> dict[str, Value]:
        stored = self._memory.get(key, {})
        first_values = self._site.description.variables
        return {
            name: stored[name] if type(stored.get(name)) is type(first) else first
            for name, first in first_values.items()
        }

    def contents(self, page: Page) -> Contents:
        return page.opening(self._variables("showed"))._replace(
            typed=tuple(self._memory.get("typed", {}).items())
        )

    def may_send(self, values: Mapping[int, Value], command: int | None) -> bool:
        """Whether the page that the visitor has could have sent this."""
        if not self.page:
            return False
        handlers = self.page.handlers
        are_inputs = values.keys() <= set(self.page.indexes.values())
        return (are_inputs or handlers.sends_anything) and (command is None or command in handlers.commands)

    def take(self, values: Mapping[int, Value], attributes: Mapping[str, Any]) -> None:
        """Keep what the page sent, each input's text cut to its length."""
        inputs = {index: name for name, index in self.page.indexes.items()} if self.page else {}
        names = dict(enumerate(self._site.description.variables, start=1))
        for index, value in values.items():
            if index in inputs:
                value = str(value)[: attributes[f"{inputs[index]}.strLenMax"]]
                self._memory.setdefault("typed", {})[inputs[index]] = value
            if index in names:
                self._memory.setdefault("current", {})[names[index]] = value

    async def act(self, command: int | None, requested: int) -> tuple[Page, Contents] | None:
        """Run the actions; the page that they lead to, if any. If one raises, no variable changes."""
        variables = Variables(self._variables("current"), self._variables("saved"))
        now = self.page.number if self.page else NO_PAGE
        number = await self._site.actions.run(variables, command, now, requested)
        self._memory.update(current=variables.current, saved=variables.saved)
        if number == NO_PAGE:
            return None
        return self._site.pages[number], self._site.pages[number].opening(variables.current)

    def open(self, page: Page, contents: Contents) -> None:
        self.page = page
        self._memory.update(page=page.name, showed=dict(contents.variables), typed={})
