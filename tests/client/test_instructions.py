"""Each instruction and each of its errors, in the four modes and on both interpreters."""

import re

import pytest

from scripts.instruction_reference import PAGE, reference
from tinypane.asm import assemble
from tinypane.machine import Machine, State, Status
from tinypane.source import Source
from tinypane.wire.codes import Error
from tinypane.wire.devices import PDA
from tinypane.wire.instructions import BY_NAME, INSTRUCTIONS
from tinypane.wire.profile import Mode

MEMORY, REGISTERS = 4096, 8
DEVICE = PDA._replace(width=40, height=32, memory=MEMORY, registers=REGISTERS, has_heap=True)
# An unknown opcode stops the machine with its registers as they are, which `halt` would empty.
STOP = ".raw [255#1]"
DATA = """.data
    Bytes bytes [1#1, 2#1, 255#1, 254#1, 128#1, 0#1, 0#1, 1#1]
    Int number 12
    String words "Hi"
    String lines "a\\nb"
    Bytes tile [2, 2, 1#1, 2#1]
    EventTable events [key_pressed, handler]
    Bytes scratch 64
"""
WHITE, BLACK = 0xFFFFFF, 0
ASCENT = 11  # of the font that a page starts with

# The specification, apart from client/cvm.vmg: the names in the order of their opcodes,
OPCODES = """halt add addsp aload1 aload2 aload4 and astore1 astore2 astore4 bitmap bitmapbg call circle
    circlefill dec decsp disableevents div enableevents free getbp hload hstore inc incsp jmp je jne jl jle
    lib linehoriz linevert loada loadc_0 loadc_1 loadc_m1 loadc1 loadc2 loadc3 loadc4 loadcu1 loadcu2 loadcu3
    loadep1 loadep2 loadep3 loadr mem2screen mul neg new newstackframe not oldstackframe or page pop push rcv
    rdup rect rectfill rem ret rempty rskip rswap screen2mem sendrcv setbgblue setbgcolor setbgcolor32
    setbggreen setbgred setblue setbp setclip setcolor setcolor32 seteventtableadr setfont setfont32
    setfontcode setfontsize setgreen sethtextline setlinewidth setmousefont setred settimerhandleadr
    settimerinterval setxtextline shl shr shrs sidzero storea storer sub testsetbits text textbg textp
    textpbg textpm textpmbg textm textmbg unsetbits xor"""
# how many registers each takes,
OPERANDS = {
    1: """addsp call dec free hload inc jmp lib loada loadr neg new newstackframe not push rdup rskip
        setbgblue setbgcolor32 setbggreen setbgred setblue setbp setcolor32 seteventtableadr setfont32
        setfontcode setfontsize setgreen sethtextline setlinewidth setmousefont setred settimerhandleadr
        settimerinterval setxtextline textp textpbg""",
    2: """add aload1 aload2 aload4 and div hstore mul or page rem rswap setfont shl shr shrs storea storer sub
        testsetbits text textbg textpm textpmbg unsetbits xor""",
    3: """astore1 astore2 astore4 circle circlefill je jne jl jle linehoriz linevert rcv setbgcolor setcolor
        textm textmbg""",
    4: "rect rectfill setclip",
    5: "bitmap bitmapbg mem2screen screen2mem sendrcv",
}
POPS = {name: count for count, names in OPERANDS.items() for name in names.split()}
# and which are final, leave more than they take, or belong to an optional part.
FINAL = [name for name in OPCODES.split() if re.match("bitmap|circle|line|rect|text|.*screen", name)]
GROWING = [name for name in OPCODES.split() if re.match("loadc|loadep|getbp|pop|rdup", name)]
WIDE = [
    "aload4",
    "astore4",
    "loadc3",
    "loadc4",
    "loadcu2",
    "loadcu3",
    "setcolor32",
    "setbgcolor32",
    "setfont32",
]
OPTIONAL = ["new", "free", "hload", "hstore", "settimerinterval", "settimerhandleadr", "setmousefont"]

