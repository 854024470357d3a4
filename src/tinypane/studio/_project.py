"""The user's files: loading them afresh, and noticing when they are saved."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import AsyncGenerator, AsyncIterator, Iterable, Iterator, Mapping
from contextlib import aclosing, suppress
from importlib import invalidate_caches
from pathlib import Path

from watchfiles import Change, awatch

from tinypane.languages import LANGUAGE_OF_SUFFIX, load_service
from tinypane.services.contract import Service
from tinypane.source import USER_FAULTS, SourceError, blame
from tinypane.studio._program import ProgramService

PROGRAM_SUFFIXES = (".cvm", ".cvmp")
# Not every file, since an app that writes a log or a database beside itself would reload without end.
INCLUDED_SUFFIXES = {".def", ".lib", ".sys", ".h", ".hdr", ".inc", ".po"}
PICTURE_SUFFIXES = {".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".xpm", ".xbm"}
WATCHED_SUFFIXES = {*LANGUAGE_OF_SUFFIX, *PROGRAM_SUFFIXES, *INCLUDED_SUFFIXES, *PICTURE_SUFFIXES}
MENU_SUFFIXES = {"", ".csv"}  # templates, labels and flags
WRITTEN_OPTIONS = ("files", "collect")  # where a program writes
UNWATCHED_NAME = re.compile(r"\..*|.*~|__pycache__|site-packages|node_modules")
SETTLE_MILLISECONDS = 40  # an editor saves in several steps
OWN_FOLDER = Path(__file__).resolve().parent.parent


class Project:
    def __init__(self, path: Path, options: Mapping[str, object]) -> None:
        self.path = path
        self._options = options
        places = [
            path.resolve(),
            *_paths(value for name, value in options.items() if name not in WRITTEN_OPTIONS),
        ]
        self._folders = {place if place.is_dir() else place.parent for place in places}
        self._written = set(_paths(map(options.get, WRITTEN_OPTIONS))) - self._folders
        may_be_menu = path.is_dir() or LANGUAGE_OF_SUFFIX.get(path.suffix.lower()) == "menus"
        self._suffixes = WATCHED_SUFFIXES | (MENU_SUFFIXES if may_be_menu else set())

    def load(self) -> Service:
        """Raises SourceError."""
        self._forget_modules()
        try:
            if self.path.suffix.lower() in PROGRAM_SUFFIXES:
                return ProgramService(self.path)
            return load_service(self.path, **self._options)
        except SourceError:
            raise
        except USER_FAULTS as error:
            raise blame(error) from error

    def _forget_modules(self) -> None:
        # Cached bytecode is told from its source by size and second, which two quick saves may share.
        sys.dont_write_bytecode = True
        invalidate_caches()
        for name, module in list(sys.modules.items()):
            file = getattr(module, "__dict__", {}).get("__file__")
            if isinstance(file, str) and name != "__main__" and self._is_users(file):
                del sys.modules[name]

    def _is_users(self, file: str) -> bool:
        if "site-packages" in file or file.startswith(os.path.dirname(os.__file__)):
            return False
        parents = set(Path(file).resolve().parents)
        return OWN_FOLDER not in parents and bool(self._folders & parents)

    def is_source(self, file: Path) -> bool:
        if (
            file.suffix.lower() not in self._suffixes
            or self._written & {file, *file.parents}
            or file.is_dir()
        ):
            return False
        routes = (file.relative_to(folder).parts for folder in self._folders & set(file.parents))
        return any(not any(map(UNWATCHED_NAME.fullmatch, names)) for names in routes)

    async def saves(self) -> AsyncIterator[bool]:
        """Several times a second, whether something was saved. From the first on, none is missed."""
        is_watched_anew = False
        while True:
            # A watch ends with its folder, which a change of branch may remove and bring back.
            folders = self._present_folders()
            with suppress(FileNotFoundError):
                async with aclosing(self._watch(folders)) as watch:
                    async for changes in watch:
                        if folders != self._present_folders() or any(
                            _is_loss(*each, folders) for each in changes
                        ):
                            break
                        yield bool(changes) or is_watched_anew
                        is_watched_anew = False
            is_watched_anew = True

    def _present_folders(self) -> set[Path]:
        return {folder for folder in self._folders if folder.is_dir()}

    def _watch(self, folders: set[Path]) -> AsyncGenerator[set[tuple[Change, str]], None]:
        return awatch(
            *folders,
            watch_filter=lambda change, name: self.is_source(Path(name)) or _is_loss(change, name, folders),
            step=SETTLE_MILLISECONDS,
            rust_timeout=5 * SETTLE_MILLISECONDS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        )


def _is_loss(change: Change, name: str, folders: set[Path]) -> bool:
    return change is Change.deleted and Path(name) in folders


def _paths(values: Iterable[object]) -> Iterator[Path]:
    for value in values:
        if isinstance(value, Path):
            yield value.resolve()
        elif isinstance(value, list):
            yield from _paths(value)
