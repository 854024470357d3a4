import pytest

from tests.languages.tbol.programs import problems, program, run, write
from tinypane.languages.tbol import _alone
from tinypane.languages.tbol._execution import FOR_AN_EVENT


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("MOVE 257, I1; MOVE 1, &1(I1);", "a subscript is out of range (code 7)"),
        ("MOVE list(I1), a;", "a subscript is out of range"),
        ("MOVE 999, I1; SEND list(I1);", "a subscript is out of range"),
        ("MOVE 2, I1; CLEAR list(I1), list(1);", "runs backwards"),
        ("SAVE 'n', list; RESTORE 'n', &255;", "past the last of its kind"),
        ("x: GOTO x;", "runs too long"),
        ("WHILE 1 = 1 THEN SOUND;", "runs too long"),
        ("TRANSFER 'TRIAL';", "runs too long"),
        ("MOVE 'trial', a; TRANSFER a;", "runs too long"),
        ("NAVIGATE 'TRIAL';", "runs too long"),
        ("WAIT 99999;", "waits too long"),
        ("main;", "nested too deeply"),
        ("MOVE 'trial', a; LINK a;", "nested too deeply"),
        ("MOVE 'x', a; x: STRING a, a; GOTO x;", "beyond 32,767 characters"),
        ("x: ADD 1, I1; FILL #100(I1), 'x', 30000; GOTO x;", "more room than there is"),
        ("LINK 'ABSENT';", "no program 'ABSENT'"),
        ("NAVIGATE 'ABSENT';", "no page or keyword 'ABSENT'"),
        ("OPEN_WINDOW 'ABSENT';", "no window 'ABSENT'"),
        ("OPEN 'f', OUTPUT;", "the host has named none"),
        ("SET_ATTRIBUTE &1, 'INPUTT';", "no attribute 'INPUTT'"),
    ],
)
def test_a_fault_names_the_program_and_line(tmp_path, monkeypatch, body, message):
    monkeypatch.setattr(_alone, "FOR_A_LONE_PROGRAM", FOR_AN_EVENT._replace(steps=300_000))
    [(line, found)] = problems(tmp_path, program(body))
    assert line == 3
    assert found.startswith("in program TRIAL: ")
    assert message in found


def test_a_fault_in_a_linked_program_is_reported_there(tmp_path, tinypane):
    write(tmp_path, {"a.src": program("LINK 'B';", "A"), "b.src": program("\nMOVE a(I1), b;", "B")})
    status, printed, said = tinypane("run", tmp_path / "a.src", "--headless")
    assert (status, printed) == (1, "")
    assert "b.src:4:1: error: in program B: a subscript" in said


def test_a_linked_program_that_does_not_compile_says_why(tmp_path):
    write(tmp_path, {"b.src": program("MOVE 1;", "B")})
    assert (3, "MOVE does not take 1 operand") in problems(tmp_path, program("LINK 'B';"))


def test_a_full_stack_is_reported_and_is_no_fault(tmp_path):
    assert run(tmp_path, "x: PUSH I1; IF #1 = 0 THEN GOTO x; MOVE #1, &1;") == ["20"]


def test_every_global_can_be_filled_and_sorted(tmp_path):
    body = """WHILE I1 < 31000 THEN DO ADD 1, I1; MOVE 99999, a; SUBTRACT I1, a; MOVE a, #1000(I1); END;
        SORT #1000, #31999, 5; MOVE #1000, &1; MOVE #31999, &2;"""
    assert run(tmp_path, body) == ["68999", "99998"]


def test_what_is_printed_cannot_steer_the_terminal(tmp_path, tinypane):
    write(tmp_path, {"p.tbol": program(r"MOVE '\x1b[2J\x0a&2=x', &1; SUBSTR '😀', &3, 1, 1;")})
    assert tinypane("run", tmp_path / "p.tbol", "--headless") == (0, "&1=\\x1b[2J\\n&2=x\n&3=\ufffd\n", "")
