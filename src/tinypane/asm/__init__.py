"""The assembler, the disassembler, and the proof that a packet fits a device. Standard library only."""

from tinypane.asm._assembler import Program, assemble
from tinypane.asm._code import load_constant
from tinypane.asm._tokens import Excerpt, quote
from tinypane.asm._words import device_constants

__all__ = ["Excerpt", "Program", "assemble", "device_constants", "load_constant", "quote"]
