import sqlite3
from dataclasses import dataclass
from datetime import datetime
from functools import partial

import pytest

from tinypane import App, ui
from tinypane.testing import Device


@dataclass
class Boiler:
    target: int = 20

    def warm(self):
        self.target += 1


class Plain:
    def __init__(self, name):
        self.name = name


def database_row(name):
    database = sqlite3.connect(":memory:")
    database.row_factory = sqlite3.Row
    row = database.execute("select ? as name", [name]).fetchone()
    database.close()
    return row


def both_press(page, label):
    app = App("Shared")
    app.page(page)
    with Device(app) as first, Device(app) as second:
        first.press(label)
        second.press(label)
        return second.text()


def test_a_button_outlives_changes_to_an_object_that_all_sessions_share():
    boiler = Boiler()
    both_press(lambda: ui.Button("Warmer", do=boiler.warm), "Warmer")
    assert boiler.target == 22


def test_a_button_outlives_changes_to_a_shared_dict_in_its_closure():
    votes = {"yes": 0}
    both_press(lambda: ui.Button("Yes", do=lambda: votes.update(yes=votes["yes"] + 1)), "Yes")
    assert votes == {"yes": 2}


@pytest.mark.parametrize(
    "make", [int, float, Boiler, Plain, database_row, lambda n: [n], lambda n: datetime(2025, 1, n)]
)
def test_one_rows_button_never_stands_in_for_anothers(make):
    rows = [make(number) for number in (1, 2, 3)]
    shown = both_press(lambda: [ui.Button("Delete", do=partial(rows.remove, row)) for row in rows], "Delete")
    assert len(rows) == 2
    assert "This page has changed." in shown
