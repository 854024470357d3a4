"""In each faulty source, ^ marks the place that the error must point to."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.asm.helpers import program, refusal
from tinypane.source import SourceError
from tinypane.wire.packet import decode_packet

CASES = [
    ("^halt", "expected .const, .data or .code"),
    (".16Bit ^.32Bit", "already .16Bit"),
    (".code ^/* halt", "never closed"),
    ('.code text ^"a\\"', "never closed"),
    ('.code text ^"\\U{D800}"', "names no character"),
    (".code ^lodc 1", "unknown instruction 'lodc'"),
    (".code add ^1", "expected an instruction or a label"),
    (".code add ^-1", "add takes no operand"),
    (".data Int n .code push ^n", "push takes no operand"),
    (".code jne ^later later: halt", "write loadcr later jne"),
    (".code halt ^LOADC 1", "Did you mean 'loadc'?"),
    (".code halt ^; the end", "starts with //"),
    (".code text ^'Hi'", 'between " and "'),
    (".code loadc^", "expected a value, found the end"),
    (".code loadc ^12ab halt", "no number"),
    (".code loadc ^é halt", "expected a value"),
    (".code loadc (1 ^halt", "expected ')'"),
    (".code loadc ^nowhere halt", "unknown name 'nowhere'"),
    (".code ^loadc 1", "cannot end with loadc"),
    (".code a: ^a: halt", "also defined at test.cvm:1:7"),
    (".code ^line: halt", "reserved word"),
    (".const ^XK_Tab 1", "reserved word"),
    (".const ^a b b a", "a -> b -> a"),
    (".const a ^[1]", "cannot be an array"),
    (".const a 1 ^/ 0", "division by zero"),
    (".const a 1 ^% (b - b) .code b:", "division by zero"),
    ('.const a "x" ^+ 1', "cannot take a string and a number"),
    (".const a 2147483647 b a * a c b ^* b", "64 bits"),
    (f'.const a "{"x" * 40000}" b a ^+ a', "at most 65,535 bytes"),
    (".const a " + "(" * 101 + "^(1", "nested more than 100"),
    (".const a ^MAX(1)", "takes 2 arguments"),
    (".const a ^rgb(1, 2, 256)", "from 0 to 255"),
    (".const a ^rgb(1, 2, b) .code b:", "must not depend on an address"),
    (".16Bit .const a ^rgb(1, 2, 3)", "needs a 32-bit mode"),
    (".const a ^fontHeight(fcTimes, 13)", "has no size 13"),
    (".const a ^textWidth(1, 1, 13)", "argument 1 of textWidth is a string"),
    ('.const a ^bitmapWidth("absent.xbm")', "cannot read it"),
    (".16Bit .code loadc ^65536 halt", "from -32768 to 65535"),
    (".16Bit .code loadc ^a + 70000 a: halt", "from -32768 to 65535"),
    (".16Bit .code ^aload4", "needs a 32-bit mode"),
    (".code loadc1 ^128", "from -128 to 127"),
    (".code loadcu1 ^-1", "from 0 to 255"),
    (".code text ^1", "expected a string"),
    ('.code loadc ^"a" halt', "expected a number"),
    (".const a 1 .code load ^a", "name of an Int variable"),
    (".code a: fcall ^a", "name of a function"),
    (".code fcall_I f, ^1 .fct f () { return }", "has no parameter"),
    (".code ^rcvpage 0, 0", "_hostAdrSrv"),
    (".code ^return", "only in a function"),
    (".code .fct ^f () { halt }", "has no return"),
    (".code .fct f () { ^ret return }", "Use return"),
    (".code .fct f () { ^retstore return }", "has no result"),
    (".code .fct f () ^String { return }", "Int or Void"),
    (".code .fct f (^String a) { return }", "expected 'Int'"),
    (".code .fct f (Int a) { { Int ^a } return }", "already in scope"),
    (".code .fct f (Int ^a) { return } a:", "also defined"),
    (".code .fct f () { { Int a } load ^a return }", "unknown name 'a'"),
    (".code .fct f () { return ^.data", "the '}' that ends function 'f'"),
    (".code .fct f () " + "{" * 101 + "^{", "nested more than 100"),
    (".data ^Void a", "expected Int, Bytes"),
    (".16Bit .data Int a ^32768", "from -32768 to 32767"),
    (".data Bytes a ^0", "a size is from 1"),
    (".data Bytesz a ^a", "must not depend on an address"),
    (".data Bytes a ^[]", "cannot be empty"),
    (".data Bytes a [^256#1]", "from -128 to 255"),
    (".16Bit .data Bytes a [1#^3]", "a width is from 1 to 2"),
    ('.data Bytes a ["x"#^1]', "has no width"),
    (".data Bytes a [^[1]]", "cannot hold an array"),
    (".data String a ^1", "expected a string"),
    (".data EventTable a ^[7]", "an event table is"),
    (".data EventTable a [^0, 4]", "an event is from 1"),
    (".data EventTable a [7, ^0]", "address 0"),
    (".data EventTable a [1, 4, ^7, 4]", "must be the last entry"),
    (".data EventTable a [7#^1, 4]", "no width"),
    (".16Bit .data Bytes a 65000 Bytes ^b 600", "beyond the addresses"),
    (".16Bit .data Bytes a 65532 .code inc inc ^inc", "outgrows"),
    (".data .declare ^bytesz1 4", "needs a .layout"),
    (".16Bit .layout ^0, 0, 0, 0 .code halt", "no valid packet"),
    ("^.if 1\n", "has no .endif"),
    ("^.endif", "belongs to no .if"),
    (".if 1\n.else ^.else .endif", "belongs to no .if"),
    (".const a 1\n.if ^a\n.endif", "unknown name 'a'"),
    (".if^\n1 .endif", "expected a value"),
    (".if 1 ^halt\n.endif", "the end of the line"),
    ('.include ^"absent.cvm"', "cannot read it"),
    (".include ^absent", "file name in quotes"),
]


@pytest.mark.parametrize(("marked", "message"), CASES, ids=[marked[:40] for marked, _ in CASES])
def test_an_error_names_its_cause_and_place(marked, message):
    problem = refusal(marked.replace("^", ""))
    before = marked[: marked.index("^")].split("\n")
    assert message in f"{problem.message} {problem.hint}"
    assert problem.location[:3] == ("test.cvm", len(before), len(before[-1]) + 1)


def test_a_misspelling_gets_a_suggestion():
    assert refusal(".code loadc XK_Lefft halt").hint == "Did you mean 'XK_Left'?"
    assert refusal(".code rectfil").hint == "Did you mean 'rectfill'?"


def test_a_short_source_cannot_fill_the_memory():
    assert "exceed the limit" in refusal(f'.const a "{"x" * 60000}" .data Bytes b [{"a," * 2000}]').message


WORDS = sorted({word for marked, _ in CASES for word in marked.replace("^", "").split() if len(word) < 20})


@settings(max_examples=300)
@given(st.sampled_from(CASES), st.lists(st.tuples(st.integers(0, 20), st.sampled_from(WORDS)), max_size=3))
def test_any_source_gives_a_valid_packet_or_a_source_error(case, edits):
    words = case[0].replace("^", "").split(" ")
    for position, word in edits:
        words[position % len(words) : position % len(words) + position % 2] = [word]
    with suppress(SourceError):
        made = program(" ".join(words))
        assert decode_packet(made.encode()) == made.packet
