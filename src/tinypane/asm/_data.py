"""Gives variables their addresses, and turns them into the packet's declarations."""

from __future__ import annotations

from enum import IntEnum

from tinypane.asm._evaluator import Evaluator
from tinypane.asm._syntax import Expression, Operation, Variable
from tinypane.wire import packet as wire
from tinypane.wire.codes import PARENT_TABLE
from tinypane.wire.packet import Declaration


class Group(IntEnum):
    """Outside the emulated modes, variables lie in this order."""

    UNSET_BYTES = 1
    UNSET_INT = 2
    ZERO_BYTES = 3
    ZERO_INT = 4
    BYTES = 5
    INT = 6
    STRING = 7
    EVENT_TABLE = 8


class Data:
    def __init__(self, evaluator: Evaluator, origin: int) -> None:
        self._evaluator = evaluator
        self._mode = evaluator.mode
        variables = [each for each in evaluator.definitions.values() if isinstance(each, Variable)]
        self._members = [(self._group(variable), variable) for variable in variables]
        self._address_holders = {
            variable.name
            for variable in variables
            if variable.type == "Int" and variable.value and evaluator.number(variable.value) is None
        }
        if not self._mode.is_emulated:
            self._members.sort(key=lambda member: member[0])

        self.addresses: dict[str, int] = {}
        self.start = self.end = wire.align(origin, self._mode.word)  # of what is declared
        for group, variable in self._members:
            self.addresses[variable.name] = self.end
            self.end = wire.align(self.end + evaluator.size_of(variable.name), self._mode.word)
            if self.end >= 256**self._mode.word:
                message = (
                    f"{variable.name!r} ends beyond the addresses of a {8 * self._mode.word}-bit machine"
                )
                raise evaluator.tokens.error(variable.place, message)
            if group <= Group.UNSET_INT and not self._mode.is_emulated:
                self.start = self.end

    def _group(self, variable: Variable) -> Group:
        if variable.value is None:
            return Group.UNSET_INT
        if variable.type == "Int":
            return Group.ZERO_INT if self._evaluator.number(variable.value) == 0 else Group.INT
        if variable.type == "Bytes":
            return (
                Group.UNSET_BYTES if isinstance(self._evaluator.contents[variable.name], int) else Group.BYTES
            )
        return {"Bytesz": Group.ZERO_BYTES, "String": Group.STRING}.get(variable.type, Group.EVENT_TABLE)

    def declarations(self) -> list[Declaration]:
        """Call once every address is known."""
        if self._mode.is_emulated:
            return [self._declare(*member) for member in self._members]
        zero_count, content, tables = 0, bytearray(), []
        for group, variable in self._members:
            if group == Group.EVENT_TABLE:
                tables.append(self._declare(group, variable))
            elif group >= Group.BYTES:
                content += bytes(-len(content) % self._mode.word)
                content += wire.declared_bytes(self._declare(group, variable), self._mode.word)
            elif group >= Group.ZERO_BYTES:
                zero_count = wire.align(zero_count, self._mode.word) + self._evaluator.size_of(variable.name)
        zeros = [wire.declare_zeros(zero_count)] if zero_count else []
        return zeros + ([wire.declare_bytes(bytes(content))] if content else []) + tables

    def _declare(self, group: Group, variable: Variable) -> Declaration:
        evaluator, value = self._evaluator, variable.value
        if value is None:
            return wire.declare_int(0, self._mode)
        if variable.type == "Int":
            is_address = variable.name in self._address_holders
            return wire.declare_int(
                evaluator.signed(value, self._mode.word, "an Int", is_address), self._mode
            )
        if group == Group.EVENT_TABLE:
            return wire.EVENT_TABLE, _event_table(evaluator, value, is_strict=True)
        if group == Group.STRING:
            return wire.STRING, evaluator.encoded(value)
        if group != Group.BYTES:
            return wire.declare_zeros(evaluator.size_of(variable.name))
        is_text = isinstance(evaluator.contents[variable.name], str)
        content = evaluator.encoded(value) if is_text else evaluator.array(value)
        if not content:
            raise evaluator.error(value, "a variable cannot be empty")
        return wire.declare_bytes(content)


def _event_table(evaluator: Evaluator, table: Expression, is_strict: bool) -> tuple[tuple[int, int], ...]:
    entries: list[tuple[int, int]] = []
    highest = min(256**evaluator.mode.word, 2**31) - 1
    for event, handler in evaluator.event_entries(table):
        if is_strict and entries and entries[-1][0] == PARENT_TABLE:
            raise evaluator.error(event, f"the parent table (event {PARENT_TABLE}) must be the last entry")
        code = evaluator.within(event, evaluator.known_number(event), 1, 255, "an event")
        address = evaluator.known_number(handler)
        if is_strict and address == 0:
            hint = "Declare an Int before everything else, so that nothing needed lies at address 0."
            raise evaluator.error(handler, "an event table cannot lead to address 0", hint)
        entries.append((code, evaluator.within(handler, address, 0, highest, "an address")))
    return tuple(entries)


def exact_declaration(evaluator: Evaluator, statement: Operation) -> Declaration:
    """What a `.declare` spells out."""
    name, value = statement.mnemonic, statement.operands[0]
    code = next(code for code, known in wire.DECLARATION_NAMES.items() if known == name)
    if not wire.is_declarable(code, evaluator.mode):
        raise evaluator.tokens.error(statement.place, f"this mode has no declaration {name}")
    if code == wire.EVENT_TABLE:
        return code, _event_table(evaluator, value, is_strict=False)
    if code == wire.STRING:
        content = evaluator.array(value)
        try:
            if wire.decode_string(content)[1] == len(content):
                return code, content
        except ValueError:
            pass
        raise evaluator.error(value, "these bytes are not one string behind its length")
    width = int(name[-1]) if code != wire.ZERO_INT else 0
    if code < wire.ZEROS:
        content = evaluator.array(value)
        evaluator.within(value, len(content), 0, 256**width - 1, f"the length of {name}")
        return code, content
    if wire.INT <= code < wire.ZERO_INT:
        return code, evaluator.signed(value, width, name, is_address=False)
    return code, evaluator.within(value, evaluator.known_number(value), 0, 256**width - 1, name)
