"""The assembler, the disassembler, and the proof that a packet fits a device. Standard library only."""

from importlib import import_module
from typing import TYPE_CHECKING

from tinypane.asm._assembler import Program, assemble
from tinypane.asm._code import load_constant
from tinypane.asm._tokens import Excerpt, quote
from tinypane.asm._words import device_constants

if TYPE_CHECKING:
    from tinypane.asm._disassembler import disassemble
    from tinypane.asm._proof import Proof, check_file, prove, read_packet
else:

    def __getattr__(name):
        """Most runs only assemble, so the rest is loaded on first use."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(
            import_module(f"{__name__}.{'_disassembler' if name == 'disassemble' else '_proof'}"), name
        )


__all__ = [
    "Excerpt",
    "Program",
    "Proof",
    "assemble",
    "check_file",
    "device_constants",
    "disassemble",
    "load_constant",
    "prove",
    "quote",
    "read_packet",
]
