"""A site as pages of widgets, for a device that has no pixels and runs no code."""

from __future__ import annotations

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from tinypane import render, ui
from tinypane.languages.aui._bench import SCREEN
from tinypane.languages.aui._placing import place_page
from tinypane.languages.aui._site import Site
from tinypane.languages.aui._submission import read_submission
from tinypane.languages.aui._visit import NO_SUCH_PAGE, Visit
from tinypane.ui.parts import Memory
from tinypane.wire.packet import encode_string


class PhoneDialogue(ui.Dialogue):
    def __init__(self, site: Site) -> None:
        self._site = site
        self.title = site.description.name

    def entrances(self) -> Mapping[str, Memory]:
        return {page.name: {"page": page.name} for page in self._site.pages}

    async def show(self, memory: Memory, visitor: ui.Visitor) -> ui.Page:
        visit = Visit(self._site, memory)
        if not visit.page and (opening := await visit.act(None, 0)):
            visit.open(*opening)
        if not (page := visit.page):
            return ui.Page([ui.Text(NO_SUCH_PAGE)])
        values = page.evaluate(SCREEN.width, SCREEN.height, visit.contents(page))
        _, flowing = render.as_widgets(place_page(page, values, SCREEN, self._site.index_bytes))
        return flowing._replace(context=values)

    async def act(
        self, memory: Memory, visitor: ui.Visitor, page: ui.Page, values: Mapping[str, Any], button: ui.Button
    ) -> str | None:
        changed = deepcopy(memory)
        texts = {int(index): text for index, text in {**page.values, **values}.items()}
        notice = await self._press(changed, page, texts, [label for label in button.do if label])
        memory.update(changed)
        return notice

    async def _press(
        self, memory: Memory, shown: ui.Page, texts: dict[int, str], labels: list[str]
    ) -> str | None:
        """Run a button's handlers, and then what they ask for; a notice, if there is one."""
        site, visit, bench = self._site, Visit(self._site, memory), self._site.benches[shown.name]
        memory["typed"] = {name: texts[index] for name, index in site.page_named[shown.name].indexes.items()}
        if not labels:
            return None
        inputs = b"".join(
            index.to_bytes(site.index_bytes) + encode_string(text) for index, text in texts.items()
        )
        request, drawn, memory["device"] = bench.press(labels, inputs, memory.get("device", ""))
        if not request or not request.session:  # a call stays with the service that was dialled
            return drawn or None
        sent = read_submission(request.data, site.types, site.index_bytes, bench.word)
        visit.take(sent.values, shown.context)
        opening = await visit.act(site.command_in(sent), request.page)
        if not opening:
            return NO_SUCH_PAGE
        visit.open(*opening)
        memory["device"] = ""
        return None
