"""A device's persistent storage, as a folder with a file for each record."""

from __future__ import annotations

import os
import sys

from tinypane.source import Location, Problem


class FolderStorage:
    """The client versions and checks its own records. One that cannot be read is one that is not there."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        os.makedirs(folder, exist_ok=True)
        self._folder = folder

    def get(self, key: int) -> bytes | None:
        try:
            with open(self._path(key), "rb") as file:
                return file.read()
        except OSError:
            return None

    def __setitem__(self, key: int, record: bytes) -> None:
        path = self._path(key)
        partial = f"{path}.{os.getpid()}"
        try:
            with open(partial, "wb") as file:
                file.write(record)
            os.replace(partial, path)
        except OSError as error:
            # The caller is C, which no exception can cross, and the device goes on without the record.
            print(
                Problem(f"cannot save it: {error.strerror}", Location(path), is_warning=True), file=sys.stderr
            )

    def _path(self, key: int) -> str:
        return os.path.join(self._folder, f"{key:08x}.record")