# Code, and the registers that it leaves. A bare number or capitalised name is a constant to load.
RESULTS = [
    ("2 3 add  HIGH 1 add", "5 LOW"),
    ("2 3 sub  LOW 1 sub  0 LOW sub", "-1 HIGH LOW"),
    ("HIGH rdup add  5 3 neg sub", "-2 8"),
    ("-4 6 mul  HIGH 2 mul  LOW LOW mul", "-24 -2 0"),
    ("7 2 div  -7 2 div  7 -2 div  -7 -2 div  LOW -1 div  5 -1 div", "3 -3 -3 3 LOW -5"),
    ("7 2 rem  -7 2 rem  7 -2 rem  LOW -1 rem", "1 -1 1 0"),
    ("5 inc  HIGH inc  5 dec  LOW dec", "6 LOW 4 HIGH"),
    ("5 neg  LOW neg  5 not", "-5 LOW -6"),
    ("12 10 and  12 10 or  12 10 xor  -1 HIGH xor", "8 14 6 LOW"),
    ("3 2 shl  1 BITS-1 shl  1 BITS shl  1 -1 shl  -1 1 shl", "12 LOW 1 LOW -2"),
    ("12 2 shr  -1 1 shr  -8 BITS shr  LOW -1 shr", "3 HIGH -8 1"),
    ("12 2 shrs  -7 1 shrs  -8 BITS shrs  LOW -1 shrs", "3 -4 -8 -1"),
    ("loadc_0 loadc_1 loadc_m1", "0 1 -1"),
    ("loadc1(-128) loadc2(-32768) loadcu1(255)", "-128 -32768 255"),
    (
        "loadc3(-8388608) loadc4(-2147483647) loadcu2(65535) loadcu3(16777215)",
        "-8388608 LOW+1 65535 16777215",
    ),
    ("1 2 rdup  3 rswap  4 rskip", "1 2 3 2"),
    ("1 2 rempty 3", "3"),
    ("Bytes 2 aload1  Bytes+3 -2 aload1", "255 2"),
    ("Bytes 0 aload2  Bytes 1 aload2  Bytes+4 -1 aload2  Bytes+1 0 aload2", "258 -2 -2 767"),
    ("Bytes 1 aload4", "LOW+1"),
    ("Bytes-1 1 aload1  -1 Bytes+1 aload1  Bytes LOW aload2", "1 1 258"),
    ("511 Bytes 1 astore1  Bytes 0 aload2", "511"),
    ("772 Bytes 1 astore2  Bytes 2 aload1  Bytes 3 aload1  Bytes 4 aload1", "3 4 128"),
    ("16909060 Bytes 1 astore4  Bytes 4 aload1  Bytes 7 aload1", "1 4"),
    ("Number loada  -2 Number storea  Number loada  Number W-1 aload1", "12 -2 254"),
    ("7 END-W storea  END-W loada  END-1 0 aload1", "7 7"),
    ("getbp  Number+6 setbp  getbp  -6 loadr  9 -6 storer  Number loada", "0 Number+6 12 9"),
    ("Number 3 testsetbits  Number loada", "12 15"),
    ("Number 6 unsetbits  Number loada", "4"),
    ("-5 push 6 push  STACK loada  pop pop", "-5 6 -5"),
    ("1 push 2 push decsp pop  incsp incsp pop", "1 2"),
    ("1 push 2 push 3 push  -2 addsp pop  2 addsp pop", "1 2"),
    ("(END-STACK)/W-1 addsp  8 push pop", "8"),
    ("7 setbp  5 push 6 push  1 newstackframe  getbp  0 loadr  oldstackframe getbp", "STACK 5 7"),
    ("1 @there jmp 2 there: 3", "1 3"),
    ("@there rdup rskip 5 sub jmp 2 there: 3", "3"),
    ("@there call back: 1 there: pop", "Back"),
    ("@there call 1 @out jmp there: 2 ret out:", "2 1"),
    ("@there call 1 @out jmp there: decsp Other push ret other: 3 out:", "3"),
    ("There push ret 1 there: 2", "2"),
    ("W new rdup -9 rswap hstore hload", "-9"),
    ("HIGH new rskip  4 new rdup free 0 @there jne 1 there:", ""),
    ("5 sidzero", "5"),
    ("loadep1 loadep2 loadep3", "0 0 0"),
    ("loadcu1(9) Patched 1 astore1  patched: loadcu1(1)", "9"),
    ("0 again: 1 Patched 0 astore1 3 patched: rskip rdup 6 @again jl", "6"),
]
JUMPS = [("je", [0, 1, 0]), ("jne", [1, 0, 1]), ("jl", [1, 0, 0]), ("jle", [1, 1, 0])]
for jump, taken in JUMPS:
    for (a, b), is_taken in zip([("LOW", "HIGH"), ("-3", "-3"), ("1", "-1")], taken, strict=True):
        RESULTS.append((f"{a} {b} @there {jump} 0 there:", "" if is_taken else "0"))
        RESULTS.append((f"{a} {b} 1 inc {jump} 0", "" if is_taken else "0"))
    if not taken[2]:
        RESULTS.append((f"1 -1 END {jump}", ""))

