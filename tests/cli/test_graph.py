import pytest

from tests.languages.menus.calls import write


@pytest.fixture
def service(tmp_path):
    return write(
        tmp_path,
        {
            "root.fst": r'CATCH end 8 1; DOWN list 1 "The \"list\""; DOWN gone 2 "Gone"',
            "list.fst": 'NEXT 9 "On"; UP 0 "Up"',
            "end.fst": "HALT",
            "spare.fst": "MOVE ^",
        },
    )


def test_as_text(tinypane, service):
    assert tinypane("graph", service)[1].splitlines() == [
        "root",
        "  unless flag 8 -> end",
        '  1 The "list" -> list',
        "  2 Gone -> gone (missing)",
        "end (ends the call)",
        "list",
        "  9 On -> (next page)",
        "  0 Up -> (back)",
        "spare (unreachable)",
        "  -> (top)",
    ]


def test_as_dot_by_the_name_of_the_output(tinypane, service):
    assert tinypane("graph", service, "-o", service / "flow.dot") == (0, "", "")
    drawing = (service / "flow.dot").read_text()
    assert r'"root" -> "list" [label="1 The \"list\""];' in drawing
    assert '"list" -> "root" [label="0 Up", style=dashed' in drawing


def test_as_mermaid_from_one_file(tinypane, service):
    drawing = tinypane("graph", service / "root.fst", "--format", "mermaid")[1]
    assert 'n0 -->|"1 The #34;list#34;"| n2' in drawing
    assert "spare" not in drawing


def test_other_kinds_of_service_are_refused(tinypane, tmp_path):
    (tmp_path / "site.aui").touch()
    status, _, errors = tinypane("graph", tmp_path / "site.aui")
    assert status == 1
    assert "only a menu service" in errors


APP = """
from dataclasses import dataclass
from tinypane import App, ui

app = App("Flow", state=dataclass(type("State", (), {"__annotations__": {"name": str}, "name": ""})))

def pay(state):
    return receipt

@app.page
def home(state):
    return [ui.Menu(PLACES), state.name and ui.Button("Pay", do=lambda state: pay(state)), str(state.lost)]

@app.page
def receipt(state):
    return ui.Link("Home", home)

@app.page
def about(state):
    return "About"

@app.page
def lost(state):
    return ui.TextInput("Name", "name")

PLACES = {"About": about}
"""


def test_an_apps_flow_holds_for_any_state(tinypane, tmp_path):
    (tmp_path / "app.py").write_text(APP)
    drawn = "home\n  -> receipt\n  -> about\nreceipt\n  -> home\nabout\nlost (unreachable)\n"
    assert tinypane("graph", tmp_path / "app.py") == (0, drawn, "")


def test_check_warns_of_inputs_that_no_button_stores(tinypane, tmp_path):
    (tmp_path / "app.py").write_text(APP.replace("state.lost", "state.name"))
    status, _, errors = tinypane("check", tmp_path / "app.py", "--device", "ussd")
    assert status == 0
    assert "warning: page 'lost' has inputs and no button" in errors


def test_a_folder_of_another_kind_is_not_taken_for_menus(tinypane, tmp_path):
    (tmp_path / "reception.toml").write_text('[page.P]\ncontent = "x"')
    assert "only a menu service or a Python app" in tinypane("graph", tmp_path)[2]


def test_an_apps_folder_is_answered_with_the_file_to_name(tinypane, tmp_path):
    for name in ("actions.py", "app.py", "pyproject.toml"):
        (tmp_path / name).write_text("")
    for command in ("check", "graph"):
        assert f"Name its file, such as {tmp_path / 'app.py'}." in tinypane(command, tmp_path)[2]
