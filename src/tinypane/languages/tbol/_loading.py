"""From a path and the operator's options to a catalogue and a host."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tinypane.languages.tbol._compiler import DIALECTS
from tinypane.languages.tbol._library import SUFFIXES, Library
from tinypane.languages.tbol._search import descend, entries
from tinypane.languages.tbol.reception.host import Host, read_addresses
from tinypane.languages.tbol.reception.objects import Catalogue
from tinypane.languages.tbol.reception.reader import Reader, lone_catalogue
from tinypane.languages.tbol.reception.tables import Table
from tinypane.source import Location, Source, SourceError, read_source, run_module

OBJECTS_FILE = "reception.toml"


def main_file(path: Path) -> Path:
    """A folder stands for its reception.toml, or for its only program."""
    if not path.is_dir():
        return path
    programs = [path / name for name in entries(path) if name.upper().endswith(SUFFIXES)]
    if (objects := descend(path, OBJECTS_FILE)).is_file() or len(programs) == 1:
        return objects if objects.is_file() else programs[0]
    raise SourceError(
        f"this folder has no {OBJECTS_FILE}", Location(str(path)), "Add one, or name one program."
    )


def is_lone(path: Path) -> bool:
    return main_file(path).suffix.lower() != ".toml"


def read_service(path: Path, options: Mapping[str, Any]) -> tuple[Catalogue, Host]:
    """An option goes before what the file says."""
    path = main_file(path)
    home = path.parent
    top = Table.parse(Source(str(path), "") if is_lone(path) else read_source(path))
    folders = [
        *map(Path, options.get("include_dirs") or ()),
        *(descend(home, name) for name in top.texts("include")),
    ]
    dialect = top.choice("dialect", DIALECTS[0], DIALECTS)
    library = Library(home, folders, options.get("dialect") or dialect)
    catalogue = lone_catalogue(path, library) if is_lone(path) else Reader(top, home, library).read()
    host = _read_host(top.table("host"), home, options)
    top.refuse_other_keys()
    if top.problems:
        raise SourceError.of(dict.fromkeys(top.problems))
    return catalogue, host


def _read_host(table: Table, home: Path, options: Mapping[str, Any]) -> Host:
    def named(key: str) -> Path | None:
        written = table.get(key, "")
        return Path(options[key]) if options.get(key) else home / written if written else None

    handlers, files, log = named("handlers"), named("files"), named("collect")
    if files and not os.path.isdir(files):
        raise SourceError("there is no such folder for files", Location(str(files)))
    if log and not os.path.isdir(log.parent):
        raise SourceError("there is no such folder for the usage log", Location(str(log.parent)))
    listed = read_addresses(table.texts("connect"), table.location("connect"))
    addresses = read_addresses(options.get("allowed_hosts") or (), None) or listed
    table.refuse_other_keys()
    return Host(run_module(handlers) if handlers else {}, files, addresses, log)
