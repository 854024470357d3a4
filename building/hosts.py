"""The client for hosts other than Python: as WebAssembly, and as the sources that firmware is joined from."""

from __future__ import annotations

import shutil
from pathlib import Path

from building import CLIENT, GENERATED, PACKAGE, ROOT
from building.compiler import compile_objects, run_compiler

SOURCES = PACKAGE / "firmware" / "_built"
WASM = PACKAGE / "server" / "browser" / "_built" / "client.wasm"

WASM_TARGET = ["-target", "wasm32-freestanding", "-O2", "-g0"]
WASM_FLAGS = [*WASM_TARGET, "-std=c99", "-Wall", "-Wextra", "-fno-sanitize=all", "-fvisibility=hidden"]
EXPORT = '__attribute__((visibility("default")))'
WASM_STACK_BYTES = 64 * 1024


def _portable_files(folder: Path) -> list[Path]:
    """All but the fast interpreter, which needs clang's tail calls and megabytes of memory."""
    return sorted(file for file in folder.glob("*.[ch]") if not file.name.startswith("fast"))


def copy_sources() -> None:
    generated = [*GENERATED.glob("cvm-*.i"), GENERATED / "key_table.h"]
    shutil.rmtree(SOURCES, ignore_errors=True)
    SOURCES.mkdir(parents=True)
    for file in [*_portable_files(CLIENT), *_portable_files(CLIENT / "serial"), *generated, ROOT / "LICENSE"]:
        shutil.copyfile(file, SOURCES / file.name)


def build_wasm() -> None:
    folders = [CLIENT, CLIENT / "screen", ROOT / "ports" / "wasm"]
    sources = [file for folder in folders for file in _portable_files(folder) if file.suffix == ".c"]
    objects = compile_objects(sources, [*WASM_FLAGS, "-DTP_FAST=0", f"-DTP_API={EXPORT}"])
    WASM.parent.mkdir(parents=True, exist_ok=True)
    linking = ["-nostdlib", "-rdynamic", "-s", "-Wl,--no-entry", f"-Wl,-z,stack-size={WASM_STACK_BYTES}"]
    run_compiler(*WASM_TARGET, *linking, *objects, "-o", WASM)
    WASM.chmod(0o644)
