from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.wire.packets import packets
from tinypane.wire import packet as wire
from tinypane.wire.packet import MalformedPacket, Packet, decode_packet, encode_packet
from tinypane.wire.profile import Mode


def raw(text):
    return b"cvmp" + bytes.fromhex(text)


def test_the_declared_length_counts_memory_with_its_padding():
    declarations = [wire.declare_zeros(3), wire.declare_bytes(b"abc"), (wire.EVENT_TABLE, ((7, 16),))]
    packet = Packet(Mode.BIT16, 2, 16, 18, declarations, b"\0")
    assert encode_packet(packet) == raw("00 02 10 12 0e 01  0503 0103616263 09071000  00")


def test_addresses_widen_for_an_event_table():
    packet = Packet(Mode.BIT32, 0, 12, 12, [(wire.EVENT_TABLE, ((7, 256),))], b"")
    assert encode_packet(packet) == raw("12 0000 000c 000c 000c 0000  09 07 0100 00")


@pytest.mark.parametrize(
    ("number", "narrow", "wide"),
    [
        (0, "intz", "intz"),
        (255, "nat1", "nat1"),
        (256, "int2", "nat2"),
        (-128, "int1", "int1"),
        (-129, "int2", "int2"),
        (2**24 - 1, None, "nat3"),
        (2**24, None, "int4"),
    ],
)
def test_an_integer_takes_its_shortest_declaration(number, narrow, wide):
    for mode, name in [(Mode.BIT16_EMU, narrow), (Mode.BIT32_EMU, wide)]:
        assert name is None or wire.DECLARATION_NAMES[wire.declare_int(number, mode)[0]] == name


@pytest.mark.parametrize(
    ("text", "prefix"), [("", "000000"), ("é", "02"), ("x" * 255, "ff"), ("x" * 256, "000100")]
)
def test_strings_have_two_forms(text, prefix):
    encoded = wire.encode_string(text)
    assert encoded == bytes.fromhex(prefix) + text.encode()
    assert wire.decode_string(b"?" + encoded + b"?", 1) == (text.encode(), 1 + len(encoded))
    with pytest.raises(ValueError, match="cut off"):
        wire.decode_string(encoded[:-1])


def test_a_string_has_a_limit():
    with pytest.raises(ValueError, match="65,535"):
        wire.encode_string("x" * 65536)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"CVMP\0\0\0\0\0\0", "not a packet"),
        (raw("20" + "000000" * 5), "addresses of 3 bytes"),
        (raw("00 01 02 02 00 00"), "data starts at 1"),
        (raw("02 00 02 04 00 00"), "code starts at 2, which is no multiple of 4"),
        (raw("00 00 00 03 00 00"), "stack starts at 3"),
        (raw("00 00 02 04 04 00 0504"), "before the data ends"),
        (raw("00 00 00 00 00 01 00"), "before the code ends"),
        (raw("00 00 02 02 02 00 0503"), "runs past"),
        (raw("00 00 02 02 02 00 13"), "19 is no declaration code"),
        (raw("00 00 02 02 02 00 0e"), "no declaration intz"),
        (raw("01 00 02 02 02 00 100001"), "no declaration nat2"),
        (raw("00 00 02 02 02 00 07000002"), "no declaration bytesz3"),
        (raw("32 00000000 0000000c 0000000c 0000000c 00000000 09 07 80000000 00"), "2\\*\\*31"),
        (raw("00 00 00 02 00 01 00 00"), "more bytes follow"),
    ],
)
def test_the_verifier_names_the_broken_rule(data, reason):
    with pytest.raises(MalformedPacket, match=reason):
        decode_packet(data)


def test_the_verifier_compares_mode_and_memory():
    data = raw("00 00 00 10 00 01 00")
    assert decode_packet(data, Mode.BIT16, memory=17).stack_address == 16
    with pytest.raises(MalformedPacket, match="beyond the memory"):
        decode_packet(data, memory=16)
    with pytest.raises(MalformedPacket, match="for mode"):
        decode_packet(data, Mode.BIT16_EMU)


@given(packets())
def test_a_packet_survives_the_wire_and_no_part_of_it_does(packet):
    data = encode_packet(packet)
    assert decode_packet(data) == packet
    assert wire.packet_length(bytearray(b"?" + data + b"?"), 1) == len(data)
    for length in range(len(data)):
        assert wire.packet_length(data[:length]) is None
        with pytest.raises(MalformedPacket, match="cut off"):
            decode_packet(data[:length])


@given(packets(), st.integers(4, 200), st.integers(0, 255))
def test_a_damaged_packet_is_refused_or_kept_exactly(packet, position, byte):
    data = bytearray(encode_packet(packet))
    data[position % len(data)] = byte
    with suppress(MalformedPacket):
        assert encode_packet(decode_packet(bytes(data))) == data
