import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.source import Source, SourceError
from tinypane.vmgen import OUTPUTS, generate, parse

HEAD = """\\E stack data-stack sp Cell
\\E inst-stream stack-prefix #
\\E s" Cell" single data-stack type-prefix i
"""


def read(text):
    return parse(Source("m.vmg", HEAD + text))


def output(text, kind="vm"):
    [generated] = generate(read(text), "m", [kind]).values()
    return generated


@pytest.mark.parametrize(
    ("text", "message", "place"),
    [
        ("a ( -- #i )", "# can only be on the input side", (4, 8)),
        ("a ( -- )\n\nb = a a a", "the prefix for this superinstruction must be defined earlier", (6, 1)),
        ("a ( -- )\n\nb = a", "the prefix for this superinstruction must be defined earlier", (6, 1)),
        ("#line x", "sync line syntax", (4, 1)),
        ('#line 3 "open', "sync line syntax", (4, 1)),
        ("a ( -- )\nfirst();\n\nreturn 1;", "syntax error, wrong char", (7, 8)),
        ("a ( i )", "syntax error, wrong char", (4, 7)),
        ("a ( i -- i", "syntax error, wrong char", (4, 11)),
        ("a ( i, -- )", "syntax error, wrong char", (4, 6)),
        ("a ( -- )\n{\n }", "syntax error, wrong char", (5, 1)),
        ('a ( -- )\n""words', "syntax error, wrong char", (5, 1)),
        ("a =", "syntax error, wrong char", (4, 4)),
        ("\\E stack b bp Cell stack c cp Cell stack d dp Cell", "too many stacks", (4, 36)),
        ("a ( i x -- )", "unknown prefix in 'x'", (4, 7)),
        ("a ( R:i -- )", "unknown prefix in 'R:i'", (4, 5)),
        ("a ( -- )\n\nb = a c", "unknown primitive 'c'", (6, 7)),
        ("a ( -- )\n\nb = a a\nc = b a", "unknown primitive 'b'", (7, 5)),
        ("a ( ... -- )\n\nb = a a", "so it cannot be a part", (6, 5)),
        ("a ( #... -- )", "cannot be used for the instruction stream", (4, 5)),
        ("\\E data-stak stack-prefix D:", "unknown word 'data-stak'", (4, 4)),
        ("\\E single type-prefix n", "expected a stack", (4, 11)),
        ('\\E s" long', 'the closing " is missing', (4, 4)),
        ("\\E : t drop ; ' t data-stack stack-access-transform !", "take one number and leave one", (4, 53)),
        ("\\E : a 1+ ;" + " : a a a ;" * 40, "at most 200 words", None),
        ("a ( " + "i " * 300 + "-- )", "at most 256 items", None),
    ],
)
def test_an_error_names_its_cause_and_place(text, message, place):
    with pytest.raises(SourceError, match=message.replace("'", ".")) as raised:
        read(text)
    location = raised.value.problems[0].location
    assert place in (None, (location.line, location.column))


def test_the_longest_prefix_decides_whatever_its_case():
    text = '\\E s" Inst *" single data-stack type-prefix inst\na ( inst1 in Inst2 -- )'
    assert [item.type.c_type for item in read(text).instructions[0].inputs] == ["Inst *", "Cell", "Inst *"]


def test_comments_and_bare_escapes_say_nothing():
    assert (
        output("\\E\n\\\n\\ a ( -- )\n\\E ( remark ) \\ more\n\\Else\nb(--)", "labels") == "INST_ADDR(b),\n"
    )


@pytest.mark.parametrize("kind", ["vm", "disasm", "gen", "labels", "profile", "peephole"])
def test_lines_of_c_go_to_every_output(kind):
    lines = output("\\C #if A\na ( -- )\n\nb = a a\n\\C #endif", kind).splitlines()
    assert (lines[0], lines[-1]) == ("#if A", "#endif")


def test_sync_lines_lead_to_the_source_and_back():
    lines = output('#line 40 "m.m4"\na ( -- )\none();\n#line 7\ntwo();').splitlines()
    place = lines.index("one();")
    assert lines[place - 1 : place + 3] == ['#line 41 "m.m4"', "one();", '#line 7 "m.m4"', "two();"]
    assert lines[place + 3] == f'#line {place + 5} "m-vm.i"'


def test_an_error_is_placed_by_sync_lines():
    with pytest.raises(SourceError, match=r"m\.m4:41:5: error: unknown prefix"):
        read('#line 40 "m.m4"\n\na ( x -- )')


def test_store_optimization_holds_between_on_and_off():
    stores = [
        output(f"{flags}\nover ( i1 i2 -- i1 i2 i1 )").count("\nvm_i2Cell")
        for flags in ("", "\\E store-optimization on", "\\E store-optimization on store-optimization off")
    ]
    assert stores == [3, 1, 3]


def test_the_python_table():
    names = {}
    exec(output('a ( #i i -- i i ) rare\n""Says\n  "hi".""\n\nb = a a', "python"), names)
    assert names["TABLE"] == [("a", 0, ("i",), 1, 2, ("rare",), 'Says "hi".')]


WORDS = """a b ( ) -- = i i2 #i ... { } "" \\E \\C \\ #line 3 "f" stack data-stack inst-stream s"
    single double type-prefix stack-prefix : ; ' ! >body stack-access-transform negate swap on INST_TAIL; é"""


@given(st.lists(st.sampled_from([*WORDS.split(), "\n", "\n", "\n\n", "\na ( i #i -- i )\n"])))
def test_any_text_gives_every_output_or_an_error_with_a_place(words):
    try:
        files = generate(read(" ".join(words).replace("\n ", "\n")), "m", OUTPUTS)
    except SourceError as error:
        assert error.problems[0].location.line
    else:
        assert len(files) == len(OUTPUTS)
