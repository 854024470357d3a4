import pytest

from tests.asm.helpers import program
from tinypane.asm import check_file, prove
from tinypane.source import SourceError
from tinypane.wire.devices import DESKTOP, PDA, WATCH


def proof(text, profile=PDA):
    return prove(program(f".data Int v .code {text}", mode=profile.mode), profile)


UNKNOWN = "load v"


@pytest.mark.parametrize(
    ("text", "stack_cells", "registers"),
    [
        ("halt", 0, 0),
        ("loadc 1 loadc 2 loadcr sum call loadc 3 loadcr sum call halt  sum: add ret", 1, 3),
        ("loadcr a call loadcr b call halt  a: loadc 1 push pop rskip  b: loadcr c jmp  c: ret", 2, 1),
        ("incsp fcall_I f, 1 pop halt  .fct f (Int a) Int { Int b Int c load a retstore return }", 6, 2),
        ("loadc v setbp loadc 0 loadr loadc 0 storer halt", 0, 2),
        (f"top: {UNKNOWN} loadc 9 loadcr top jl halt", 0, 3),
        ("loadc 5 more: rdup push dec rdup loadc 0 loadcr more jne halt", 5, 4),
        ("loadc 0 loadc 0 loadcr on je rect on: halt", 0, 3),
        ("loadc getTime lib loadc printInt lib halt", 0, 4),
        ("incsp loadc 1 loadcr other page other: incsp incsp halt", 2, 2),
        ("fcall_I f, fcTimes halt .fct f (Int c) { load c loadc 12 setfont return }", 3, 2),
    ],
)
def test_static_code_is_proved_with_its_exact_needs(text, stack_cells, registers):
    found = proof(text)
    assert (found.problems, found.stack_bytes, found.registers) == ([], 2 * stack_cells, registers)


def test_handlers_pile_up_on_the_stack_of_what_they_interrupt():
    found = proof(
        """loadc 5 addsp loadc -4 addsp
        loadc events seteventtableadr enableevents loadc tick settimerhandleadr halt
        key: halt
        enter: loadc 7 addsp halt
        tick: loadc 20 addsp halt
        .data EventTable events [key_pressed, key, 1, parent] EventTable parent [key_pressed_enter, enter]"""
    )
    assert (found.problems, found.stack_bytes) == ([], 2 * (1 + 7 + 20))


def test_a_choice_of_fonts_is_proved():
    found = proof(
        f"loadc fcTimes {UNKNOWN} loadc 0 loadcr on je inc on: loadc 12 setfont loadc 14 setfontsize halt"
    )
    assert (found.problems, found.fonts) == ([], {(19, 12), (20, 12), (19, 14), (20, 14)})


@pytest.mark.parametrize(
    ("text", "profile", "message"),
    [
        ("loadc 1 ^add halt", PDA, "RegisterStackUnderflow"),
        ("loadc 1 " * 10 + "^rdup halt", PDA, "RegisterStackOverflow"),
        ('loadc 1 loadc 1 loadc 1 loadcr f call halt f: ^text "a" ret', PDA, "StaticOverflow"),
        (f'{UNKNOWN} loadc 0 loadcr on je loadc 1 on: loadc 1 ^textp "a" halt', PDA, "StaticOverflow"),
        ("loadc 1 loadc 1 loadc 1 loadc 1 loadc printInt ^lib halt", PDA, "StaticOverflow"),
        ("^pop halt", PDA, "StackUnderflow"),
        ("loadc 1100 ^addsp halt", WATCH, "StackOverflow"),
        ("loadc 2047 ^loada halt", WATCH, "IllegalMemoryAddress"),
        ("loadc 3000 ^jmp", WATCH, "IllegalMemoryAddress"),
        (f"{UNKNOWN} loadc 0 ^div halt", PDA, "DivisionByZero"),
        ("loadc fcTimes loadc 12 ^setfont halt", WATCH, "no font fcTimes"),
        ("loadc fcTimes ^setfontcode halt", PDA, "has no size 13"),
        ("loadc 1 ^new halt", PDA, "needs a heap"),
        ("loadc 0 ^settimerinterval halt", WATCH, "needs a timer"),
        ("loadc 2 ^setmousefont halt", WATCH, "needs a mouse"),
        ("loadc getDate ^lib halt", WATCH, "getDate is in library 1"),
        ("loadc 99 ^lib halt", PDA, "no library function 99"),
        ("^.raw [200#1]", PDA, "200 is no opcode"),
        ("^.raw [41#1, 0, 0] halt", PDA, "needs a 32-bit machine"),
        ("loadc t seteventtableadr halt k: ^add halt .data EventTable t [7, k]", PDA, "Underflow"),
        ("loadc k settimerhandleadr halt k: ^add halt", PDA, "Underflow"),
    ],
)
def test_a_fault_is_an_error_at_its_line(text, profile, message):
    [problem] = proof(text.replace("^", "\n"), profile).problems
    assert message in problem.message
    assert (problem.location.line, problem.location.column, problem.is_warning) == (2, 1, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{UNKNOWN} jmp", "target of this jmp is computed"),
        (f"{UNKNOWN} push ret", "return address is computed"),
        (f"{UNKNOWN} addsp halt", "computed amount"),
        (f"{UNKNOWN} lib halt", "library function is computed"),
        (f"{UNKNOWN} loadc 13 setfont halt", "font is computed"),
        (f"{UNKNOWN} seteventtableadr halt", "event table is computed"),
        ("loadc v + 900 seteventtableadr halt", "made at run time"),
        (
            "k: loadc t seteventtableadr loadc 1 loadc t + 2 storea halt .data EventTable t [7, k]",
            "changed at run",
        ),
        ("here: loadc 0 loadc here storea halt", "own code"),
        ("rempty", "runs on past"),
        (
            f"a: incsp {UNKNOWN} loadc 0 loadcr a jl b: decsp {UNKNOWN} loadc 0 loadcr b jl halt",
            "keeps changing",
        ),
    ],
)
def test_what_is_beyond_proof_is_a_warning(text, message):
    problems = proof(text).problems
    assert any(message in problem.message for problem in problems)
    assert all(problem.is_warning for problem in problems)


