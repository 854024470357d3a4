"""The interpreter generator: from a description of a virtual machine's instructions to C.

Standard library only, because the package's own build runs it.
"""

from tinypane.vmgen._model import Description, Instruction, Superinstruction
from tinypane.vmgen._outputs import OUTPUTS, STANDARD_OUTPUTS, generate
from tinypane.vmgen._parser import parse

__all__ = [
    "OUTPUTS",
    "STANDARD_OUTPUTS",
    "Description",
    "Instruction",
    "Superinstruction",
    "generate",
    "parse",
]
