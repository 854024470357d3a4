"""Source text to instructions, and back."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from tinypane.menu._bytecode import (
    CATCH_NODE,
    MAX_STRING_BYTES,
    NEXT,
    NUMBER_LIMITS,
    PREVIOUS,
    RELATIVE_TARGETS,
    UP,
    WILDCARD,
    Dialect,
    Instruction,
)
from tinypane.source import Location, Problem, Source, SourceError, suggestion

# More than anyone reads; a file of the wrong kind is refused at once.
MAX_PROBLEMS = 50

WORD = re.compile(r""""((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|(#.*)|[^\s#"']+|(["'])""")
NODE_NAME = re.compile(r"[A-Za-z0-9]\w*", re.ASCII)
BARE_WORD = re.compile(r"[\w*.^<>]+", re.ASCII)
ESCAPE = re.compile(r"\\(u(?![dD][89a-fA-F])[0-9a-fA-F]{4}|.)")  # half a surrogate pair is no character

# What each batch form shows, where it leads, and its operands.
BATCH_FORMS = {
    "DOWN": ("MOUT", "", ("target", "selector", "label")),
    "UP": ("MOUT", UP, ("selector", "label")),
    "NEXT": ("MNEXT", NEXT, ("selector", "label")),
    "PREVIOUS": ("MPREV", PREVIOUS, ("selector", "label")),
}

# Every page of a menu may be left with the same key.
MAY_SHARE_SELECTOR = {("MSEP", "MSEP"), ("MSEP", "MNEXT"), ("MNEXT", "MSEP")}


class Assembly(NamedTuple):
    code: list[Instruction]
    warnings: list[Problem]


class _Word(NamedTuple):
    text: str
    location: Location


def assemble(source: Source, dialect: Dialect, flags: Mapping[str, int] = {}) -> Assembly:
    """`flags` gives numbers to the names that CATCH and CROAK may use."""
    lines, problems = [], []
    known_flags = {**dialect.flags, **flags}
    for number in range(1, len(source.lines) + 1):
        try:
            if words := list(_words(source, number)):
                lines.append(_instruction(words, dialect, known_flags))
        except SourceError as error:
            problems += error.problems
            if len(problems) >= MAX_PROBLEMS:
                break
    code = list(_expand(lines))
    problems += repeated_selectors(code, dialect)
    if not all(problem.is_warning for problem in problems):
        raise SourceError.of(problems[:MAX_PROBLEMS])
    return Assembly(code, problems)


def is_target(name: str) -> bool:
    return name in RELATIVE_TARGETS or name == CATCH_NODE or bool(NODE_NAME.fullmatch(name))


def repeated_selectors(code: Iterable[Instruction], dialect: Dialect) -> Iterator[Problem]:
    """Selectors that are shown twice, or compared twice, between one HALT and the next."""
    seen: dict[tuple[bool, str], Instruction] = {}
    for instruction in code:
        if instruction.name == "HALT":
            seen.clear()
        elif instruction.selector:
            first = seen.setdefault((instruction.name == "INCMP", instruction.selector), instruction)
            if first is not instruction and (first.name, instruction.name) not in MAY_SHARE_SELECTOR:
                line = f" on line {first.location.line}" if first.location and first.location.line else ""
                message = f"duplicate selector {instruction.selector!r}: {first.name}{line} has it already"
                yield Problem(message, instruction.location, "Give each its own.", dialect.is_vise)


def _words(source: Source, line: int) -> Iterator[_Word]:
    for match in WORD.finditer(source.lines[line - 1]):
        double, single, comment, stray = match.groups()
        location = source.at_line(line, match.start() + 1)
        if stray:
            raise SourceError("this quotation is not closed", location)
        if not comment:
            quoted = single if double is None else double
            yield _Word(match[0] if quoted is None else ESCAPE.sub(_unescape, quoted), location)


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else code.replace("n", "\n")


def _instruction(words: list[_Word], dialect: Dialect, flags: Mapping[str, int]) -> Instruction:
    (name, location), *given = words
    kinds = BATCH_FORMS[name][2] if name in BATCH_FORMS else dialect.operands.get(name)
    if kinds is None:
        hint = suggestion(name.upper(), [*dialect.operands, *BATCH_FORMS])
        raise SourceError(f"{dialect.name} has no instruction {name[:40]!r}", location, hint)
    if name == "MSEP" and not given:
        return Instruction(name, location=location)
    if not dialect.is_vise and kinds[-1:] == ("mode",) and len(given) == len(kinds) - 1:
        given.append(_Word("0", location))  # festive's manual leaves the mode out for "if set"
    if name == "INCMP" and dialect.is_vise and given and given[0].text == WILDCARD:
        given.reverse()
    if len(given) != len(kinds):
        place = given[len(kinds)].location if len(given) > len(kinds) else location
        form = " ".join([name, *(kind.upper() for kind in kinds)])
        raise SourceError(f"{name} takes {len(kinds)} operands, not {len(given)}", place, f"Write: {form}")
    operands: dict[str, Any] = {
        kind: _number(kind, word, flags) if kind in NUMBER_LIMITS else _string(kind, word)
        for kind, word in zip(kinds, given, strict=True)
    }
    if operands.get("least", 0) > (operands.get("most") or NUMBER_LIMITS["least"]):
        raise SourceError("the least size is above the most", given[1].location, "Write: MSIZE MOST LEAST")
    return Instruction(name, location=location, **operands)


def _number(kind: str, word: _Word, flags: Mapping[str, int]) -> int:
    text, limit = word.text, NUMBER_LIMITS[kind]
    if text.isascii() and text.isdigit():
        if len(text) <= 20 and int(text) <= limit:
            return int(text)
    elif kind == "flag":
        if text in flags:
            return flags[text]
        hint = suggestion(text, flags) or "Give it a number in pp.csv, or name that file with --flags."
        raise SourceError(f"unknown flag {text[:40]!r}", word.location, hint)
    raise SourceError(f"{kind.upper()} must be a number from 0 to {limit:,}", word.location)


def _string(kind: str, word: _Word) -> str:
    if not 0 < len(word.text.encode()) <= MAX_STRING_BYTES:
        raise SourceError(f"a {kind} must have from 1 to {MAX_STRING_BYTES} bytes", word.location)
    if kind == "target" and not is_target(word.text):
        hint = f"Use ASCII letters, digits and inner underscores, or one of {' '.join(RELATIVE_TARGETS)}"
        raise SourceError(f"{word.text!r} cannot name a node", word.location, hint)
    return word.text


def _expand(lines: Sequence[Instruction]) -> Iterator[Instruction]:
    """A run of batch forms becomes its display lines, one HALT, and its comparisons."""
    for is_batch, group in groupby(lines, lambda line: line.name in BATCH_FORMS):
        run = list(group)
        if not is_batch:
            yield from run
            continue
        yield from (line._replace(name=BATCH_FORMS[line.name][0], target="") for line in run)
        yield Instruction("HALT", location=run[-1].location)
        for line in run:
            yield line._replace(name="INCMP", target=line.target or BATCH_FORMS[line.name][1], label="")


def disassemble(code: Iterable[Instruction], dialect: Dialect, flags: Mapping[str, int] = {}) -> str:
    flag_names = {number: name for name, number in flags.items()}

    def spell(kind: str, value: str | int) -> str:
        if isinstance(value, int):
            return flag_names.get(value, str(value)) if kind == "flag" else str(value)
        if BARE_WORD.fullmatch(value) and (kind != "label" or dialect.is_vise):
            return value
        return '"' + "".join(map(_escape, value)) + '"'

    lines = []
    for line in code:
        kinds = () if line.name == "MSEP" and not line.selector else dialect.operands[line.name]
        lines.append(" ".join([line.name, *(spell(kind, getattr(line, kind)) for kind in kinds)]) + "\n")
    return "".join(lines)


def _escape(char: str) -> str:
    if char in '"\\':
        return "\\" + char
    return char if char.isprintable() or char > "\uffff" else f"\\u{ord(char):04x}"
