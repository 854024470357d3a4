"""Cutting a source into tokens, each of which remembers where it was written."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from tinypane.source import Location, Source, SourceError

SIMPLE_TYPES = ("int", "word", "longint", "longword", "real", "longreal", "bool", "char", "string")
BUILT_IN_TYPES = (*SIMPLE_TYPES, "sharedid", "daid", "objectid")
_OTHER_KEYWORDS = """
    agent break case channel constructor continue create default destroy destructor else enum eventhandler
    export extern false for headers if in inputevent instantiation lexical local me message method myagent
    new nil noexport of out outputevent parent private public ref release return scheme shared shcreate
    shdestroy shread shupdate struct terminate true type virtual void while
"""
KEYWORDS = frozenset([*BUILT_IN_TYPES, *_OTHER_KEYWORDS.split()])

PYTHON_OPEN, PYTHON_CLOSE = "_python[", "]_python"

_TOKEN = re.compile(
    r"""
      (?P<space>[^\S\n]+ | \\[ \t]*\n | //[^\n]*)
    | (?P<comment>/\*)
    | (?P<hook>_(?:python|c\+\+)\[)
    | (?P<mark>@[ \t]*(?:"(?P<file>[^"\n]*)" | (?P<line>[0-9]{1,9})))
    | _c\+\+
    | [0-9]+(?:\.[0-9]*)?(?:[eE][-+][0-9])?\w* | \.[0-9]+(?:[eE][-+][0-9])?\w*
    | \w+
    | "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+'
    | \[<-\] | := | :: | -> | \+\+ | -- | && | \|\| | \#\# | << | >> | [-+*/%<>=!]=
    | .
    """,
    re.VERBOSE | re.DOTALL,
)
_COMMENT_EDGE = re.compile(r"/\*|\*/")
# What a C preprocessor leaves in its output: the number, and perhaps the file, of the next line.
_LINE_DIRECTIVE = re.compile(r'[ \t]*#[ \t]*(?:line[ \t]+)?([0-9]{1,9})(?:[ \t]+"([^"\n]*)")?[^\n]*')


class Origin(NamedTuple):
    """A file, and what `@"file"` and `@line` have made of its name and its line numbers."""

    source: Source
    name: str
    line_shift: int = 0

    def locate(self, line: int, column: int = 0) -> Location:
        return self.source.at_line(line, column)._replace(file=self.name, line=line + self.line_shift)


class Token:
    """The names of its attributes are those that pcpp reads and writes."""

    def __init__(self, value: str, source: Origin, lineno: int, column: int) -> None:
        self.value = value
        self.type = ""
        self.source = source
        self.lineno = lineno
        self.column = column

    @property
    def location(self) -> Location:
        return self.source.locate(self.lineno, self.column)

    @property
    def file(self) -> str:
        return self.source.source.name

    @property
    def is_name(self) -> bool:
        return self.value[:1].isalpha() and self.value not in KEYWORDS

    def error(self, message: str, hint: str = "") -> SourceError:
        return SourceError(message, self.location, hint)


def scan(source: Source) -> Iterator[Token]:
    """A comment becomes one space, and a hook one token, so that the preprocessor sees into neither."""
    text, origin = source.text, Origin(source, source.name)
    position, line, line_start = 0, 1, 0
    while position < len(text):
        if position == line_start and (directive := _LINE_DIRECTIVE.match(text, position)):
            origin = Origin(source, directive[2] or origin.name, int(directive[1]) - line - 1)
            position = directive.end()
            continue
        match = _TOKEN.match(text, position)
        assert match
        token, end = Token(match[0], origin, line, position - line_start + 1), match.end()
        if match["comment"]:
            end = _comment_end(text, token, end)
        elif match["hook"]:
            end = _hook_end(text, token, end)
            token.value = text[position:end]
        elif match["file"] is not None:
            origin = origin._replace(name=match["file"])
        elif match["line"]:
            origin = origin._replace(line_shift=int(match["line"]) - line)
        if match["space"] or match["comment"] or match["mark"]:
            token.value = " "
        yield token
        if newlines := text.count("\n", position, end):
            line, line_start = line + newlines, text.rindex("\n", position, end) + 1
        position = end


def _comment_end(text: str, opening: Token, start: int) -> int:
    depth = 1
    for edge in _COMMENT_EDGE.finditer(text, start):
        depth += 1 if edge[0] == "/*" else -1
        if not depth:
            return edge.end()
    raise opening.error("this comment is never closed", "Comments nest: each /* needs its own */.")


def _hook_end(text: str, opening: Token, start: int) -> int:
    closing = "]" + opening.value[:-1]
    end = text.find(closing, start)
    if end >= 0:
        return end + len(closing)
    if opening.value == PYTHON_OPEN:
        raise opening.error(f"this hook is never closed by {closing}")
    return len(text)  # a C++ hook is refused, closed or not
