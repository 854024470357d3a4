"""Running a button's action, and noticing the mistakes that would otherwise pass in silence."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from types import FunctionType
from typing import Any

from tinypane.source import Location, SourceError, quoted, suggestion
from tinypane.ui._blocking import call
from tinypane.ui._button import BACK
from tinypane.ui._menu import WithRow
from tinypane.ui._route import Destination, PageFunction, accepts
from tinypane.ui._widget import Widget


async def run_action(action: Callable[..., Any], state: Any, blamed: Location | None) -> Any:
    """Where it leads, or None. `state` is None if the app has none."""
    before = set(getattr(state, "__dict__", ()))
    try:
        result = await (call(action, state) if state is not None and _wants_state(action) else call(action))
    except TypeError:
        if unfit := unfit_parameters(action, state is not None, blamed):
            raise unfit from None
        raise
    for name in getattr(state, "__dict__", ()):
        if name not in before and not name.startswith("_") and not hasattr(type(state), name):
            hint = suggestion(name, before) or "Add it to the dataclass, or it will not be stored."
            raise SourceError(
                f"this action sets {name!r}, which is no field of the state", quoted(blamed), hint
            )
    if result is BACK or isinstance(result, PageFunction | Destination):
        return result
    if state is not None and type(result) is type(state):  # as dataclasses.replace gives for a frozen one
        for field in fields(state):
            object.__setattr__(state, field.name, getattr(result, field.name))
    if isinstance(result, FunctionType):
        message = f"this action returns {result.__name__!r}, which is no page"
        raise SourceError(message, quoted(blamed), "Put @app.page above that function.")
    if any(isinstance(each, Widget) for each in (result if type(result) is list else [result])):
        hint = "Return the page without calling it; for arguments, return page.at(...)."
        raise SourceError("this action returns widgets, not a page", quoted(blamed), hint)
    return None  # a lambda returns whatever its last call did


def unfit_parameters(
    action: Callable[..., Any], has_state: bool, blamed: Location | None
) -> SourceError | None:
    function, row = (action.func, action.args) if isinstance(action, WithRow) else (action, ())
    if accepts(function, *row) or (has_state and accepts(function, None, *row)):
        return None
    gets = " and ".join(["the state"] * has_state + ["its row"] * len(row)) or "no arguments"
    hint = "Give any other parameter a default, as in lambda item=item: ..."
    return SourceError(f"this action has the wrong parameters: it gets {gets}", quoted(blamed), hint)


def _wants_state(action: Callable[..., Any]) -> bool:
    """Not if it has no parameter for it, nor if that would displace a value, as in `lambda row=row:`."""
    import inspect

    function, row = (action.func, action.args) if isinstance(action, WithRow) else (action, ())
    try:
        signature = inspect.signature(function)
        last = [*signature.bind(None, *row).arguments][-1]
    except TypeError:
        return False
    except ValueError:  # a built-in with no signature
        return bool(not row and getattr(function, "__self__", None) is None)
    default = signature.parameters[last].default
    return default is None or default is inspect.Parameter.empty
