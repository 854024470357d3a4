"""Compiles and runs the Python in an AUI file."""

from __future__ import annotations

import ast
import builtins
import re
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from types import CodeType
from typing import Any

from tinypane.asm import Excerpt
from tinypane.languages.aui._syntax import ANY_PAGE, NO_PAGE, UNDEFINED_PAGE, Description, Value
from tinypane.languages.aui._variables import Variables
from tinypane.source import USER_FAULTS, Problem, SourceError, blame, suggestion
from tinypane.ui.parts import call

_PAGE_PREFIX = "_svcInst_"
_FUNCTIONS = (
    "svcVarInt_get",
    "svcVarInt_set",
    "svcVarStr_get",
    "svcVarStr_set",
    "svcVar_reset",
    "svcVar_save",
)
# An action's statements replace the `pass`. It may leave by `return`, and pageNext still counts.
_ACTION = """def action(pageNow, pageReq, pageNext, _outcome):
    try: pass
    finally: _outcome.append(pageNext)"""
_IS_GENERATOR = 0x20 | 0x200  # inspect.CO_GENERATOR and CO_ASYNC_GENERATOR

_variables: ContextVar[Variables] = ContextVar("variables")


class Actions:
    """Making one runs the file's shared code."""

    def __init__(self, description: Description) -> None:
        server = description.server
        self._description = description
        self._page_numbers = {page.name: number for number, page in enumerate(description.pages)}
        self._parsed: list[tuple[Excerpt, list[ast.stmt]]] = []
        self._globals: dict[str, Any] = {
            # So that svcVarStr_get(name) means what svcVarStr_get("name") does.
            **{name: name for name in description.variables if not hasattr(builtins, name)},
            **{name: _forwarder(name) for name in _FUNCTIONS},
            **{_PAGE_PREFIX + name: number for name, number in self._page_numbers.items()},
            **{
                f"{_PAGE_PREFIX}pageNoNull": NO_PAGE,
                "__name__": "__aui__",
                "__file__": description.location.file,
            },
        }
        self._commands = [self._function(code) for code in server.commands.values()]
        self._transitions = [self._function(transition.code) for transition in server.transitions]
        if server.shared_code:
            shared = _compile(self._statements(server.shared_code), server.shared_code)
            try:
                exec(shared, self._globals)
            except USER_FAULTS as error:
                raise blame(error) from None

    async def run(self, variables: Variables, command: int | None, now: int, requested: int) -> int:
        """Run the command and then the first transition that matches; the page to show, or NO_PAGE."""
        actions = [] if command is None else [self._commands[command]]
        for transition, action in zip(self._description.server.transitions, self._transitions, strict=True):
            if self._matches(transition.now, now) and self._matches(transition.requested, requested):
                actions.append(action)
                break
        outcome: list[Any] = [requested]
        token = _variables.set(variables)
        try:
            for action in filter(None, actions):
                await call(action, now, requested, outcome[-1], outcome)
                if not isinstance(outcome[-1], int):
                    location = self._description.tokens.sources[0].at_line(action.__code__.co_firstlineno)
                    hint = f"The number of page p is {_PAGE_PREFIX}p."
                    raise SourceError(
                        f"pageNext is a number, not {type(outcome[-1]).__name__}", location, hint
                    )
        finally:
            _variables.reset(token)
        return int(outcome[-1]) if 0 <= outcome[-1] < len(self._page_numbers) else NO_PAGE

    def _matches(self, pattern: str | None, page: int) -> bool:
        if pattern == UNDEFINED_PAGE:
            return not 0 <= page < len(self._page_numbers)
        return pattern == ANY_PAGE or page == (self._page_numbers[pattern] if pattern else NO_PAGE)

    def _statements(self, code: Excerpt) -> list[ast.stmt]:
        self._parsed.append((code, _parse(code)))
        return self._parsed[-1][1]

    def _function(self, code: Excerpt) -> Callable[..., Any] | None:
        """None if it would do nothing, which saves a request the trip to a thread."""
        statements = self._statements(code)
        if all(isinstance(statement, ast.Pass) for statement in statements):
            return None
        try:
            compiled = _compile(_as_function(_ACTION, statements), code)
        except SourceError:
            compiled = _compile(_as_function(f"async {_ACTION}", statements), code)  # it may use await
        made: dict[str, Callable[..., Any]] = {}
        exec(compiled, self._globals, made)
        if made["action"].__code__.co_flags & _IS_GENERATOR:
            raise SourceError("an action cannot yield", code.source.at_line(statements[0].lineno))
        return made["action"]

    def problems(self) -> Iterator[Problem]:
        """Names of pages and variables that will fail when their line runs."""
        variables = Variables(self._description.variables, self._description.variables)
        for code, statements in self._parsed:
            for node in ast.walk(ast.Module(statements, [])):
                match node:
                    case ast.Name(name, ast.Load()) if name.startswith((_PAGE_PREFIX, "svcVar")):
                        if name not in self._globals:
                            location = code.source.at_line(node.lineno, node.col_offset + 1)
                            yield Problem(f"unknown name {name!r}", location, suggestion(name, self._globals))
                    case ast.Call(ast.Name(function), [ast.Constant(str(name)), *_]) if (
                        function in _FUNCTIONS[:4]
                    ):
                        try:
                            variables.value(name, int if "Int" in function else str)
                        except (NameError, TypeError) as error:
                            yield Problem(str(error), code.source.at_line(node.lineno, node.col_offset + 1))


