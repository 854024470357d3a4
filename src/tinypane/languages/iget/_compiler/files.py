"""Compiling a whole file, and a whole program."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from tinypane.languages.iget._compiler.agents import Agents
from tinypane.languages.iget._compiler.host_code import assemble, assignment, compile_python
from tinypane.languages.iget._compiler.linker import Linker
from tinypane.languages.iget._compiler.symbols import Reference, Space, Symbol, parts_of
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.faults import room_for
from tinypane.languages.iget._runtime.host import EXPORT
from tinypane.languages.iget._runtime.program import GENERATED, HOOKS, Program
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.cursor import Hopeless
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.languages.iget._syntax.units import Unit, parse_program
from tinypane.source import Location, Problem, SourceError

# Python frames for the deepest tree that the parser lets through.
_FRAMES = 6_000
_PLACES = {
    "file": "at file scope",
    "agent": "in an agent class",
    "lexical": "in a lexical class",
    "virtual": "in a virtual class",
    "scheme": "in an instantiation scheme",
}
_ANYWHERE = " ".join(_PLACES)


class _Rule(NamedTuple):
    compile: Callable[[Any, Any], None]
    what: str
    places: str = "file"
    is_only_code: bool = False  # it declares no name, so a header skips it


class FileCompiler(Agents):
    def declarations(self, nodes: Sequence[tree.Declaration]) -> None:
        place = self.owner.category if self.owner else "file"
        for is_host, group in groupby(nodes, lambda node: isinstance(node, tree.Hook | tree.Export)):
            if is_host and place == "file":
                with self.reporting():
                    self._hooks([node for node in group if isinstance(node, tree.Hook | tree.Export)])
                continue
            for node in group:
                with self.reporting():
                    rule = _RULES[type(node)]
                    if place not in rule.places:
                        allowed = " or ".join(_PLACES[each] for each in rule.places.split())
                        raise node.at.error(
                            f"{rule.what} is not allowed {_PLACES[place]}", f"It belongs {allowed}."
                        )
                    is_hidden = isinstance(node, tree.Variables | tree.Function) and node.storage == "local"
                    if not (self.in_headers and (rule.is_only_code or is_hidden)):
                        with self.using(in_headers=self.in_headers or self._is_compiled_already(node)):
                            rule.compile(self, node)

    def _is_compiled_already(self, node: tree.Declaration) -> bool:
        """Several files may include one that defines classes. For all but the first, it is a header."""
        if not isinstance(node, tree.LexicalClass | tree.VirtualClass | tree.Instantiation | tree.Agent):
            return False
        place = (os.path.realpath(node.at.file), node.at.lineno, node.at.column, node.at.value)
        return self.linker.class_files.setdefault(place, self.file) is not self.file

    def _headers(self, node: tree.Headers) -> None:
        with self.using(in_headers=True):
            self.declarations(node.declarations)

    def _toolkit(self, node: tree.Toolkit) -> None:
        self.toolkits.add(node.at.value)

    def _api_type(self, table: dict[str, types.Type], at: Token, name: tree.Name) -> types.Type:
        type_ = self.base_type(name)
        self.require_complete(type_, name.at)
        for part in parts_of(type_):
            if isinstance(part, types.PointerTo | Reference) or part in (
                types.DAID,
                types.OBJECTID,
                types.VOID,
            ):
                raise name.at.error(
                    f"{part} has no meaning outside the dialogue, so it cannot be shared or sent"
                )
        if table.setdefault(at.value, type_).layout != type_.layout:
            raise at.error(f"another file declares {at.value!r} with a different type")
        return type_

    def _shared(self, node: tree.Shared) -> None:
        if node.at.value in types.BUILT_IN_API:
            raise node.at.error(f"{node.at.value} is a built-in shared type, and cannot be declared again")
        self.shared_types.add(self._api_type(self.linker.program.shared_types, node.type.at, node.type))

    def _channel(self, node: tree.Channel) -> None:
        with self.declaring(Space.CHANNEL, node.at):
            self.declare(Space.CHANNEL, symbol := Symbol(node.at))
            symbol.type = self._api_type(self.linker.program.channels, node.at, node.type)

    def _hooks(self, nodes: Sequence[tree.Hook | tree.Export]) -> None:
        if self.in_headers:
            return
        parts = [node if isinstance(node, tree.Hook) else (self._export(node), node.at) for node in nodes]
        code = compile_python(self.linker.program, assemble(parts), "exec")
        self.sections.actions.line(f"run.host.load({self.linker.constant(code)})", nodes[0].at)

    def _export(self, node: tree.Export) -> str:
        """The Python code that stands for an exported statement."""
        statement = node.statement
        if isinstance(
            statement, tree.HostStatement
        ):  # written in place, so that it can set a function's locals
            if statement.value is None:
                return statement.code
            routine = f"lambda: {self.bridged_value(statement.value)}"
        else:
            routine = self.routine("exported", tree.Block(node.at, [statement]))
        call = f"{EXPORT}({(key := self.linker.fresh('export'))!r})"
        self.sections.definitions.line(f"run.host.exports[{key!r}] = {routine}", node.at)
        return assignment(statement.code, call) if isinstance(statement, tree.HostStatement) else call


_RULES: dict[type, _Rule] = {
    tree.Variables: _Rule(FileCompiler.variables, "a variable", _ANYWHERE),
    tree.Enumeration: _Rule(FileCompiler.enumeration, "a type", _ANYWHERE),
    tree.Structure: _Rule(FileCompiler.structure, "a type", _ANYWHERE),
    tree.Synonym: _Rule(FileCompiler.synonym, "a type", _ANYWHERE),
    tree.Function: _Rule(FileCompiler.function, "a function", _ANYWHERE),
    tree.Monitor: _Rule(FileCompiler.monitor, "a monitor", _ANYWHERE, is_only_code=True),
    tree.Constraint: _Rule(FileCompiler.constraint, "a constraint", _ANYWHERE, is_only_code=True),
    tree.Hook: _Rule(FileCompiler._hooks, "a hook block"),
    tree.Export: _Rule(FileCompiler._hooks, "an exported statement"),
    tree.Headers: _Rule(FileCompiler._headers, "a headers block"),
    tree.Toolkit: _Rule(FileCompiler._toolkit, "issuing a toolkit"),
    tree.Event: _Rule(FileCompiler.event, "an event class"),
    tree.Shared: _Rule(FileCompiler._shared, "a shared type"),
    tree.Channel: _Rule(FileCompiler._channel, "a channel"),
    tree.LexicalClass: _Rule(FileCompiler.lexical_class, "a lexical class"),
    tree.VirtualClass: _Rule(FileCompiler.virtual_class, "a virtual class"),
    tree.Instantiation: _Rule(FileCompiler.instantiation, "an instantiation"),
    tree.Agent: _Rule(FileCompiler.agent, "an agent class", "file agent"),
    tree.Qualifier: _Rule(FileCompiler.qualifier, "a qualifier", "agent lexical virtual"),
    tree.MethodIssue: _Rule(FileCompiler.method_issue, "issuing a method", "lexical virtual"),
    tree.MethodBody: _Rule(FileCompiler.method_body, "a method's body", "agent lexical virtual scheme", True),
    tree.EventHandler: _Rule(FileCompiler.event_handler, "an event handler", "agent lexical", True),
    tree.Instance: _Rule(FileCompiler.instance, "an object", "agent", is_only_code=True),
}


def compile_program(path: Path, include_dirs: Sequence[Path]) -> Program:
    """Raises SourceError with every syntax error, or if there is none, with every scope and type error."""
    problems: list[Problem] = []
    linker = Linker(Program(path), problems)
    with room_for(_FRAMES):
        try:
            with suppress(Hopeless):
                units = parse_program(path, include_dirs, problems)
                if not problems:
                    _check(units, linker)
            if problems:
                raise SourceError.of(problems)
            return _finish(linker)
        except RecursionError:
            raise SourceError(
                "an expression is nested too deeply", Location(str(path)), "Split it."
            ) from None


def _check(units: list[Unit], linker: Linker) -> None:
    for unit in units:
        FileCompiler(linker).declarations(unit.declarations)
    linker.link()
    files = list(dict.fromkeys(problem.location and problem.location.file for problem in linker.problems))
    linker.problems.sort(
        key=lambda each: (files.index(each.location.file), each.location[1:3]) if each.location else ()
    )


def _finish(linker: Linker) -> Program:
    program, lines = linker.program, list(linker.output.lines(linker.marked))
    text = "\n".join(line for line, _ in lines)
    locations = program.lines[GENERATED] = [at.location for _, at in lines]
    try:
        with warnings.catch_warnings(action="ignore"):
            program.code = compile(text, GENERATED, "exec", dont_inherit=True)
    except (SyntaxError, MemoryError) as error:
        line = getattr(error, "lineno", None)
        location = locations[line - 1] if line else Location(str(program.path))
        raise SourceError("this is nested too deeply", location, "Move part of it into a function.") from None
    hooks = [location.text for location in program.lines[HOOKS]]
    program.fingerprint = sha256("\n".join([text, *hooks]).encode(errors="replace")).hexdigest()[:16]
    return program
