"""Compiling the Python in hooks and bridges, so that its errors point into the I-GET source."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Sequence
from textwrap import dedent
from types import CodeType

from tinypane.languages.iget._runtime.program import HOOKS, Program
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.source import Location, SourceError

Line = tuple[str, Location]


def compile_python(program: Program, lines: Sequence[Line], mode: str) -> CodeType:
    table = program.lines[HOOKS]
    text = "\n".join(line for line, _ in lines)
    before = 0
    try:
        with warnings.catch_warnings(action="ignore"):
            module = ast.parse(text, HOOKS, mode)
            ast.increment_lineno(module, before := len(table))
            code: CodeType = compile(module, HOOKS, mode, dont_inherit=True)  # type: ignore[call-overload]
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        line = (getattr(error, "lineno", None) or 1) - before
        cause = getattr(error, "msg", "it cannot be compiled")
        raise SourceError(
            f"in this Python code: {cause}", lines[max(0, min(line, len(lines)) - 1)][1]
        ) from None
    table += [location for _, location in lines]
    return code


def quoted_lines(code: str, at: Token, indent: str = "") -> list[Line]:
    return [(indent + line, at.location) for line in dedent(code).strip().split("\n")]


def assignment(code: str, value: str) -> str:
    """The bridge `"x=" [<-] value`, in which the = may be left out."""
    code = code.rstrip()
    return f"{code} {value}" if code.endswith("=") else f"{code} = {value}"


def assemble(parts: Sequence[tree.Hook | tuple[str, Token]]) -> list[Line]:
    """Hooks as one text, with the code for each exported statement indented like the line before it."""
    lines: list[Line] = []
    margin = 0
    for position, part in enumerate(parts):
        if isinstance(part, tree.Hook):
            continues = position > 0 and not isinstance(parts[position - 1], tree.Hook)
            margin = min(margin, _margin(part)) if continues and lines else _margin(part)
            lines += _hook_lines(part, margin)
            continue
        before = next((text for text, _ in reversed(lines) if _is_code(text)), "")
        later = next((each for each in parts[position:] if isinstance(each, tree.Hook)), None)
        after = (
            next((text for text, _ in _hook_lines(later, min(margin, _margin(later))) if _is_code(text)), "")
            if later
            else ""
        )
        indent = _indent(before)
        if before.partition("#")[0].rstrip().endswith(":"):
            indent = _indent(after) if len(_indent(after)) > len(indent) else indent + "    "
        elif before.split()[:1] in (["return"], ["raise"]):
            indent = _indent(after)
        lines += quoted_lines(*part, indent)
    return lines


def _is_code(text: str) -> bool:
    return text.lstrip()[:1] not in ("", "#")


def _indent(text: str) -> str:
    return text[: len(text) - len(text.lstrip())]


def _margin(hook: tree.Hook) -> int:
    """The indentation that all of a hook's lines share. The first line stands after the opening bracket."""
    first, *rest = hook.code.split("\n")
    if first.rstrip().endswith(":"):
        return 0
    return next((len(_indent(line)) for line in rest if _is_code(line)), 0)


def _hook_lines(hook: tree.Hook, margin: int) -> list[Line]:
    first, *rest = hook.code.split("\n")
    texts = [first.strip(), *(line[min(margin, len(_indent(line))) :] for line in rest)]
    return [(text, hook.at.source.locate(number)) for number, text in enumerate(texts, hook.at.lineno)]
