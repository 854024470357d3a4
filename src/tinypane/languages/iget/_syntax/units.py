"""Finding and parsing all the files of a program."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tinypane.languages.iget._runtime.program import LIBRARY
from tinypane.languages.iget._syntax import literals, tree
from tinypane.languages.iget._syntax.declarations import Parser
from tinypane.languages.iget._syntax.preprocessor import find_file, preprocess
from tinypane.source import Problem, read_source


class Unit(NamedTuple):
    """A file with all that it includes. Each is checked on its own, and then they are linked."""

    path: Path
    declarations: list[tree.Declaration]


def parse_program(main: Path, include_dirs: Sequence[Path], problems: list[Problem]) -> list[Unit]:
    """The main file, after all those that it needs.

    A file needs `b.gdd` if it includes that inside `headers`, includes a header such as `b.hdr`,
    or lists "b.hh" as extern.
    """
    folders = [*include_dirs, LIBRARY]
    units: list[Unit] = []
    taken: set[str] = set()  # files whose code is already part of a unit

    def add(path: Path) -> None:
        if os.path.realpath(path) in taken:
            return
        taken.add(os.path.realpath(path))
        tokens, named = preprocess(read_source(path), folders)
        if not tokens:
            return
        parser = Parser(tokens, problems)
        declarations = parser.file()
        in_headers = set().union(*parser.header_spans)
        with_code = {token.file for position, token in enumerate(tokens) if position not in in_headers}
        taken.update(map(os.path.realpath, with_code))
        needed = [(file.parent, file.name) for file in named]
        needed += [(Path(token.file).parent, literals.string(token)) for token in parser.extern_files]
        for folder, name in needed:
            if found := find_file(f"{os.path.splitext(name)[0]}.gdd", [folder, *folders]):
                add(found)
        units.append(Unit(path, declarations))

    add(main)
    return units