# Code whose last instruction fails.
ERRORS = {
    Error.DivisionByZero: ["1 0 div", "1 0 rem"],
    Error.IllegalMemoryAddress: [
        *["END 0 aload1", "0 -1 aload1", "END-1 0 aload2", "END-3 0 aload4"],
        *["1 END 0 astore1", "1 END-1 0 astore2", "1 END-3 0 astore4"],
        *["END-W+1 loada", "-1 loada", "1 END-W+1 storea", "-1 loadr", "1 END-W+1 storer"],
        *["END-1 1 testsetbits", "END-1 1 unsetbits", "END setbp", "END push oldstackframe", "END push ret"],
        *["END jmp", "-999 jmp", "END call", "1 1 END je", "1 2 END jne", "1 2 END jl", "1 1 END jle"],
        *[
            "1 END page",
            "END seteventtableadr",
            "END settimerhandleadr",
            "END 1 0 rcv",
            "Words 1 0 2 END-1 sendrcv",
        ],
        *["0 hload", "1 0 hstore", "W new rdup free hload"],
        *["0 0 END textm", "0 0 END textmbg", "0 END textpm", "9 END-3 0 astore1 0 END-3 textpmbg"],
        *["0 0 4 4 END-1 mem2screen", "0 0 4 4 END-1 screen2mem"],
    ],
    Error.ImageLoadFailure: [
        "999 Tile storea 999 Tile+W storea 0 0 4 4 Tile " + name for name in ("bitmap", "bitmapbg")
    ],
    Error.InvalidScreenSection: ["39 0 2 1 Scratch mem2screen", "0 -1 1 1 Scratch screen2mem"],
    Error.StackOverflow: [
        "(END-STACK)/W+1 addsp",
        *(f"(END-STACK)/W addsp {code}" for code in ("1 push", "incsp", "0 call", "0 newstackframe")),
    ],
    Error.StackUnderflow: ["pop", "ret", "oldstackframe", "decsp", "1 push -2 addsp"],
    Error.UnknownFont: ["99 13 setfont", "1 14 setfont", "0 setfontcode", "99 setfontsize", "99 setfont32"],
    Error.UnknownMouseFont: ["255 setmousefont"],
    Error.UnknownLibraryFunction: ["0 lib", "99 lib"],
}

