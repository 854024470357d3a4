"""Which variables a program can touch, and whether it can do without the server."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from tinypane.languages.tbol._compiler import Compiled, Operation
from tinypane.languages.tbol._library import Library, object_id
from tinypane.languages.tbol._runtime import EXTERNALS, Operand, Variable, kind_of
from tinypane.languages.tbol._system import SYS

# The operands that each verb of the run time writes.
_TARGETS = {
    **dict.fromkeys(("JOIN", "UPPERCASE", "FILL", "EDIT", "POP", "MAP"), (0,)),
    **dict.fromkeys(("MOVE", "MOVE_RAW", "ADD", "SUBTRACT", "MULTIPLY", "AND", "OR", "XOR"), (1,)),
    **dict.fromkeys(("SUBSTR", "LENGTH"), (1,)),
    **{"SWAP": (0, 1), "DIVIDE": (1, 2), "INSTR": (2,), "FORMAT": (2,), "LOOKUP": (4,)},
}
_LIKELY_LENGTH = 10  # of a variable: a sum of money, or a name
_CLOCK = (SYS["DATE"], SYS["TIME"])


class Reach(NamedTuple):
    """Of one program or more, with those that they link to. It errs on the side of too much."""

    reads: frozenset[range] = frozenset()  # of the numbers of variables
    writes: frozenset[range] = frozenset()
    verbs: frozenset[str] = frozenset()
    programs: frozenset[str] = frozenset()  # the ids of those linked to
    lengths: frozenset[tuple[int, int]] = frozenset()  # variables, and guesses at what is put in them
    obstacle: Operation | None = None  # one that only the server can carry out

    def may_read(self, number: int) -> bool:
        return any(number in numbers for numbers in self.reads)

    def may_write(self, number: int) -> bool:
        return any(number in numbers for numbers in self.writes)

    def likely_length(self, number: int) -> int:
        return max([_LIKELY_LENGTH, *(length for target, length in self.lengths if target == number)])


def joined(reaches: Iterable[Reach]) -> Reach:
    parts = [*reaches]
    return Reach(
        frozenset().union(*(part.reads for part in parts)),
        frozenset().union(*(part.writes for part in parts)),
        frozenset().union(*(part.verbs for part in parts)),
        frozenset().union(*(part.programs for part in parts)),
        frozenset().union(*(part.lengths for part in parts)),
        next((part.obstacle for part in parts if part.obstacle), None),
    )


def reach_of(library: Library, program: Compiled) -> Reach:
    programs, names = [program], set()
    reaches = []
    for operation in (operation for each in programs for operation in each.operations):  # it grows
        read, written = _touched(operation)
        needs_server = operation.needs_server or any(numbers.start in _CLOCK for numbers in read)
        if operation.name in ("LINK", "TRANSFER"):
            name = object_id(operation.operands[0]) if isinstance(operation.operands[0], str) else ""
            needs_server |= not (linked := library.find(name))
            if linked and name not in names:
                names.add(name)
                programs.append(linked)
        guess = sum(len(each) if isinstance(each, str) else _LIKELY_LENGTH for each in operation.operands)
        lengths = frozenset((numbers.start, guess - _LIKELY_LENGTH) for numbers in written)
        verbs, obstacle = frozenset([operation.name]), operation if needs_server else None
        reaches.append(Reach(frozenset(read), frozenset(written), verbs, frozenset(), lengths, obstacle))
    return joined(reaches)._replace(programs=frozenset(names))


def _touched(operation: Operation) -> tuple[list[range], list[range]]:
    name, operands = operation.name, operation.operands
    spans = [*map(_span, operands)]
    read, written = [*spans], [spans[index] for index in _TARGETS.get(name, ()) if index < len(spans)]
    for operand in operands:
        while isinstance(operand, Variable) and operand.subscript:
            operand = operand.subscript
            read.append(_span(operand))
    if name in ("CLEAR", "SORT", "MOVE_RANGE", "SAVE"):
        first, last = spans[1:3] if name == "SAVE" else spans[:2]
        whole = range(first.start, last.stop)
        read = read[2:] if name == "CLEAR" else [*read, whole]
        if name != "SAVE":
            written.append(
                range(spans[2].start, spans[2].start + len(whole)) if name == "MOVE_RANGE" else whole
            )
    elif name == "RESTORE":
        written.append(range(spans[1].start, kind_of(spans[1].start).stop))
    elif name == "FORMAT":
        written.append(EXTERNALS)  # its map may come from anywhere; only what is on screen matters
    return read, written


def _span(operand: Operand) -> range:
    if isinstance(operand, str):
        return range(0)
    return range(operand.number, kind_of(operand.number).stop if operand.subscript else operand.number + 1)
