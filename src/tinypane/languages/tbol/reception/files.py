"""The file verbs, inside one folder. A session holds only names, modes and positions."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path
from typing import Any

from tinypane.languages.tbol._execution import Request
from tinypane.languages.tbol._faults import Cause, Fault
from tinypane.languages.tbol._runtime import MAX_LENGTH
from tinypane.languages.tbol._search import descend
from tinypane.languages.tbol._system import KEYWORDS, Code

VERBS = ("OPEN", "CLOSE", "READ", "WRITE", "NOTE", "POINT", "DELETE")
MAX_OPEN_FILES = 20
MAX_FILE_BYTES = 64 * 2**20  # so that a loop that writes cannot fill the disk
MAX_NAME_LENGTH = 200

_MODE = re.compile(r"[rwa](\+?[bt]?|[bt]\+)")
_LINE = re.compile(rb"([^\r\n\x1a]*)(\r\n?|\n)?")


class Files:
    def __init__(self, folder: Path, opened: dict[str, list[Any]]) -> None:
        self._folder = folder.resolve()
        self._opened = opened  # [mode, position] by name

    def perform(self, request: Request) -> None:
        if not request.has(0):
            self._opened.clear()
            request.report(Code.OK)
            return
        try:
            path = self._confine(request.text(0))
            request.report(self._perform(request, path) if path else Code.REFUSED)
        except (FileNotFoundError, NotADirectoryError):
            request.report(Code.NOT_FOUND)
        except (OSError, ValueError):
            request.report(Code.HARDWARE)

    def _confine(self, name: str) -> Path | None:
        """The file of that name, if it is a plain one inside the folder, links followed."""
        name = name.strip()
        parts = re.split(r"[\\/]", name)
        if len(name) > MAX_NAME_LENGTH or ":" in name or not name.isprintable() or {"", ".."} & {*parts}:
            return None
        path = Path(os.path.realpath(descend(self._folder, name)))
        return path if self._folder in path.parents and (path.is_file() or not path.exists()) else None

    def _perform(self, request: Request, path: Path) -> Code:
        name = path.relative_to(self._folder).as_posix()
        if request.verb in ("OPEN", "DELETE"):
            if name in self._opened:
                return Code.ALREADY_OPEN
            if request.verb == "OPEN":
                return self._open(name, path, request.text(1).strip())
            path.unlink()
        elif name not in self._opened:
            return Code.NOT_OPEN
        elif request.verb == "CLOSE":
            del self._opened[name]
        elif request.verb == "NOTE":
            request.assign(1, self._opened[name][1] + 1)
        elif request.verb == "POINT":
            if not 0 <= request.number(1) - 1 <= path.stat().st_size:
                return Code.PAST_EOF
            self._opened[name][1] = request.number(1) - 1
        else:
            return (_read if request.verb == "READ" else _write)(request, path, self._opened[name])
        return Code.OK

    def _open(self, name: str, path: Path, written_mode: str) -> Code:
        mode = str(KEYWORDS.get(written_mode.upper(), written_mode.lower()))
        if not _MODE.fullmatch(mode):
            hint = "There are INPUT, OUTPUT, I/O, APPEND and BINARY."
            raise Fault(Cause.BAD_OPERAND, f"there is no mode {written_mode[:20]!r} to open a file in", hint)
        if len(self._opened) >= MAX_OPEN_FILES:
            return Code.STACK_FULL
        is_new = mode[0] == "w" and name.upper() != "PRINTER"  # paper cannot be erased
        with open(path, "wb" if is_new else "ab" if _may_write(mode) else "rb") as file:
            self._opened[name] = [mode, 0 if mode[0] == "r" else file.tell()]
        return Code.OK


def _may_write(mode: str) -> bool:
    return mode[0] != "r" or "+" in mode


def _read(request: Request, path: Path, opened: list[Any]) -> Code:
    mode, position = opened
    length = request.number(2) if request.has(2) else MAX_LENGTH
    if mode[0] != "r" and "+" not in mode:
        return Code.NOT_OPEN
    if not 0 < length <= MAX_LENGTH or ("b" in mode and not request.has(2)):
        return Code.BAD_LENGTH
    with open(path, "rb") as file:
        if "b" not in mode and not position and file.read(3) == codecs.BOM_UTF8:
            position = 3
        file.seek(position)
        data = file.read(length) if "b" in mode else file.readline(4 * length + 2)
    text, size = (data.decode("latin-1"), len(data)) if "b" in mode else _first_line(data, length)
    request.assign(1, text)
    opened[1] = position + size
    return Code.OK if size else Code.EOF


def _first_line(data: bytes, most: int) -> tuple[str, int]:
    """At most so many characters of a line in UTF-8 or from DOS, and the bytes that they use up."""
    match = _LINE.match(data)
    assert match
    try:
        is_whole = len(data) < 4 * most or bool(match[2])
        text, encoding = codecs.getincrementaldecoder("utf-8")().decode(match[1], is_whole), "utf-8"
    except UnicodeDecodeError:
        text, encoding = match[1].decode("cp437"), "cp437"
    return text[:most], match.end() if len(text) <= most else len(text[:most].encode(encoding))


def _write(request: Request, path: Path, opened: list[Any]) -> Code:
    mode, position = opened
    if not _may_write(mode):
        return Code.NOT_OPEN
    text = request.text(1)
    if request.has(2):
        if not 0 <= request.number(2) <= MAX_LENGTH:
            return Code.BAD_LENGTH
        text = text[: request.number(2)]
    if "b" in mode:
        data = text.encode("latin-1")
    else:
        data = text.encode(errors="replace") + (b"" if text.endswith(("\r", "\n")) else b"\r\n")
    with open(path, "ab" if mode[0] == "a" else "r+b") as file:
        if mode[0] != "a":
            file.seek(position)
        if file.tell() + len(data) > MAX_FILE_BYTES:
            return Code.OVERFLOW
        file.write(data)
        opened[1] = file.tell()
    return Code.OK
