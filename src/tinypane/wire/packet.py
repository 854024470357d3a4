"""The packet: a program for the machine, as it travels. Decoding one also verifies it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from tinypane.wire.profile import Mode

MAGIC = b"cvmp"
MAX_STRING_BYTES = 0xFFFF

# Declaration codes. The first of a family has a one-byte number; each next code, one byte more.
BYTES, ZEROS, EVENT_TABLE, INT, ZERO_INT, NAT, STRING = 1, 5, 9, 10, 14, 15, 18
DECLARATION_NAMES = dict(
    enumerate(
        (
            *("bytes1", "bytes2", "bytes3", "bytes4", "bytesz1", "bytesz2", "bytesz3", "bytesz4"),
            *("eventtable", "int1", "int2", "int3", "int4", "intz", "nat1", "nat2", "nat3", "string"),
        ),
        start=BYTES,
    )
)
_WIDE_ONLY = frozenset({BYTES + 2, BYTES + 3, ZEROS + 2, ZEROS + 3, INT + 2, INT + 3, NAT + 1, NAT + 2})

# A code and a value: bytes for BYTES and STRING (with its length prefix), a count for ZEROS,
# (event, address) pairs for EVENT_TABLE, and a number for the rest.
Declaration = tuple[int, Any]


class MalformedPacket(ValueError):
    def __init__(self, reason: str, offset: int) -> None:
        super().__init__(f"{reason} (at byte {offset})")
        self.reason = reason
        self.offset = offset


class _CutOff(MalformedPacket):
    """More bytes could still make it a packet."""


class Packet(NamedTuple):
    mode: Mode
    data_address: int  # memory below it is undeclared, and keeps whatever it held
    code_address: int
    stack_address: int
    declarations: Sequence[Declaration]
    code: bytes
    attributes: int | None = None  # the header's byte, where it is not the one that encoding would choose


def align(address: int, word: int) -> int:
    return (address + word - 1) & -word


def unsigned_width(number: int) -> int:
    """The fewest bytes that hold it."""
    return (number.bit_length() + 7) // 8 or 1


def signed_width(number: int) -> int:
    return (~number if number < 0 else number).bit_length() // 8 + 1


def encode_string(text: str | bytes) -> bytes:
    """UTF-8 behind its length: one byte of it, or a zero and two bytes."""
    data = text.encode() if isinstance(text, str) else text
    length = len(data)
    if 0 < length < 256:
        return length.to_bytes() + data
    if length > MAX_STRING_BYTES:
        raise ValueError(f"a string holds at most {MAX_STRING_BYTES:,} bytes, not {length:,}")
    return length.to_bytes(3) + data


def decode_string(data: bytes, offset: int = 0) -> tuple[bytes, int]:
    """The bytes of the string at an offset, and the offset after it. ValueError if it is cut off."""
    start = offset + (3 if data[offset : offset + 1] in (b"\0", b"") else 1)
    end = start + int.from_bytes(data[offset:start])
    if end > len(data):
        raise ValueError("the string is cut off")
    return data[start:end], end


def declare_bytes(data: bytes) -> Declaration:
    return BYTES - 1 + unsigned_width(len(data)), data


def declare_zeros(count: int) -> Declaration:
    return ZEROS - 1 + unsigned_width(count), count


def declare_int(number: int, mode: Mode) -> Declaration:
    """Only the emulated modes declare integers one by one."""
    if number == 0:
        return ZERO_INT, 0
    if 0 < number < (1 << 24 if mode.word == 4 else 1 << 8):
        return NAT - 1 + unsigned_width(number), number
    return INT - 1 + signed_width(number), number


def declared_size(declaration: Declaration, word: int) -> int:
    """The bytes that it fills in memory, with the padding after it."""
    code, value = declaration
    if code < ZEROS or code == STRING:
        return (len(value) + word - 1) & -word
    if code < EVENT_TABLE:
        count: int = value
        return (count + word - 1) & -word
    return (2 * len(value) + 1) * word if code == EVENT_TABLE else word


def is_declarable(code: int, mode: Mode) -> bool:
    if code in _WIDE_ONLY and mode.word == 2:
        return False
    return BYTES <= code <= (STRING if mode.is_emulated else EVENT_TABLE)


def plain_attributes(packet: Packet) -> int:
    """The mode, and the fewest bytes that hold every address in the packet."""
    highest = packet.stack_address
    for code, value in packet.declarations:
        if code == EVENT_TABLE:
            for _, address in value:
                if address > highest:
                    highest = address
    return packet.mode | (unsigned_width(highest) - 1) << 4


def encode_packet(packet: Packet) -> bytes:
    """Trusts its argument: `decode_packet` is what checks."""
    mode, data_address, code_address, stack_address, declarations, instructions, attributes = packet
    if attributes is None:
        attributes = plain_attributes(packet)
    width = (attributes >> 4 & 3) + 1
    word = 4 if mode & 2 else 2
    body = bytearray()
    declared = 0
    for declaration in declarations:
        declared += declared_size(declaration, word)
        code, value = declaration
        body.append(code)
        if code < ZEROS:
            body += len(value).to_bytes(code - BYTES + 1)
            body += value
        elif code < EVENT_TABLE:
            body += value.to_bytes(code - ZEROS + 1)
        elif code == EVENT_TABLE:
            for event, address in value:
                body.append(event)
                body += address.to_bytes(width)
            body.append(0)
        elif code < ZERO_INT:
            body += value.to_bytes(code - INT + 1, signed=True)
        elif code == STRING:
            body += value
        elif code != ZERO_INT:
            body += value.to_bytes(code - NAT + 1)
    header = (data_address, code_address, stack_address, declared, len(instructions))
    return b"".join((MAGIC, attributes.to_bytes(), *[n.to_bytes(width) for n in header], body, instructions))


class _Reader:
    def __init__(self, data: bytes | bytearray, offset: int = 0) -> None:
        self.data = data
        self.offset = offset

    def take(self, count: int, what: str) -> bytes:
        if self.offset + count > len(self.data):
            raise _CutOff(f"the packet is cut off in {what}", len(self.data))
        self.offset += count
        return bytes(self.data[self.offset - count : self.offset])

    def number(self, width: int, what: str = "its data", signed: bool = False) -> int:
        return int.from_bytes(self.take(width, what), signed=signed)


def decode_packet(data: bytes, mode: Mode | None = None, memory: int | None = None) -> Packet:
    """Raises MalformedPacket unless the bytes are exactly one packet, for this mode and memory if given."""
    reader = _Reader(data)
    packet = _read_packet(reader, mode, memory)
    if reader.offset < len(data):
        raise MalformedPacket("more bytes follow the end of the code", reader.offset)
    return packet


def packet_length(data: bytes | bytearray, start: int = 0) -> int | None:
    """The length of the packet that starts here, or None if more bytes are needed to tell."""
    reader = _Reader(data, start)
    try:
        _read_packet(reader, None, None)
    except _CutOff:
        return None
    return reader.offset - start


def _read_packet(reader: _Reader, mode: Mode | None, memory: int | None) -> Packet:
    if not MAGIC.startswith(reader.data[reader.offset : reader.offset + len(MAGIC)]):
        raise MalformedPacket("this is not a packet: it does not start with 'cvmp'", 0)
    attributes = reader.take(len(MAGIC) + 1, "its header")[-1]
    own_mode, width = Mode(attributes & 3), (attributes >> 4 & 3) + 1
    if mode is not None and own_mode != mode:
        raise MalformedPacket(f"the packet is for mode {own_mode.name}, not {mode.name}", len(MAGIC))
    if width > own_mode.word:
        raise MalformedPacket(f"a 16-bit packet cannot have addresses of {width} bytes", len(MAGIC))
    header = [reader.number(width, "its header") for _ in range(5)]
    _verify_segments(header, own_mode.word, width, memory)
    data_address, code_address, stack_address, undeclared, code_length = header

    declarations = []
    while undeclared > 0:
        start = reader.offset
        declarations.append(_read_declaration(reader, own_mode, width))
        undeclared -= declared_size(declarations[-1], own_mode.word)
        if undeclared < 0:
            raise MalformedPacket("a declaration runs past the length of the declared data", start)
    code = reader.take(code_length, "its code")
    packet = Packet(own_mode, data_address, code_address, stack_address, declarations, code)
    return packet if attributes == plain_attributes(packet) else packet._replace(attributes=attributes)


def _verify_segments(header: list[int], word: int, width: int, memory: int | None) -> None:
    def refuse(field: int, reason: str) -> MalformedPacket:
        return MalformedPacket(reason, len(MAGIC) + 1 + field * width)

    data_address, code_address, stack_address, data_length, code_length = header
    for field, segment in enumerate(("data", "code", "stack")):
        if header[field] % word:
            raise refuse(field, f"the {segment} starts at {header[field]}, which is no multiple of {word}")
    if code_address < data_address + data_length:
        raise refuse(1, f"the code starts at {code_address}, before the data ends")
    if stack_address < code_address + code_length:
        raise refuse(2, f"the stack starts at {stack_address}, before the code ends")
    if memory is not None and stack_address >= memory:
        raise refuse(2, f"the stack starts at {stack_address:,}, beyond the memory of {memory:,} bytes")


def _read_declaration(reader: _Reader, mode: Mode, width: int) -> Declaration:
    start = reader.offset
    code = reader.number(1)
    if code not in DECLARATION_NAMES:
        raise MalformedPacket(f"{code} is no declaration code", start)
    if not is_declarable(code, mode):
        raise MalformedPacket(f"mode {mode.name} has no declaration {DECLARATION_NAMES[code]}", start)
    if code < ZEROS:
        return code, reader.take(reader.number(code - BYTES + 1), "its data")
    if code < EVENT_TABLE:
        return code, reader.number(code - ZEROS + 1)
    if code == EVENT_TABLE:
        entries = []
        while event := reader.number(1):
            entries.append((event, reader.number(width)))
            if entries[-1][1] >> 31:
                raise MalformedPacket("an event table holds an address of 2**31 or more", start)
        return code, tuple(entries)
    if code < ZERO_INT:
        return code, reader.number(code - INT + 1, signed=True)
    if code == STRING:
        reader.take(reader.number(1) or reader.number(2), "its data")
        return code, bytes(reader.data[start + 1 : reader.offset])
    return code, 0 if code == ZERO_INT else reader.number(code - NAT + 1)


def declared_bytes(declaration: Declaration, word: int) -> bytes:
    """What loading it writes into memory, without padding."""
    code, value = declaration
    if code < EVENT_TABLE or code == STRING:
        return bytes(value)  # of a count, that many zeros
    if code == EVENT_TABLE:
        return b"".join(number.to_bytes(word) for entry in value for number in entry) + bytes(word)
    return int(value).to_bytes(word, signed=True)
