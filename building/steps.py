"""The steps of the build. Each runs only if an input has changed or an output is gone."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from building import GENERATED, PACKAGE, ROOT, hosts, library
from building.compiler import digest

STAMPS = ROOT / "build" / "stamps"


class Step(NamedTuple):
    name: str
    inputs: list[str]  # patterns from the root
    output: Path
    run: Callable[[], None]


def _generate_interpreters() -> None:
    from building import interpreter

    interpreter.generate(GENERATED)


def _generate_tables() -> None:
    from building import keys
    from tinypane.fonts.c_tables import font_tables
    from tinypane.wire.profile import ALL_FONTS

    GENERATED.mkdir(parents=True, exist_ok=True)
    (GENERATED / "font_tables.h").write_text(font_tables(ALL_FONTS), encoding="utf-8")
    (GENERATED / "key_table.h").write_text(keys.key_table(), encoding="utf-8")


STEPS = [
    Step(
        "interpreters",
        ["client/*.vmg", "building/interpreter.py", "src/tinypane/vmgen/**/*.py"],
        PACKAGE / "wire" / "_built" / "cvm_opcodes.py",
        _generate_interpreters,
    ),
    Step(
        "tables",
        [
            "building/keys.py",
            "src/tinypane/fonts/c_tables.py",
            "src/**/faces.bin",
            "src/**/x11_names.txt",
        ],
        GENERATED / "font_tables.h",
        _generate_tables,
    ),
    Step(
        "library",
        ["client/**/*.[ch]", "build/generated/*", "building/library.py", "building/compiler.py"],
        library.LIBRARY,
        library.build_library,
    ),
    Step(
        "binding",
        ["client/tinypane.h", "client/screen/screen.h", "building/library.py"],
        library.BINDING,
        library.build_binding,
    ),
    Step(
        "firmware's sources",
        ["client/**/*.[ch]", "build/generated/*", "building/hosts.py"],
        hosts.SOURCES / "tinypane.h",
        hosts.copy_sources,
    ),
    Step(
        "browser's client",
        ["client/**/*.[ch]", "build/generated/*", "ports/wasm/*.c", "building/hosts.py"],
        hosts.WASM,
        hosts.build_wasm,
    ),
]


def _files(step: Step) -> Iterator[Path]:
    for pattern in step.inputs:
        yield from sorted(ROOT.glob(pattern))


def build() -> None:
    STAMPS.mkdir(parents=True, exist_ok=True)
    for step in STEPS:
        stamp, inputs = STAMPS / step.name, digest(_files(step))
        if not (step.output.exists() and stamp.exists() and stamp.read_text() == inputs):
            print(f"building the {step.name}", flush=True)
            stamp.unlink(missing_ok=True)
            step.run()
            stamp.write_text(inputs)
