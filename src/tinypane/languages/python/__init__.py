"""Python apps: a file that makes one `App`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from tinypane.services.contract import Service
from tinypane.services.dialogue import DialogueService
from tinypane.source import Location, SourceError, run_module
from tinypane.ui import App

if TYPE_CHECKING:
    from tinypane.services.diagram import Diagram


def load(path: Path, **options: Any) -> Service:
    return DialogueService(load_app(path))


def graph(path: Path) -> Diagram:
    from tinypane.languages.python._graph import diagram_of

    return diagram_of(load_app(path))


def load_app(path: Path) -> App:
    names = run_module(path, f"tinypane_app_{path.stem}")  # stored state names its classes' module
    named = names.get("app")
    apps = [named] if isinstance(named, App) else [item for item in names.values() if isinstance(item, App)]
    if len(apps) != 1:
        message = "it makes several apps, and none is named `app`" if apps else "it makes no app"
        raise SourceError(message, Location(str(path)), 'Write: app = App("Title")')
    apps[0].entrances()
    return apps[0]
