"""The assembler, the disassembler, and the proof that a packet fits a device. Standard library only."""

from tinypane.asm._assembler import Program, assemble
from tinypane.asm._code import load_constant
from tinypane.asm._disassembler import disassemble
from tinypane.asm._proof import Proof, check_file, prove, read_packet
from tinypane.asm._tokens import Excerpt, quote
from tinypane.asm._words import device_constants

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
