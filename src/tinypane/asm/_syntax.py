"""What the parser makes. Each `place` is the index of a token."""

from __future__ import annotations

from typing import Any, NamedTuple

from tinypane.wire.profile import Mode

# An expression is a list of steps in postfix order, so that no length of it needs recursion.
# A step is (kind, argument, place).
Step = tuple[str, Any, int]
Expression = list[Step]

LITERAL = "literal"  # the argument is a number or a string
NAME = "name"
LOCAL = "local"  # the offset of a parameter or local variable in its frame
SIZE = "size"  # sizeof a bare name
NEGATE = "negate"
OPERATOR = "operator"
CALL = "call"  # the name of a builtin function
ARRAY = "array"  # a list of (value, width or None), each an expression


def place_of(expression: Expression) -> int:
    return min(step[2] for step in expression)


class Constant(NamedTuple):
    name: str
    place: int
    value: Expression


class Variable(NamedTuple):
    name: str
    place: int
    type: str
    value: Expression | None


class Label(NamedTuple):
    name: str
    place: int


class Function:
    """Its frame holds the result, the parameters, two saved registers and the local variables."""

    def __init__(self, name: str, place: int) -> None:
        self.name = name
        self.place = place
        self.has_result = False
        self.parameter_count = 0
        self.local_count = 0  # the most that are in scope at once
        self.returns = False


class Operation(NamedTuple):
    """An instruction, a macro or `.raw`."""

    mnemonic: str
    place: int
    operands: list[Expression]
    function: Function | None


Definition = Constant | Variable | Label | Function


class Tree:
    def __init__(self, mode: Mode) -> None:
        self.mode = mode
        self.definitions: dict[str, Definition] = {}
        self.code: list[Label | Function | Operation] = []
        # A packet spelt out: the operands of `.layout`, and each `.declare`.
        self.layout: list[Expression] = []
        self.declarations: list[Operation] = []
