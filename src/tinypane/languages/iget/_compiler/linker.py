"""What the files of one program have in common, and how each finds what the others define."""

from __future__ import annotations

from itertools import count
from typing import Any

from tinypane.languages.iget._compiler.output import MARK, Output, Sections
from tinypane.languages.iget._compiler.symbols import Class, Scope, Space, Symbol, parts_of
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.program import Program
from tinypane.languages.iget._syntax.cursor import note
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.source import Problem

_LINKED = (Space.VARIABLE, Space.FUNCTION, Space.AGENT, Space.VIRTUAL, Space.LEXICAL)
_HOW_TO_LINK = 'If another file defines it, name that file: headers [ extern ["other.gdd"] ]'


class Linker:
    def __init__(self, program: Program, problems: list[Problem]) -> None:
        self.program = program
        self.problems = problems
        self.output = Output()
        self.definitions = self.output.section()
        self._aliases = self.output.section()
        self.instantiation_tables = self.output.section()
        self.actions = self.output.section()
        self.first_agents = self.output.section()
        self.marked: list[Token] = []
        self.member_prototypes: list[tuple[Space, Symbol]] = []
        self.instantiations: set[tuple[str, str]] = set()
        self.class_files: dict[object, Scope] = {}  # by the place of a class, the file that defines it
        self._numbers = count(1)
        self._files: list[Scope] = []

    def add_file(self, scope: Scope) -> Sections:
        self._files.append(scope)
        sections = Sections(self.definitions)
        sections.actions = self.actions
        return sections

    def fresh(self, name: str = "") -> str:
        """A Python name that nothing else has."""
        return f"{name if name.isascii() else 'name'}_{next(self._numbers)}"

    def constant(self, value: Any) -> str:
        if value is None or isinstance(value, str | int | float):
            return repr(value)
        self.program.constants[name := self.fresh("constant")] = value
        return name

    def located(self, text: str, at: Token) -> str:
        """An expression whose run-time errors point to this token, and not only to its statement."""
        self.marked.append(at)
        return f"({MARK}{len(self.marked) - 1}{MARK}{text})"

    def link(self) -> None:
        for space, symbol in self.member_prototypes:
            if symbol.used_at and not symbol.is_defined:
                note(self.problems, symbol.used_at.error(f"{space.value} {symbol.at.value!r} has no body"))
        for space in _LINKED:
            symbols = [
                pair for file in self._files for pair in file.tables[space].items() if not pair[1].is_constant
            ]
            defined: dict[str, Symbol] = {}
            for key, symbol in symbols:
                is_shared = symbol.is_defined and symbol.python and symbol.storage != "local"
                if is_shared and (first := defined.setdefault(key, symbol)) is not symbol:
                    hint = f"The other is at {first.at.location}. Use extern, local or headers [ ... ]."
                    note(
                        self.problems,
                        symbol.at.error(f"two files define {space.value} {symbol.at.value!r}", hint),
                    )
            for key, symbol in symbols:
                if not symbol.is_defined and not symbol.is_faulty:
                    self._resolve(space, symbol, None if symbol.storage == "local" else defined.get(key))

    def _resolve(self, space: Space, wanted: Symbol, found: Symbol | None) -> None:
        what = f"{space.value} {wanted.at.value!r}"
        if found is None:
            if wanted.used_at:
                note(
                    self.problems,
                    wanted.used_at.error(f"{what} is declared, but never defined", _HOW_TO_LINK),
                )
        elif found.is_faulty or _agree(wanted, found):
            self._aliases.line(f"{wanted.python} = {found.python}", wanted.at)
        else:
            note(self.problems, wanted.at.error(f"{what} is defined differently at {found.at.location}"))


def _agree(wanted: Symbol, found: Symbol) -> bool:
    if isinstance(wanted, Class) and isinstance(found, Class):
        if not wanted.methods <= found.methods:
            return False
        for space in (Space.VARIABLE, Space.FUNCTION) if wanted.scope and found.scope else ():
            for name, member in wanted.scope.tables[space].items() if wanted.scope else ():
                real = found.scope.tables[space].get(name) if found.scope else None
                if member.is_public and not (real and _agree(member, real)):
                    return False
        if wanted.parameters is None:
            return True
    if wanted.type != found.type or wanted.parameters != found.parameters:
        return False
    ours, theirs = _layouts(wanted), _layouts(found)
    return all(theirs.get(name, layout) == layout for name, layout in ours.items())


def _layouts(symbol: Symbol) -> dict[str, str]:
    parts = (part for type_ in [symbol.type, *(symbol.parameters or [])] for part in parts_of(type_))
    return {
        str(part): part.layout for part in parts if not isinstance(part, types.Struct) or part.is_complete
    }
