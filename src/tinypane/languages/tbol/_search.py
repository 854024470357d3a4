"""Finding files as DOS would: in any letter case, and with either kind of slash."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path

from tinypane.source import Source, read_source

LIBRARY_FOLDER = "TBOLLIB"


def read_program_text(path: Path) -> Source:
    return read_source(path, "cp437")


def entries(folder: Path) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except (OSError, ValueError):
        return []


def descend(folder: Path, name: str) -> Path:
    """The path of that name, each part spelt as on the disk if it is there."""
    if name.startswith("/"):
        folder = Path("/")
    for part in filter(None, re.split(r"[\\/]", name)):
        if not os.path.lexists(folder / part):
            part = next((entry for entry in entries(folder) if entry.upper() == part.upper()), part)
        folder /= part
    return folder


def find_file(name: str, folders: Iterable[Path]) -> Path | None:
    """Looks in each folder, and in its TBOLLIB."""
    for folder in folders:
        for path in (descend(folder, name), descend(folder, f"{LIBRARY_FOLDER}/{name}")):
            if os.path.isfile(path):
                return path
    return None
