"""DEFINE and COPY: from the tokens of files to the tokens of a program."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tinypane.languages.tbol._search import find_file, read_program_text
from tinypane.languages.tbol._system import SYSTEM_FILES
from tinypane.languages.tbol._tokens import Mistake, Report, Token, tokenize
from tinypane.languages.tbol._verbs import SIGNATURES
from tinypane.source import Source, SourceError

# Some 60,000 statements. It also stops definitions and copies that double at every level.
MAX_TOKENS = 400_000
MAX_NESTING = 200  # of definitions in definitions, and of copies in copies

_RELATIONS = {"=", "<>", "<", ">", "<=", ">=", "=>", "=<"}
_BEFORE_OPERAND = {",", "(", ":", "IF", "WHILE", *_RELATIONS, *SIGNATURES}
_AFTER_OPERAND = {",", ")", ";", "THEN", "AND", "OR", *_RELATIONS}
_BEFORE_STATEMENT = {";", "THEN", "ELSE", "DO", ":"}
_VARIABLES = re.compile(r"\s*[&#][0-9]+\s*(,\s*[&#][0-9]+\s*)*")


class Definition(NamedTuple):
    pattern: tuple[str, ...]
    replacement: list[Token]


class Leave(NamedTuple):
    """Follows the tokens of a definition or a copied file, and takes it off its list."""

    open_ones: list[str]


class Expander:
    def __init__(self, folders: Sequence[Path], report: Report, is_prodigy: bool) -> None:
        self.folders = folders
        self.has_system_names = False
        self.files: list[str] = []  # all that were read
        self._report = report
        self._is_prodigy = is_prodigy
        self._definitions: dict[str, dict[tuple[str, ...], Definition]] = {}  # by their first word
        self._mentioned: set[str] = set()  # in any replacement
        self._open_definitions: list[str] = []
        self._open_files: list[str] = []
        self._pending: list[Token | Leave] = []  # the next is last
        self._result: list[Token] = []
        self._count = 0

    def expand(self, source: Source) -> list[Token]:
        """The tokens of a file, under the definitions of those before it."""
        self._result = []
        self._enter_file(source)
        while token := self._next():
            try:
                if token.word == "DEFINE":
                    self._define(token, self._directive(token))
                elif token.word == "COPY":
                    self._copy(token, self._directive(token))
                elif not (token.word in self._definitions and self._replace(token)):
                    self._result.append(token)
            except Mistake as mistake:
                self._report.note(mistake)
        return [*self._result, Token("end", "", source, len(source.text.rstrip()))]

    def _next(self) -> Token | None:
        while self._pending:
            token = self._pending.pop()
            if isinstance(token, Token):
                return token
            token.open_ones.pop()
        return None

    def _upcoming(self, count: int) -> tuple[str, ...]:
        words: list[str] = []
        for token in reversed(self._pending):
            if len(words) == count:
                break
            if isinstance(token, Token):
                words.append(token.word)
        return tuple(words)

    def _insert(self, tokens: list[Token], name: str, open_ones: list[str]) -> None:
        self._count += len(tokens)
        if self._count > MAX_TOKENS:
            self._report.add(tokens[-1], f"the program grows beyond the limit of {MAX_TOKENS:,} words here")
            self._report.raise_any()
        open_ones.append(name)
        self._pending += [Leave(open_ones), *reversed(tokens)]

    def _enter_file(self, source: Source) -> None:
        self.files.append(source.name)
        tokens = [token for token, _ in zip(tokenize(source), range(MAX_TOKENS + 1), strict=False)]
        self._insert(tokens, os.path.realpath(source.name), self._open_files)

    def _directive(self, keyword: Token) -> list[Token]:
        """Its operands, as they are written."""
        tokens: list[Token] = []
        while self._pending and isinstance(token := self._pending[-1], Token):
            if token.word in ("DEFINE", "COPY", "PROC"):
                break
            self._pending.pop()
            if token.word == ";":
                return tokens
            tokens.append(token)
        raise Mistake(keyword, f"this {keyword} has no semicolon at its end")

    def _define(self, keyword: Token, operands: list[Token]) -> None:
        if len(operands) < 3 or operands[1].word != ",":
            raise Mistake(keyword, "DEFINE takes a name and its replacement", "Write DEFINE LIMIT, 5;")
        first, replacement = operands[0], operands[2:]
        pattern = tuple(token.word for token in (_unquoted(first) if first.kind == "text" else [first]))
        if not pattern:
            raise Mistake(first, "there is nothing here to replace")
        self._mentioned.update(token.word for token in replacement)
        if len(pattern) == 1 and pattern[0] in self._mentioned:
            self._refuse_cycle(first, pattern[0], replacement)
        self._definitions.setdefault(pattern[0], {})[pattern] = Definition(pattern, replacement)

    def _refuse_cycle(self, place: Token, name: str, replacement: list[Token]) -> None:
        paths = [([name], replacement)]
        seen: set[str] = set()
        while paths:
            path, tokens = paths.pop()
            for word in {token.word for token in tokens} - seen:
                seen.add(word)
                if word == name:
                    raise _cycle(place, "DEFINE", [*path, name])
                if len(path) < MAX_NESTING and (found := self._definitions.get(word, {}).get((word,))):
                    paths.append(([*path, word], found.replacement))

    def _replace(self, token: Token) -> bool:
        candidates = reversed(self._definitions[token.word].values())
        found = next(
            (each for each in candidates if self._upcoming(len(each.pattern) - 1) == each.pattern[1:]), None
        )
        if not found:
            return False
        pattern, replacement = found
        for _ in pattern[1:]:
            self._next()
        name = " ".join(pattern)
        _check_nesting(token, "DEFINE", name, self._open_definitions)
        if [part.kind for part in replacement] == ["text"] and not self._wants_literal(replacement[0]):
            replacement = _unquoted(replacement[0])
        here = [Token(part.kind, part.word, token.source, token.offset) for part in replacement]
        self._insert(here, name, self._open_definitions)
        return True

    def _wants_literal(self, text: Token) -> bool:
        """Quotes may only hold a replacement's words together. The place of its use tells."""
        if self._is_prodigy and text.literal:
            return True
        if _VARIABLES.fullmatch(text.literal):
            return False
        earlier, before = ["", "", *(token.word for token in self._result[-2:])][-2:]
        after = "".join(self._upcoming(1))
        if before in _BEFORE_STATEMENT or [token.word for token in self._result[-3:-2]] == ["PROC"]:
            return False
        if before in ("IF", "WHILE") or (before in ("AND", "OR") and earlier not in _BEFORE_STATEMENT):
            return after in _RELATIONS or after == ","
        return (before in _BEFORE_OPERAND or earlier in _BEFORE_STATEMENT or earlier == "=") and (
            after in _AFTER_OPERAND
        )

    def _copy(self, keyword: Token, operands: list[Token]) -> None:
        name = "".join(token.literal for token in operands)
        if not name or "\0" in name:
            raise Mistake(keyword, "COPY takes the name of a file", "Write COPY 'NAMES.DEF';")
        path = find_file(name, [Path(keyword.source.name).parent, *self.folders])
        if name.upper() in SYSTEM_FILES:
            self.has_system_names = True
        elif not path:
            hint = "Put it beside the program or in TBOLLIB, or name its folder with -I."
            raise Mistake(operands[0], f"there is no file {name!r} to copy", hint)
        if path:
            _check_nesting(keyword, "COPY", os.path.realpath(path), self._open_files)
            try:
                source = read_program_text(path)
            except SourceError as error:
                raise Mistake(operands[0], f"{path}: {error.problems[0].message}") from None
            self._enter_file(source)


def _unquoted(text: Token) -> list[Token]:
    return list(tokenize(Source("", text.literal)))


def _check_nesting(place: Token, directive: str, name: str, open_ones: list[str]) -> None:
    if name in open_ones:
        raise _cycle(place, directive, [*open_ones[open_ones.index(name) :], name])
    if len(open_ones) >= MAX_NESTING:
        raise Mistake(place, f"{directive} is nested more than {MAX_NESTING} deep")


def _cycle(place: Token, directive: str, names: list[str]) -> Mistake:
    return Mistake(place, f"{directive} runs in a cycle: {' -> '.join(map(os.path.basename, names))}")
