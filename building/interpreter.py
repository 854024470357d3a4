"""Runs the generator over client/*.vmg, for the C interpreters and for the Python opcode table."""

from __future__ import annotations

from pathlib import Path

from building import CLIENT, PACKAGE
from tinypane import vmgen
from tinypane.source import Source

OPCODE_TABLE = PACKAGE / "wire" / "_built" / "cvm_opcodes.py"


def describe(*names: str) -> vmgen.Description:
    return vmgen.parse(*(Source(name, (CLIENT / name).read_text(encoding="utf-8")) for name in names))


def generate(out_dir: Path) -> None:
    """Write the files that the interpreters include into `out_dir`, and the table into its package."""
    machine = describe("cvm.vmg")
    # Without sync lines, because the firmware is these files joined into one.
    files = vmgen.generate(machine, "cvm", ["shapes", "cases"], sync_lines=False)
    files |= vmgen.generate(machine.having("threaded"), "threaded", ["shapes"])
    fast = describe("cvm.vmg", "decoded.vmg", "superinstructions.vmg").having("threaded")
    files |= vmgen.generate(fast, "fast", ["shapes", "handlers", "trie"])
    out_dir.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (out_dir / name).write_text(text, encoding="utf-8")
    OPCODE_TABLE.parent.mkdir(exist_ok=True)
    OPCODE_TABLE.write_text(vmgen.generate(machine, "cvm", ["python"])[OPCODE_TABLE.name], encoding="utf-8")
