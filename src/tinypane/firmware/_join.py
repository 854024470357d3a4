"""Joins C files into one, and leaves out what the switches turn off."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator, Mapping

DIRECTIVE = re.compile(r"\s*#\s*(\w+)\s*(.*?)\s*(?:/\*.*)?", re.DOTALL)
LOGICAL_LINE = re.compile(r"(?:.*\\\n)*.*\n")
NAME = re.compile(r"\b[A-Za-z_]\w*")
# A switch with its default: `#ifndef NAME /* remark */`, `#define NAME value`, `#endif`.
SWITCH = re.compile(r"^#ifndef (\w+)(.*)\n#define \1 .*\n#endif\n", re.MULTILINE)


class Joiner:
    """Each header is taken once. A condition that names anything but the switches is kept as it is."""

    def __init__(self, files: Mapping[str, str], switches: Mapping[str, int]) -> None:
        self._files = files
        self._switches = switches
        self._known = dict(switches)  # and the macros that follow from them
        self._taken: set[str] = set()

    def take(self, name: str) -> str:
        """A file with all that it includes; nothing if the switches leave it no code of its own."""
        if name in self._taken and name.endswith(".h"):
            return ""
        text = SWITCH.sub(self._fix_switch, self._files[name])
        if name.endswith(".c") and not _has_code("".join(self._live_lines(text))):
            return ""
        self._taken.add(name)
        parts = []
        for line in self._live_lines(text):
            if included := re.fullmatch(r'#include "(?:.*/)?(.+)"\n', line):
                resumption = f"\n{_banner(name)}" if name.endswith(".c") and included[1][-2:] == ".h" else ""
                line = text + resumption if (text := self.take(included[1])) else ""
            parts.append(line)
        return (_banner(name) if name.endswith((".c", ".h")) else "") + "".join(parts)

    def _fix_switch(self, match: re.Match[str]) -> str:
        name, remark = match.groups()
        return f"#define {name} {self._switches[name]}{remark}\n" if name in self._switches else match[0]

    def _live_lines(self, text: str) -> Iterator[str]:
        branches: list[bool | None] = []  # of each open #if: whether it holds, or None if it is kept
        for line in LOGICAL_LINE.findall(text):
            match = DIRECTIVE.fullmatch(line)
            word, rest = match.groups() if match else ("", "")
            if word in ("if", "ifdef", "ifndef"):
                value = self._evaluate(rest) if word == "if" else None
                branches.append(None if value is None else bool(value))
            is_decided = word in ("if", "elif", "else", "endif") and branches[-1] is not None
            if is_decided and word == "elif":
                raise ValueError("after an #if on switches, write #else and #if instead of #elif")
            if is_decided and word == "else":
                branches[-1] = not branches[-1]
            if not is_decided and False not in branches:
                if word == "define":
                    self._learn(rest)
                yield line
            if word == "endif":
                branches.pop()

    def _learn(self, definition: str) -> None:
        name, _, body = definition.partition(" ")
        if NAME.search(body) and (value := self._evaluate(body)) is not None:
            self._known[name] = value

    def _evaluate(self, condition: str) -> int | None:
        """The value of switches joined by !, && and ||. None for anything else."""
        text = NAME.sub(lambda name: str(self._known.get(name[0], "?")), condition)
        text = text.replace("&&", " and ").replace("||", " or ").replace("!", " not ").replace("\\\n", " ")
        try:
            return int(_truth(ast.parse(text.strip(), mode="eval").body))
        except (SyntaxError, ValueError):
            return None


def _truth(node: ast.expr) -> bool:
    match node:
        case ast.Constant(int(value)):
            return bool(value)
        case ast.UnaryOp(ast.Not(), operand):
            return not _truth(operand)
        case ast.BoolOp(operator, operands):
            return (all if isinstance(operator, ast.And) else any)([_truth(item) for item in operands])
    raise ValueError("this is more than logic")


def _banner(name: str) -> str:
    return f"/* ======== {name} ======== */\n"


def _has_code(text: str) -> bool:
    return bool(re.sub(r"(?s)/\*.*?\*/|#include [^\n]*", "", text).strip())
