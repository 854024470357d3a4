"""An app's page functions, and the ways to them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, update_wrapper
from typing import Any, Generic, NamedTuple, ParamSpec, TypeVar

from tinypane.source import Location

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class PageFunction(Generic[Parameters, Result]):
    """What `@app.page` makes of a function. Calling it still calls the function."""

    def __init__(self, function: Callable[Parameters, Result], keep: str | None = None) -> None:
        update_wrapper(self, function)
        self.function = function
        self.name = _name_of(function)
        self.location = location_of(function)
        self.keep = keep

    def __call__(self, *arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        return self.function(*arguments, **keywords)

    def at(self, *arguments: Any, **keywords: Any) -> Destination:
        """This page with the arguments that follow the state: `go=detail.at(item.id)`."""
        return Destination(self, arguments, keywords)

    @property
    def identity(self) -> str:
        return self.name


class Destination(NamedTuple):
    page: PageFunction[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]

    @property
    def identity(self) -> str:
        return f"{self.page.name}{self.arguments!r}{self.keywords!r}"


def _name_of(function: Any) -> str:
    if isinstance(function, partial) and not hasattr(function, "__name__"):
        held = [*function.args, *function.keywords.values()]
        return "_".join([_name_of(function.func), *(str(each) for each in held if type(each) in (str, int))])
    return str(getattr(function, "__name__", type(function).__name__))


def location_of(function: Any) -> Location | None:
    while isinstance(function, partial) or hasattr(function, "__wrapped__"):
        function = function.func if isinstance(function, partial) else function.__wrapped__
    code = getattr(function, "__code__", None)
    return code and Location(code.co_filename, code.co_firstlineno)


def accepts(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> bool:
    import inspect

    try:
        inspect.signature(function).bind(*arguments, **keywords)
    except TypeError:
        return False
    except ValueError:  # a built-in with no signature
        pass
    return True
