"""A device's persistent storage, as a folder with a file for each record."""

from __future__ import annotations

import os
import sys
from contextlib import suppress

from tinypane.source import Location, Problem, SourceError


class FolderStorage:
    """The client versions and checks its own records. One that cannot be read is one that is not there."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError as error:
            reason = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
            raise SourceError(f"cannot keep a cache there: {reason}", Location(os.fspath(folder))) from None
        self._folder = folder
        self._has_warned = False

    def get(self, key: int) -> bytes | None:
        try:
            with open(self._path(key), "rb") as file:
                return file.read()
        except OSError:
            return None

    def __setitem__(self, key: int, record: bytes) -> None:
        path = self._path(key)
        if not record:
            with suppress(OSError):
                os.remove(path)
            return
        partial = f"{path}.{os.getpid()}"
        try:
            with open(partial, "wb") as file:
                file.write(record)
            os.replace(partial, path)
        except OSError as error:
            # The caller is C, which no exception can cross, and the device goes on without the record.
            with suppress(OSError):
                os.remove(partial)
            if not self._has_warned:
                problem = Problem(f"cannot save it: {error.strerror}", Location(path), is_warning=True)
                print(problem, file=sys.stderr)
            self._has_warned = True

    def _path(self, key: int) -> str:
        return os.path.join(self._folder, f"{key:08x}.record")
