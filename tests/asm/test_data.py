from tests.asm.helpers import program
from tinypane.wire import packet as wire

VARIABLES = """.data
EventTable events [key_pressed, start, 1, others]
String word "hi"
Int filled -2
Bytes array [255#1, -2, "a", stringBytes("bc"), start#1]
Int zero 0
Bytesz zeros 3
Int unset
Bytes space 5
Int pointer start - start
EventTable others []
.code start: halt"""


def test_plain_modes_sort_and_group_variables():
    made = program(".16Bit" + VARIABLES)
    order = [
        "space",
        "unset",
        "zeros",
        "zero",
        "array",
        "filled",
        "pointer",
        "word",
        "events",
        "others",
        "start",
    ]
    assert [made.symbols[name] for name in order] == [0, 6, 8, 12, 14, 22, 24, 26, 30, 40, 42]
    assert made.packet.data_address == 8
    assert made.packet.declarations == [
        (wire.ZEROS, 6),
        (wire.BYTES, b"\xff\xff\xfe\1abc*" + b"\xff\xfe" + b"\0\0" + b"\2hi"),
        (wire.EVENT_TABLE, ((7, 42), (1, 40))),
        (wire.EVENT_TABLE, ()),
    ]


def test_emulated_modes_declare_each_variable_in_source_order():
    made = program(".16BitEmu" + VARIABLES)
    assert made.packet.data_address == 0
    assert made.packet.declarations == [
        (wire.EVENT_TABLE, ((7, 42), (1, 40))),
        (wire.STRING, b"\2hi"),
        (wire.INT, -2),
        (wire.BYTES, b"\xff\xff\xfe\1abc*"),
        (wire.ZERO_INT, 0),
        (wire.ZEROS, 3),
        (wire.ZERO_INT, 0),
        (wire.ZEROS, 5),
        (wire.ZERO_INT, 0),
        (wire.EVENT_TABLE, ()),
    ]
    assert "address 0" in made.warnings[0].message


def test_an_int_holds_a_high_address_or_a_key_code():
    made = program(".16Bit .data Bytes space 40000 Int pointer pointer Int key XK_Left")
    assert made.packet.declarations == [(wire.BYTES, (40000).to_bytes(2) + b"\xff\x51")]


def test_a_huge_array_of_zeros_costs_nothing():
    assert len(program(".32Bit .data Bytesz space 2000000000").encode()) == 30
