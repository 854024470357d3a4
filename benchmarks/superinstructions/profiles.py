"""Runs programs, and counts the paths that they take, in the forms of client/decoded.vmg."""

import ast
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path

from benchmarks.superinstructions import samples
from benchmarks.superinstructions.compiler import Style, compile_sample
from building.interpreter import describe
from tinypane.asm import assemble
from tinypane.clients.headless import HeadlessClient
from tinypane.machine._native import ffi
from tinypane.machine.observers import Step, read_step
from tinypane.source import Source
from tinypane.wire.devices import DEVICES

Forms = tuple[str, ...]
Profile = Counter[Forms]

STYLES = [Style(*choices) for choices in product([False, True], repeat=3)]
THREADED = {instruction.name for instruction in describe("cvm.vmg").having("threaded").instructions}
# What the decoder makes of these alone.
TRANSLATED = {"inc": "plus", "dec": "plus", "incsp": "reserve", "decsp": "reserve"}
# What it makes of a constant and each of these. A jump vanishes.
FOLDED = {
    **{
        "loada": ["get"],
        "loadr": ["get"],
        "storea": ["set"],
        "storer": ["set"],
        "call": ["enter"],
        "jmp": [],
    },
    **{"add": ["plus"], "sub": ["plus"], "addsp": ["reserve"]},
    **{"je": ["if_equal"], "jne": ["if_unequal"], "jl": ["if_less"], "jle": ["if_at_most"]},
}
# And of a constant and a jump backward, which it expects to be taken.
OPPOSITES = {"je": "if_unequal", "jne": "if_equal", "jl": "if_at_least", "jle": "if_greater"}
LONG_BLOCK = 64  # TP_LONG_BLOCK


def record(client: HeadlessClient) -> list[Step]:
    """A list that grows by each instruction that the client runs."""
    steps, machine = [], client.machine
    client.recorder = ffi.callback(
        "void(void)", lambda: steps.append(read_step(machine.memory, machine.view().ip))
    )
    machine.observer().before = client.recorder
    return steps


def paths(steps: list[Step]) -> Profile:
    """Each stretch that the fast interpreter would run within one block."""
    counts: Profile = Counter()
    forms, length, calls = [], 0, 0
    is_backward = False
    for step, following in pairwise(steps):
        length += 1
        is_folded = step.name in FOLDED and forms[-1:] == ["constant"]
        ends = following.address != step.end
        if step.name.startswith("loadc"):
            forms.append("constant")
        elif step.name in TRANSLATED:
            forms.append(TRANSLATED[step.name])
        elif step.name not in THREADED:
            ends = True
        elif (is_folded and step.name in ("call", "jmp")) or (step.name == "ret" and calls):
            forms[len(forms) - is_folded :] = FOLDED.get(step.name, ["come_back"])
            calls += (step.name == "call") - (step.name == "ret")
            if ends := length >= LONG_BLOCK:
                forms.append("branch")
        elif is_folded and step.name in OPPOSITES and is_backward and length < LONG_BLOCK:
            forms[-1], ends = OPPOSITES[step.name], not ends
        else:
            forms[len(forms) - is_folded :] = FOLDED[step.name] if is_folded else [step.name]
        is_backward = isinstance(step.operand, int) and step.operand < 0  # if a jump comes next
        if ends:
            counts[tuple(forms)] += 1
            forms, length, calls = [], 0, 0
    return counts


def sample_names() -> list[str]:
    return [name for name, value in vars(samples).items() if callable(value) and not name.startswith("_")]


def run_sample(client: HeadlessClient, name: str, style: Style) -> int:
    module = ast.parse(Path(samples.__file__).read_text(encoding="utf-8"))
    program = assemble([Source(name, compile_sample(module, name, style))])
    client.load(program.encode())
    assert not client.error, f"{name}: {client.error.name}"
    return int.from_bytes(client.machine.memory[program.symbols["answer"] :][:4], signed=True)


def sample_profiles() -> Iterator[Profile]:
    for name in sample_names():
        profile: Profile = Counter()
        for style in STYLES:
            client = HeadlessClient(DEVICES["desktop"])
            steps = record(client)
            run_sample(client, name, style)
            profile += paths(steps)
        yield profile


def all_profiles() -> Iterator[Profile]:
    yield from sample_profiles()
