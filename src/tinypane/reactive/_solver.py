"""Satisfying constraints in two phases: plan an order, then evaluate each one once."""

from __future__ import annotations

from collections.abc import Sequence

from tinypane.reactive._observers import Constraint, clock, links_of

# Only constraints that keep re-aiming each other are evaluated more than twice for one change.
MAX_EVALUATIONS = 100


class Unsettled(RuntimeError):
    """Constraints go on changing each other's wiring."""


def solve(roots: Sequence[Constraint]) -> None:
    """Evaluate the roots, and all that depends on them."""
    evaluations: dict[Constraint, int] = {}
    while roots:
        roots = _evaluate(_plan(roots), evaluations)


def _plan(roots: Sequence[Constraint]) -> list[Constraint]:
    """Put each constraint after those that feed it, cutting a cycle where it closes. Runs no user code."""
    finished: list[Constraint] = []
    seen: set[Constraint] = set()
    path: list[Constraint] = []
    unvisited = [list(roots)]  # one list for the roots, and one for each constraint on the path
    while unvisited:
        if unvisited[-1]:
            constraint = unvisited[-1].pop()
            if constraint not in seen:
                seen.add(constraint)
                path.append(constraint)
                unvisited.append(constraint.successors())
        else:
            unvisited.pop()
            if path:
                finished.append(path.pop())
    return finished[::-1]


def _evaluate(plan: list[Constraint], evaluations: dict[Constraint, int]) -> list[Constraint]:
    """Follow the plan. If a change of wiring spoils it, stop and give the roots of the next one."""
    planned_at = next(clock)
    pending = {constraint: position for position, constraint in enumerate(plan)}
    for constraint in plan:
        del pending[constraint]
        evaluations[constraint] = evaluations.get(constraint, 0) + 1
        if evaluations[constraint] > MAX_EVALUATIONS:
            raise Unsettled(f"a constraint was evaluated {MAX_EVALUATIONS} times for one change")
        constraint.evaluate()
        successors = constraint.successors()
        if constraint.is_stale:
            constraint.rewire()
            successors += constraint.uncovered
        constraint.uncovered.clear()
        for successor in successors:
            if successor is constraint or max(constraint.wired_at, successor.wired_at) < planned_at:
                continue
            if successor not in pending or _comes_too_early(successor, pending):
                return [*(each for each in successors if each is not constraint), *pending]
    return []


def _comes_too_early(constraint: Constraint, pending: dict[Constraint, int]) -> bool:
    writers = (writer for source in constraint.wiring.sources for writer in links_of(source).writers[-1:])
    return any(pending.get(writer, -1) > pending[constraint] for writer in writers)
