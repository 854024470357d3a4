"""From programs to CVM assembler, the same for a device and for the server.

Each verb is a call of the run time with the address of its statement. Calls and returns use the
run time's frames and a tree of comparisons, so the code has only static jumps and needs no stack:
it can be proved to fit a device, and taken up again at any of its sites.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from tinypane.languages.tbol._compiler import Compiled, Operation
from tinypane.languages.tbol._library import Library, object_id
from tinypane.languages.tbol._runtime import SCREEN_FIELD, Operand, Verb, encode_operand

# Beyond this the server links programs as they are called, so none is assembled many times over.
MAX_JOINED_OPERATIONS = 2000

# Whoever uses the code defines these.
STATEMENTS = "script_statements"
WORKSPACE = "script_workspace"
STOPPED = "script_stopped"  # reached when the outermost program ends, or any stops

_BACK = "script_back"


class ScreenField(NamedTuple):
    symbol: str  # for the address of its String


class Origin(NamedTuple):
    """Where a statement was written, and the site after it if it asks the server."""

    program: str
    operation: Operation
    site: int = 0


class Linker:
    def __init__(self, library: Library) -> None:
        self.lines: list[str] = []
        self.statements = bytearray()
        self.addresses: dict[int, str] = {}  # symbols that belong in `statements`, 2 bytes each
        self.origins: dict[int, Origin] = {}  # by offset in `statements`
        self.sites = [STOPPED]
        self._library = library
        self._programs: list[Compiled] = []
        self._size = 0
        self._labels: dict[tuple[int, str], str] = {}
        self._label_count = 0

    def new_label(self) -> str:
        self._label_count += 1
        return f"script_{self._label_count}"

    def entry(self, program: Compiled) -> str:
        """The label at which a program starts. `finish` adds its code."""
        number = next((index for index, known in enumerate(self._programs) if known is program), None)
        if number is None:
            number = len(self._programs)
            self._programs.append(program)
            self._size += len(program.operations)
        return self._label(number, program.operations[0].labels[0])

    def ask(self, verb: Verb, *operands: Operand | ScreenField) -> None:
        """Leaves the verb's answer on the register stack."""
        self.lines.append(f"loadc {WORKSPACE} loadc {STATEMENTS} + {len(self.statements)} loadc tbol lib")
        self.statements += bytes([verb, len(operands)])
        for operand in operands:
            if isinstance(operand, ScreenField):
                self.statements.append(SCREEN_FIELD)
                self.add_address(operand.symbol)
            else:
                self.statements += encode_operand(operand)

    def add_address(self, symbol: str) -> None:
        self.addresses[len(self.statements)] = symbol
        self.statements += bytes(2)

    def do(self, verb: Verb, *operands: Operand | ScreenField) -> None:
        self.ask(verb, *operands)
        self.lines.append("rskip")

    def jump_if(self, answer: bool, label: str) -> None:
        self.lines.append(f"loadc 0 loadcr {label} {'jne' if answer else 'je'}")

    def jump(self, label: str) -> None:
        self.lines.append(f"loadcr {label} jmp")

    def place(self, label: str) -> None:
        self.lines.append(f"{label}:")

    def call(self, verb: Verb, label: str, arguments: Sequence[Operand]) -> None:
        self.ask(verb, str(len(self.sites)), *arguments)
        self.jump_if(True, label)
        self._place_site()

    def finish(self) -> None:
        for number, program in enumerate(self._programs):  # it grows as LINKs are met
            placed: set[str] = set()
            for index, operation in enumerate(program.operations):
                labels = [self._label(number, label) for label in operation.labels]
                if operation.name == "LABEL":
                    placed.add(labels[0])
                    self.place(labels[0])
                    continue
                self.origins[len(self.statements)] = Origin(program.name, operation)
                if operation.name == "GOTO":
                    self._goto(labels[0], is_backwards=labels[0] in placed)
                elif operation.name in ("CALL", "CHOOSE") or not labels:
                    self._operation(program, operation, labels)
                else:
                    self._relation(operation, labels, _next_labels(program.operations, index))
        self.place(_BACK)
        self._branch(self.sites)

    def _label(self, program: int, name: str) -> str:
        if (program, name) not in self._labels:
            self._labels[program, name] = self.new_label()
        return self._labels[program, name]

    def _place_site(self) -> None:
        self.sites.append(self.new_label())
        self.place(self.sites[-1])

    def _goto(self, label: str, is_backwards: bool) -> None:
        if is_backwards:
            self.ask(Verb.RUNNING)
            self.jump_if(True, label)
        else:
            self.jump(label)

    def _relation(self, operation: Operation, labels: list[str], next_labels: list[str]) -> None:
        self.ask(Verb[operation.name], *operation.operands)
        if operation.labels[0] in next_labels:
            self.jump_if(False, labels[1])
            return
        self.jump_if(True, labels[0])
        if operation.labels[1] not in next_labels:
            self.jump(labels[1])

    def _operation(self, program: Compiled, operation: Operation, labels: list[str]) -> None:
        name, operands = operation.name, operation.operands
        joined = self._joined(operands[0]) if name in ("LINK", "TRANSFER") else None
        if operation.needs_server or (name in ("LINK", "TRANSFER") and not joined):
            self.origins[len(self.statements)] = Origin(program.name, operation, len(self.sites))
            self.do(Verb.ASK_HOST)
            self.jump(STOPPED)
            self._place_site()
        elif name == "CALL":
            self.call(Verb.CALL, labels[0], operands)
        elif joined and name == "LINK":
            self.call(Verb.LINK, joined, operands[1:])
        elif joined:
            self.ask(Verb.TRANSFER, *operands[1:])
            self.jump_if(True, joined)
        elif name in ("RETURN", "EXIT"):
            self.ask(Verb[name])
            self.jump(_BACK)
        elif name == "CHOOSE":
            onwards = self.new_label()
            self.ask(Verb.CHOOSE, *operands)
            self._branch([onwards, *labels])
            self.place(onwards)
        else:
            self.do(Verb[name], *operands)

    def _joined(self, name: Operand) -> str | None:
        """The entry of a program whose name is known now, if it can be part of this code."""
        program = self._library.find(object_id(name)) if isinstance(name, str) else None
        if not program:
            return None
        has_room = self._size + len(program.operations) <= MAX_JOINED_OPERATIONS
        return self.entry(program) if has_room or any(known is program for known in self._programs) else None

    def _branch(self, labels: Sequence[str], first: int = 0) -> None:
        """Takes a number off the register stack, and goes to the label at that place."""
        if len(labels) == 1:
            self.lines.append(f"rskip loadcr {labels[0]} jmp")
            return
        half, lower = len(labels) // 2, self.new_label()
        self.lines.append(f"rdup loadc {first + half} loadcr {lower} jl")
        self._branch(labels[half:], first + half)
        self.place(lower)
        self._branch(labels[:half], first)


def _next_labels(operations: list[Operation], index: int) -> list[str]:
    """The first few labels of the place right after an operation."""
    following = takewhile(lambda operation: operation.name == "LABEL", operations[index + 1 : index + 9])
    return [operation.labels[0] for operation in following]
