import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.languages.tbol.programs import problems, program, run, run_text, write
from tinypane.languages.tbol import _directives
from tinypane.languages.tbol._compiler import compile_program
from tinypane.languages.tbol._verbs import SIGNATURES
from tinypane.source import Source, SourceError


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("MOVE 1;", "MOVE does not take 1 operand"),
        ("MOVE 1, 2;", "a variable must stand here"),
        ("MOVE 1, nowhere;", "NOWHERE is not declared"),
        ("MOVE next, a;", "NEXT is not declared"),
        ("MOVE 1, I9;", "no register I9"),
        ("MOVE 1, &257;", "must be from 1 to 256"),
        ("MOVE 1, #0;", "must be from 1 to 32000"),
        ("MOVE 1, I8(2);", "a subscript of I8 must be from 1 to 1"),
        ("MOVE pair, list;", "but have 2 and 4"),
        ("MOVE 1, a, b;", "only ABS"),
        ("ADD 1, list;", "one field must stand here"),
        ("CLEAR b, a;", "no range from B to A"),
        ("CLEAR a, &1;", "no range from A to &1"),
        ("MOOVE 1, a;", "neither a verb nor a procedure"),
        ("SWAP a, b;", "prodigy dialect only"),
        ("GOTO away;", "MAIN has no label AWAY"),
        ("x: x: MOVE 1, a;", "already has a label X"),
        ("MOVE 1 a;", "expected ',' or ';'"),
        ("MOVE 1, a", "expected ';' after A"),
        ("MOVE 'open, a;", "no closing quote"),
        ('MOVE "x", a;', "single quotes"),
        ("MOVE 1, a @;", "'@' has no meaning"),
        ("IF a THEN MOVE 1, a;", "expected one of"),
        ("IF a = 1 MOVE 1, a;", "expected THEN"),
        ("IF a = 1 THEN DO MOVE 1, a;", "DO has no END"),
        ("END;", "END has no DO"),
        ("ELSE MOVE 1, a;", "ELSE has no IF"),
        ("MAKE_FORMAT a, b;", "needs its length"),
        ("MAKE_FORMAT a, b::3;", "must be from 1 to 2"),
        ("main 1,2,3,4,5,6,7,8,9;", "at most 8 arguments"),
        ("COPY 'absent';", "no file 'absent'"),
        ("DEFINE x;", "DEFINE takes a name"),
        ("DEFINE x, y; DEFINE y, z; DEFINE z, x;", "cycle: Z -> X -> Y -> Z"),
        ("DEFINE x, 'x; x'; x;", "cycle: X -> X"),
        ("IF " + "(" * 5000 + "a = 1 THEN EXIT;", "nested more than"),
        ("DO " * 5000, "nested more than"),
        ("IF 1 = 1 THEN " * 5000, "nested more than"),
        ("MOVE " + "a(" * 5000, "nested more than"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_reported_once_at_its_line(tmp_path, body, message):
    [(line, found)] = problems(tmp_path, program(body))
    assert line == 3
    assert message in found


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "begins with its name"),
        ("PROGRAM p;", "has no procedure"),
        ("PROGRAM p; PROC main = EXIT;", "no END_PROC"),
        ("PROGRAM p; { never ends", "comment has no end"),
        ("PROGRAM p; DATA g = a, a; PROC m = END_PROC", "A is declared twice"),
        ("PROGRAM p; DATA g = P1; PROC m = END_PROC", "is a register"),
        ("PROGRAM p; DATA g = a(200), b(23); PROC m = END_PROC", "B does not fit"),
        ("PROGRAM p; PROC m = END_PROC PROC m = END_PROC", "already a procedure"),
        ("PROGRAM p; PROC m = END_PROC PROC add = END_PROC", "is a verb"),
        ("PROGRAM p; MOVE 1, &1; PROC m = END_PROC", "expected DATA or PROC"),
    ],
)
def test_mistakes_outside_statements(tmp_path, text, message):
    assert any(message in found for _, found in problems(tmp_path, text))


def test_one_run_reports_every_mistake_also_in_copied_files(tmp_path, tinypane):
    write(
        tmp_path, {"p.src": program("MOVE 1;\nCOPY 'part.inc';\nIF THEN GOTO x;"), "part.inc": "\nADD 1, zz;"}
    )
    status, _, said = tinypane("run", tmp_path / "p.src", "--headless")
    places = [
        line.removeprefix(f"{tmp_path}/").split(": ")[0] for line in said.splitlines() if "error:" in line
    ]
    assert (status, places) == (1, ["p.src:3:1", "p.src:5:4", "p.src:5:14", "part.inc:2:8"])


def test_a_copy_cycle_is_named(tmp_path):
    write(tmp_path, {"one": "COPY two;", "two": "\nCOPY 'ONE';"})
    assert problems(tmp_path, program("COPY one;")) == [(2, "COPY runs in a cycle: one -> two -> one")]


