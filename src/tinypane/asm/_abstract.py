"""What the proof knows about the machine at one instruction."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from tinypane.asm._evaluator import divide

# Enough for a choice among fonts or handlers; beyond it a value counts as unknown.
MAX_CHOICES = 32


class Frame(NamedTuple):
    """An address on the memory stack."""

    cell: int


class Call(NamedTuple):
    """A return address on the memory stack."""

    returns_to: int
    callee: int
    registers: int  # in use when it was made


# One number, one of several, or None for any.
Value: TypeAlias = int | frozenset[int] | Frame | Call | None

ARITHMETIC: dict[str, Callable[..., int]] = {
    "add": int.__add__,
    "and": int.__and__,
    "dec": lambda number: number - 1,
    "div": divide,
    "inc": lambda number: number + 1,
    "mul": int.__mul__,
    "neg": int.__neg__,
    "not": int.__invert__,
    "or": int.__or__,
    "rem": lambda left, right: left - divide(left, right) * right,
    "sub": int.__sub__,
    "xor": int.__xor__,
}
CONDITIONS = {"je": int.__eq__, "jne": int.__ne__, "jl": int.__lt__, "jle": int.__le__}


def choices(value: Value) -> list[int]:
    """Every number that it can be, or none if that is not known."""
    return [value] if isinstance(value, int) else sorted(value) if isinstance(value, frozenset) else []


def either(first: Value, second: Value) -> Value:
    if first == second:
        return first
    if not isinstance(first, int | frozenset) or not isinstance(second, int | frozenset):
        return None
    numbers = frozenset(choices(first) + choices(second))
    return numbers if len(numbers) <= MAX_CHOICES else None


class State:
    __slots__ = (
        "address",
        "base",
        "cells",
        "depth",
        "font",
        "has_guessed",
        "level",
        "listens",
        "registers",
    )

    def __init__(self, address: int, level: str) -> None:
        self.address = address
        self.level = level  # "page", "event" or "timer": each can interrupt those before it
        self.registers: list[Value] = []
        self.depth = 0  # of the memory stack, in cells above where this level began
        self.cells: dict[int, Value] = {}
        self.base: Value = 0
        self.font: tuple[Value, Value] = (1, 13) if level == "page" else (None, None)
        self.listens = False  # events may be enabled
        self.has_guessed = False  # it took a branch that it could not decide

    def at(self, address: int) -> State:
        twin = State.__new__(State)
        twin.address, twin.level, twin.depth, twin.base = address, self.level, self.depth, self.base
        twin.registers, twin.cells, twin.font = self.registers.copy(), self.cells.copy(), self.font
        twin.listens, twin.has_guessed = self.listens, self.has_guessed
        return twin

    def after(self, ending: State) -> State:
        """This, as a subroutine leaves it that ends so."""
        twin = ending.at(self.address)
        twin.depth, twin.cells = self.depth, self.cells.copy()
        twin.has_guessed |= self.has_guessed
        return twin

    def calls(self) -> tuple[Call, ...]:
        return tuple([cell for cell in self.cells.values() if isinstance(cell, Call)])

    def forget_variables(self) -> None:
        self.cells = {index: cell for index, cell in self.cells.items() if isinstance(cell, Frame | Call)}

    def absorb(self, other: State) -> bool:
        """Widen this to cover another of the same shape; whether anything changed."""
        before = (self.registers, self.cells, self.base, self.font, self.listens)
        self.registers = list(map(either, self.registers, other.registers))
        self.cells = {index: either(cell, other.cells.get(index)) for index, cell in self.cells.items()}
        self.base = self.base if self.base == other.base else None  # a choice would prove nothing more
        self.font = either(self.font[0], other.font[0]), either(self.font[1], other.font[1])
        self.listens |= other.listens
        self.has_guessed |= other.has_guessed
        return before != (self.registers, self.cells, self.base, self.font, self.listens)
