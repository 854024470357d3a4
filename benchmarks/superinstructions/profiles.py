"""Runs programs, and counts the paths that they take, in the forms of client/decoded.vmg."""

import ast
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from benchmarks.superinstructions import samples
from benchmarks.superinstructions.compiler import Style, compile_sample
from building import ROOT
from building.interpreter import describe
from tinypane.asm import assemble
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import InProcessLink
from tinypane.languages import load_service
from tinypane.machine._native import ffi
from tinypane.machine.observers import Step, read_step
from tinypane.server.local import LocalServer
from tinypane.source import Source
from tinypane.wire.devices import DEVICES

Forms = tuple[str, ...]
Profile = Counter[Forms]

STYLES = [Style(*choices) for choices in product([False, True], repeat=3)]
# An example, a device, and what is typed there. The last computes on the device, in TBOL.
VISITS = [
    ("sign_up/app.py", "watch", "Ada Lovelace<Left><Left><BackSpace><Tab><Enter><Tab><Enter>"),
    ("gallery/app.py", "pda", "<Enter>" + "12<Right><Tab>" * 8 + "<Click:30,60>"),
    ("thermostat/app.py", "oled", "<Enter><Tab><Tab><Enter>" * 4),
    ("orchard", "tft", "<Enter>12<Tab><Tab><Enter>" * 2),
]
THREADED = {instruction.name for instruction in describe("cvm.vmg").having("threaded").instructions}
# What the decoder makes of these alone.
TRANSLATED = {"inc": "plus", "dec": "plus", "incsp": "reserve", "decsp": "reserve"}
# What it makes of a constant and each of these.
FOLDED = {"loada": "get", "loadr": "get", "storea": "set", "storer": "set"}
FOLDED |= {"add": "plus", "sub": "plus", "addsp": "reserve", "call": "enter", "jmp": ""}
FOLDED |= {"je": "if_equal", "jne": "if_unequal", "jl": "if_less", "jle": "if_at_most"}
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


def joined(forms: list[str], form: str) -> str:
    """What a second use of a variable becomes. The forms that it takes in are removed."""
    if form == "get" and forms[-1:] in (["set"], ["count"]):
        return f"{forms.pop()}_and_get"
    if form == "set" and forms[-2:] == ["get", "plus"]:
        del forms[-2:]
        return "count"
    return form


def paths(steps: list[Step]) -> Profile:
    """Each stretch that the fast interpreter would run within one block."""
    counts: Profile = Counter()
    forms, length, calls = [], 0, 0
    last_variable = None
    for before, step, following in zip(steps, steps[1:], steps[2:], strict=False):
        length += 1
        ends, form = following.address != step.end, TRANSLATED.get(step.name, step.name)
        if step.name.startswith("loadc"):
            form = "constant"
        elif step.name in FOLDED and forms[-1:] == ["constant"]:
            forms.pop()
            form = FOLDED[step.name]
            if form in ("get", "set"):
                variable = (before.name, before.operand, step.name[-1])
                form = joined(forms, form) if variable == last_variable else form
                last_variable = variable
            if step.name in OPPOSITES and (before.operand or 0) < 0 and length < LONG_BLOCK:
                form, ends = OPPOSITES[step.name], not ends
        elif form == "ret" and calls:
            form = "come_back"
        elif step.name not in THREADED | TRANSLATED.keys():
            form = "delegate"
        forms += [form] * bool(form)
        calls += (form == "enter") - (form == "come_back")
        if form in ("", "enter", "come_back") and (ends := length >= LONG_BLOCK):
            forms.append("branch")
        if ends or form == "delegate":
            counts[tuple(forms[: len(forms) - (form == "delegate")])] += 1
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


def page_profiles() -> Iterator[Profile]:
    for example, device, keys in VISITS:
        server = LocalServer([load_service(ROOT / "examples" / example)])
        client = HeadlessClient(DEVICES[device], InProcessLink(server))
        steps = record(client)
        client.open("127.0.0.1", server.first_service)
        client.play(keys)
        yield paths(steps)


def all_profiles() -> list[Profile]:
    return [*sample_profiles(), *page_profiles()]
