"""Seeded programs that run for a while, and a comparison of the two interpreters on them.

For a long run: python -m tests.client.random_programs 100000
"""

import random
import sys
from collections import Counter
from functools import cache

from building.interpreter import describe
from tinypane.asm import load_constant
from tinypane.machine import Machine, Status
from tinypane.wire.devices import PDA
from tinypane.wire.instructions import BY_NAME, INSTRUCTIONS
from tinypane.wire.packet import Packet, align, encode_packet
from tinypane.wire.profile import Mode

DEVICE = PDA._replace(width=16, height=16, has_heap=True)
SHAPES = [(2048, 10), (4099, 6), (65536, 255)]  # bytes of memory, and registers
CODE_ADDRESS = 64
CONDITIONS = {"if_equal": "je", "if_unequal": "jne", "if_less": "jl", "if_at_most": "jle"}
OPPOSITES = {"if_at_least": "jl", "if_greater": "jle"}
ACCESSES = {"get": "load", "set": "store", "set_and_get": "store load"}
ACCESSES |= {"count": "load stride store", "count_and_get": "load stride store load"}
LABELLED = 4  # the bytes of a loadc2 and of the instruction that takes it


@cache
def sequences():
    """The parts of each handler of the fast interpreter."""
    fast = describe("cvm.vmg", "decoded.vmg", "superinstructions.vmg").having("threaded")
    return [definition.parts for definition in fast.definitions]


class Writer:
    """Keeps count of the registers and picks mostly sound operands, so that errors come late."""

    def __init__(self, chance, word, memory):
        self.chance, self.word, self.memory = chance, word, memory
        self.code = bytearray()
        self.depth = 0
        self.landings = []  # places where the register stack is empty
        self.open_targets = []
        self.wildness = chance.choice([0, 0, 0.01, 0.05])

    def is_wild(self):
        return self.chance.random() < self.wildness

    def put(self, *names):
        for name in names:
            self.code.append(BY_NAME[name].opcode)
            self.depth = max(0, self.depth + BY_NAME[name].pushes - BY_NAME[name].pops)

    def constant(self, number=None):
        if number is None or self.is_wild():
            top = 2 ** (8 * self.word - 1)
            edges = [-top, top - 1, -1, self.memory - 3, self.memory - 1, CODE_ADDRESS - 1, CODE_ADDRESS + 9]
            is_edge = number is not None or self.chance.random() < 0.04
            number = self.chance.choice(edges) if is_edge else self.chance.randrange(1, 12)
        self.code += load_constant(number, self.word, self.chance.choice([0, 0, 0, 2, 4]))
        self.depth += 1

    def jump(self, name):
        self.open_targets.append((len(self.code), True))
        self.put("loadc2")
        self.code += bytes(2)
        self.put(name)

    def form(self, name):
        chance = self.chance
        if name == "constant":
            self.constant()
        elif name in ACCESSES:
            address, kind = chance.randrange(6) * self.word, chance.choice("ar")
            for access in ACCESSES[name].split():
                if access == "stride":
                    self.constant(chance.choice([1, 1, -1, 127, 128, -128, -129]))
                    self.put(chance.choice(["add", "sub"]))
                else:
                    self.constant(address)
                    self.put(access + kind)
        elif name in ("plus", "reserve"):
            alone, joined = (
                (["inc", "dec"], ["add", "sub"]) if name == "plus" else (["incsp", "decsp"], ["addsp"])
            )
            self.put(chance.choice(alone)) if chance.random() < 0.5 else self.with_constant(
                chance.choice(joined)
            )
        elif name in CONDITIONS or name == "branch":
            self.jump(CONDITIONS.get(name, "jmp"))
        elif name in OPPOSITES:  # a jump back to a jump forward, so that the decoder turns it round
            for distance, jump in [(4, "jmp"), (4, "jmp"), (-5, OPPOSITES[name])]:
                self.put("loadc1")
                self.code += distance.to_bytes(signed=True)
                self.put(jump)
        elif name == "enter":  # a function that starts right here
            self.put("loadc_1", "call")
        elif name in BY_NAME:
            self.instruction(BY_NAME[name])
        else:
            self.put("ret" if name == "come_back" else "rempty")

    def with_constant(self, name):
        self.constant(self.chance.randrange(-2, 4))
        self.put(name)

    def instruction(self, instruction):
        if instruction.needs == "wide" and self.word == 2 and not self.is_wild():
            instruction = BY_NAME.get(instruction.name.replace("4", "2"), BY_NAME["rempty"])
        self.put(instruction.name)
        if instruction.operand:
            self.code += (
                b"\2hi"
                if instruction.operand == "string"
                else self.chance.randbytes(int(instruction.operand[3]))
            )

    def superinstruction(self):
        parts = self.chance.choice(sequences())
        names = [part.name for part in parts]
        height = lowest = 0
        for part in parts:
            lowest = min(lowest, height - part.pops)
            height += part.pushes - part.pops
        for _ in range(-lowest):
            self.form(self.chance.choice(["constant", "constant", "constant", "get"]))
        if "come_back" in names or "ret" in names:
            self.in_function(names)
        else:
            self.put(*["getbp", "push"] * ("oldstackframe" in names))
            for name in names:
                self.form(name)

    def in_function(self, names):
        """Calls the forms up to their return, which leads to a jump over them."""
        depth = self.depth
        self.code += load_constant(1 + LABELLED, self.word)
        self.put("call", "loadc2")
        over = len(self.code)
        self.code += bytes(2)
        self.put("jmp")
        self.depth = depth
        self.put(*["getbp", "push"] * ("oldstackframe" in names))
        split = 1 + next(place for place, name in enumerate(names) if name in ("come_back", "ret"))
        for name in names[:split]:
            self.form(name) if name != "reserve" else (self.constant(0), self.put("addsp"))
        self.code[over : over + 2] = (len(self.code) - over - 2).to_bytes(2)
        for name in names[split:]:
            self.form(name)

    def self_modification(self):
        """Stores a harmless opcode, or a counter, somewhere in the code."""
        if self.chance.random() < 0.5:
            self.constant(BY_NAME[self.chance.choice(["inc", "dec", "neg", "loadc_1", "add", "sub"])].opcode)
            self.open_targets.append((len(self.code), False))
            self.put("loadc2")
            self.code += bytes(2)
        else:  # the operand of the constant that follows
            self.form("get")
            self.code += load_constant(CODE_ADDRESS + len(self.code) + 6, self.word, 2)
            self.depth += 1
        self.put("loadc_0", "astore1", "loadcu1")
        self.code.append(1)

    def any_instruction(self):
        instruction = self.chance.choice(INSTRUCTIONS)
        for _ in range(instruction.pops):
            self.constant()
        self.instruction(instruction)

    def program(self):
        chance = self.chance
        self.constant(40)
        self.put("addsp")
        self.constant(CODE_ADDRESS + 7)
        self.put("settimerhandleadr")
        pieces = [self.superinstruction] * 20 + [self.any_instruction] * 2
        pieces += [self.self_modification] * chance.choice([0, 0, 3])
        for _ in range(chance.randint(1, 12)):
            self.landings.append(len(self.code))
            chance.choice(pieces)()
            while self.depth and not self.is_wild():
                self.form(chance.choice(["set", "set", "rskip", "rempty"]))
                self.depth *= self.code[-1] != BY_NAME["rempty"].opcode
        self.put("rempty")
        self.jump("jmp")
        for place, is_relative in self.open_targets:
            target = chance.randrange(len(self.code)) if self.is_wild() else chance.choice(self.landings)
            number = target - place - 3 if is_relative else CODE_ADDRESS + target
            self.code[place + 1 : place + 3] = number.to_bytes(2, signed=True)
        return bytes(self.code)


