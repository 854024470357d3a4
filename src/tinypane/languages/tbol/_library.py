"""The programs that LINK, TRANSFER and pages can name."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

from tinypane.languages.tbol._compiler import Compiled, compile_program
from tinypane.languages.tbol._search import LIBRARY_FOLDER, descend, entries, read_program_text
from tinypane.languages.tbol._tokens import tokenize
from tinypane.source import SourceError

SUFFIXES = (".SRC", ".TBOL")

# Recovered programs spell an id in 13 bytes: a name, an extension, a sequence and a type.
_STORED_ID = re.compile(r"(.{8})\w.{2}.[\x00-\x1f]", re.DOTALL)


def object_id(text: str) -> str:
    stored = _STORED_ID.fullmatch(text)
    return re.sub(r"\.(SRC|TBOL|PGM)$", "", (stored[1] if stored else text).strip().upper())


class Library:
    """A program goes by the name of its file, or else by the one in its heading."""

    def __init__(self, home: Path, include_dirs: Sequence[Path] = (), dialect: str = "reference") -> None:
        self.home = home
        self._include_dirs = include_dirs
        self._dialect = dialect
        self._named: dict[str, Path] = {}
        self._compiled: dict[Path, Compiled] = {}
        self._stamps: dict[str, int | None] = {}

    def add(self, name: str, path: Path) -> None:
        self._named[name] = path

    def find(self, name: str) -> Compiled | None:
        """Raises SourceError if there is such a program, but it does not compile."""
        path = self._path(name)
        if path and path not in self._compiled:
            self._compiled[path] = compile_program(read_program_text(path), self._include_dirs, self._dialect)
            self._stamps |= {file: _modified(file) for file in self._compiled[path].files}
        return self._compiled[path] if path else None

    def names(self) -> list[str]:
        return [*self._named, *self._by_file]

    @property
    def is_stale(self) -> bool:
        """Whether a file has changed since it was compiled."""
        return any(_modified(file) != stamp for file, stamp in self._stamps.items())

    def has(self, name: str) -> bool:
        return self._path(name) is not None

    def _path(self, name: str) -> Path | None:
        return self._named.get(name) or self._by_file.get(name) or self._by_heading.get(name)

    def _files(self) -> Iterator[Path]:
        for top in (self.home, *self._include_dirs):
            for folder in (top, descend(top, LIBRARY_FOLDER)):
                yield from (folder / name for name in entries(folder) if name.upper().endswith(SUFFIXES))

    @cached_property
    def _by_file(self) -> dict[str, Path]:
        return {path.stem.upper(): path for path in reversed([*self._files()])}

    @cached_property
    def _by_heading(self) -> dict[str, Path]:
        found: dict[str, Path] = {}
        for path in self._files():
            try:
                words = (token.word for token in tokenize(read_program_text(path)))
            except SourceError:
                continue
            if next(words, "") == "PROGRAM":
                found.setdefault(next(words, ""), path)
        return found


def _modified(file: str) -> int | None:
    try:
        return os.stat(file).st_mtime_ns
    except OSError:
        return None