# Code, and what it leaves in the machine's other registers.
SETTINGS = [
    ("1 258 -1 setcolor", {"color": 0x0102FF}),
    ("1 258 -1 setbgcolor", {"background": 0x0102FF}),
    ("257 setred 2 setgreen 3 setblue", {"color": 0x010203}),
    ("1 setbgred 258 setbggreen 3 setbgblue", {"background": 0x010203}),
    ("-2 setcolor32 66051 setbgcolor32", {"color": 0xFFFFFE, "background": 0x010203}),
    ("11 18 setfont", {"font_code": 11, "font_size": 18}),
    ("11 18 setfont 12 setfontcode 24 setfontsize", {"font_code": 12, "font_size": 24}),
    ("18*65536+11 setfont32", {"font_code": 11, "font_size": 18}),
    ("256+34 setmousefont", {"pointer_shape": 34}),
    ("1 2 3", {"registers": (), "state": State.WAIT}),
    ("3 @there page there: 5 setred", {"history_position": 1, "color": 0x050000}),
]

# Code, and the top left corner of the screen afterwards. `+` is the background colour.
DRAWINGS = [
    ("1 1 3 linehoriz  0 0 0 linehoriz", "..... .###. ....."),
    ("1 0 2 linevert", ".#. .#. ..."),
    ("0 0 4 3 rect", "####. #..#. ####. ....."),
    ("-1 1 3 2 rectfill  0 0 0 5 rectfill", "... ##. ##. ..."),
    ("0 0 5 circle", ".###. #...# #...# #...# .###."),
    ("0 0 5 circlefill", ".###. ##### ##### ##### .###."),
    ("1 1 2 1 setclip  0 0 9 9 rectfill", ".... .##. ...."),
    ("2 setlinewidth 0 setlinewidth  0 0 6 6 rect", "###### ###### ##..## ##..## ###### ######"),
    ("0 0 3 3 Tile bitmap", "#.#. .#.. #.#. ...."),
    ("0 0 3 2 Tile bitmapbg", "#+#. +#+. ...."),
    ("0 0 1 linehoriz  0 0 2 1 Scratch screen2mem  1 1 2 1 Scratch mem2screen", "#... .#.. ...."),
]

# Code, each line of text with its x and baseline, and whether it has a background.
TEXTS = [
    ('3 12 text("Hi")', [("Hi", 3, 12)], False),
    ('3 12 textbg("Hi")', [("Hi", 3, 12)], True),
    ("3 12 Words textm", [("Hi", 3, 12)], False),
    ("3 12 Words textmbg", [("Hi", 3, 12)], True),
    ('12 textp("a\\nb")', [("a", 0, 12), ("b", 0, 25)], False),
    ('5 setxtextline 12 textpbg("a\\nb")', [("a", 5, 12), ("b", 5, 25)], True),
    ("15 sethtextline 12 Lines textpm", [("a", 0, 12), ("b", 0, 27)], False),
    ("12 Lines textpmbg", [("a", 0, 12), ("b", 0, 25)], True),
    ("-42 3 12 PrintInt lib", [("-42", 3, 12)], False),
]


class Bench:
    def __init__(self, mode, is_fast, device=DEVICE):
        self.mode, self.is_fast = mode, is_fast
        self.machine = Machine(device._replace(mode=mode), fast=is_fast)
        bits = 8 * mode.word
        self.constants = {"W": mode.word, "BITS": bits, "END": MEMORY, "HIGH": 2 ** (bits - 1) - 1}
        self.constants["LOW"] = ~self.constants["HIGH"]

    def suitable(self, cases):
        """Those of the cases that this mode has the instructions for."""
        return [case for case in cases if self.mode.word == 4 or not set(WIDE) & set(mnemonics(str(case)))]

    def run(self, code, ending=STOP, fuel=100_000):
        statements = " ".join(map(statement, code.split()))
        text = f"{DATA} .const STACK (past + W - 1) / W * W .code {statements} end: {ending}"
        text += " handler: loadep1 store number halt past:"
        self.program = assemble(
            [Source("test.cvm", text)], mode=self.mode, constants=self.constants, origin=8
        )
        self.machine.load(self.program.encode())
        self.status = self.machine.run(fuel)
        return self.machine.view()

    def registers_after(self, code):
        view = self.run(code)
        assert (self.machine.error, view.ip) == (Error.UnknownOpcode, self.program.symbols["end"]), code
        return list(view.registers)

    def error_of(self, code, length=1):
        view = self.run(code)
        assert view.ip == self.program.symbols["end"] - length, code
        return self.machine.error

    def number(self):
        return int.from_bytes(self.machine.memory[self.program.symbols["number"] :][: self.mode.word])


