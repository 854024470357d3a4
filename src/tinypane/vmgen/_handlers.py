"""Outputs for an interpreter that can give up any instruction halfway through a superinstruction.

Each definition becomes a function. Stack items stay in C variables from part to part, and memory is
brought up to date only on the way out. Before each part, UNDO_PART is defined as the statements that
leave every stack as that part found it, so a failed check can hand the part to a slower interpreter.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count

from tinypane.vmgen._c_text import declarations, heading, user_code
from tinypane.vmgen._model import INSTRUCTION_TAIL, Definition, Description, Instruction, Item, Stack


@dataclass
class _Cached:
    """How a stack differs from what memory and its cached top say."""

    popped: int = 0
    pushed: list[str] = field(default_factory=list)  # C variables

    def pop(self, stack: Stack) -> str:
        if self.pushed:
            return self.pushed.pop()
        self.popped += 1
        return stack.slot(self.popped - 1) if self.popped > 1 else stack.top

    def write_back(self, stack: Stack) -> list[str]:
        if not self.pushed:
            lines = [f"{stack.top} = {stack.slot(self.popped)};"] * bool(self.popped)
        else:
            covered = [stack.top] * (not self.popped) + self.pushed[:-1]
            deepest = max(self.popped - 1, 0)
            lines = [f"{stack.slot(deepest - place)} = {value};" for place, value in enumerate(covered)]
            lines.append(f"{stack.top} = {self.pushed[-1]};")
        return lines + stack.move(len(self.pushed) - self.popped)


class _Writer:
    def __init__(self) -> None:
        self._stacks: dict[Stack, _Cached] = defaultdict(_Cached)
        self._numbers = count()

    def write_back(self) -> str:
        return " ".join(line for stack, cached in self._stacks.items() for line in cached.write_back(stack))

    def part(self, part: Instruction) -> list[str]:
        undo = ["#undef UNDO_PART", f"#define UNDO_PART {self.write_back()}"]
        places = count()
        loads = [
            item.load([f"IP_INPUT({next(places)})" for _ in range(item.type.cells)])
            for item in part.immediates
        ]
        loads += [self._pop(item) for item in reversed(part.inputs) if not item.stack.is_stream]
        variables: list[str] = []
        stores = [self._push(item, variables) for item in part.outputs]
        tail = " ".join(["{", *stores, self.write_back(), "NEXT_AFTER_JUMP; }"])
        code = user_code(part, part.code.replace(INSTRUCTION_TAIL, tail))
        unused = [f"(void){item.name};" for item in part.inputs]
        body = [*declarations(part), *loads, *unused, "INC_IP(1);", *code, *stores]
        return [heading(part), *undo, *variables, "{", *body, "}"]

    def _pop(self, item: Item) -> str:
        return item.load([self._stacks[item.stack].pop(item.stack) for _ in range(item.type.cells)][::-1])

    def _push(self, item: Item, variables: list[str]) -> str:
        names = [f"_{item.stack.pointer}{next(self._numbers)}" for _ in range(item.type.cells)]
        variables += [f"{item.stack.cell} {name};" for name in names]
        self._stacks[item.stack].pushed += names
        return item.store(names)


def handlers(description: Description) -> list[str]:
    return description.render(_handler)


def _handler(definition: Definition) -> list[str]:
    writer = _Writer()
    body = [line for part in definition.parts for line in writer.part(part)]
    return [f"HANDLER({definition.name})", "{", *body, writer.write_back(), "NEXT;", "}", ""]


def trie(description: Description) -> list[str]:
    """A tree for finding the definitions that a run of instructions begins with.

    The first rows are the simple instructions, in order. A row's children are consecutive rows.
    """
    named = {tuple(definition.parts): definition.name for definition in description.definitions}
    children: dict[tuple[Instruction, ...], dict[tuple[Instruction, ...], None]] = defaultdict(dict)
    for parts in named:
        for length in range(1, len(parts)):
            children[parts[:length]][parts[: length + 1]] = None
    paths: list[tuple[Instruction, ...]] = [(instruction,) for instruction in description.instructions]
    rows = []
    for path in paths:  # grows as it goes, breadth first
        found = f"HANDLER_ADDRESS({named[path]})" if path in named else "0"
        rows.append(f"NODE({path[-1].name}, {len(paths)}, {len(children[path])}, {found})")
        paths += children[path]
    return rows
