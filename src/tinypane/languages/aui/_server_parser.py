"""Parses the server's part of an AUI file, where braces hold Python."""

from __future__ import annotations

import re

from tinypane.asm import Excerpt
from tinypane.asm.parts import SPACE, is_reserved
from tinypane.languages.aui._syntax import ANY_PAGE, UNDEFINED_PAGE, ServerPart, Transition
from tinypane.source import Source, SourceError, suggestion

_TOKEN = re.compile(rf"(?:{SPACE}#[^\n]*)*+{SPACE}(%%|\w+|.|\Z)", re.DOTALL)
_LANGUAGE = re.compile(rf"{SPACE}([\w+#]*)", re.DOTALL)
# A string that is never closed ends with its line or the file, and Python then complains of it.
_PYTHON = re.compile(
    r"""[{}]|#[^\n]*|('{3}|"{3})(?:\\.|(?!\1).)*+\1?|(['"])(?:\\.|(?!\2)[^\n])*+\2?""", re.DOTALL
)


def parse_server_part(source: Source, start: int, pages: list[str]) -> ServerPart:
    language = _LANGUAGE.match(source.text, start)
    assert language  # it matches the empty text
    if language[1] != "Python":
        message = (
            f"server code in {language[1][:40]} is not supported" if language[1] else "expected 'Python'"
        )
        hint = "Write `%% Python` here, and the actions in Python."
        raise SourceError(message, source.at(language.start(1)), hint)
    return _ServerParser(source, language.end(), pages).parse()


class _ServerParser:
    def __init__(self, source: Source, offset: int, pages: list[str]) -> None:
        self._source = source
        self._pages = frozenset(pages)
        self._advance_from(offset)

    def _advance_from(self, offset: int) -> None:
        match = _TOKEN.match(self._source.text, offset)
        assert match  # it matches the end too
        self._token, self._start, self._end = match[1], match.start(1), match.end()

    def _take(self) -> str:
        token = self._token
        self._advance_from(self._end)
        return token

    def _unexpected(self, expected: str, hint: str = "") -> SourceError:
        found = repr(self._token[:40]) if self._token else "the end"
        return SourceError(f"expected {expected}, found {found}", self._source.at(self._start), hint)

    def parse(self) -> ServerPart:
        commands: dict[str, Excerpt] = {}
        while self._token != "%%":
            if not (self._token.isidentifier() and self._token.isascii()):
                raise self._unexpected(
                    "a command's name or '%%'", "Transitions follow the commands and a %%."
                )
            if self._token in commands:
                raise SourceError(f"command {self._token!r} is defined twice", self._source.at(self._start))
            if is_reserved(self._token):
                message = (
                    f"{self._token!r} is a word of the assembler's, so no handler could send this command"
                )
                raise SourceError(message, self._source.at(self._start), f"Call it {self._token}Command.")
            name = self._take()
            commands[name] = self._action()
        self._take()

        transitions: list[Transition] = []
        while self._token not in ("%%", "") or not transitions:
            now, requested = None, self._page()
            if self._token == ",":
                self._take()
                now, requested = requested, self._page()
            transitions.append(Transition(now, requested, self._action()))
        shared_code = Excerpt(self._source, self._end, len(self._source.text)) if self._token else None
        return ServerPart(commands, transitions, shared_code)

    def _page(self) -> str:
        if self._token not in self._pages and self._token not in (ANY_PAGE, UNDEFINED_PAGE):
            if self._token.isidentifier():
                hint = suggestion(self._token, self._pages)
                raise SourceError(f"unknown page {self._token[:80]!r}", self._source.at(self._start), hint)
            raise self._unexpected(
                "a page's name, '*' or '^'", "The transition that allows all is `*, *: { }`."
            )
        return self._take()

    def _action(self) -> Excerpt:
        if self._token != ":":
            raise self._unexpected("':'")
        self._take()
        if self._token != "{":
            raise self._unexpected("'{'")
        start, depth = self._end, 1
        for match in _PYTHON.finditer(self._source.text, start):
            depth += (match[0] == "{") - (match[0] == "}")
            if not depth:
                self._advance_from(match.end())
                return Excerpt(self._source, start, match.start())
        hint = "A '}' in a Python string or comment does not close it."
        raise SourceError("this '{' is never closed", self._source.at(self._start), hint)
