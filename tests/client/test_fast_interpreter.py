"""The fast interpreter must be indistinguishable from the compact one."""

from collections import Counter

import pytest

from benchmarks.superinstructions import samples
from benchmarks.superinstructions.profiles import STYLES, run_sample, sample_names
from tests.client.random_programs import compare
from tinypane.asm import assemble
from tinypane.clients.headless import HeadlessClient
from tinypane.machine import Machine, Status
from tinypane.source import Source
from tinypane.wire.devices import DESKTOP


def answers(text):
    program = assemble([Source("test.cvm", f".32Bit .data Int answer 0 .code {text}")])
    results = []
    for is_fast in (False, True):
        machine = Machine(DESKTOP._replace(registers=0), fast=is_fast)
        machine.load(program.encode())
        assert machine.run() == Status.IDLE
        results.append((int.from_bytes(machine.memory[program.symbols["answer"] :][:4]), machine.view()))
    assert results[0] == results[1]
    return results[0][0]


def test_the_interpreters_agree_on_random_programs():
    endings = Counter(compare(seed)[0] for seed in range(4000))
    # The programs are of no use unless many run long, and the rest end in many ways.
    assert endings["BUSY"] > 1000
    assert len(endings) > 10


@pytest.mark.parametrize(("number", "name"), list(enumerate(sample_names())))
def test_a_compiled_sample_gives_what_python_gives(number, name):
    for array_name, array in vars(samples).items():
        if array_name.startswith(("bytes_", "halves_", "words_")):
            array[:] = [0] * len(array)
    expected = getattr(samples, name)()
    assert run_sample(HeadlessClient(DESKTOP), name, STYLES[number % len(STYLES)]) == expected


def test_a_loop_that_rewrites_its_own_constant():
    text = """again: load answer inc loadc patched loadc 1 astore1
        patched: loadcu1 0 store answer
        load answer loadc 200 loadcr again jl halt"""
    assert answers(text) == 200


def test_a_jump_into_the_middle_of_a_superinstruction_and_of_an_instruction():
    text = """again: load answer inside: loadc 2 add store answer
        load answer loadc 100 loadcr again jl
        load answer loadc 500 loadcr onward jle  loadcr hidden + 1 jmp
        onward: load answer loadc 7 add loadcr inside jmp
        hidden: loadcu1 0"""  # whose operand is the opcode of `halt`
    assert answers(text) == 505


def test_one_address_at_many_depths_of_the_register_stack():
    text = """loadc 200 loadcr sum call store answer halt
        sum: rdup loadc 0 loadcr done je  rdup dec loadcr sum call add  done: ret"""
    assert answers(text) == 200 * 201 // 2


def test_more_blocks_than_the_cache_holds():
    # A computed jump ends a block, and the cache has room for 8,192.
    steps = "load answer inc store answer loadc_0 inc jmp " * 9000
    assert answers(f"again: {steps} load answer loadc 60000 loadcr again jl halt") == 63000


def test_code_on_the_stack_may_be_pushed_over():
    # loadcu1 N; ret, with N growing: the routine is pushed anew for each call.
    text = """again: load answer inc loadc 16 shl loadc 704659712 or push
        loadcr past + 3 - (past + 3) % 4 call decsp store answer
        load answer loadc 250 loadcr again jl halt past:"""
    assert answers(text) == 250
