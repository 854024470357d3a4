import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.asm.helpers import program, spelt
from tests.asm.test_data import VARIABLES
from tests.wire.packets import packets
from tinypane.asm import disassemble
from tinypane.wire.packet import encode_packet, encode_string

PIECES = st.one_of(
    st.integers(0, 120).map(spelt),
    st.integers(-12, 12).map(lambda distance: spelt("loadc1", distance % 256, "jmp")),
    st.integers(0, 20).map(lambda number: spelt("loadcu1", number, "lib")),
    st.integers(0, 60).map(lambda number: spelt("loadcu1", number, "seteventtableadr")),
    st.text(max_size=5).map(lambda text: spelt("text") + encode_string(text)),
    st.just(spelt("loadc4", 128, 0, 0, 0, "text", 0, 0, 1, 65)),
)


@settings(max_examples=200)
@given(packets(code=st.lists(PIECES, max_size=15).map(b"".join) | st.binary(max_size=40)))
def test_every_valid_packet_assembles_back_to_its_bytes(packet):
    data = encode_packet(packet)
    assert program(disassemble(data)).encode() == data


@pytest.mark.parametrize("mode", [".16Bit", ".16BitEmu", ".32Bit", ".32BitEmu"])
def test_what_the_assembler_made_needs_no_extension(mode):
    data = program(mode + VARIABLES + ' loadcr start jmp text "a"').encode()
    text = disassemble(data)
    assert program(text).encode() == data
    assert not any(extension in text for extension in (".layout", ".declare", ".raw"))


def test_a_listing_names_targets_events_and_functions():
    source = """.16Bit .data Int n EventTable events [key_pressed, key]
        .code loadc events seteventtableadr key: text "a\\n" loadc printInt lib loadcr key jmp"""
    lines = [line.split("//")[0].strip() for line in disassemble(program(source).encode()).splitlines()]
    assert " | ".join(filter(None, lines)) == (
        ".16Bit | .data | Bytes data0 2 | EventTable events2 [key_pressed, at11] | .code | loadc events2"
        ' | seteventtableadr | at11: | text "a\\n" | loadc printInt | lib | loadcr at11 | jmp'
    )
