"""Reading nodes from source and bytecode files, and flags from their table."""

from __future__ import annotations

import csv
from pathlib import Path
from typing import NamedTuple

from tinypane import menu
from tinypane.menu import FESTIVE, VISE, Dialect, Instruction
from tinypane.source import Location, Problem, SourceError, read_bytes, read_source

FLAG_FILE = "pp.csv"
BYTECODE = ".bin"
ROOT = "root"


class Code(NamedTuple):
    dialect: Dialect
    root: str
    nodes: dict[str, list[Instruction]]
    files: dict[str, Path]
    flags: dict[str, int]


def assemble_file(path: Path, flags: Path | None = None) -> tuple[bytes, list[Problem]]:
    """The bytecode of a .fst or .vis file, and warnings about it."""
    dialect = VISE if path.suffix.lower() == VISE.suffix else FESTIVE
    code, warnings = menu.assemble(read_source(path), dialect, _flags(path.parent, flags))
    padded = (line for line in code if line.name == "INCMP" and line.selector[:1] == "0" != line.selector)
    for line in padded if dialect.is_vise else ():
        if line.selector.isdecimal():
            message = f"the selector {line.selector} stays as written; go-vise drops its leading zeros"
            warnings.append(Problem(message, line.location, is_warning=True))
    return menu.encode(code, dialect), warnings


def disassemble_file(path: Path, dialect: str | None = None, flags: Path | None = None) -> str:
    """Flags are shown by name only if their file is given."""
    sources = (known for known in (VISE, FESTIVE) if path.with_suffix(known.suffix).is_file())
    chosen = menu.DIALECTS.get(dialect or "") or next(sources, None) or _guess_dialect([path])
    names = read_flags(flags) if flags else {}
    return menu.disassemble(menu.decode(read_bytes(path), chosen, str(path)), chosen, names)


def read_code(path: Path, dialect: str | None = None, flags: Path | None = None) -> Code:
    """Every node of a folder; of a file, that node and those that it leads to."""
    folder = path if path.is_dir() else path.parent
    listed = sorted(file for file in folder.iterdir() if _is_node_name(file.stem) and file.is_file())
    chosen = _dialect_of(path, listed, dialect)
    # A source counts before the bytecode that was made from it.
    files = {file.stem: file for kind in (BYTECODE, chosen.suffix) for file in _with_suffix(listed, kind)}
    root = ROOT if path.is_dir() else path.stem
    if not path.is_dir():
        files[root] = path
    elif root not in files:
        hint = f"A service starts at {ROOT}{chosen.suffix}; to start elsewhere, name that file."
        raise SourceError(f"there is no node {ROOT!r}", Location(str(path)), hint)
    code = Code(chosen, root, {}, {}, _flags(folder, flags))
    problems: list[Problem] = []
    wanted = [root, menu.CATCH_NODE, *(files if path.is_dir() else ())]
    for node in wanted:
        if node in files and node not in code.files:
            code.files[node] = files[node]
            try:
                code.nodes[node] = _read_node(files[node], chosen, code.flags)
                wanted += [line.target for line in code.nodes[node]]
            except SourceError as error:
                problems += error.problems
    if problems:
        raise SourceError.of(problems)
    return code


def read_flags(path: Path) -> dict[str, int]:
    """Rows of `flag,name,number[,description]`. Rows of other kinds are skipped."""
    source = read_source(path)
    # A spreadsheet may have saved the file with another delimiter.
    delimiter = max(",;\t", key=lambda char: sum(line.count(char, 4, 6) for line in source.lines))
    rows = csv.reader(source.lines, delimiter=delimiter, skipinitialspace=True)
    flags = {}
    try:
        for row in rows:
            kind, name, number, *_ = [*map(str.strip, row), "", "", ""]
            if kind.lower() != "flag":
                continue
            place = source.at_line(rows.line_num)
            if not (name and number.isascii() and number.isdigit() and len(number) < 10):
                raise SourceError("a flag needs a name and a number", place, "Write: flag,NAME,NUMBER")
            if int(number) < menu.FIRST_USER_FLAG:
                hint = f"Number yours from {menu.FIRST_USER_FLAG}."
                raise SourceError(f"flag {number} belongs to the machine", place, hint)
            flags[name] = int(number)
    except csv.Error as error:
        raise SourceError(f"this is not CSV: {error}", source.at_line(rows.line_num)) from None
    return flags


def _flags(folder: Path, named: Path | None) -> dict[str, int]:
    return read_flags(Path(named or folder / FLAG_FILE)) if named or (folder / FLAG_FILE).is_file() else {}


def _is_node_name(name: str) -> bool:
    return menu.is_target(name) and name not in menu.RELATIVE_TARGETS


def _with_suffix(files: list[Path], suffix: str) -> list[Path]:
    return [file for file in files if file.suffix.lower() == suffix]


def _read_node(file: Path, dialect: Dialect, flags: dict[str, int]) -> list[Instruction]:
    if file.suffix.lower() == BYTECODE:
        return menu.decode(read_bytes(file), dialect, str(file))
    return menu.assemble(read_source(file), dialect, flags).code


def _dialect_of(path: Path, listed: list[Path], named: str | None) -> Dialect:
    for files in ([path], [file for file in listed if file.stem == ROOT], listed):
        found = [dialect for dialect in (VISE, FESTIVE) if _with_suffix(files, dialect.suffix)]
        if named in menu.DIALECTS and not (found and files == [path]):
            return menu.DIALECTS[named]
        if found:
            return found[0]
    return _guess_dialect(_with_suffix(listed, BYTECODE))


def _guess_dialect(files: list[Path]) -> Dialect:
    """Bytecode has no header. The dialects order their operands differently, and selectors are short."""

    def oddities(dialect: Dialect) -> int:
        count = 0
        for file in files:
            try:
                code = menu.decode(read_bytes(file), dialect, str(file))
            except SourceError:
                count += 1000
                continue
            count += sum(len(line.selector) for line in code if not line.selector.isdecimal())
            count += sum(10 for line in code if line.target and not menu.is_target(line.target))
        return count

    return min((VISE, FESTIVE), key=oddities)
