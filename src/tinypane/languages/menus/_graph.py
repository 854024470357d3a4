"""Which node leads to which, and three ways to draw that."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from tinypane import menu
from tinypane.languages.menus._code import Code
from tinypane.menu import Instruction
from tinypane.source import printable

RELATIVE_NAMES = {menu.UP: "back", menu.TOP: "top", menu.NEXT: "next page", menu.PREVIOUS: "previous page"}


class Edge(NamedTuple):
    target: str
    label: str


class Flow:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.children = {
            node: {line.target for line in lines if line.target in code.nodes}
            for node, lines in code.nodes.items()
        }
        self.parents: dict[str, set[str]] = {node: set() for node in code.nodes}
        for node, children in self.children.items():
            # The machine goes to the catch node by itself, from anywhere.
            children |= {menu.CATCH_NODE} & code.nodes.keys()
            for child in children:
                self.parents[child].add(node)
        self._scopes: dict[str, set[str]] = {}
        self.reachable = self.scope(code.root)

    def scope(self, node: str) -> set[str]:
        """This node, and all that can lie below it."""
        if node not in self._scopes:
            found = self._scopes[node] = {node}
            waiting = [node]
            while waiting:
                new = self.children[waiting.pop()] - found
                found |= new
                waiting += new
        return self._scopes[node]

    def edges(self, node: str) -> Iterator[Edge]:
        lines = self.code.nodes[node]
        labels = {line.selector: line.label for line in lines if line.label}
        for line in lines:
            if line.name == "INCMP":
                label = "any reply" if line.selector == menu.WILDCARD else line.selector
                yield Edge(line.target, f"{label} {labels.get(line.selector, '')}".strip())
            elif line.name == "MOVE":
                yield Edge(line.target, "")
            elif line.name == "CATCH" or (line.name == "CROAK" and not self.code.dialect.is_vise):
                yield Edge(line.target or self.code.root, self._condition(line))

    def arrows(self) -> Iterator[tuple[str, str, str, bool]]:
        """From, to, label, and whether the target is relative and so stands for each node it can mean."""
        for node in self.code.nodes:
            meanings = {menu.UP: sorted(self.parents[node] - {node}), menu.TOP: [self.code.root]}
            if node == menu.CATCH_NODE:
                meanings[menu.UP] = []  # an arrow to every node would hide the rest
            for target, label in self.edges(node):
                is_relative = target in menu.RELATIVE_TARGETS
                for goal in meanings.get(target, [node if is_relative else target]):
                    yield node, goal, printable(label), is_relative

    def remark(self, node: str) -> str:
        if node not in self.code.nodes:
            return "missing"
        if node not in self.reachable:
            return "unreachable"
        return "ends the call" if [line.name for line in self.code.nodes[node][-1:]] == ["HALT"] else ""

    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.code.nodes, *(goal for _, goal, _, _ in self.arrows())]))

    def _condition(self, line: Instruction) -> str:
        flags = {**self.code.dialect.flags, **self.code.flags}
        name = next((name for name, number in flags.items() if number == line.flag), f"flag {line.flag}")
        return f"if {name}" if self.code.dialect.wants_set(line) else f"unless {name}"


def _titled(flow: Flow, node: str) -> str:
    return printable(f"{node} ({flow.remark(node)})" if flow.remark(node) else node)


def as_text(flow: Flow) -> str:
    lines = []
    for node in flow.code.nodes:
        lines.append(_titled(flow, node))
        for target, label in flow.edges(node):
            if target in menu.RELATIVE_TARGETS:
                goal = f"({RELATIVE_NAMES.get(target, 'again')})"
            else:
                goal = target if target in flow.code.nodes else _titled(flow, target)
            lines.append(f"  {printable(label)}{' ' * bool(label)}-> {goal}")
    return "\n".join(lines) + "\n"


def as_dot(flow: Flow) -> str:
    def quote(text: str) -> str:
        return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'

    styles = {"missing": ", color=red", "unreachable": ", color=gray", "ends the call": ", peripheries=2"}
    lines = ["digraph menu {", "  rankdir=LR;", "  node [shape=box, style=rounded];"]
    for node in flow.names():
        lines.append(
            f"  {quote(node)} [label={quote(_titled(flow, node))}{styles.get(flow.remark(node), '')}];"
        )
    for start, goal, label, is_relative in flow.arrows():
        style = ", style=dashed, constraint=false" * is_relative
        lines.append(f"  {quote(start)} -> {quote(goal)} [label={quote(label)}{style}];")
    return "\n".join([*lines, "}\n"])


def as_mermaid(flow: Flow) -> str:
    def quote(text: str) -> str:
        return '"' + "".join(f"#{ord(char)};" if char in '"#<>&|`' else char for char in text) + '"'

    # Numbered, since a node may be named like one of Mermaid's keywords.
    ids = {node: f"n{number}" for number, node in enumerate(flow.names())}
    lines = ["flowchart LR", *(f"  {ids[node]}[{quote(_titled(flow, node))}]" for node in ids)]
    for start, goal, label, is_relative in flow.arrows():
        arrow = ("-.->" if is_relative else "-->") + (f"|{quote(label)}|" if label else "")
        lines.append(f"  {ids[start]} {arrow} {ids[goal]}")
    return "\n".join(lines) + "\n"


FORMS: dict[str, Callable[[Flow], str]] = {"text": as_text, "dot": as_dot, "mermaid": as_mermaid}
