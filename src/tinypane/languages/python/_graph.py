"""Which page of an app may lead to which. The code is read, not run, so this holds for any state."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dis import get_instructions
from functools import partial
from types import CodeType, FunctionType, MethodType
from typing import Any

from tinypane import ui
from tinypane.services.diagram import UNREACHABLE, Arrow, Diagram, Node
from tinypane.ui.parts import Native, PageFunction

MAX_SEARCHED = 1000  # items of one list or dict; a longer one is data


def diagram_of(app: ui.App) -> Diagram:
    goals = {name: _pages_named(page, app) for name, page in app.pages.items()}
    reached = list(app.pages)[:1]
    for name in reached:
        reached += [goal for goal in goals[name] if goal not in reached]
    return {
        name: Node([Arrow("", [goal]) for goal in goals[name]], "" if name in reached else UNREACHABLE)
        for name in app.pages
    }


def _pages_named(page: PageFunction[..., Any], app: ui.App) -> list[str]:
    """By the page's own code, or by the actions, helpers and tables that it names."""
    found: set[str] = set()
    seen: dict[int, Any] = {id(app): app}
    waiting = [page.function]
    while waiting:
        value = waiting.pop()
        if isinstance(value, PageFunction):
            found.add(value.name)
        elif id(value) not in seen:
            seen[id(value)] = value
            waiting += _held_by(value, getattr(page.function, "__module__", ""))
    return [name for name in app.pages if name in found]


def _held_by(value: Any, module: str) -> Iterator[Any]:
    if isinstance(value, FunctionType):
        yield from (value.__globals__.get(name) for name in _names_in(value.__code__))
        yield from value.__defaults__ or ()
        for cell in value.__closure__ or ():
            with suppress(ValueError):  # a variable that is not assigned yet
                yield cell.cell_contents
    elif isinstance(value, MethodType):
        yield value.__func__
    elif isinstance(value, partial):
        yield from (value.func, *value.args, *value.keywords.values())
    elif isinstance(value, list | tuple | dict):
        if len(value) <= MAX_SEARCHED:
            yield from value.values() if isinstance(value, dict) else value
    elif isinstance(value, Native) or (isinstance(value, type) and value.__module__ == module):
        yield from vars(value).values()
    elif type(value).__module__ == module:
        yield from (type(value), *getattr(value, "__dict__", {}).values())


def _names_in(code: CodeType) -> Iterator[str]:
    """The globals that it reads, also in its lambdas and inner functions."""
    yield from (step.argval for step in get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)
