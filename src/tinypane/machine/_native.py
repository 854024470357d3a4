"""Loads the C client. client/tinypane.h says what it offers."""

from __future__ import annotations

import os
import sys
from importlib import import_module
from typing import Any

_LIBRARY = "client.dll" if sys.platform == "win32" else "libclient.so"

try:
    ffi: Any = import_module("tinypane.machine._built.binding").ffi
except ModuleNotFoundError as error:
    raise ImportError("the C client is not built: run `python -m building` in the checkout") from error

lib: Any = ffi.dlopen(os.path.join(os.path.dirname(__file__), "_built", _LIBRARY))


def allocate(size: int) -> Any:
    """Zeroed bytes, aligned for any type. The system maps large ones only as they are touched."""
    return ffi.new("uint64_t[]", -(-size // 8))
