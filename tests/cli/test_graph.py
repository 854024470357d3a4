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
    (tmp_path / "app.py").touch()
    status, _, errors = tinypane("graph", tmp_path / "app.py")
    assert status == 1
    assert "only a menu service" in errors
