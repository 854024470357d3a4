"""Where `tinypane run` shows the screen."""

from __future__ import annotations

import argparse
import os
import sys
from typing import TYPE_CHECKING

from tinypane.cli._main import UsageError
from tinypane.clients.display import has_display
from tinypane.source import SourceError

if TYPE_CHECKING:
    from tinypane.clients.interactive import Frontend
    from tinypane.wire.profile import Profile


def is_headless(arguments: argparse.Namespace) -> bool:
    """Also where there is neither a display nor a terminal, as in a script on a server."""
    return bool(arguments.headless or not (arguments.terminal or _may_have_window() or _has_terminal()))


def open_frontend(arguments: argparse.Namespace, profile: Profile) -> Frontend:
    title = f"{arguments.target} on {arguments.device}" if arguments.device else arguments.target
    if not arguments.terminal and _may_have_window():
        try:
            return _open_window(title, profile, arguments.scale)
        except SourceError as error:
            if not _has_terminal():
                raise
            print(error.problems[0]._replace(is_warning=True), file=sys.stderr)
    if sys.platform == "win32":
        raise UsageError("the terminal client needs a POSIX terminal; use the window, or `tinypane studio`")
    from tinypane.clients.terminal import Terminal

    return Terminal(title)


def _open_window(title: str, profile: Profile, scale: int | None) -> Frontend:
    try:
        from tinypane.clients.window import Window
    except ModuleNotFoundError:
        raise SourceError("a window needs pygame-ce", hint="Run: pip install 'tinypane[window]'") from None
    return Window(title, profile.width, profile.height, scale)


def _may_have_window() -> bool:
    return has_display() or "SDL_VIDEODRIVER" in os.environ


def _has_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()
