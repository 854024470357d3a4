"""The verifier and the proof are compared with what the real client does."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.asm.helpers import program
from tests.wire.packets import packets
from tinypane.asm import prove
from tinypane.machine import Machine
from tinypane.wire.codes import Error
from tinypane.wire.devices import WATCH
from tinypane.wire.packet import MalformedPacket, decode_packet, encode_packet

STATEMENTS = st.sampled_from(
    [
        *(
            "loadc 3",
            "loadc 0",
            "loadc 13",
            "load v",
            "loadc 1 loadc 2",
            "loadep1",
            "store v",
            "loadc 300 addsp",
        ),
        *(
            "add",
            "rdup",
            "rswap",
            "rskip",
            "rempty",
            "push",
            "pop",
            "incsp",
            "decsp",
            "inc",
            "setfont",
            "ret",
        ),
        *("rect", "halt", "fcall_I f, 2", "loadc 2 loadcr {} page", "loadcr {} call", "loadcr {} jmp"),
        *("load v loadc 0 loadcr {} je", "rdup loadc 5 loadcr {} jl", "loadc 9999 loada"),
    ]
)


def error_in(packet, profile):
    machine = Machine(profile, fast=False)
    machine.load(packet)
    machine.run(20_000)
    return machine.error


@settings(max_examples=300)
@given(st.lists(st.tuples(STATEMENTS, st.integers(0, 12)), min_size=1, max_size=10))
def test_a_program_that_fails_is_never_proved(statements):
    lines = [f"l{n}: {text.format(f'l{to % len(statements)}')}" for n, (text, to) in enumerate(statements)]
    body = " ".join(lines) + " halt .fct f (Int a) { Int b load a store b return }"
    made = program(f".data Int v 0 .code loadc 1 loadc 2 {body}", mode=WATCH.mode)
    proof = prove(made, WATCH)
    if not proof.problems:
        assert error_in(made.encode(), WATCH._replace(memory=proof.memory_bytes + 2)) is None
    elif (
        not any(problem.is_warning for problem in proof.problems)
        and "load v" not in body
        and "loadep" not in body
    ):
        error = error_in(made.encode(), WATCH)
        assert error is None or any(problem.message.startswith(error.name) for problem in proof.problems)


@settings(max_examples=300)
@given(packets(code=st.just(b"\0")), st.integers(4, 60), st.integers(0, 20) | st.integers(0, 255))
def test_the_verifier_refuses_what_the_client_refuses(packet, position, byte):
    data = bytearray(encode_packet(packet))
    data[position % len(data)] = byte
    profile = WATCH._replace(mode=packet.mode)
    try:
        decode_packet(bytes(data), profile.mode, profile.memory)
    except MalformedPacket:
        is_refused = True
    else:
        is_refused = False
    assert (error_in(bytes(data), profile) == Error.MalformedCVMPacket) == is_refused


def test_a_length_of_the_data_without_its_last_padding_is_refused_by_both():
    padded, bare = (b"cvmp" + bytes([0, 0, 2, 4, length, 1, 1, 1, 65, 0]) for length in (2, 1))
    assert decode_packet(padded) and error_in(padded, WATCH) is None
    assert error_in(bare, WATCH) == Error.MalformedCVMPacket
    with pytest.raises(MalformedPacket):
        decode_packet(bare)
