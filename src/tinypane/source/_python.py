"""Running the user's Python files, and finding their own line behind a fault."""

from __future__ import annotations

import os
import sys
from functools import cache
from types import FrameType, ModuleType
from typing import Any
from zlib import crc32

from tinypane.source._files import read_source
from tinypane.source._problems import Location, SourceError

# What users' code may raise without ending the process: a sys.exit() in a page is that page's fault.
USER_FAULTS = (Exception, SystemExit)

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
    frame: FrameType | None = sys._getframe(1).f_back  # only tinypane's own code calls this
    while frame and not _is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return Location(frame.f_code.co_filename, frame.f_lineno) if frame else None


def quoted(location: Location | None) -> Location | None:
    """A place in a Python file, with the text of its line."""
    return location and _locate(location.file, location.line, location.column)


def caller() -> Location | None:
    return quoted(origin())


def blame(error: BaseException, otherwise: Location | None = None) -> SourceError:
    """An exception out of the user's code, as an error at their innermost line, if it passed through one."""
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
    message = f"{type(error).__name__}: {error}".removesuffix(": ")
    return SourceError(message, location or quoted(otherwise))


def run_module(path: os.PathLike[str], name: str = "") -> dict[str, Any]:
    """Run a file afresh, as a module that can import the files beside it; returns its names."""
    file = os.path.abspath(path)
    # Not the file's own name, which two services may share, or which may hide a module such as calendar.
    module = ModuleType(name or f"tinypane_module_{crc32(os.fsencode(file)):08x}")
    module.__file__ = file
    sys.modules[module.__name__] = module  # dataclasses look their module up
    if (folder := os.path.dirname(file)) not in sys.path:
        sys.path.append(folder)
    text = read_source(os.fspath(path)).text
    try:
        exec(compile(text, os.fspath(path), "exec", dont_inherit=True), vars(module))
    except USER_FAULTS as error:
        place = Location(os.fspath(path))
        problems = (each._replace(location=each.location or place) for each in blame(error).problems)
        raise SourceError.of(problems) from error
    return vars(module)