def _forwarder(name: str) -> Callable[..., Value | None]:
    def forward(*arguments: Any) -> Value | None:
        variables = _variables.get(None)
        if variables is None:
            raise RuntimeError(f"{name} works only while an action runs")
        result: Value | None = getattr(variables, name)(*arguments)
        return result

    return forward


def _as_function(template: str, statements: list[ast.stmt]) -> list[ast.stmt]:
    module = ast.parse(template)
    for node in ast.walk(module):
        ast.copy_location(node, statements[0])
    next(node for node in ast.walk(module) if isinstance(node, ast.Try)).body = statements
    return module.body


def _parse(code: Excerpt) -> list[ast.stmt]:
    """The statements, with the lines and columns that they have in the AUI file."""
    start = code.source.at(code.start)
    first, newline, rest = code.source.text[code.start : code.end].partition("\n")
    opening = first.lstrip()
    own_column = start.column - 1 + len(first) - len(opening)
    # A statement beside the brace may line up with those below it, or head them, or neither.
    margins = re.findall(r"(?m)^([ \t]*)[^\s#]", rest)
    is_bare = opening[:1] in ("", "#")
    indents = margins[:1] or [""] if is_bare else [" " * own_column, min(margins, key=len, default=""), ""]
    errors = []
    for indent in indents:
        # Indented code parses as the body of an `if`, which leaves its strings and columns alone.
        text = f"{'if 1:' if indent else ''}\n{indent}{opening}{newline}{rest}"
        try:
            module = ast.parse(text)
        except SyntaxError as error:
            line = error.lineno or 2
            errors.append((line, (error.offset or 1) + (own_column - len(indent)) * (line == 2), error.msg))
        except (RecursionError, MemoryError, ValueError):
            raise SourceError("Python cannot read this code: it is too deep, or is no text", start) from None
        else:
            statements = ast.increment_lineno(module, start.line - 2).body
            head = statements[0] if indent else None
            return head.body + statements[1:] if isinstance(head, ast.If) else statements
    line, column, message = max(errors, key=lambda error: error[0])
    message = re.sub(r"(?<=line )\d+", lambda number: str(int(number[0]) + start.line - 2), message)
    raise SourceError(message, code.source.at_line(line + start.line - 2, column))


def _compile(statements: list[ast.stmt], code: Excerpt) -> CodeType:
    try:
        return compile(ast.Module(statements, []), code.source.name, "exec", dont_inherit=True)
    except SyntaxError as error:
        raise SourceError(error.msg, code.source.at_line(error.lineno or 0, error.offset or 0)) from None
    except RecursionError:
        raise SourceError("this code is too deep for Python", code.source.at(code.start)) from None
