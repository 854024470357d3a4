"""Calling users' functions without holding up other sessions."""

from __future__ import annotations

import sys
from collections.abc import Awaitable, Callable
from contextvars import copy_context
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from concurrent.futures import Executor

# So many blocking actions can run at once in one worker; further ones wait their turn.
MAX_THREADS = 256
_IS_COROUTINE = 0x80  # inspect.CO_COROUTINE, without that module's import time


async def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """Await an async function; run any other in a thread, if an event loop could be held up."""
    asyncio = sys.modules.get("asyncio")
    loop = asyncio and asyncio._get_running_loop()
    if loop and not getattr(getattr(function, "__code__", None), "co_flags", 0) & _IS_COROUTINE:
        result = await loop.run_in_executor(_threads(), copy_context().run, _guarded, function, arguments)
    else:
        result = _guarded(function, arguments)
    return await result if isinstance(result, Awaitable) else result


def _guarded(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return function(*arguments)
    except (StopIteration, SystemExit) as error:
        # One would hang the future that carries it, and the other would stop the server.
        raise RuntimeError(f"it raised {type(error).__name__}").with_traceback(error.__traceback__) from error


@cache
def _threads() -> Executor:
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(MAX_THREADS, thread_name_prefix="tinypane-action")
