"""Key scripts such as `Ada<Tab><Enter>`, and the keys of the builtin events."""

from __future__ import annotations

import re

from tinypane.source import SourceError, suggestion
from tinypane.wire import keys
from tinypane.wire.codes import Event

BUILTIN_KEYS = {
    "Ctrl+B": Event.history_back,
    "Ctrl+C": Event.cvm_quit,
    "Ctrl+F": Event.history_forward,
    "Ctrl+H": Event.menu_home,
    "Ctrl+I": Event.input_hostAdr,
    "Ctrl+O": Event.menu_bookmarks,
    "Ctrl+R": Event.history_reload,
}

CLICK = r"Click:(\d{1,5}),(\d{1,5})"
WAIT = r"Wait:(\d{1,9})"


def builtin_event(name: str) -> Event | None:
    """The event of a name such as "Ctrl+B" or "history_back"."""
    event = BUILTIN_KEYS.get(name.title()) or Event.__members__.get(name)
    return event if event and event.is_builtin else None


def split_keys(script: str) -> list[str]:
    """Each character, or each name in angle brackets. Raises SourceError for a name that is no key."""
    names = [name or character for name, character in re.findall(r"<([\w+:,]+)>|(.)", script, re.DOTALL)]
    for name in names:
        if not (builtin_event(name) or re.fullmatch(f"{CLICK}|{WAIT}", name)):
            try:
                keys.key_code(name)
            except KeyError:
                hint = suggestion(name, ["Enter", "Shift+Tab", *BUILTIN_KEYS, *keys.KEY_CODES])
                raise SourceError(
                    f"there is no key <{name}>", hint=hint or "For a plain <, write <less>."
                ) from None
    return names
