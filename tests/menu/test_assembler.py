import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.menu import FESTIVE, VISE, Instruction, assemble, decode, disassemble, encode
from tinypane.source import Source, SourceError


def built(text, dialect, **flags):
    return encode(assemble(Source("node", text), dialect, flags).code, dialect)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ('MOUT "foo" "to foo"', "000a 03666f6f 06746f20666f6f"),
        ('INCMP "foo" "bar"', "0008 03666f6f 03626172"),
        ('CATCH "aiee" 1 1', "0001 0461696565 0101 01"),
        ('LOAD "abc" 260', "0003 03616263 020104"),
        ('LOAD "def" 0', "0003 03646566 00"),
        ('MAP "abc"', "0005 03616263"),
        ("HALT", "0007"),
        ('MOVE "123"', "0006 03313233"),
    ],
)
def test_the_festive_manuals_bytecode_with_its_lengths_corrected(line, code):
    assert built(line, FESTIVE) == bytes.fromhex(code)


@pytest.mark.parametrize(
    ("dialect", "line", "code"),
    [
        (FESTIVE, "MSIZE 40 10", "0009 28 0a"),
        (FESTIVE, "MSEP", "000d 00 00"),
        (FESTIVE, "CROAK 9", "0002 0109 00"),
        (FESTIVE, "INCMP * ^  # comment", "0008 012a 015e"),
        (FESTIVE, "MOUT 1 'a # b'", "000a 0131 056120232062"),
        (VISE, "LOAD ab 0", "0003 026162 0100"),
        (VISE, "LOAD ab 256", "0003 026162 020100"),
        (VISE, "MSINK", "0009"),
        (VISE, "MOUT back 0", "000a 046261636b 0130"),
        (VISE, "INCMP ab *", "0008 026162 012a"),
        (VISE, "INCMP * ab", "0008 026162 012a"),
        (VISE, "INCMP ^ 00", "0008 015e 023030"),
        (VISE, "CATCH . paid 1", "0001 012e 02012c 01"),
        (VISE, "CROAK paid 0", "0002 02012c 00"),
    ],
)
def test_encodings(dialect, line, code):
    assert built(line, dialect, paid=300) == bytes.fromhex(code)


def test_each_run_of_batch_forms_becomes_display_halt_and_comparisons():
    source = "DOWN ab 1 go\nUP 0 up\n\nNEXT 8 on\nPREVIOUS 7 off\nMAP x\nUP 2 again"
    assert disassemble(assemble(Source("", source), VISE).code, VISE).splitlines() == [
        *("MOUT go 1", "MOUT up 0", "MNEXT on 8", "MPREV off 7", "HALT"),
        *("INCMP ab 1", "INCMP _ 0", "INCMP > 8", "INCMP < 7"),
        *("MAP x", "MOUT again 2", "HALT", "INCMP _ 2"),
    ]
    assert built('DOWN ab 1 "to b"', FESTIVE) == built('MOUT 1 "to b"\nHALT\nINCMP 1 ab', FESTIVE)


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("HALT\nMOOT 1 a", "node:2:1: error: festive has no instruction 'MOOT'"),
        ("LOAD a", "Write: LOAD SYMBOL SIZE"),
        ("LOAD a 65536", "node:1:8: error: SIZE must be a number from 0 to 65,535"),
        ("LOAD a " + "9" * 5000, "SIZE must be"),
        ('MOUT 1 "open', "node:1:8: error: this quotation is not closed"),
        ("MOUT 1 two words", "node:1:12: error: MOUT takes 2 operands, not 3"),
        ("MOVE ../up", "cannot name a node"),
        ("MOVE née", "cannot name a node"),
        (f'MOUT 1 "{"é" * 128}"', "from 1 to 255 bytes"),
        ("CATCH ab payed 1", "Did you mean 'paid'?"),
        ("MSIZE 10 20", "least size is above the most"),
        ("MOUT 1 a\nMOUT 1 b", "node:2:1: error: duplicate selector '1': MOUT on line 1"),
        ("HALT\nINCMP 1 ab\nINCMP 1 cd", "duplicate selector"),
        ("MOUT 9 a\nMSEP 9 more", "duplicate selector"),
        ("DOWN ab 1 a\nNEXT 1 b", "duplicate selector"),
    ],
)
def test_errors_name_the_place_and_the_cause(source, said):
    with pytest.raises(SourceError) as caught:
        built(source, FESTIVE, paid=8)
    assert said in str(caught.value)


def test_a_selector_may_return_after_a_halt_and_is_only_a_warning_in_vise():
    assert built("MOUT 1 a\nHALT\nINCMP 1 ab\nMOUT 1 b\nMSEP 9 m\nMSEP 9 m\nHALT\nINCMP 1 cd", FESTIVE)
    [warning] = assemble(Source("", "MOUT a 1\nMOUT b 1"), VISE).warnings
    assert warning.is_warning


@pytest.mark.parametrize(
    ("code", "said"),
    [("0007 00", "byte 2 is cut off"), ("0063", "unknown opcode 99"), ("0005 01ff", "not UTF-8")],
)
def test_faulty_bytecode(code, said):
    with pytest.raises(SourceError, match=said):
        decode(bytes.fromhex(code), VISE, "x.bin")


TEXT = st.text(min_size=1, max_size=20)
OPERANDS = {
    "target": st.sampled_from(["_", "^", ".", "<", ">", "_catch", "node_1", "42"]),
    "flag": st.integers(0, 2**32 - 1),
    "size": st.integers(0, 65535),
    "most": st.integers(100, 255),
    "least": st.integers(0, 100),
    "mode": st.integers(0, 1),
}


@given(st.data(), st.sampled_from([FESTIVE, VISE]))
def test_a_disassembly_assembles_to_the_same_bytes(data, dialect):
    code = []
    for name in data.draw(st.lists(st.sampled_from(sorted(dialect.operands)), max_size=8)):
        operands = {kind: data.draw(OPERANDS.get(kind, TEXT)) for kind in dialect.operands[name]}
        code += [Instruction(name, **operands), Instruction("HALT")]
    binary = encode(code, dialect)
    assert built(disassemble(decode(binary, dialect, ""), dialect), dialect) == binary


@given(st.text("MOUTLAD 01\"'\\u#*\n_d8"), st.binary(max_size=30), st.sampled_from([FESTIVE, VISE]))
def test_any_input_is_read_or_refused(text, binary, dialect):
    with contextlib.suppress(SourceError):
        assert len(built("MOUT " + text, dialect)) >= 6
    with contextlib.suppress(SourceError):
        assert len(decode(binary, dialect, "")) <= len(binary) // 2
