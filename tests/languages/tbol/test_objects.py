import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.languages.tbol.services import write_service
from tinypane.languages import load_service
from tinypane.source import SourceError

PAGE = '[page.P]\ncontent = "x"\n'


@pytest.mark.parametrize(
    ("objects", "line", "message"),
    [
        ("", 1, "has no page"),
        ("\n[page.P", 2, "not valid TOML"),
        ("x = " + "[" * 5000, 1, "not valid TOML"),
        (f"tinypane = 2\n{PAGE}", 1, "another version"),
        (f'start = "Q"\n{PAGE}', 1, "there is no page Q"),
        (f'path = ["Q"]\n{PAGE}', 1, "there is no keyword Q"),
        (f'commands = ["Nxt"]\n{PAGE}', 1, "there is no command Nxt"),
        (f"{PAGE}titel = 'x'", 3, "'titel' has no meaning"),
        (f"{PAGE}title = 5", 3, "title must be a text"),
        (f"{PAGE}version = 9000", 3, "from 0 to 8191"),
        (f"{PAGE}candidacy = 'always'", 3, "no candidacy 'always'"),
        (f"{PAGE}initializer = 'GONE'", 3, "there is no program GONE"),
        (f"{PAGE}help = 'P'", 3, "there is no window P"),
        (f"{PAGE}[window.p]", 3, "the id P is taken"),
        (f"{PAGE}[host]\nconnect = ['x']", 4, "no address of a host"),
        ("[page.P]", 1, "needs content"),
        ("[page.P]\nelements = ['E']", 2, "there is no element E"),
        ("format.F.rows = [2]\n[page.P]\nformat = 'F'\nelements = ['ADSLOT']", 4, "has no partition 1"),
        ("[page.P]\ncontent = [{ field = 1 }, { field = 1 }]", 2, "two fields numbered 1"),
        (
            "[page.P]\ncontent = [\n{ field = 1 },\n{ field = 2, attributes = 'NUMBER' }]",
            4,
            "no attribute 'NUMBER'",
        ),
        ("[page.P]\ncontent = [{ image = 'gone.png' }]", 2, "there is no image"),
        ("[page.P]\ncontent = [{ label = 'x' }]", 2, "an item needs one of"),
        (
            f"{PAGE}[element.A]\ncontent = [{{ element = 'B' }}]\n"
            "[element.B]\ncontent = [{ element = 'A' }]",
            6,
            "A -> B -> A",
        ),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_mistake_is_reported_at_its_line(tmp_path, objects, line, message):
    with pytest.raises(SourceError) as raised:
        load_service(write_service(tmp_path, objects))
    [problem] = raised.value.problems
    assert (problem.location.line, message in problem.message) == (line, True), problem


def test_mistakes_in_objects_and_in_programs_come_together(tmp_path):
    objects = f"{PAGE}initializer = 'A'\nhelp = 'NONE'"
    with pytest.raises(SourceError) as raised:
        load_service(write_service(tmp_path, objects, A="LINK 'B';", B="MOVE 1;"))
    assert [problem.location.file.rpartition("/")[2] for problem in raised.value.problems] == [
        "reception.toml",
        "B.src",
    ]


KEYS = [
    *("content", "elements", "rows", "format", "field", "element", "selector", "initializer"),
    *("keyword", "guide", "set", "help", "look", "value", "text", "file", "width"),
]
VALUES = st.recursive(
    st.sampled_from(['"P"', '"E"', '"F"', '""', '"\\u0000"', "1", "-1", "true", "1.5"]),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{', '.join(items)}]")
        | st.dictionaries(st.sampled_from([*KEYS, "1"]), inner, max_size=3).map(
            lambda table: "{" + ", ".join(map(" = ".join, table.items())) + "}"
        )
    ),
    max_leaves=6,
)
HEADINGS = st.sampled_from(["page.P", "element.E", "format.F", "window.W", "program.G", "data.D", "host"])


@given(st.dictionaries(HEADINGS, st.dictionaries(st.sampled_from(KEYS), VALUES, max_size=3)))
def test_any_tables_are_read_or_refused(tmp_path, tables):
    lines = ["page.FIRST.content = 'x'"]
    for heading, table in tables.items():
        lines += [f"[{heading}]", *map(" = ".join, table.items())]
    with contextlib.suppress(SourceError):
        assert load_service(write_service(tmp_path, "\n".join(lines))).title
