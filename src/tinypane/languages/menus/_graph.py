"""Which node leads to which."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tinypane import menu
from tinypane.languages.menus._code import Code
from tinypane.menu import Instruction
from tinypane.services.diagram import FINAL, MISSING, UNREACHABLE, Arrow, Diagram, Node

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

    def diagram(self) -> Diagram:
        nodes = {node: Node(list(self._arrows(node)), self._remark(node)) for node in self.code.nodes}
        goals = [goal for node in nodes.values() for arrow in node.arrows for goal in arrow.goals]
        return nodes | {goal: Node(remark=MISSING) for goal in goals if goal not in nodes}

    def _arrows(self, node: str) -> Iterator[Arrow]:
        meanings = {menu.UP: sorted(self.parents[node] - {node}), menu.TOP: [self.code.root]}
        if node == menu.CATCH_NODE:
            meanings[menu.UP] = []  # an arrow to every node would hide the rest
        for target, label in self.edges(node):
            if target in menu.RELATIVE_TARGETS:
                yield Arrow(label, meanings.get(target, [node]), RELATIVE_NAMES.get(target, "again"))
            else:
                yield Arrow(label, [target])

    def _remark(self, node: str) -> str:
        if node not in self.reachable:
            return UNREACHABLE
        return FINAL if [line.name for line in self.code.nodes[node][-1:]] == ["HALT"] else ""

    def _condition(self, line: Instruction) -> str:
        flags = {**self.code.dialect.flags, **self.code.flags}
        name = next((name for name, number in flags.items() if number == line.flag), f"flag {line.flag}")
        return f"if {name}" if self.code.dialect.wants_set(line) else f"unless {name}"
