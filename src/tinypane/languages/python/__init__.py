"""Python apps: a file that makes one `App`."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from tinypane.services.contract import Service
from tinypane.services.dialogue import DialogueService
from tinypane.source import Location, SourceError, blame, read_source
from tinypane.ui import App


def load(path: Path, **options: Any) -> Service:
    return DialogueService(load_app(path))


def load_app(path: Path) -> App:
    """Run the file afresh, as a module that can import the files beside it."""
    # Its own name would hide a module of that name, as with an app in calendar.py.
    module = ModuleType(f"tinypane_app_{path.stem}")
    module.__file__ = str(path.absolute())
    sys.modules[module.__name__] = module
    folder = str(path.absolute().parent)
    if folder not in sys.path:
        sys.path.append(folder)
    text = read_source(path).text
    try:
        exec(compile(text, os.fspath(path), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise blame(error) from error
    named = vars(module).get("app")
    apps = (
        [named]
        if isinstance(named, App)
        else [item for item in vars(module).values() if isinstance(item, App)]
    )
    if len(apps) != 1:
        message = "it makes several apps, and none is named `app`" if apps else "it makes no app"
        raise SourceError(message, Location(str(path)), 'Write: app = App("Title")')
    apps[0].entrances()
    return apps[0]
