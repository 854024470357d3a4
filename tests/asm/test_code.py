import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.asm.helpers import code, program, spelt
from tinypane.asm import assemble, load_constant
from tinypane.source import Source
from tinypane.wire.profile import Mode


@pytest.mark.parametrize(
    ("number", "narrow", "wide"),
    [
        (0, ["loadc_0"], None),
        (1, ["loadc_1"], None),
        (-1, ["loadc_m1"], None),
        (255, ["loadcu1", 255], None),
        (-128, ["loadc1", 128], None),
        (-129, ["loadc2", 255, 127], None),
        (256, ["loadc2", 1, 0], ["loadcu2", 1, 0]),
        ("XK_Left", ["loadc2", 255, 0x51], ["loadcu2", 255, 0x51]),
        (65536, None, ["loadcu3", 1, 0, 0]),
        (-32769, None, ["loadc3", 255, 127, 255]),
        (2**24, None, ["loadc4", 1, 0, 0, 0]),
        ("-2147483647 - 1", None, ["loadc4", 128, 0, 0, 0]),
    ],
)
def test_loadc_takes_the_shortest_form(number, narrow, wide):
    assert narrow is None or code(f"loadc {number}") == spelt(*narrow)
    assert code(f"loadc {number}", ".32Bit") == spelt(*(wide or narrow))


def test_loadcr_counts_from_the_following_instruction():
    assert code("top: inc loadcr top jmp") == spelt("inc", "loadc1", 253, "jmp")
    assert code("loadcr on jmp on:") == spelt("loadc_1", "jmp")
    assert code("loadcr on jmp" + " inc" * 254 + " on:")[:2] == spelt("loadcu1", 255)
    assert code("loadcr on jmp" + " inc" * 255 + " on:")[:3] == spelt("loadc2", 1, 0)


def test_an_operand_that_shrinks_as_labels_move_ends_up_shortest():
    assert code("loadc 257 - end loadc end end:") == spelt("loadcu1", 253, "loadcu1", 4)


def test_an_operand_that_never_settles_still_gets_its_value():
    assert code("loadc 3 - end end:") == spelt("loadcu1", 1)


def test_a_division_that_only_the_first_guess_makes_by_zero_is_no_error():
    assert code("loadc 7 + 0 / (end - 1) end:") == spelt("loadcu1", 7)


@given(st.lists(st.tuples(st.integers(0, 140), st.integers(0, 30)), min_size=1, max_size=12))
def test_every_jump_lands_on_its_label_by_the_shortest_operand(blocks):
    targets = [f"l{target % len(blocks)}" for _, target in blocks]
    lines = [
        f"l{n}: {'inc ' * size} a{n}: loadcr {targets[n]} j{n}: jmp" for n, (size, _) in enumerate(blocks)
    ]
    made = program(".16Bit .code " + "\n".join(lines))
    for n, target in enumerate(targets):
        load, jump = made.symbols[f"a{n}"], made.symbols[f"j{n}"]
        assert made.packet.code[load:jump] == load_constant(made.symbols[target] - jump, 2)


def test_a_frame_holds_result_parameters_and_reused_locals():
    text = """.fct f (Int a, Int b) Int {
        load b  Int x  { Int y store y }  { Int z loadc z }  retload retstore return }
        fcall f"""
    assert code(text) == spelt(
        *("loadcu1", 3, "newstackframe", "loadcu1", 2, "addsp"),
        *("loadcu1", 4, "loadr", "loadcu1", 12, "storer", "loadcu1", 12),
        *("loadc_0", "loadr", "loadc_0", "storer", "loadc1", 254, "addsp", "oldstackframe", "ret"),
        *("loadc1", 256 - 25, "call", "loadc1", 254, "addsp"),
    )


def test_without_a_result_the_first_parameter_is_at_offset_0():
    assert code("fcall_I f, 7 .fct f (Int a) { load a return }") == spelt(
        *("loadcu1", 7, "push", "loadcu1", 3, "call", "loadc_m1", "addsp"),
        *("loadc_1", "newstackframe", "loadc_0", "loadr", "oldstackframe", "ret"),
    )


@pytest.mark.parametrize(
    ("macro", "expansion"),
    [
        ("load _svBufIdx store _svBufIdx", "loadc _svBufIdx loada loadc _svBufIdx storea"),
        ("rcvpage 3, 4", "loadc _hostAdrSrv loadc 3 loadc 4 rcv"),
        ("rcvpage_a 3, 4", "loadc _hostAdrSrv loadc 3 loadc 4 loada rcv"),
        ("sendrcvpage 3, 4", "loadc _hostAdrSrv loadc 3 loadc 4 load _svBufIdx loadc _svBuf sendrcv"),
        ("sendrcvpage_a 3, 4", "loadc _hostAdrSrv loadc 3 loadc 4 loada load _svBufIdx loadc _svBuf sendrcv"),
        ("rcvsvc 3, 4", "sidzero loadc 3 loadc 4 loadc 0 rcv"),
    ],
)
def test_macros(macro, expansion):
    data = '.16Bit .data Bytes _svBuf 6 Int _svBufIdx String _hostAdrSrv "a"'
    assert code(macro, data) == code(expansion, data)


def test_instructions_with_operands_keep_their_width():
    assert code('loadc2 end loadc1 0 text "é" .raw [end#1] end:') == spelt(
        "loadc2", 0, 10, "loadc1", 0, "text", 2, 0xC3, 0xA9, 10
    )


def test_several_sources_are_one_program_and_addresses_lead_back_to_them():
    sources = [
        Source("a", ".data Int v\n.code\n  fcall f\n  halt"),
        Source("b", ".fct f () {\n load v return }"),
    ]
    made = assemble(sources, mode=Mode.BIT16, origin=100, code_address=200)
    assert (made.symbols["v"], made.symbols["f"], made.packet.data_address) == (100, 204, 102)
    places = [str(made.location_of(address)) for address in (199, 200, 202, 203, 204, 206, 211)]
    assert places == ["None", "a:3:3", "a:3:3", "a:4:3", "b:1:6", "b:2:2", "None"]


def test_the_mode_is_the_sources_else_the_callers_else_32_bit_emulated():
    assert program(".16BitEmu", mode=Mode.BIT32).packet.mode == Mode.BIT16_EMU
    assert program("", mode=Mode.BIT16).packet.mode == Mode.BIT16
    assert program("").packet.mode == Mode.BIT32_EMU