def test_definitions_that_double_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(_directives, "MAX_TOKENS", 5000)
    doubling = "".join(f"DEFINE x{level + 1}, x{level} x{level};" for level in range(60))
    assert "grows beyond the limit" in problems(tmp_path, program(f"{doubling} x60;"))[0][1]


@pytest.mark.parametrize(
    ("body", "result"),
    [
        ("DEFINE out, &1; DEFINE it, out; MOVE 5, IT;", "5"),
        ("DEFINE x, 1; DEFINE x, 2; MOVE x, &1;", "2"),
        ("DEFINE hello, 'hello there'; MOVE hello, &1;", "hello there"),
        ("DEFINE x, 1; MOVE 'x', &1; { x }", "x"),
        ("DEFINE bump, 'ADD 1,'; bump &1; bump &1;", "2"),
        ("DEFINE bump, 'ADD 1, &1'; IF 1 = 1 THEN bump;", "1"),
        ("DEFINE 'ADD ONE TO', 'ADD 1,'; add one to &1; ADD 2, &1;", "3"),
        ("DEFINE please, ''; please MOVE please 4, &1 please;", "4"),
        ("DEFINE nothing, ''; LENGTH nothing, &1;", "0"),
        ("DEFINE is_small, 'I1 < 5'; IF is_small AND is_small THEN MOVE 1, &1;", "1"),
        ("DEFINE out, '&1'; MOVE 6, out;", "6"),
        ("DEFINE row, &1; MOVE 7, row(1);", "7"),
        ("COPY 'TBOL.SYS'; MOVE next, &1;", "12"),
        ("COPY XXCGTSYS; MOVE RET_OVERFLOW, SYS_RETURN_CODE; MOVE #01, &1;", "5"),
        (r"MOVE 'it\'s \\ \x41 ''q''', &1;", r"it's \\ A 'q'".replace("\\\\", "\\")),
        ("exit: 1st: ADD 1, &1; IF &1 = 1 THEN GOTO exit; IF &1 = 2 THEN GOTO 1ST;", "3"),
        ("MOVE 2, list(2); MOVE 2, I1; MOVE 8, other(2); MOVE other(list(I1)), &1;", "8"),
        ("MOVE 9, a; MOVE RDA_FIRST, RDA_LAST; MOVE a(222), &1;", "9"),
        ("IF 1 = 2 THEN EXIT; " + "ELSE IF 1 = 2 THEN EXIT; " * 400 + "ELSE MOVE 1, &1;", "1"),
    ],
    ids=lambda value: value[:30],
)
def test_ways_of_writing(tmp_path, body, result):
    assert run(tmp_path, body) == [result]


def test_libraries_and_copies_are_found_as_dos_would(tmp_path):
    files = {
        "TBOLLIB/Greet.lib": "PROC greet = STRING &1, word; shout; END_PROC;",
        "elsewhere/tbollib/SHOUT.LIB": "PROC shout = UPPERCASE &1; END_PROC;",
        "elsewhere/Sub/WORDS.DEF": "DEFINE word, 'hi';",
    }
    write(tmp_path, files)
    assert run(tmp_path, r"COPY 'sub\words.def'; greet;", include_dirs=[tmp_path / "elsewhere"]) == ["HI"]


@pytest.mark.parametrize("encoding", ["cp437", "utf-8-sig", "utf-16"])
def test_files_read_as_they_were_saved(tmp_path, encoding):
    text = program("{ ╔═╗ } move 'Ça coûte 5¢', &1; Length &1, &2;").replace("\n", "\r\n") + "\x1a\x1a"
    assert run_text(tmp_path, text.encode(encoding)) == {1: "Ça coûte 5¢", 2: "11"}


def test_programs_share_the_run_time_array_by_position(tmp_path):
    write(tmp_path, {"x.SRC": "PROGRAM OTHER; DATA g = x, y; PROC start = MOVE y, &1; END_PROC"})
    assert run(tmp_path, r"MOVE 'second', b; LINK 'OTHER   PGM\x00\x0c';", dialect="prodigy") == ["second"]


WORDS = [
    *SIGNATURES,
    *[
        "IF",
        "THEN",
        "ELSE",
        "DO",
        "END",
        "WHILE",
        "PROC",
        "END_PROC",
        "DATA",
        "DEFINE",
        "a",
        "list",
        "pair",
        "main",
        "I1",
        "&1",
        "#2",
        "1",
        "'x'",
        "0x41",
        "ABS",
    ],
]


@given(
    st.lists(st.sampled_from(WORDS) | st.sampled_from([*",,,;;;():=<"]) | st.text(max_size=2), max_size=60)
)
def test_any_text_compiles_or_is_refused(words):
    with contextlib.suppress(SourceError):
        assert compile_program(Source("any.src", program(" ".join(words))), dialect="prodigy").operations
