"""Finding the user's own line behind a fault in their Python code."""

from __future__ import annotations

import os
import sys
from functools import cache
from types import FrameType

from tinypane.source._problems import Location, SourceError

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep
_STANDARD_LIBRARY = os.path.dirname(os.__file__) + os.sep


@cache
def _is_users(file: str) -> bool:
    return not file.startswith((_PACKAGE, _STANDARD_LIBRARY, "<")) and "site-packages" not in file


def _locate(file: str, line: int, column: int = 0) -> Location:
    import linecache

    linecache.checkcache(file)
    return Location(file, line, column, linecache.getline(file, line).rstrip("\n"))


def origin() -> Location | None:
    """The innermost line of the user's code that is running now; cheap, because it reads no file."""
    frame: FrameType | None = sys._getframe(1)
    while frame and not _is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return Location(frame.f_code.co_filename, frame.f_lineno) if frame else None


def quoted(location: Location | None) -> Location | None:
    """A place in a Python file, with the text of its line."""
    return location and _locate(location.file, location.line, location.column)


def caller() -> Location | None:
    return quoted(origin())


def blame(error: BaseException) -> SourceError:
    """An exception out of the user's code, as an error at their innermost line."""
    if isinstance(error, SourceError):
        return error
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return SourceError(error.msg, _locate(error.filename, error.lineno, error.offset or 0))
    location = None
    step = error.__traceback__
    while step:
        if _is_users(step.tb_frame.f_code.co_filename):
            location = _locate(step.tb_frame.f_code.co_filename, step.tb_lineno)
        step = step.tb_next
    return SourceError(f"{type(error).__name__}: {error}", location)