@cache
def machines(mode, memory, registers):
    """They are used again and again, so each program finds memory as the last one left it."""
    profile = DEVICE._replace(mode=mode, memory=memory, registers=registers)
    return Machine(profile, fast=False), Machine(profile, fast=True)


def outcome(machine, status):
    sent, machine.outbox[:] = list(machine.outbox), []
    return status, machine.error, machine.view(), sent, machine.screen.pixels, bytes(machine.memory)


def compare(seed):
    """Gives how the program ended, and about how many instructions it ran."""
    chance = random.Random(seed)
    mode, (memory, registers) = Mode(seed % 4), chance.choice(SHAPES)
    code = Writer(chance, mode.word, memory).program()
    stack = align(CODE_ADDRESS + len(code), mode.word)
    packet = encode_packet(Packet(mode, CODE_ADDRESS, CODE_ADDRESS, stack, [], code))
    variables = b"".join(
        chance.randrange(1, 14).to_bytes(mode.word) for _ in range(CODE_ADDRESS // mode.word)
    )
    pair, spent = machines(mode, memory, registers), 0
    for machine in pair:
        machine.write(0, variables)
        machine.load(packet)
    for _ in range(3):
        fuel = chance.choice([chance.randint(1, 700), chance.randint(600, 5000), 5000])
        compact, fast = (outcome(machine, machine.run(fuel)) for machine in pair)
        assert compact == fast, f"seed {seed}: {compact[:4]} against {fast[:4]}"
        status, error, view, *_ = compact
        spent += fuel - view.fuel
        if status != Status.BUSY:
            break
        for machine in pair:
            machine.advance(5)
    return (error or status).name, spent


if __name__ == "__main__":
    endings, total = Counter(), 0
    for seed in range(int(sys.argv[1])):
        ending, spent = compare(seed)
        endings[ending] += 1
        total += spent
    print(f"no difference in {endings.total():,} programs and {total:,} units of fuel: {dict(endings)}")