def expression(word):
    return re.sub(r"\b[A-Z](?=[a-z])", lambda capital: capital[0].lower(), word)


def statement(word):
    if word[0] == "@":
        return f"loadcr {word[1:]}"
    return word if word[0].islower() or word[0] == "." else f"loadc {expression(word)}"


def mnemonics(code):
    return [word for word in re.findall(r"\w+", code) if word in BY_NAME]


def raw(name):
    """An instruction that the assembler cannot refuse, and its length."""
    operand = BY_NAME[name].operand
    numbers = [OPCODES.split().index(name), *[0] * (3 if operand == "string" else int(operand[3:] or 0))]
    return f".raw[{','.join(f'{number}#1' for number in numbers)}]", len(numbers)


@pytest.fixture(
    params=[(mode, fast) for mode in Mode for fast in (False, True)],
    ids=lambda each: f"{each[0].name}-{'fast' if each[1] else 'compact'}",
)
def kind(request):
    return request.param


@pytest.fixture
def bench(kind):
    return Bench(*kind)


def test_the_table_has_the_specified_opcodes_and_effects():
    assert [instruction.name for instruction in INSTRUCTIONS] == OPCODES.split()
    assert {each.name: each.pops for each in INSTRUCTIONS if each.pops} == POPS
    assert [each.name for each in INSTRUCTIONS if each.is_final] == FINAL
    assert [each.name for each in INSTRUCTIONS if each.pushes > each.pops] == GROWING
    assert {each.name for each in INSTRUCTIONS if each.needs} == {*WIDE, *OPTIONAL}


def test_every_instruction_is_tried_here():
    apart = "halt enableevents disableevents seteventtableadr settimerhandleadr settimerinterval rcv sendrcv"
    assert set(mnemonics(f"{RESULTS} {SETTINGS} {DRAWINGS} {TEXTS} {apart}")) == set(BY_NAME)


def test_results(bench):
    for code, expected in bench.suitable(RESULTS):
        registers = bench.registers_after(code)
        names = {**bench.constants, **bench.program.symbols}
        assert registers == [eval(expression(word), names) for word in expected.split()], code


def test_errors(bench):
    for error, codes in ERRORS.items():
        for code in bench.suitable(codes):
            assert bench.error_of(code) == error, code


def test_errors_of_the_register_stack(bench):
    for name in bench.suitable(POPS):
        code, length = raw(name)
        assert bench.error_of("1 " * (POPS[name] - 1) + code, length) == Error.RegisterStackUnderflow
        if name in FINAL:
            assert bench.error_of("1 " * (POPS[name] + 1) + code, length) == Error.RegisterStackStaticOverflow
    for name in bench.suitable(GROWING):
        code, length = raw(name)
        assert len(bench.registers_after("incsp " + "1 " * (REGISTERS - 1) + code)) == REGISTERS
        assert bench.error_of("incsp " + "1 " * REGISTERS + code, length) == Error.RegisterStackOverflow


def test_opcodes_that_the_machine_lacks(kind):
    bench = Bench(*kind, DEVICE._replace(has_heap=False, has_timer=False, mouse_buttons=0))
    for name in OPTIONAL + WIDE * (bench.mode.word == 2):
        code, length = raw(name)
        assert bench.error_of(f"0 0 0 {code}", length) == Error.UnknownOpcode
    assert bench.error_of(".raw[112#1]") == Error.UnknownOpcode


