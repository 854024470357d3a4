"""Joins sources into one stream of tokens, following `.include` and `.if`."""

from __future__ import annotations

import os
from bisect import bisect_left
from collections.abc import Mapping, Sequence

from tinypane.asm import _syntax as syntax
from tinypane.asm._evaluator import Evaluator
from tinypane.asm._expressions import MAX_NESTING, ExpressionParser
from tinypane.asm._tokens import END, Excerpt, PrivateName, Tokens
from tinypane.asm._words import DEFAULT_CONSTANTS, KEYWORDS, code_named
from tinypane.source import MAX_SOURCE_BYTES, Source, SourceError, read_source
from tinypane.wire.profile import Mode

# With the limit on their total size, this stops files that include each other ever more often.
MAX_INCLUDES = 1000

_DIRECTIVES = frozenset((".if", ".else", ".endif", ".include", "#include"))


class Preprocessor:
    def __init__(self, constants: Mapping[str, int | str], mode: Mode) -> None:
        self._constants = constants
        self._mode = mode
        self._output = Tokens()
        self._include_count = 0
        self._included_characters = 0

    def run(self, parts: Sequence[Source | Excerpt]) -> Tokens:
        for part in parts:
            tokens = Tokens.scan(part)
            first = len(self._output.texts)
            self._add(tokens, [tokens.sources[0].name])
            if isinstance(part, Excerpt) and part.shared is not None:
                texts = self._output.texts[first:]
                self._output.texts[first:] = [_in_private(text, part.shared) for text in texts]
        self._output.extend(tokens, -1, len(tokens.texts))
        return self._output

    def _add(self, tokens: Tokens, open_files: list[str]) -> None:
        conditions: list[
            tuple[int, bool]
        ] = []  # of each open branch: its place, and is the text around it kept
        is_kept, start = True, 0
        for place in [place for place, text in enumerate(tokens.texts) if text in _DIRECTIVES]:
            if place < start:
                continue  # in the condition of a skipped .if
            if is_kept:
                self._output.extend(tokens, start, place)
            directive, start = tokens.texts[place], place + 1
            if directive == ".if":
                conditions.append((place, is_kept))
                if is_kept:
                    is_kept, start = self._condition(tokens, place)
            elif directive in (".else", ".endif"):
                if not conditions or tokens.texts[conditions[-1][0]] == directive:
                    raise tokens.error(place, f"this {directive} belongs to no .if")
                is_around_kept = conditions.pop()[1]
                if directive == ".else":
                    conditions.append((place, is_around_kept))
                is_kept = is_around_kept and (directive == ".endif" or not is_kept)
            elif is_kept:
                self._include(tokens, start, open_files)
                start += 1
        if conditions:
            raise tokens.error(conditions[-1][0], f"this {tokens.texts[conditions[-1][0]]} has no .endif")
        self._output.extend(tokens, start, -1)

    def _condition(self, tokens: Tokens, place: int) -> tuple[bool, int]:
        """Whether it holds, and the place of the first token on the next line."""
        location = tokens.locate(place)
        line_end = tokens.offsets[place] - location.column + 1 + len(location.text)
        end = bisect_left(tokens.offsets, line_end, place, len(tokens.texts) - 1)
        line = Tokens()
        line.extend(tokens, place + 1, end + 1)
        line.texts[-1], line.offsets[-1] = END, min(line_end, line.offsets[-1])
        parser = ExpressionParser(line)
        condition = parser.expression()
        if line.texts[parser.place] != END:
            raise line.unexpected(parser.place, "the end of the line")
        return Evaluator(line, syntax.Tree(self._mode), self._constants).known_number(condition) != 0, end

    def _include(self, tokens: Tokens, place: int, open_files: list[str]) -> None:
        if not tokens.texts[place].startswith('"'):
            raise tokens.unexpected(place, "a file name in quotes")
        path = os.path.join(os.path.dirname(tokens.sources[place].name), tokens.texts[place][1:-1])
        try:
            source = read_source(path)
        except SourceError as error:
            raise tokens.error(place, f"{path}: {error.problems[0].message}") from None
        self._include_count += 1
        self._included_characters += len(source.text)
        if os.path.realpath(path) in map(os.path.realpath, open_files):
            raise tokens.error(place, f"{path} includes itself")
        if len(open_files) > MAX_NESTING:
            raise tokens.error(place, f"includes are nested more than {MAX_NESTING} deep")
        if self._include_count > MAX_INCLUDES or self._included_characters > MAX_SOURCE_BYTES:
            raise tokens.error(
                place, f"the limit is {MAX_INCLUDES:,} includes, of {MAX_SOURCE_BYTES:,} bytes in all"
            )
        self._add(Tokens.scan(source), [*open_files, os.fspath(path)])


def _in_private(text: str, shared: frozenset[str]) -> str:
    if not text.isidentifier() or text in shared or text in KEYWORDS or text in DEFAULT_CONSTANTS:
        return text
    return PrivateName(text) if code_named(text) is None else text
