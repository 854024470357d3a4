"""Calling users' functions without holding up other sessions."""

from __future__ import annotations

import sys
from collections.abc import Awaitable, Callable, Generator
from contextvars import copy_context
from types import coroutine
from typing import Any

_IS_COROUTINE = 0x80  # inspect.CO_COROUTINE, without that module's import time


async def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """Await an async function; run any other in a thread, if an event loop could be held up."""
    asyncio = sys.modules.get("asyncio")
    loop = asyncio and asyncio._get_running_loop()
    if loop and not getattr(getattr(function, "__code__", None), "co_flags", 0) & _IS_COROUTINE:
        result = await loop.run_in_executor(None, copy_context().run, _guarded, function, arguments)
    else:
        result = _guarded(function, arguments)
    return await resolve(result)


async def resolve(result: Any) -> Any:
    """What a user's function gave, awaited if need be."""
    if not isinstance(result, Awaitable):
        return result
    asyncio = sys.modules.get("asyncio")
    if not (asyncio and asyncio._get_running_loop()):
        await _suspend()  # a driver that steps us by hand now moves us to a real loop
    try:
        return await result
    except SystemExit as error:
        raise _tamed(error) from error


@coroutine
def _suspend() -> Generator[None, None, None]:
    yield


def _guarded(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return function(*arguments)
    except (StopIteration, SystemExit) as error:
        raise _tamed(error) from error


def _tamed(error: StopIteration | SystemExit) -> RuntimeError:
    """One would hang the future that carries it, and the other would stop the event loop."""
    return RuntimeError(f"it raised {type(error).__name__}").with_traceback(error.__traceback__)
