"""Menus for phones: the festive virtual machine, its vise dialect, and the pager.

A service's `symbols.py` needs only `Call` and `Result`; the rest is for tinypane's own presenters.
"""

from tinypane.menu._alphabet import Usage, first_outside, fits, measure, simplify
from tinypane.menu._assembler import Assembly, assemble, disassemble, is_target, repeated_selectors
from tinypane.menu._bytecode import (
    CATCH_NODE,
    DIALECTS,
    FESTIVE,
    FIRST_USER_FLAG,
    NEXT,
    PREVIOUS,
    RELATIVE_TARGETS,
    STAY,
    TOP,
    UP,
    VISE,
    WILDCARD,
    Dialect,
    Instruction,
    decode,
    encode,
)
from tinypane.menu._languages import language_code
from tinypane.menu._machine import INVALID, MAX_DEPTH, Machine
from tinypane.menu._pager import BACK, MORE, Content, Entry
from tinypane.menu._program import Call, Program, Result
from tinypane.menu._screen import GOODBYE, Screen, open_page, show, speller, view_of
from tinypane.menu._state import Browsing, State, first_page, new_state
from tinypane.menu._template import Template
from tinypane.menu._view import View

__all__ = [
    "BACK",
    "CATCH_NODE",
    "DIALECTS",
    "FESTIVE",
    "FIRST_USER_FLAG",
    "GOODBYE",
    "INVALID",
    "MAX_DEPTH",
    "MORE",
    "NEXT",
    "PREVIOUS",
    "RELATIVE_TARGETS",
    "STAY",
    "TOP",
    "UP",
    "VISE",
    "WILDCARD",
    "Assembly",
    "Browsing",
    "Call",
    "Content",
    "Dialect",
    "Entry",
    "Instruction",
    "Machine",
    "Program",
    "Result",
    "Screen",
    "State",
    "Template",
    "Usage",
    "View",
    "assemble",
    "decode",
    "disassemble",
    "encode",
    "first_outside",
    "first_page",
    "fits",
    "is_target",
    "language_code",
    "measure",
    "new_state",
    "open_page",
    "repeated_selectors",
    "show",
    "simplify",
    "speller",
    "view_of",
]
