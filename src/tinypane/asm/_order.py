"""Puts definitions after those that they use, with no recursion."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

_NAMES_SHOWN = 8


class Cycle(Exception):
    def __init__(self, names: list[str]) -> None:
        shown = names if len(names) <= _NAMES_SHOWN else [*names[:4], "...", *names[-3:]]
        super().__init__(f"{names[0]!r} is defined by itself: {' -> '.join([*shown, names[0]])}")
        self.name = names[0]


def dependency_order(names: Iterable[str], needs: Callable[[str], Iterable[str]]) -> Iterator[str]:
    """Raises Cycle. A name's needs are drawn one at a time, each after the last has been given out."""
    is_done: dict[str, bool] = {}
    for root in names:
        path = [] if root in is_done else [(root, iter(needs(root)))]
        is_done.setdefault(root, False)
        while path:
            needed = next(path[-1][1], None)
            if needed is None:
                name = path.pop()[0]
                is_done[name] = True
                yield name
            elif needed not in is_done:
                is_done[needed] = False
                path.append((needed, iter(needs(needed))))
            elif not is_done[needed]:
                open_names = [name for name, _ in path]
                raise Cycle(open_names[open_names.index(needed) :])
