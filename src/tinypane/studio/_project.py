"""The user's files: loading them afresh, and noticing when they are saved."""

from __future__ import annotations

import os
import sys
from collections.abc import AsyncIterator, Mapping
from importlib import invalidate_caches
from pathlib import Path

from watchfiles import Change, DefaultFilter, awatch

from tinypane.languages import LANGUAGE_OF_SUFFIX, load_service
from tinypane.services.contract import Service
from tinypane.source import SourceError, blame
from tinypane.studio._program import ProgramService

PROGRAM_SUFFIXES = (".cvm", ".cvmp")
# Not every file, since an app that writes a log or a database beside itself would reload without end.
# Templates and labels of menus have no suffix.
WATCHED_SUFFIXES = {*LANGUAGE_OF_SUFFIX, *PROGRAM_SUFFIXES, "", ".def", ".h", ".hdr", ".inc", ".po", ".csv"}
WATCHED_SUFFIXES |= {".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".xpm", ".xbm"}
SETTLE_MILLISECONDS = 40  # an editor saves in several steps
OWN_FOLDER = Path(__file__).resolve().parent.parent


class Project:
    def __init__(self, path: Path, options: Mapping[str, object]) -> None:
        self.path = path
        self._options = options
        places = [path.resolve()]
        for value in options.values():
            places += [
                item.resolve()
                for item in (value if isinstance(value, list) else [value])
                if isinstance(item, Path)
            ]
        self._folders = {place if place.is_dir() else place.parent for place in places}

    def load(self) -> Service:
        """Raises SourceError."""
        self._forget_modules()
        try:
            if self.path.suffix.lower() in PROGRAM_SUFFIXES:
                return ProgramService(self.path)
            return load_service(self.path, **self._options)
        except SourceError:
            raise
        except Exception as error:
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

    async def saves(self) -> AsyncIterator[bool]:
        """Several times a second, whether something was saved. From the first on, none is missed."""
        is_plain_file = DefaultFilter(ignore_dirs=["__pycache__", "site-packages", "node_modules"])

        def matters(change: Change, name: str) -> bool:
            file = Path(name)
            inside = min(
                (file.relative_to(folder).parts for folder in self._folders & set(file.parents)),
                default=(),
                key=len,
            )
            is_source = file.suffix.lower() in WATCHED_SUFFIXES and not file.is_dir()
            return (
                is_source and not any(part.startswith(".") for part in inside) and is_plain_file(change, name)
            )

        async for changes in awatch(
            *(folder for folder in self._folders if folder.is_dir()),
            watch_filter=matters,
            step=SETTLE_MILLISECONDS,
            rust_timeout=5 * SETTLE_MILLISECONDS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        ):
            yield bool(changes)
