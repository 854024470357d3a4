"""The preprocessor, and programs of several files."""

import codecs

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tinypane.languages import iget
from tinypane.languages.iget._runtime.program import LIBRARY
from tinypane.source import SourceError

PARTS = """
struct Pair [ int a, b; ]; Pair pair = [1, 2]; local int secret = 5; int calls; calls: [ printstr("b "); ]
local int Own () [ return secret; ] int Sum () [ calls++; return pair.a + pair.b + Own(); ]
agent Box (int n) [ int hidden; public: int size = n; $ ]
"""


def test_macros_and_conditions(programs):
    text = """
#define LIST 1, \\
  2
#define SHOW(x) say(#x + "=" + x);
#define JOIN(a, b) a ## b
#define MINUS -1
#if defined(LIST) && 2 * 3 >= 6 && !defined OTHER
int JOIN(ab, c)[2] = [LIST];
#elif 1
it's not I-GET ` at all
#else
#error never
#endif
#undef LIST
int LIST = -MINUS;"""
    assert programs.run(text, "SHOW(abc[1]) say(LIST); say(__LINE__);") == "abc[1]=2 1 16"


def test_a_source_file_as_its_own_header(programs):
    programs.write(PARTS, name="parts.gdd")
    text = (
        '\nheaders [ headers [\n#include "parts.gdd"\n] extern ["parts.hh"] ] extern Pair pair; '
        "extern int Sum ();"
    )
    assert (
        programs.run(text, "pair.a = 3; say(Sum()); ref agent Box b = create Box(4); say({b}.size);")
        == "b 10 4"
    )


def test_a_header_file_names_its_source(programs):
    programs.write(PARTS, name="lib/parts.gdd")
    header = "extern int calls, unused; int Sum (); headers [ agent Box (int n) [ public: int size; $ ] ]"
    programs.write(header, name="lib/parts.hdr")
    text = (
        '\n#include "lib/parts.hdr"\nlocal int secret = 7; local int Own () [ return secret; ] '
        "int early = Sum();"
    )
    assert (
        programs.run(text, "ref agent Box b = create Box(4); say(early + Own() + calls + {b}.size);")
        == "b 20"
    )


def test_what_is_local_does_not_show_through_a_header(programs):
    programs.write(PARTS, name="parts.gdd")
    text = '\nheaders [\n#include "parts.gdd"\n] string secret = "s"; string Own () [ return secret; ]'
    assert programs.run(text, "say(Own() + Sum());") == "b s8"


def test_two_files_include_the_same_classes(programs):
    user = '\n#include "virtual.gdd"\nagent {} () [ virtual Toggle t :scheme(Pane)=nil :scheme(Menu)=nil; $ ]'
    programs.write(user.format("First"), name="first.gdd")
    text = user.format("Second") + 'headers [ extern ["first.hh"] agent First (); ]'
    assert programs.run(text, "create First(); create Second(); say(1);") == "1"


def test_include_folders(programs, tinypane):
    folder = programs.write("#pragma once\nint n = 4;", name="lib/once.gdd").parent
    path = programs.write('#include <once.gdd>\n#include "once.gdd"', "printstr(n);")
    assert tinypane("run", path, "--headless", "-I", folder) == (0, "4", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("int calls;", "two files define variable 'calls'"),
        ("agent Box (int n) [ $ ]", "two files define agent class 'Box'"),
        ("extern int secret; int n = secret;", "variable 'secret' is declared, but never defined"),
        ("int Own (); int n = Own();", "function 'Own' is declared, but never defined"),
        ("extern real calls;", "variable 'calls' is defined differently"),
        ("struct Pair [ int a; ]; extern Pair pair;", "variable 'pair' is defined differently"),
        ("headers [ agent Box (int n) [ public: int more; $ ] ]", "agent class 'Box' is defined differently"),
    ],
)
def test_files_that_do_not_link(programs, text, message):
    programs.write(PARTS, name="parts.gdd")
    assert message in programs.error('headers [ extern ["parts.gdd"] ]' + text)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ('\n#include "bad.gdd"', "bad.gdd:2:9"),
        ("#define BAD(x) x = nope\n/* a\n b */ int BAD(y);", "main.gdd:3:11"),
        ('@"other.txt"\n@40\n\tint x = nope;', "other.txt:41:10"),
        ('# 7 "cpp.gdd"\nint x = nope;', "cpp.gdd:7:9"),
        ("_python[\n\n]_python int x = nope;", "main.gdd:3:18"),
    ],
)
def test_an_error_keeps_its_place(programs, text, place):
    programs.write("\nint x = nope;", name="bad.gdd")
    [problem] = programs.problems(text)
    assert str(problem.location).endswith(place)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_people_save_them(tmp_path, capsys, encoding):
    files = {"a.gdd": '#include "b.inc"\r\nexport printstr(NAME);', "b.inc": '#define NAME \\\r\n "Zoë"'}
    for name, text in files.items():
        (tmp_path / name).write_bytes(codecs.encode(text, encoding))
    assert iget.run_alone(tmp_path / "a.gdd")
    assert capsys.readouterr().out == "Zoë"


WORDS = (
    (LIBRARY / "pane.gdd").read_text().split("lexical Box")[0].split("\n", 3)[3]
    + """
#define TWICE(x) x + x
struct S [ int a [ 2 ] ; S * next ; ] ; S s ; shared int ; enum E = [ On , Off ] ; s . a [
  0 ] := TWICE ( 2 ) ;
virtual V ( Pane ) [ public : method M ; constructor [ ] destructor [ ] ]
instantiation V ( Pane ) [ W : Window [ constructor [ ] destructor [ ] ] default W ; ]
agent A create if ( message ( int n , ? 1 ) ) bool d ; destroy if ( d ) [ virtual V v ; method { v } . M [ ]
constructor [ case ( n ) [ 1 , 2 : new ( s . next , 1 ) ; else for ( ; n < 3 ;
  n ++ ) { v } Pane . title = "t" ; ] ]
destructor [ ref agent A r = { myagent } ; n [<-] "1" ; ] ]
"""
)
WORDS = WORDS.replace("shared int ;", "").replace("\n", " \n ").split(" ")


@settings(max_examples=120, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(st.integers(0, len(WORDS) - 1), st.sampled_from(["", *WORDS])), max_size=3))
def test_a_damaged_program_compiles_or_gets_an_error_with_a_place(programs, edits):
    words = list(WORDS)
    for position, word in edits:
        words[position] = word
    try:
        iget.load(programs.write(" ".join(words)))
    except SourceError as error:
        assert edits and all(problem.location.line for problem in error.problems)
