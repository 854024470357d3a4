"""Variables and pointers. A variable is a tree of Aggregates, for arrays and structures, and Cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from tinypane.languages.iget._runtime.faults import Fault, Nil, Unreachable, over_limit
from tinypane.reactive import Value


class Life:
    """How long some variables last: a block, an instance, or one `new`."""

    __slots__ = ("cells", "is_alive")
    ending = "a variable whose block has ended"

    def __init__(self) -> None:
        self.is_alive = True
        self.cells = 0


class _Allocation(Life):
    __slots__ = ("first",)
    ending = "memory that was released"
    first: int  # the id of its outermost aggregate, which holding would make a cycle


class Cell(Value[Any]):
    __slots__ = ("life",)

    def __init__(self, initial: Any, life: Life) -> None:
        self.current, self.links, self.life = initial, None, life


class Aggregate(list["Variable"]):
    __slots__ = ("life",)
    life: Life


Variable: TypeAlias = Cell | Aggregate


class Pointer:
    __slots__ = ("index", "items", "life")

    def __init__(self, items: Sequence[Variable], index: int, life: Life) -> None:
        self.items, self.index, self.life = items, index, life

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pointer):
            return False
        if self.items is other.items:
            return self.index == other.index
        are_inside = 0 <= self.index < len(self.items) and 0 <= other.index < len(other.items)
        return are_inside and self.items[self.index] is other.items[other.index]


class Memory:
    """Counts the cells of one run's aggregates."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.cells = 0

    def reserve(self, cells: int, life: Life) -> None:
        if self.cells + cells > self.limit:
            raise over_limit(f"more than {self.limit:,} elements of memory are in use")
        self.cells += cells
        life.cells += cells

    def allocate(self, value: Any, cells: int, life: Life) -> Variable:
        self.reserve(cells, life)
        return variable(value, life)

    def end(self, life: Life) -> None:
        self.cells -= life.cells
        life.is_alive, life.cells = False, 0

    def new(self, default: Any, cells: int, count: int) -> Pointer:
        if count < 1:
            raise Fault("bad size", f"new needs a count of at least 1, but was given {count}")
        life = _Allocation()
        self.reserve(cells * count, life)
        items = variable((default,) * count, life)
        assert isinstance(items, Aggregate)
        life.first = id(items)
        return Pointer(items, 0, life)

    def release(self, pointer: Pointer | None) -> None:
        if pointer is None:
            raise Fault("bad release", "the pointer is nil")
        life = pointer.life
        if not isinstance(life, _Allocation) or life.first != id(pointer.items) or pointer.index:
            raise Fault("bad release", "the pointer is not one that new gave")
        if not life.is_alive:
            raise Fault("second release", "this memory was already released")
        self.end(life)
        assert isinstance(pointer.items, Aggregate)
        pointer.items.clear()  # a dangling pointer must not keep it all alive


def variable(value: Any, life: Life) -> Variable:
    if type(value) is not tuple:
        return Cell(value, life)
    aggregate = Aggregate([variable(item, life) for item in value])
    aggregate.life = life
    return aggregate


def load(source: Variable) -> Any:
    return source.current if isinstance(source, Cell) else tuple([load(item) for item in source])


def store(target: Variable, value: Any) -> Any:
    """Each basic element notifies as it is written."""
    for cell, element in zip(cells_of(target), elements_of(value), strict=True):
        cell.set(element)
    return load(target)


def cells_of(source: Variable) -> list[Cell]:
    return [source] if isinstance(source, Cell) else [cell for item in source for cell in cells_of(item)]


def elements_of(value: Any) -> list[Any]:
    return [element for item in value for element in elements_of(item)] if type(value) is tuple else [value]


def element(array: Sequence[Any], index: int) -> Any:
    if 0 <= index < len(array):
        return array[index]
    raise Unreachable("index out of range", f"{index} is not from 0 to {len(array) - 1}")


def pointed(pointer: Pointer | None, offset: int = 0) -> Variable:
    if pointer is None:
        raise Nil("nil pointer", "it points to nothing")
    if not pointer.life.is_alive:
        raise Unreachable("dangling pointer", f"it points to {pointer.life.ending}")
    found: Variable = element(pointer.items, pointer.index + offset)
    return found


def address(target: Variable) -> Pointer:
    return Pointer((target,), 0, target.life)


def first_of(array: Aggregate) -> Pointer:
    return Pointer(array, 0, array.life)


def moved(pointer: Pointer | None, offset: int) -> Pointer:
    if pointer is None:
        raise Nil("nil pointer", "it cannot be moved")
    return Pointer(pointer.items, pointer.index + offset, pointer.life)
