"""What renderers, presenters and languages need beside the widgets. Apps need none of it."""

from tinypane.ui._blocking import call
from tinypane.ui._canvas import Shape
from tinypane.ui._containers import Container
from tinypane.ui._findings import findings
from tinypane.ui._input import Input, Typed
from tinypane.ui._keeping import CANDIDACIES, Catalogue, for_one_session
from tinypane.ui._menu import Entries
from tinypane.ui._meters import number_text
from tinypane.ui._page import Memory, Recheck
from tinypane.ui._route import PageFunction
from tinypane.ui._script import Deed, DeviceCode, Script
from tinypane.ui._sheet import Section, Sheet
from tinypane.ui._table import Cells
from tinypane.ui._tabs import Tab, TabStrip
from tinypane.ui._theme import parse_color
from tinypane.ui._widget import Native, flatten, shallow_copy

__all__ = [
    "CANDIDACIES",
    "Catalogue",
    "Cells",
    "Container",
    "Deed",
    "DeviceCode",
    "Entries",
    "Input",
    "Memory",
    "Native",
    "PageFunction",
    "Recheck",
    "Script",
    "Section",
    "Shape",
    "Sheet",
    "Tab",
    "TabStrip",
    "Typed",
    "call",
    "findings",
    "flatten",
    "for_one_session",
    "number_text",
    "parse_color",
    "shallow_copy",
]
