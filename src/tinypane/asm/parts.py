"""What a language needs that shares the assembler's tokens and expressions."""

from tinypane.asm._builtins import find_face, rgb
from tinypane.asm._evaluator import calculate
from tinypane.asm._expressions import ExpressionParser
from tinypane.asm._order import Cycle, dependency_order
from tinypane.asm._syntax import CALL, LITERAL, NAME, NEGATE, OPERATOR, Expression, place_of
from tinypane.asm._tokens import END, SPACE, Tokens, find_token
from tinypane.asm._words import MODES, is_reserved

__all__ = [
    "CALL",
    "END",
    "LITERAL",
    "MODES",
    "NAME",
    "NEGATE",
    "OPERATOR",
    "SPACE",
    "Cycle",
    "Expression",
    "ExpressionParser",
    "Tokens",
    "calculate",
    "dependency_order",
    "find_face",
    "find_token",
    "is_reserved",
    "place_of",
    "rgb",
]
