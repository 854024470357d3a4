"""Several groups in one place, shown one at a time."""

from __future__ import annotations

from collections.abc import Mapping

from tinypane.ui._button import Button
from tinypane.ui._containers import Container
from tinypane.ui._widget import Content, Native, flatten


class Tabs(Native):
    """The content of each tab, by its label. What was typed in one tab stays while another is open."""

    def __init__(self, tabs: Mapping[str, Content], *, disabled: bool = False) -> None:
        if not isinstance(tabs, Mapping) or not tabs:
            raise TypeError('Tabs takes a dict such as {"General": [...], "Network": [...]}')
        self.tabs = {str(label): list(flatten(content)) for label, content in tabs.items()}
        self.disabled = disabled


class Tab(Button):
    """Opens one of a Tabs' groups."""

    def __init__(self, label: str, group: str, is_open: bool) -> None:
        super().__init__(label, go=("tab", group, label), validate=False, stay=True)
        self.group = group
        self.is_open = is_open


class TabStrip(Container):
    """The Tab buttons of one Tabs."""