def test_the_code_after_a_recursive_call_is_still_proved():
    text = f"loadcr f call halt f: {UNKNOWN} loadc 0 loadcr out je loadcr f call rskip rskip out: loadc 1 ret"
    found = [(problem.is_warning, problem.message.split(":")[0]) for problem in proof(text).problems]
    assert found == [(True, "beyond proof"), (False, "RegisterStackUnderflow")]


def test_recursion_is_followed_to_its_base_case_whatever_the_first_argument():
    text = "loadc 9 loadcr f call pop f: rdup loadc 0 loadcr out je dec loadcr f call out: ret"
    assert "StackUnderflow" in proof(text).problems[0].message


def test_calls_that_start_alike_are_followed_once():
    calls = " ".join(f"f{n}: loadcr f{n + 1} call loadcr f{n + 1} call ret" for n in range(40))
    found = proof(f"loadcr f0 call loadcr f40 call halt {calls} f40: ret")
    assert (found.problems, found.stack_bytes) == ([], 2 * 41)


def test_a_subroutine_may_return_past_its_caller():
    text = "loadcr a call loadcr b call pop  a: loadcr out call halt  b: loadcr out call halt  out: decsp ret"
    [problem] = proof(text).problems
    assert "StackUnderflow" in problem.message


def test_too_many_paths_end_the_proof(monkeypatch):
    monkeypatch.setattr("tinypane.asm._paths.MAX_STEPS", 5000)
    calls = " ".join(f"f{n}: incsp loadcr f{n + 1} call loadcr f{n + 1} call decsp ret" for n in range(40))
    [problem] = proof(f"loadcr f0 call halt {calls} f40: ret").problems
    assert "too many paths" in problem.message


def test_mode_memory_and_entries():
    made = program(".32Bit .data Bytes space 4000 .code halt second: pop halt")
    mode, memory = prove(made.packet, WATCH).problems
    assert "for mode .32Bit" in mode.message
    assert "take 4,004 bytes, and this device has 2,048" in memory.message
    [problem] = prove(made.packet, DESKTOP, entry=[4000, 4001]).problems
    assert problem.message.startswith("at address 4001: StackUnderflow")


def test_files_are_checked_by_their_kind(tmp_path):
    source, packet = tmp_path / "a.cvm", tmp_path / "a.cvmp"
    source.write_text(".code\nloadc _cvmScreenWidth new halt")
    assert check_file(source) == []
    assert str(check_file(source, WATCH)[0].location) == f"{source}:2:23"
    packet.write_bytes(program(".16BitEmu .code pop").encode())
    [problem] = check_file(packet)
    assert str(problem).startswith(f"{packet}: error: at address 0: StackUnderflow")
    packet.write_bytes(packet.read_bytes()[:-1])
    with pytest.raises(SourceError, match="MalformedCVMPacket: the packet is cut off"):
        check_file(packet)
