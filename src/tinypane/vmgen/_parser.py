"""Reads a description. The format goes by lines, and so does this."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from tinypane.source import Location, Source, SourceError, suggestion
from tinypane.vmgen._c_text import sync_line
from tinypane.vmgen._escapes import C_NAME, Declarations
from tinypane.vmgen._model import Definition, Description, Instruction, Item, Stack, Superinstruction

# Far above any real instruction; they keep the work on one definition small.
MAX_ITEMS = 256
MAX_PARTS = 256

NAME = re.compile(r"\s*([A-Za-z0-9_]+)\s*")
SYNC_LINE = re.compile(r'#line\s+([0-9]{1,10})(?:\s+"([^"]*)")?\s*')
ITEM = re.compile(r"#?[A-Za-z0-9_:]*(?:\.\.\.)?")
WORD = re.compile(r"\S+")

WRONG_CHAR = "syntax error, wrong char"
BLANK_LINE_HINT = (
    "Expected `name ( inputs -- outputs )` or `name = parts`. "
    "C code ends at a blank line, unless it stands between braces in column 1."
)


def parse(*sources: Source) -> Description:
    """Read one description, which may be spread over several files."""
    parser = _Parser()
    for source in sources:
        parser.read(source)
    return parser.description


def _synced_lines(source: Source) -> Iterator[Location]:
    """Each line at the place that it came from, as `#line` tells."""
    file, number = source.name, 1
    for text in source.lines:
        if not text.startswith("#line"):
            yield Location(file, number, 1, text)
            number += 1
        elif sync := SYNC_LINE.fullmatch(text):
            file, number = sync[2] or file, int(sync[1])
        else:
            hint = 'Expected `#line NUMBER` or `#line NUMBER "FILE"`.'
            raise SourceError("sync line syntax", Location(file, number, 1, text), hint)


def _words(line: Location, start: int, end: int | None = None) -> Iterator[tuple[str, Location]]:
    for word in WORD.finditer(line.text, start, len(line.text) if end is None else end):
        yield word[0], line._replace(column=word.start() + 1)


class _Parser:
    def __init__(self) -> None:
        self.description = Description()
        self._declared = Declarations()
        self._opcodes = 0
        self._simple: dict[str, Instruction] = {}
        self._by_parts: dict[tuple[Instruction, ...], Definition] = {}
        self._lines: list[Location] = []  # those still to read, the next one last

    def read(self, source: Source) -> None:
        self._lines = list(_synced_lines(source))[::-1]
        while self._lines:
            line = self._lines.pop()
            text = line.text.lstrip()
            after_escape = len(line.text) - len(text) + 2
            if text[:3].rstrip() == "\\E":
                self._declared.evaluate(line, after_escape)
            elif text[:3].rstrip() == "\\C":
                self.description.entries.append(text[2:].strip())
            elif text and not text.startswith("\\"):
                self._definition(line)

    def _definition(self, line: Location) -> None:
        name = NAME.match(line.text)
        position = name.end() if name else len(line.text) - len(line.text.lstrip())
        definition: Definition
        if name and line.text.startswith("(", position):
            definition = self._simple[name[1]] = self._instruction(name[1], line, position + 1)
        elif name and line.text.startswith("=", position):
            definition = self._superinstruction(name[1], line, position + 1)
        else:
            raise SourceError(WRONG_CHAR, line._replace(column=position + 1), BLANK_LINE_HINT)
        self._by_parts[tuple(definition.parts)] = definition
        self.description.entries.append(definition)
        self._opcodes += 1

    def _instruction(self, name: str, line: Location, start: int) -> Instruction:
        end = line.text.find(")", start)
        middle = line.text.find("--", start, end)
        if end < 0 or middle < 0:
            place = line._replace(column=len(line.text) + 1 if end < 0 else end + 1)
            raise SourceError(WRONG_CHAR, place, "A stack effect is `( inputs -- outputs )`, on one line.")
        opened: list[Stack] = []
        inputs = self._items(_words(line, start, middle), opened, is_input=True)
        outputs = self._items(_words(line, middle + 2, end), opened, is_input=False)
        documentation = self._documentation()
        code = self._code()
        return Instruction(
            name=name,
            opcode=self._opcodes,
            effect=" ".join(line.text[start:end].split()),
            inputs=inputs,
            outputs=outputs,
            opened=opened,
            attributes=line.text[end + 1 :].partition("\\")[0].split(),
            documentation=documentation,
            code=_join_code(code),
            code_location=code[0] if code else line,
            optimizes_stores=self._declared.store_optimization.is_on,
        )

    def _items(
        self, words: Iterable[tuple[str, Location]], opened: list[Stack], is_input: bool
    ) -> list[Item]:
        items = []
        for word, place in words:
            if (valid := ITEM.match(word)) and valid.end() < len(word):
                place = place._replace(column=place.column + valid.end())
                raise SourceError(WRONG_CHAR, place, "An item is a C name, perhaps after a stack prefix.")
            marker = _longest_prefix(word, self._declared.stack_prefixes)
            if len(_longest_prefix(word, self._declared.types)) > len(marker):
                marker = ""
            stack, name = self._declared.stack_prefixes.get(marker), word[len(marker) :]
            if name == "...":
                if stack and stack.is_stream:
                    raise SourceError("`...` cannot be used for the instruction stream", place)
                opened += [stack] if stack else [s for s in self._declared.stacks.values() if not s.is_stream]
                continue
            kind = self._declared.types.get(_longest_prefix(name, self._declared.types))
            if not kind or not C_NAME.fullmatch(name):
                known = " ".join(self._declared.types) or "none"
                hint = f"Declare it with `type-prefix` or `stack-prefix`. The type prefixes so far: {known}"
                raise SourceError(f"unknown prefix in {word!r}", place, hint)
            items.append(Item(name, kind, stack or kind.stack))
            if items[-1].stack.is_stream and not is_input:
                raise SourceError(f"{marker or name} can only be on the input side", place)
            if len(items) > MAX_ITEMS:
                raise SourceError(f"a side of a stack effect may have at most {MAX_ITEMS} items", place)
        return items

    def _documentation(self) -> str:
        if not self._lines or not self._lines[-1].text.startswith('""'):
            return ""
        first = self._lines.pop()
        texts = [first.text[2:]]
        while not texts[-1].rstrip().endswith('""'):
            if not self._lines:
                raise SourceError(WRONG_CHAR, first, 'This documentation has no closing "".')
            texts.append(self._lines.pop().text)
        return " ".join(" ".join(texts).rstrip()[:-2].split())

    def _code(self) -> list[Location]:
        code: list[Location] = []
        if self._lines and self._lines[-1].text.startswith("{"):
            while self._lines:
                code.append(self._lines.pop())
                if code[-1].text.startswith("}"):
                    return code
            raise SourceError(WRONG_CHAR, code[0], "This brace needs a closing one in column 1.")
        while self._lines and self._lines[-1].text.strip():
            code.append(self._lines.pop())
        return code

    def _superinstruction(self, name: str, line: Location, start: int) -> Superinstruction:
        parts = []
        for word, place in _words(line, start):
            if word == "\\":
                break
            if not NAME.fullmatch(word):
                raise SourceError(WRONG_CHAR, place, BLANK_LINE_HINT)
            if word not in self._simple:
                hint = suggestion(word, self._simple) or "A part must be a simple instruction defined above."
                raise SourceError(f"unknown primitive {word!r}", place, hint)
            if self._simple[word].opened:
                raise SourceError(f"{word} has `...` in its effect, so it cannot be a part", place)
            parts.append(self._simple[word])
            if len(parts) > MAX_PARTS:
                raise SourceError(f"a superinstruction may have at most {MAX_PARTS} parts", place)
        if not parts:
            raise SourceError(WRONG_CHAR, line._replace(column=start + 1), "The parts are missing.")
        prefix = self._by_parts.get(tuple(parts[:-1]))
        if not prefix and not self._declared.prefixes_optional.is_on:
            wanted = " ".join(part.name for part in parts[:-1])
            hint = f"Put `NAME = {wanted}` before it." if wanted else "It needs at least two parts."
            raise SourceError("the prefix for this superinstruction must be defined earlier", line, hint)
        return Superinstruction(name, self._opcodes, parts, prefix, self._declared.include_skipped.is_on)


def _longest_prefix(word: str, prefixes: Iterable[str]) -> str:
    """Case counts only between prefixes that differ in nothing else, as Forth ignores it."""
    matching = (prefix for prefix in prefixes if word.lower().startswith(prefix.lower()))
    return max(matching, key=lambda prefix: (len(prefix), word.startswith(prefix)), default="")


def _join_code(lines: list[Location]) -> str:
    """The text of C code, with a sync line wherever its source jumps."""
    texts = [line.text for line in lines[:1]]
    for before, line in pairwise(lines):
        if (line.file, line.line) != (before.file, before.line + 1) and not before.text.endswith("\\"):
            texts.append(sync_line(line.line, line.file))
        texts.append(line.text)
    return "\n".join(texts)
