import pytest

from tests.asm.helpers import program, spelt
from tinypane.asm import Excerpt, assemble
from tinypane.source import Source, SourceError, read_source

BRANCHES = """.16Bit .code .fct f () {
.if outer // a comment
  inc
  .if inner - 1
    dec
  .else
    neg
  .endif
.else
  .if inner
    not
  .endif
.endif
return }"""


@pytest.mark.parametrize(
    ("outer", "inner", "kept"), [(1, 0, ["inc", "dec"]), (-1, 1, ["inc", "neg"]), (0, 1, ["not"]), (0, 0, [])]
)
def test_conditions_nest(outer, inner, kept):
    assert program(BRANCHES, constants={"outer": outer, "inner": inner}).packet.code[2:-2] == spelt(*kept)


def test_a_condition_ends_with_its_line_and_works_in_an_array():
    made = program(
        ".16BitEmu .data Bytes a [1#1,\n.if 2\n-2#1,\n.endif\n.if 0\n.if unknown\n3,\n.endif\n.endif]"
    )
    assert made.packet.declarations[0][1] == b"\1\xfe"


def test_includes_are_found_beside_the_including_file(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "main.cvm").write_text('.code inc .include "lib/a.cvm" halt')
    (tmp_path / "lib/a.cvm").write_text('#include "b.cvm"\ndec')
    (tmp_path / "lib/b.cvm").write_bytes("neg // é\r\n".encode("utf-16"))
    made = assemble([read_source(tmp_path / "main.cvm")])
    assert made.packet.code == spelt("inc", "neg", "dec", "halt")
    assert made.location_of(2)[:3] == (str(tmp_path / "lib/a.cvm"), 2, 1)


def test_includes_cannot_loop_or_multiply(tmp_path):
    (tmp_path / "loop.cvm").write_text('.include "./loop.cvm"')
    with pytest.raises(SourceError, match="includes itself"):
        assemble([read_source(tmp_path / "loop.cvm")])
    for number in range(30):
        (tmp_path / f"{number}.cvm").write_text(f'.include "{number + 1}.cvm" ' * 2 * (number < 29))
    with pytest.raises(SourceError, match="1,000 includes"):
        assemble([read_source(tmp_path / "0.cvm")])


def test_an_excerpt_keeps_its_place_in_its_file():
    source = Source("page.aui", "other {\n  inc oops } text")
    with pytest.raises(SourceError, match=r"page\.aui:2:7: error: unknown instruction 'oops'"):
        assemble([Source("", ".code"), Excerpt(source, 7, 19)])


def test_private_names_neither_clash_nor_leak():
    def private(text):
        return Excerpt(Source("guest", text), 0, len(text), shared=frozenset({"_door"}))

    host = Source("host", ".16Bit .const n 5 hidden 1 _door 6 .code loadc n")
    made = assemble([host, private("loadc n loadc _door loadc png halt"), private(".const n 7")])
    assert made.packet.code[1::2] == bytes([5, 7, 6, 15])
    with pytest.raises(SourceError, match="unknown name 'hidden'") as caught:
        assemble([host, private("loadc hidden halt")])
    assert "hidden" not in caught.value.problems[0].hint
