"""The C preprocessor. pcpp does the work on our own tokens, so that each keeps its line and column."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pcpp import Preprocessor

from tinypane.languages.iget._syntax.tokens import Origin, Token, scan
from tinypane.source import Source, SourceError, read_source

# Headers nest a few deep; a file that includes itself reaches this at once.
MAX_INCLUDE_DEPTH = 40
# Macros in macros, and macro calls in arguments.
MAX_MACRO_DEPTH = 100
# About 25,000 lines. It stops macros and includes that double at each level within seconds.
MAX_TOKENS = 500_000


def find_file(name: str, folders: Sequence[Path]) -> Path | None:
    paths = (Path(os.path.normpath(folder / name)) for folder in folders)
    return next((path for path in paths if os.path.isfile(path)), None)


def preprocess(source: Source, folders: Sequence[Path]) -> tuple[list[Token], list[Path]]:
    """The tokens without white space, and the files that were included."""
    tokens = list(_limited(source))
    included: list[Path] = []
    if any(token.value == "#" for token in tokens):
        expander = _Expander(folders)
        tokens, included = expander.run(source), expander.included
    return [token for token in tokens if not token.value.isspace()], included


def _limited(source: Source, already: int = 0) -> Iterator[Token]:
    for count, token in enumerate(scan(source), already):
        if count > MAX_TOKENS:
            raise _too_long(token)
        yield token


def _too_long(token: Token) -> SourceError:
    return token.error(f"with its includes and macros, the file passes the limit of {MAX_TOKENS:,} tokens")


class _Expander(Preprocessor):  # type: ignore[misc]
    def __init__(self, folders: Sequence[Path]) -> None:
        super().__init__()
        self.rewrite_paths: list[Any] = []
        self.auto_pragma_once_enabled = False
        self.folders = folders
        self.included: list[Path] = []
        self._reading: list[Source] = []
        self._latest: Token  # on the line being read
        self._types = {" ": self.t_SPACE, "\n": self.t_NEWLINE}
        self._count = 0
        self._macro_depth = 0

    def run(self, source: Source) -> list[Token]:
        try:
            return [self._placed(token) for token in self._read(source)]
        except (IndexError, AttributeError, AssertionError, TypeError, ValueError):
            # pcpp takes it for granted that a directive has the parts that it needs.
            raise self._latest.error("this preprocessor directive is malformed") from None

    def _read(self, source: Source) -> Iterator[Any]:
        self._reading.append(source)
        yield from self.parsegen("", source.name, os.path.abspath(source.name).replace("\\", "/"))
        self._reading.pop()

    @staticmethod
    def _placed(token: Any) -> Token:
        """What a macro gave is blamed on the macro's name."""
        if not getattr(token, "expanded_from", None):
            return token  # type: ignore[no-any-return]
        line = token.source.source.at_line(token.lineno).text
        return Token(token.value, token.source, token.lineno, line.find(token.expanded_from[-1]) + 1)

    def _type_of(self, text: str) -> str:
        if text[0].isalpha() or text[0] == "_":
            return str(self.t_ID)
        if text not in self._types:
            self._types[text] = self.tokenize(text)[0].type
        return str(self._types[text])

    def group_lines(self, text: str, name: str) -> Iterator[list[Token]]:
        line: list[Token] = []
        for token in _limited(self._reading[-1], self._count):
            self._count += 1
            token.type = self._type_of(token.value)
            line.append(token)
            if token.value == "\n":
                self._latest = line[0]
                yield line
                line = []
        if line:
            self._latest = line[0]
            yield line

    def expand_macros(self, tokens: list[Any], expanding_from: Sequence[str] = ()) -> Any:
        if not self._macro_depth:
            return self._expand(tokens, expanding_from)
        self._count += len(tokens) + 1
        use = Token("", self._latest.source, min(self.linemacro, self._latest.lineno) or 1, 0)
        if self._count > MAX_TOKENS:
            raise _too_long(use)
        if self._macro_depth > MAX_MACRO_DEPTH:
            raise use.error(f"macros are nested more than {MAX_MACRO_DEPTH} deep")
        return self._expand(tokens, expanding_from)

    def _expand(self, tokens: list[Any], expanding_from: Sequence[str]) -> Any:
        self._macro_depth += 1
        try:
            return super().expand_macros(tokens, list(expanding_from))
        finally:
            self._macro_depth -= 1

    def include(self, tokens: list[Token], line: list[Token]) -> Iterator[Any]:
        spelt = "".join(token.value for token in tokens)
        at = tokens[0] if tokens else line[0]
        if len(spelt) < 3 or spelt[0] + spelt[-1] not in ('""', "<>"):
            raise at.error('#include needs a file name, as in #include "file.gdd"')
        path = find_file(spelt[1:-1], [Path(self._reading[-1].name).parent, *self.folders])
        if path is None:
            hint = "It is sought beside this file and in the include folders."
            raise at.error(f"cannot find {spelt} to include", hint)
        if len(self._reading) > MAX_INCLUDE_DEPTH:
            hint = "If a file includes itself, guard it with #ifndef."
            raise at.error(f"includes are nested more than {MAX_INCLUDE_DEPTH} deep", hint)
        if os.path.abspath(path).replace("\\", "/") not in self.include_once:
            self.included.append(path)
            self._count += 100  # opening a file costs about as much as so many tokens
            yield from self._read(read_source(path))

    def on_error(self, origin: object, line: int, message: str) -> None:
        location = origin.locate(line) if isinstance(origin, Origin) else self._latest.location
        if message.startswith("Could not evaluate"):
            message = "cannot evaluate this condition"
        raise SourceError(message[0].lower() + message[1:].strip(), location)

    def on_directive_unknown(self, directive: Token, arguments: list[Token], *rest: object) -> bool:
        if directive.value == "error":
            raise directive.error("#error " + "".join(token.value for token in arguments))
        if directive.value not in ("pragma", "warning"):
            raise directive.error(f"#{directive.value} is not a preprocessor directive")
        return True
