"""A page's scripts: linked into its packet, or else left to the server."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from tinypane.render._linker import Extras
from tinypane.render._runtime import Code
from tinypane.source import Source
from tinypane.ui.parts import Sheet, Typed
from tinypane.wire.profile import Profile


def ways_to_run(sheet: Sheet, profile: Profile) -> Iterator[Extras]:
    """The best first; the last always works, if the page fits at all."""
    if not sheet.scripts:
        yield Extras()
        return
    if len(sheet.scripts) == 1:
        typed = [field for field, widget in sheet.inputs.items() if isinstance(widget, Typed)]
        buffers = {field: f"buffer_{number}" for number, field in enumerate(typed)}
        if source := sheet.scripts[0].compile(profile, buffers):
            names = tuple((name, field) for field, name in buffers.items())
            yield Extras(_code(source.name, source.text), frozenset({"SCRIPT"}), buffers=names)
    yield Extras(features=frozenset({"REPORTS"}))


@lru_cache(maxsize=256)
def _code(name: str, text: str) -> Code:
    return Code((Source(name, text),))
