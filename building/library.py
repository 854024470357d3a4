"""The client as a shared library for this machine, and the cffi binding that loads it."""

from __future__ import annotations

import contextlib
import io
import os
import platform
import re
import sys

from building import CLIENT, PACKAGE
from building.compiler import compile_objects, run_compiler

BUILT = PACKAGE / "machine" / "_built"
LIBRARY = BUILT / ("client.dll" if sys.platform == "win32" else "libclient.so")
BINDING = BUILT / "binding.py"
HEADERS = [CLIENT / "tinypane.h", CLIENT / "screen" / "screen.h"]

EXPORT = "__declspec(dllexport)" if sys.platform == "win32" else '__attribute__((visibility("default")))'
FLAGS = [
    *["-std=c99", "-O2", "-g0", "-Wall", "-Wextra", "-fPIC", "-fvisibility=hidden", f"-DTP_API={EXPORT}"],
    *["-fomit-frame-pointer", "-fno-stack-protector", "-fno-sanitize=all"],
]


def _target() -> list[str]:
    """A wheel must run on other machines of its platform, so nothing may follow from this one."""
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        return ["-target", "native-linux-gnu.2.17", "-mcpu=baseline"]
    return ["-mcpu=baseline"]


def build_library() -> None:
    # The interpreters take longest by far, so they start first.
    sources = sorted(CLIENT.rglob("*.c"), key=lambda path: (not path.name.startswith("fast"), path))
    objects = compile_objects(sources, [*_target(), *FLAGS])
    BUILT.mkdir(exist_ok=True)
    # A running process may have the old library mapped, so it is replaced and not written over.
    partial = LIBRARY.with_stem(f"partial-{os.getpid()}")
    run_compiler(*_target(), "-shared", "-O2", "-s", *objects, "-o", partial)
    partial.replace(LIBRARY)
    for leftover in BUILT.glob("partial-*"):
        leftover.unlink()


def build_binding() -> None:
    """The declarations, parsed now so that loading them later needs no C parser."""
    from cffi import FFI

    text = "".join(header.read_text(encoding="utf-8") for header in HEADERS)
    ffi = FFI()
    ffi.cdef(run_compiler("-E", "-P", "-x", "c", "-", source=re.sub(r"#include .*", "", text)))
    ffi.set_source("tinypane.machine._built.binding", None)
    BUILT.mkdir(exist_ok=True)
    with contextlib.redirect_stdout(io.StringIO()):
        ffi.emit_python_code(str(BINDING))
