"""The files that a description can yield."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from tinypane.vmgen._bytecode import cases, shapes
from tinypane.vmgen._c_text import file_text
from tinypane.vmgen._engine import engine
from tinypane.vmgen._handlers import handlers, trie
from tinypane.vmgen._model import Description
from tinypane.vmgen._python_table import python_table
from tinypane.vmgen._tables import generators, labels, peephole_rules
from tinypane.vmgen._walkers import disassembler, profiler

# kind: (how the file's name ends, what writes it)
OUTPUTS: dict[str, tuple[str, Callable[[Description], list[str]]]] = {
    "vm": ("-vm.i", engine),
    "disasm": ("-disasm.i", disassembler),
    "gen": ("-gen.i", generators),
    "labels": ("-labels.i", labels),
    "profile": ("-profile.i", profiler),
    "peephole": ("-peephole.i", peephole_rules),
    "cases": ("-cases.i", cases),
    "shapes": ("-shapes.i", shapes),
    "handlers": ("-handlers.i", handlers),
    "trie": ("-trie.i", trie),
    "python": ("_opcodes.py", python_table),
}
STANDARD_OUTPUTS = ("vm", "disasm", "gen", "labels", "profile", "peephole")


def generate(
    description: Description, stem: str, kinds: Iterable[str] = STANDARD_OUTPUTS, sync_lines: bool = True
) -> dict[str, str]:
    """The text of each output, by its file's name."""
    files = {}
    for kind in kinds:
        ending, write = OUTPUTS[kind]
        files[stem + ending] = file_text(stem + ending, write(description), sync_lines)
    return files
