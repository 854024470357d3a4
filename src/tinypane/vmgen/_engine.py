"""NAME-vm.i: the instructions as C, for switch or threaded dispatch.

A simple instruction is treated as a superinstruction of one part. Slots are numbered by height:
0 is the top of the stack on entry, 1 is the first pushed above it, and -1 lies below it.
Each pointer moves once, in the last part that reads through it. GNU Vmgen does the same, so that
traces which print the pointers agree.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from tinypane.vmgen._c_text import declarations, heading, immediate_cells, print_item, user_code
from tinypane.vmgen._model import (
    INSTRUCTION_TAIL,
    Definition,
    Description,
    Instruction,
    Item,
    Stack,
    Superinstruction,
)


class Placed(NamedTuple):
    item: Item
    heights: range


class Flow:
    """Which slots each part of a definition reads and writes."""

    def __init__(self, parts: list[Instruction]) -> None:
        self.height: dict[Stack, int] = defaultdict(int)  # after the last part
        self.floor: dict[Stack, int] = defaultdict(int)  # the highest slot that is never popped
        self.reads: list[list[Placed]] = []
        self.writes: list[list[Placed]] = []
        self.last_writer: dict[tuple[Stack, int], int] = {}
        self.last_loader: dict[Stack, int] = defaultdict(int)  # the last part to read what was there before
        for number, part in enumerate(parts):
            popped = [self._pop(item, number) for item in reversed(part.inputs) if not item.stack.is_stream]
            self.reads.append(popped[::-1])
            self.writes.append([self._push(item, number) for item in part.outputs])

    def _pop(self, item: Item, part: int) -> Placed:
        top = self.height[item.stack]
        below = self.height[item.stack] = top - item.type.cells
        if below < self.floor[item.stack]:
            self.floor[item.stack], self.last_loader[item.stack] = below, part
        return Placed(item, range(below + 1, top + 1))

    def _push(self, item: Item, part: int) -> Placed:
        below = self.height[item.stack]
        top = self.height[item.stack] = below + item.type.cells
        heights = range(below + 1, top + 1)
        self.last_writer.update({(item.stack, height): part for height in heights})
        return Placed(item, heights)


def engine(description: Description) -> list[str]:
    return description.render(lambda definition: _Writer(definition).lines())


def _traced(*statements: str) -> list[str]:
    return ["#ifdef VM_DEBUG", "if (vm_debug) {", *statements, "}", "#endif"]


def _local(stack: Stack, height: int) -> str:
    return f"_{stack.pointer}{height}".replace("-", "_")


class _Writer:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.parts = definition.parts
        self.last = self.parts[-1]
        self.keeps_skipped = isinstance(definition, Superinstruction) and definition.keeps_skipped
        self.stream_read = 0
        self.flow = Flow(self.parts)
        self.stacks = list(dict.fromkeys([*self.flow.height, *self.last.opened]))
        self.in_locals: dict[tuple[Stack, int], None] = {}  # the slots that earlier parts have written

    def lines(self) -> list[str]:
        name = self.definition.name
        if isinstance(self.definition, Instruction):
            opening = [f"LABEL({name}) {heading(self.last)}", f'NAME("{name}")', "{", "DEF_CA"]
            body = [*declarations(self.last), "NEXT_P0;", *self._flushes(), *self._last_part()]
            return [*opening, *body, "}", ""]
        body = [line for number in range(len(self.parts)) for line in self._part(number)]
        held = [f"{stack.cell} MAYBE_UNUSED {_local(stack, height)};" for stack, height in self.in_locals]
        return [f"LABEL({name})", "{", "DEF_CA", *held, "NEXT_P0;", *self._flushes(), *body, "}", ""]

    def _flushes(self) -> list[str]:
        """A cached top that is not popped goes to memory before anything covers it."""
        return [
            stack.if_cached(f"{stack.slot(0)} = {stack.top}")
            for stack in self.stacks
            if self.flow.floor[stack] == 0 and (self.flow.height[stack] > 0 or stack in self.last.opened)
        ]

    def _part(self, number: int) -> list[str]:
        part = self.parts[number]
        body = self._last_part() if number == len(self.parts) - 1 else self._earlier_part(number)
        return [heading(part), f'NAME("{part.name}")', "{", *declarations(part), *body, "}"]

    def _loads(self, number: int) -> list[str]:
        part, lines = self.parts[number], []
        read_before = self.stream_read
        self.stream_read += self.keeps_skipped and number > 0
        for item in part.immediates:
            lines.append(item.load(immediate_cells(item, self.stream_read)))
            self.stream_read += item.type.cells
        for item, heights in self.flow.reads[number]:
            lines.append(item.load([self._source(item.stack, height) for height in heights]))
        lines += _traced(*(print_item(item.name, item.type.prefix) for item in part.inputs))
        if read_before < self.stream_read == self.definition.stream_cells:
            lines.append(f"INC_IP({self.stream_read});")
        for stack in self.stacks:
            if self.flow.last_loader[stack] == number:
                lines += stack.move((self.flow.floor if stack in part.opened else self.flow.height)[stack])
        return lines

    def _target(self, stack: Stack, height: int) -> str:
        """Where a slot is once the pointer has moved."""
        depth = self.flow.height[stack] - height
        return stack.slot(depth) if depth else stack.top

    def _source(self, stack: Stack, height: int) -> str:
        if (stack, height) in self.in_locals:
            return _local(stack, height)
        return stack.slot(-height) if height else stack.top

    def _earlier_part(self, number: int) -> list[str]:
        part = self.parts[number]
        label = f"_{self.definition.name}_tail{number}"
        code = part.code.replace(INSTRUCTION_TAIL, f"goto {label};")
        lines = [*self._loads(number), *user_code(part, code), *[f"{label}:;"] * (code != part.code)]
        lines += _result_trace(part)
        for item, heights in self.flow.writes[number]:
            stack = item.stack
            lines.append(item.store([_local(stack, height) for height in heights]))
            for height in heights:
                self.in_locals[stack, height] = None
                if self.flow.last_writer[stack, height] == number and height <= self.flow.height[stack]:
                    lines.append(f"{self._target(stack, height)} = {_local(stack, height)};")
        return lines

    def _last_part(self) -> list[str]:
        lines = self._loads(len(self.parts) - 1)
        ending = self._ending()
        early_ending = "\n".join(["{", *ending, "NEXT_P2;", "}"])
        code = self.last.code.replace(INSTRUCTION_TAIL, early_ending)
        return [*lines, *user_code(self.last, code), *ending, f"LABEL2({self.definition.name})", "NEXT_P2;"]

    def _ending(self) -> list[str]:
        lines = [*["SUPER_END;"] * ("SET_IP" in self.last.code), *_result_trace(self.last), "NEXT_P1;"]
        for stack in self.stacks:
            pushed = self.flow.height[stack] - self.flow.floor[stack]
            is_opened = stack in self.last.opened
            lines += stack.move(pushed) if is_opened else []
            if not pushed and (is_opened or self.flow.floor[stack] < 0):
                lines.append(stack.if_cached(f"{stack.top} = {stack.slot(0)}"))
        return lines + [line for placed in self.flow.writes[-1] for line in self._store(placed)]

    def _store(self, placed: Placed) -> list[str]:
        item, heights = placed
        stack, top = item.stack, self.flow.height[item.stack]
        store = item.store([self._target(stack, height) for height in heights])
        may_skip = len(self.parts) == 1 and self.last.optimizes_stores and stack not in self.last.opened
        if not may_skip or placed not in self.flow.reads[0]:
            return [store]
        # The value is in its slot already, unless it enters or leaves the cached top.
        if top != 0 and (0 in heights or top in heights):
            return [stack.if_cached(store)]
        return []


def _result_trace(instruction: Instruction) -> list[str]:
    results = [print_item(item.name, item.type.prefix) for item in instruction.results]
    return _traced('fputs(" -- ", vm_out);', *results, "fputc('\\n', vm_out);")
