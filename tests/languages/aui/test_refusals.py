"""In each faulty source, § marks the place that the error must point to."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.aui.files import FORM, TEXT, box, button, label, load, source
from tinypane.server.local import LocalServer
from tinypane.source import SourceError
from tinypane.wire.devices import PDA, WATCH


def text(attributes, kind="Txt", **parts):
    return source(f"{kind} t {{ {attributes} }}", **parts)


AT = 'x = 0; y = 0; str = "a";'
CASES = [
    ("§", "the service's number"),
    (source().replace("7,", "§0,"), "from 1 to 65535"),
    (source().replace("trial", "§rgb"), "reserved word"),
    (source().replace("Python", "§C++"), "server code in C++ is not supported"),
    (source().replace("Python", "§Java\nc: { it's }"), "server code in Java"),
    (source(commands="§add: { }"), "a word of the assembler's"),
    (source(pages="§svBuf { }"), "_svBuf is reserved"),
    (source('§img = "trial.aui";'), "not a picture"),
    ("1, a %% %% p { }§", "expected '%%'"),
    ("1, a %% %% §%% Python", "a page's name"),
    (source(variables="§Float a"), "Int, String"),
    (source(variables="Int a Int §a"), "defined twice"),
    (source(variables='Int a = §"1"'), "expected a number"),
    (source(variables="Int a = §1 + 2"), "found a calculation"),
    (source(variables="String a = §1"), "expected a string"),
    (source(variables="String §str"), "reserved word"),
    (source(pages="§p { }"), "page 'p' is defined twice"),
    (source(TEXT + TEXT.replace(" t ", " §t ")), "component 't' is defined twice"),
    (source(TEXT + " §fg = 0;"), "attributes come before components"),
    (source("§Text t { }"), "Did you mean 'Txt'"),
    (source("§w = 3;"), "follows from the screen"),
    (source('§str = "";'), "does not apply to the page"),
    (text(AT + " §x = 1;"), "attribute 'x' is defined twice"),
    (text(AT + " §color = 1;"), "unknown attribute 'color'"),
    (text("x = 0 §y = 0;"), "expected ';'"),
    (text(AT + " §w = 9;"), "follows from its text"),
    (text(AT + " w = 9; §h = 9;", "Txp"), "follows from its text"),
    (text(AT + " §w = 9;", "Btn"), "follows from its text"),
    (text(AT + " §yStr = 9;"), "follow from each other"),
    (text(AT + ' §img = "";'), "does not apply to Txt 't'"),
    (text(AT + " §evDwn { }"), "only a Btn has events"),
    (text(AT + " evUp { } §evUp { }", "Btn"), "event 'evUp' is defined twice"),
    (text('x = 0; w = 1; h = 1; img = ""; §yStr = 3;', "Btn"), "yStr needs str"),
    (source('Txt §t { str = ""; }'), "needs x, and y or yStr"),
    (source(f"Txp §t {{ {AT} }}"), "needs w"),
    (source(f"Hlk §t {{ {AT} }}"), "needs hostAdr, and serviceNo"),
    (source(f"Ixt §t {{ {AT} w = 9; }}"), "needs strLenMax"),
    (source("Btn §t { x = 0; y = 0; w = 9; h = 9; }"), "needs str, img or both"),
    (source('Btn §t { x = 0; img = ""; }'), "needs y, and w, and h, and imgStyle"),
    (text('x = §nothing; y = 0; str = "";'), "unknown variable 'nothing'"),
    (text('x = §u.x; y = 0; str = "";'), "no component 'u'"),
    (text('x = t§.left; y = 0; str = "";'), "unknown attribute 'left'"),
    (text('x = §strLenMax; y = 0; str = "";'), "Txt 't' has no strLenMax"),
    (text("x = 0; y = 0; str = §.str;"), "the page has no str"),
    (text('x = §svIdx; y = 0; w = 9; str = ""; strLenMax = 1;', "Ixt"), "has no svIdx"),
    (text('x = §"0"; y = 0; str = "";'), "x is a number, not a string"),
    (text("x = 0; y = 0; str = §n;", variables="Int n"), "str is a string, not a number"),
    (text('x = 0; y = 0; str = "a" §+ 1;'), "two numbers or two strings"),
    (text('x = §-"a"; y = 0; str = "";'), "only numbers"),
    (text('x = §rgb(1, 2); y = 0; str = "";'), "takes 3 arguments"),
    (text("x = " + "(" * 101 + "§(1"), "nested more than 100"),
    (text('§x = y; y = x; str = "";'), "t.x -> t.y -> t.x"),
    (text(AT + " §fs = w;"), "t.fs -> t.w -> t.face -> t.fs"),
    (source("§fg = t.fg; " + TEXT), ".fg -> t.fg -> .fg"),
    (source(box("i", '""', variable="§1")), "the name of a service variable"),
    (source(box("i", '""', variable="§n"), variables="Int n"), "edits a String"),
    (source(box("i", "s", variable="s") + box("j", "s", variable="§s"), variables="String s"), "already"),
    (source(button("b", "§lodc 1")), "unknown instruction"),
    (source(button("b", "loadc §cursor halt")), "unknown name 'cursor'"),
    (source(button("b", "§.16Bit")), "made for each device"),
    (source("CvmAs { .data Int n } CvmAs { §n: halt }"), "also defined"),
    (source("CvmAs §{ { {"), "never closed"),
    (source(commands="c: { } §c: { }"), "command 'c' is defined twice"),
    (source(commands="c §{ }"), "expected ':'"),
    (source(commands="c: §{ pass # }"), "never closed"),
    (source(commands="c: { a = §= 1 }"), "invalid syntax"),
    (source(commands="c: {\n  a = 1\n  b = §= 2\n}"), "invalid syntax"),
    (source(commands="c: { §break }"), "outside loop"),
    (source(transitions="§%%"), "a page's name"),
    (source(transitions="p, §q: { }"), "unknown page 'q'"),
    (source(shared="a = 1\ndef §(): pass"), "invalid syntax"),
    # These show only once there is a device.
    (text('x = 1 §/ (.w - 250); y = 0; str = "";'), "division by zero"),
    (text(AT + " fg = §rgb(0, 0, 256);"), "from 0 to 255"),
    (text(AT + " §bg = -1;"), "bg is from 0 to"),
    (text(AT + " fc = fcTimes; §fs = 13;"), "fcTimes has no size 13"),
    (text(AT + " §fc = 99;"), "no font with code 99"),
    (source('§img = "absent.png";'), "no image file"),
    (source("§img = s;", variables='String s = "../trial.aui"'), "in the service's folder"),
    (source("§imgStyle = 3;"), "imgStyle is from 0 to 2"),
    (source(box("i", '"abc"', length=2).replace("str =", "§str =")), "strLenMax is 2"),
    (source(commands='c: {\n  §svcVarStr_get("nmae")\n}', variables="String name"), "Did you mean 'name'"),
    (source(commands='c: {\n  §svcVarInt_set("s", 1)\n}', variables="String s"), "is not an Int"),
    (source(transitions="*, *: { pageNext = §_svcInst_q }"), "unknown name '_svcInst_q'"),
]


def problems(folder, text, device=PDA):
    try:
        return LocalServer.run(load(folder, text).check(device))
    except SourceError as error:
        return error.problems


@pytest.mark.parametrize(("marked", "message"), CASES, ids=[message for _, message in CASES])
def test_an_error_names_its_cause_and_place(tmp_path, marked, message):
    [problem] = problems(tmp_path, marked.replace("§", ""))
    before = marked[: marked.index("§")].split("\n")
    assert message in f"{problem.message} {problem.hint}"
    assert problem.location[:3] == (str(tmp_path / "trial.aui"), len(before), len(before[-1]) + 1)


def test_shared_code_that_fails_is_reported_at_its_line(tmp_path):
    [problem] = problems(tmp_path, source(shared="a = 1\nb = a / 0\n"))
    assert (problem.message, problem.location.text) == ("ZeroDivisionError: division by zero", "b = a / 0")


@pytest.mark.parametrize(
    ("page", "message"),
    [
        (box("i", '""', length=4000), "page 'p' cannot fit this device"),
        (button("b", "loadc getTime lib rempty"), "getTime is in library 1"),
    ],
)
def test_what_a_small_device_cannot_do_is_named(tmp_path, page, message):
    assert problems(tmp_path, source(page)) == []
    [problem] = problems(tmp_path, source(page), WATCH)
    assert message in problem.message
    assert problem.location.line == 5


def test_a_long_chain_of_attributes_needs_no_recursion(tmp_path):
    chain = "".join(label(f"t{n}", '""', f"t{n + 1}.y") for n in range(1200))
    [problem] = problems(tmp_path, source(chain + label("t1200", '""', "t0.y")))
    assert "t0.y -> t1.y" in problem.message


WORDS = FORM.split(" ")


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(st.integers(0, len(WORDS) - 1), st.sampled_from([*WORDS, "", '"', "/*", "\0"])), max_size=2
    )
)
def test_any_edit_gives_a_service_or_a_source_error(tmp_path_factory, edits):
    words = WORDS.copy()
    for position, word in edits:
        words[position] = word
    with suppress(SourceError):
        assert load(tmp_path_factory.getbasetemp(), " ".join(words)).number > 0