@pytest.mark.parametrize(
    ("last", "address"), [("loadc_0", MEMORY), ("loadc1", MEMORY - 1), ("text", MEMORY - 1)]
)
def test_running_off_the_end_of_memory(bench, last, address):
    view = bench.run(f"{BY_NAME[last].opcode} END-1 0 astore1  0 0 END-1 push ret")
    assert (bench.machine.error, view.ip) == (Error.IllegalMemoryAddress, address)


def test_settings(bench):
    for code, expected in bench.suitable(SETTINGS):
        bench = Bench(bench.mode, bench.is_fast)
        view = bench.run(code, "halt")
        assert {name: getattr(view, name) for name in expected} == expected, code
        assert bench.status == Status.IDLE


def test_drawings(bench):
    signs = {BLACK: "#", WHITE: ".", 0xFF0000: "+"}
    for code, picture in DRAWINGS:
        bench.run(f"255 0 0 setbgcolor {code}", "halt")
        rows, color_at = picture.split(), bench.machine.screen.color_at
        drawn = ["".join(signs[color_at(x, y)] for x in range(len(row))) for y, row in enumerate(rows)]
        assert drawn == rows, code


def test_texts(bench):
    for code, lines, has_background in TEXTS:
        bench.run(f"255 0 0 setbgcolor {code}", "halt")
        screen = bench.machine.screen
        assert [(run.text, run.x, run.y + ASCENT) for run in screen.runs] == lines, code
        assert (screen.color_at(lines[-1][1], lines[-1][2] + 1) == 0xFF0000) == has_background, code


@pytest.mark.parametrize(
    ("code", "number"), [("", 12), ("enableevents", 97), ("enableevents disableevents", 12)]
)
def test_events_are_handled_only_while_enabled(bench, code, number):
    bench.run(f"Events seteventtableadr {code}", "halt")
    bench.machine.key(ord("a"), True)
    bench.machine.run()
    assert bench.number() == number


def test_the_event_parameters_of_a_click(bench):
    bench.run(
        "Mouse_pressed Events storea  There Events+W storea  Events seteventtableadr enableevents halt"
        " there: loadep1 loadep2 loadep3"
    )
    bench.machine.button(5, 7, 2, True)
    bench.machine.run()
    assert bench.machine.view().registers == (5, 7, 2)


def test_the_timer(bench):
    bench.run(
        "There settimerhandleadr 30 settimerinterval halt there: 77 Number storea 0 settimerinterval", "halt"
    )
    assert bench.machine.timer_due == 30
    bench.machine.advance(30)
    bench.machine.run()
    assert (bench.number(), bench.machine.timer_due) == (77, 0)


@pytest.mark.parametrize(("code", "data"), [("Words 7 0 rcv", b""), ("Words 7 0 2 Bytes sendrcv", b"\1\2")])
def test_requests(bench, code, data):
    bench.run(code)
    word = bench.mode.word
    [(host, message)] = bench.machine.outbox
    assert (bench.status, host) == (Status.FETCHING, "Hi")
    assert message.startswith(bytes([3, 0, 0, 0, 0, word]) + (7).to_bytes(word) + bytes(2 * word))
    assert message.endswith(len(data).to_bytes(word) + data)


@pytest.mark.parametrize("fuel", [1, 2, 507, 508, 509, 510, 1000, 99_999])
def test_fuel_counts_instructions_exactly(bench, fuel):
    bench.run("0 again: inc @again jmp", fuel=1)  # clearing the screen takes all of that
    assert bench.machine.run(fuel) == Status.BUSY
    view = bench.machine.view()
    assert (view.fuel, view.registers[0] % 2**16) == (0, (fuel + 1) // 3)


def test_the_reference_page_is_current_and_lists_the_errors():
    page = PAGE.read_text(encoding="utf-8")
    assert page == reference(), "run `python -m scripts.instruction_reference`"
    for error, codes in ERRORS.items():
        for code in codes:
            assert re.search(rf"(?m)^\| `{code.split()[-1]}` .*{error.name}", page), code
