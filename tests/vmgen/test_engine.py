"""Random descriptions, compiled and run, against a model of what stack effects mean and against GNU Vmgen."""

import random
import subprocess
from pathlib import Path

import pytest

WRAPPER = Path(__file__).with_name("wrapper.c")
DEPTH = 40
HEAD = """\\E stack a-stack ap Cell
\\E stack b-stack bp Cell
\\E stack c-stack cp Cell
\\E : beyond ( n -- n ) negate 1- ;
\\E ' beyond ' b-stack >body stack-access-transform !
\\E ' negate ' c-stack >body stack-access-transform !
\\E inst-stream stack-prefix #
\\E b-stack stack-prefix B:
\\E c-stack stack-prefix C:
\\E s" Cell" single a-stack type-prefix i
\\E s" Pair" double a-stack type-prefix d
"""
STACKS = ["", "B:", "C:"]


def cells(name):
    return [name] if name[0] == "i" else [f"{name}.high", f"{name}.low"]


class Machine:
    """A description, and the stacks that each of its definitions should leave."""

    def __init__(self, seed, uses_dots=False):
        self.chance = chance = random.Random(seed)
        self.text, self.expected, self.simple = HEAD, [], []
        for number in range(40):
            self.text += f"\\E store-optimization {'on' if number % 2 else 'off'}\n"
            self.add_instruction(f"op{number}", uses_dots and number % 4 == 0)
        for number in range(16):
            keeps_skipped = number % 4 == 0
            self.text += f"\\E include-skipped-insts {'on' if keeps_skipped else 'off'}\n"
            parts = chance.sample(self.simple, 4)
            for length in (2, 3, 4):
                self.text += f"super{number}_{length} = {' '.join(part[0] for part in parts[:length])}\n"
                self.expect(parts[:length], keeps_skipped)

    def add_instruction(self, name, has_dots):
        chance = self.chance
        inputs = [
            (chance.choice([*STACKS, "", "#"]), f"{chance.choice('iid')}{n}")
            for n in range(chance.randrange(4))
        ]
        kept = [(stack.strip("#"), item) for stack, item in inputs[: chance.randrange(4)]]
        fresh = [(chance.choice(STACKS), f"{chance.choice('iid')}r{n}") for n in range(chance.randrange(3))]
        outputs = kept + fresh if chance.random() < 0.6 else fresh + kept[::-1]
        terms = [
            f"{weight} * {cell}" for weight, cell in enumerate((c for _, i in inputs for c in cells(i)), 2)
        ]
        targets = [cell for _, item in fresh for cell in cells(item)]
        sums = {cell: f"({' + '.join([str(n), *terms])}) % 997" for n, cell in enumerate(targets)}
        effect = " -- ".join(" ".join(map("".join, side)) for side in (inputs, outputs))
        self.text += f"{name} ( {'... ' * has_dots}{effect} )\n"
        self.text += "".join(f"{cell} = {value};\n" for cell, value in sums.items())
        # What `...` promises: the stack is in memory, and the pointer is at its top.
        self.text += (
            "ap[0] += 5; bp--;\n" * has_dots + "INST_TAIL;\n" * (not has_dots and uses_tail(name)) + "\n"
        )
        part = (name, inputs, outputs, sums, has_dots)
        self.simple += [part] * (not has_dots and not uses_tail(name))
        self.expect([part], False)

    def expect(self, parts, keeps_skipped):
        stacks = {stack: list(range(100 * n, 100 * n + DEPTH)) for n, stack in enumerate(STACKS, 1)}
        stream = list(range(400, 400 + DEPTH))
        for number, (_, inputs, outputs, sums, has_dots) in enumerate(parts):
            del stream[: bool(number and keeps_skipped)]
            values = {}
            for stack, item in inputs:
                values |= {cell: stream.pop(0) for cell in cells(item)[::-1] if stack == "#"}
            for stack, item in inputs[::-1]:
                values |= {cell: stacks[stack].pop() for cell in cells(item)[::-1] if stack != "#"}
            names = {cell.replace(".", "_"): value for cell, value in values.items()}
            values |= {cell: eval(value.replace(".", "_"), names) for cell, value in sums.items()}
            if has_dots:
                stacks[""][-1] += 5
                stacks["B:"].pop()
            for stack, item in outputs:
                stacks[stack] += [values[cell] for cell in cells(item)]
        self.expected += [" ".join(map(str, ["=", *stack])) for stack in [*stacks.values(), stream[:1]]]


def uses_tail(name):
    return name.endswith("7")


@pytest.fixture
def run(needs, tmp_path, tinypane):
    def build_and_run(machine, options, is_gnu=False):
        (tmp_path / "m.vmg").write_text(machine.text)
        if is_gnu:
            subprocess.run([needs("vmgen", "gforth"), "m.vmg"], cwd=tmp_path, check=True, timeout=60)
        else:
            assert tinypane("vmgen", tmp_path / "m.vmg", "-o", tmp_path) == (0, "", "")
        subprocess.run([needs("cc", "gcc"), *options, "-I.", WRAPPER, "-o", "m"], cwd=tmp_path, check=True)
        return subprocess.run(
            ["./m"], cwd=tmp_path, capture_output=True, text=True, check=True
        ).stdout.splitlines()

    return build_and_run


CONFIGURATIONS = list(enumerate([[], ["-DSWITCH"], ["-DCACHE_TOP"], ["-DSWITCH", "-DCACHE_TOP"]]))


@pytest.mark.parametrize(("seed", "options"), CONFIGURATIONS)
def test_each_definition_has_its_stack_effect(run, seed, options):
    machine = Machine(seed, uses_dots=True)
    assert [line for line in run(machine, options) if line.startswith("=")] == machine.expected


@pytest.mark.parametrize(("seed", "options"), CONFIGURATIONS[1:3])
def test_traces_and_stacks_are_those_of_gnu_vmgen(run, seed, options):
    machine = Machine(seed)
    assert run(machine, options) == run(machine, options, is_gnu=True)
