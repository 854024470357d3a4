"""From a packet to a source that assembles to the same bytes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from tinypane.asm._assembler import assemble
from tinypane.asm._code import load_constant
from tinypane.asm._decoding import JUMPS, Decoded, decode_instruction
from tinypane.asm._tokens import MAX_LITERAL, quote
from tinypane.asm._words import MODES
from tinypane.source import Source, SourceError
from tinypane.wire import packet as wire
from tinypane.wire.codes import Event, LibraryFunction
from tinypane.wire.packet import Declaration, Packet

_COMMENT_COLUMN = 40
_ELEMENTS_ON_A_LINE = 12


def disassemble(data: bytes) -> str:
    """Raises MalformedPacket.

    It gives the most readable form that is exact. Only a packet that the assembler would not have
    laid out so needs `.layout`, and only operands that are longer than need be lose their labels.
    """
    packet = wire.decode_packet(data)
    for is_spelt_out in (False, True):
        text = _Listing(packet, has_labels=True).text(is_spelt_out)
        with suppress(SourceError):
            if assemble([Source("", text)]).encode() == data:
                return text
    return _Listing(packet, has_labels=False).text(is_spelt_out=True)


class _Listing:
    def __init__(self, packet: Packet, has_labels: bool) -> None:
        self._packet = packet
        self._word = packet.mode.word
        self._has_labels = has_labels
        self._instructions = dict(self._decode())
        self._labels: dict[int, str] = {}
        self._tables: dict[int, str] = {}

    def _decode(self) -> Iterator[tuple[int, Decoded | None]]:
        """By address; None is a byte that no instruction would assemble to."""
        code, offset = self._packet.code, 0
        while offset < len(code):
            decoded = None
            with suppress(ValueError):
                candidate = decode_instruction(code, offset)
                if candidate.instruction.needs != "wide" or self._word == 4:
                    decoded = candidate
            yield self._packet.code_address + offset, decoded
            offset = decoded.end if decoded else offset + 1

    def text(self, is_spelt_out: bool) -> str:
        packet = self._packet
        lines = [next(name for name, mode in MODES.items() if mode == packet.mode)]
        if is_spelt_out:
            attributes = wire.plain_attributes(packet) if packet.attributes is None else packet.attributes
            layout = (packet.data_address, packet.code_address, packet.stack_address, attributes)
            lines.append(f".layout {', '.join(map(_number, layout))}")
        data = self._declarations() if is_spelt_out else self._variables()
        sections = [lines, [".data", *data] if data else [], [".code", *self._code()]]
        return "\n\n".join("\n".join(section) for section in sections if section) + "\n"

    def _placed(self) -> Iterator[tuple[int, Declaration]]:
        address = self._packet.data_address
        for declaration in self._packet.declarations:
            yield address, declaration
            address += wire.declared_size(declaration, self._word)

    def _variables(self) -> list[str]:
        self._tables = {at: f"events{at}" for at, (code, _) in self._placed() if code == wire.EVENT_TABLE}
        lines = [f"Bytes data0 {_number(self._packet.data_address)}"] if self._packet.data_address else []
        for address, (code, value) in self._placed():
            if code < wire.ZEROS:
                lines.append(f"Bytes data{address} {_array(value)}")
            elif code < wire.EVENT_TABLE:
                lines.append(f"Bytesz data{address} {_number(value)}")
            elif code == wire.EVENT_TABLE:
                lines.append(f"EventTable {self._tables[address]} {self._event_table(value)}")
            elif code == wire.STRING:
                text = wire.decode_string(value)[0].decode(errors="replace")
                lines.append(f"String data{address} {quote(text)}")
            else:
                lines.append(f"Int data{address} {_number(value)}")
        return lines

    def _declarations(self) -> list[str]:
        self._tables = {}
        lines = []
        for address, (code, value) in self._placed():
            spell: Callable[..., str] = _array if isinstance(value, bytes) else _number
            spelt = self._event_table(value) if code == wire.EVENT_TABLE else spell(value)
            lines.append(f"/* {address} */ .declare {wire.DECLARATION_NAMES[code]} {spelt}")
        return lines

    def _event_table(self, entries: Sequence[tuple[int, int]]) -> str:
        names = {event.value: event.name for event in Event}
        return _bracketed([f"{names.get(event, event)}, {self._name(at) or at}" for event, at in entries])

    def _name(self, address: int) -> str | None:
        if self._has_labels and address in self._instructions:
            return self._labels.setdefault(address, f"at{address}")
        return self._tables.get(address)

    def _code(self) -> list[str]:
        statements = {address: self._statement(address, each) for address, each in self._instructions.items()}
        lines = []
        for address, statement in statements.items():
            if address in self._labels:
                lines.append(f"{self._labels[address]}:")
            lines.append(f"  {statement}".ljust(_COMMENT_COLUMN - 1) + f" // {address}")
        return lines

    def _statement(self, address: int, decoded: Decoded | None) -> str:
        offset = address - self._packet.code_address
        own = self._packet.code[offset : decoded.end if decoded else offset + 1]
        if decoded and decoded.number is not None:
            if own == load_constant(decoded.number, self._word) and (macro := self._macro(decoded)):
                return macro
            return f"{decoded.instruction.name} {_number(decoded.number) if own[1:] else ''}".strip()
        if decoded and not decoded.instruction.operand:
            return decoded.instruction.name
        with suppress(UnicodeDecodeError):
            if decoded and own[1:] == wire.encode_string(decoded.text):
                return f"{decoded.instruction.name} {quote(decoded.text.decode())}"
        return f".raw {_array(own)}"

    def _macro(self, load: Decoded) -> str | None:
        """A load whose meaning shows in the instruction after it."""
        following_address = self._packet.code_address + load.end
        following, number = self._instructions.get(following_address), load.number or 0
        user = following.instruction.name if following else ""
        if user in JUMPS and (name := self._name(following_address + number)):
            return f"loadcr {name}"
        if user in ("seteventtableadr", "settimerhandleadr") and number and (name := self._name(number)):
            return f"loadc {name}"
        if user == "lib" and number in tuple(LibraryFunction):
            return f"loadc {LibraryFunction(number).name}"
        return None


def _number(number: int) -> str:
    """Literals stop at MAX_LITERAL."""
    if abs(number) <= MAX_LITERAL:
        return str(number)
    return f"{number // 0x10000} * 0x10000 + {number % 0x10000}"


def _array(data: bytes) -> str:
    lines = []
    for index, run in enumerate(re.split(rb"([ -~]{4,80})", data)):
        if index % 2:
            lines.append(f"stringBytes({quote(run.decode())})")
        else:
            rows = (
                run[start : start + _ELEMENTS_ON_A_LINE] for start in range(0, len(run), _ELEMENTS_ON_A_LINE)
            )
            lines += [", ".join(f"{byte}#1" for byte in row) for row in rows]
    return _bracketed(lines)


def _bracketed(lines: list[str]) -> str:
    return f"[{''.join(lines)}]" if len(lines) < 2 else "[\n    " + ",\n    ".join(lines) + "\n  ]"
