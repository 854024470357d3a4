"""A service's flow, and three ways to draw it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tinypane.source import printable

MISSING, UNREACHABLE, FINAL = "missing", "unreachable", "ends the call"


class Arrow(NamedTuple):
    label: str
    goals: Sequence[str]
    way: str = ""  # such as "back", if its goal depends on where the visitor came from


class Node(NamedTuple):
    arrows: Sequence[Arrow] = ()
    remark: str = ""


Diagram = dict[str, Node]


def _titled(diagram: Diagram, name: str) -> str:
    remark = diagram[name].remark
    return printable(f"{name} ({remark})" if remark else name)


def _lines(diagram: Diagram) -> list[tuple[str, str, Arrow]]:
    return [
        (name, goal, arrow) for name, node in diagram.items() for arrow in node.arrows for goal in arrow.goals
    ]


def as_text(diagram: Diagram) -> str:
    lines = []
    for name, node in diagram.items():
        if node.remark != MISSING:
            lines.append(_titled(diagram, name))
        for label, goals, way in node.arrows:
            goal = f"({way})" if way else goals[0]
            if not way and diagram[goal].remark == MISSING:
                goal = _titled(diagram, goal)
            lines.append(f"  {printable(label)}{' ' * bool(label)}-> {goal}")
    return "\n".join(lines) + "\n"


def as_dot(diagram: Diagram) -> str:
    def quote(text: str) -> str:
        return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'

    styles = {MISSING: ", color=red", UNREACHABLE: ", color=gray", FINAL: ", peripheries=2"}
    lines = ["digraph menu {", "  rankdir=LR;", "  node [shape=box, style=rounded];"]
    for name, node in diagram.items():
        lines.append(f"  {quote(name)} [label={quote(_titled(diagram, name))}{styles.get(node.remark, '')}];")
    for start, goal, arrow in _lines(diagram):
        style = ", style=dashed, constraint=false" * bool(arrow.way)
        lines.append(f"  {quote(start)} -> {quote(goal)} [label={quote(arrow.label)}{style}];")
    return "\n".join([*lines, "}\n"])


def as_mermaid(diagram: Diagram) -> str:
    def quote(text: str) -> str:
        return (
            '"' + "".join(f"#{ord(char)};" if char in '"#<>&|`' else char for char in printable(text)) + '"'
        )

    # Numbered, since a node may be named like one of Mermaid's keywords.
    ids = {name: f"n{number}" for number, name in enumerate(diagram)}
    lines = ["flowchart LR", *(f"  {ids[name]}[{quote(_titled(diagram, name))}]" for name in ids)]
    for start, goal, arrow in _lines(diagram):
        line = ("-.->" if arrow.way else "-->") + (f"|{quote(arrow.label)}|" if arrow.label else "")
        lines.append(f"  {ids[start]} {line} {ids[goal]}")
    return "\n".join(lines) + "\n"


FORMS: dict[str, Callable[[Diagram], str]] = {"text": as_text, "dot": as_dot, "mermaid": as_mermaid}
