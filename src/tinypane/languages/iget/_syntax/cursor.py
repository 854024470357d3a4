"""Moving through the tokens, and finding a footing again after a syntax error.

The grammar is parsed by recursive descent, because square brackets are blocks, indices and initialisers
alike, because `a * b;` depends on what `a` is, and so that one run can report several errors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from tinypane.languages.iget._syntax.tokens import KEYWORDS, Token
from tinypane.source import Problem, SourceError

T = TypeVar("T")

# Blocks, brackets and classes inside one another. Python, which we compile to, has limits of its own.
MAX_NESTING = 64
# More errors than this are seldom news.
MAX_PROBLEMS = 50

_AFTER_AN_INDEX = ("=", ",", ")", ".", "[", "+", "-", "==", ":", ":=", "->", "else")


class Hopeless(Exception):
    """There is no use in going on."""


def note(problems: list[Problem], error: SourceError) -> None:
    problems += [problem for problem in error.problems if problem not in problems]
    if len(problems) >= MAX_PROBLEMS:
        raise Hopeless


class Cursor:
    def __init__(self, tokens: list[Token], problems: list[Problem]) -> None:
        last = tokens[-1]
        self.tokens = [*tokens, Token("", last.source, last.lineno, last.column + len(last.value))]
        self.problems = problems
        self.position = 0
        self.depth = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def sees(self, *values: str) -> bool:
        """Whether the next tokens are these, where NAME stands for any name."""
        for ahead, value in enumerate(values):
            token = self.peek(ahead)
            if not (token.is_name if value == "NAME" else token.value == value):
                return False
        return True

    def take(self) -> Token:
        token = self.peek()
        self.position += bool(token.value)
        return token

    def accept(self, *choices: str) -> Token | None:
        return self.take() if self.peek().value in choices else None

    def expect(self, value: str, hint: str = "") -> Token:
        if self.peek().value != value:
            raise self.unexpected(repr(value), hint)
        return self.take()

    def name(self, what: str = "a name") -> Token:
        if not self.peek().is_name:
            word = self.peek().value
            raise self.unexpected(what, f"{word!r} is a keyword." if word in KEYWORDS else "")
        return self.take()

    def end_statement(self) -> None:
        if self.accept(";"):
            return
        last = self.tokens[self.position - 1]
        if self.peek().lineno == last.lineno and not self.sees("]"):
            raise self.unexpected("';'")
        after = Token("", last.source, last.lineno, last.column + len(last.value))
        note(self.problems, after.error("expected ';' here"))

    def unexpected(self, wanted: str, hint: str = "") -> SourceError:
        token = self.peek()
        if token.value.startswith("_c++"):
            hint = 'Write the hook in Python: _python[ ... ]_python, or _python "statement";'
            return token.error("_c++ hooks are not supported: the host language here is Python", hint)
        if token.value.startswith("_python["):
            return token.error(
                "a hook block is allowed only at file scope", 'Here, write _python "statement";'
            )
        if token.value.startswith("_") and token.value != "_python":
            hint = "A name starts with a letter."
        found = repr(token.value[:40]) if token.value else "the end of the file"
        return token.error(f"expected {wanted}, but found {found}", hint)

    def separated(self, parse: Callable[[], T]) -> list[T]:
        items = [parse()]
        while self.accept(","):
            items.append(parse())
        return items

    def parenthesised(self, parse: Callable[[], T]) -> T:
        self.expect("(")
        inner = parse()
        self.expect(")")
        return inner

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self.depth >= MAX_NESTING:
            note(self.problems, self.peek().error(f"this is nested more than {MAX_NESTING} deep"))
            raise Hopeless
        self.depth += 1
        try:
            yield
        finally:
            self.depth -= 1

    def until(self, ends: tuple[str, ...], parse: Callable[[], T]) -> list[T]:
        """Parse items up to one of the ends. A faulty one is reported and skipped."""
        items = []
        while self.peek().value not in (*ends, ""):
            start = self.position
            try:
                if not self.accept(";"):
                    items.append(parse())
            except SourceError as error:
                note(self.problems, error)
                self._skip_item(start)
        return items

    def _skip_item(self, start: int) -> None:
        """Go past the first `;` or closing bracket after the fault that is not inside the item's brackets."""
        fault, self.position, brackets = self.position, start, 0
        semicolons_in_head = 2 if self.sees("for") else 0
        while (value := self.peek().value) and (brackets or value != "]" or self.position == start):
            self.position += 1
            brackets += (value == "[") - (value == "]")
            if value == ";" and semicolons_in_head:
                semicolons_in_head -= 1
            elif brackets <= 0 and self.position > fault:
                ends_block = value == "]" and self.peek().value not in _AFTER_AN_INDEX
                if ends_block or value == ";" or value.endswith(("]_c++", "]_python")):
                    return
        if not value:
            raise Hopeless
