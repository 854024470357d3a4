"""The value of --device."""

from __future__ import annotations

from tinypane.cli._main import UsageError
from tinypane.source import SourceError, printable
from tinypane.wire.devices import find_device
from tinypane.wire.profile import Phone, Profile


def named_device(name: str) -> Profile | Phone:
    """A name that is no device is a wrong call; a fault in a device's file is not."""
    try:
        return find_device(name)
    except SourceError as error:
        problem = error.problems[0]
        if problem.location:
            raise
        raise UsageError(printable(f"{problem.message}. {problem.hint}")) from None
