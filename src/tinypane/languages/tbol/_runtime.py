"""The formats that compiled code shares with the run time, which client/tbol_runtime.h describes."""

from __future__ import annotations

from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple, TypeAlias

Verb = IntEnum(
    "Verb",
    """OPEN LESS EQUAL LESS_OR_EQUAL GREATER UNEQUAL GREATER_OR_EQUAL ALLOW RUNNING ASK_HOST CHOOSE LOCATE
    PEEK DIFFERS SHOW CALL LINK TRANSFER RETURN EXIT MOVE MOVE_RAW MOVE_RANGE SWAP CLEAR PUSH POP SAVE RESTORE
    RELEASE SORT ADD SUBTRACT MULTIPLY DIVIDE AND OR XOR TEST JOIN SUBSTR INSTR LOOKUP LENGTH UPPERCASE
    FILL EDIT MAP FORMAT""",
    start=0,
)
Stop = IntEnum(
    "Stop", "FOR_HOST MALFORMED NO_ROOM NO_STEPS TOO_LONG TOO_DEEP SUBSCRIPT RANGE NO_PARTITION CANNOT_SHOW"
)

# Variables are numbered in one series, kind after kind.
PARAMETERS = range(0, 9)
INTEGERS = range(9, 17)
DECIMALS = range(17, 25)
DEPTH = 25
PUSHED = 26
PARTITION = 27
FIELDS = range(35, 257)
EXTERNALS = range(257, 513)
GLOBALS = range(513, 32513)
KINDS = (PARAMETERS, INTEGERS, DECIMALS, FIELDS, EXTERNALS, GLOBALS)

# A variable's key is its number, except in these regions.
FRAME_KEYS = range(0x10000, 0x20000)
PARTITION_KEYS = range(0x20000, 0x30000)
STACK_KEYS = range(0x30000, 0x40000)
SAVED_KEYS = range(0x1000000, 0x2000000)
KEYS_PER_FRAME = 16

MAX_LENGTH = 32767
MAX_OPERANDS = 10
MAX_SUBSCRIPT_NESTING = 4
BLOCK_HEAD = 10  # bytes before the characters of a variable
SCREEN_FIELD = 0x83
_SUBSCRIPTED, _WIDE, _NARROW, _SHORT = 0x80, 0x81, 0x82, 0xC0


class Variable(NamedTuple):
    number: int
    subscript: Variable | None = None


# For compiled code's own use.
SCRATCH, JOURNAL, MESSAGE, UNCHECKED = map(Variable, range(30, 34))

Operand: TypeAlias = Variable | str
Variables: TypeAlias = dict[int, str]  # by key; an empty variable is left out


def external(number: int) -> Variable:
    return Variable(EXTERNALS[number - 1])


def is_own(number: int) -> bool:
    """Whether a variable is one that no program can name."""
    return DECIMALS.stop <= number < FIELDS.start


def kind_of(number: int) -> range:
    return next((kind for kind in KINDS if number in kind), range(number, number + 1))


def partition_keys(partition: int) -> range:
    start = PARTITION_KEYS.start + partition * len(EXTERNALS)
    return range(start, start + len(EXTERNALS))


def overhead(size: int) -> int:
    """The bytes of a workspace that its header and buckets take."""
    return 20 + 4 * max(4, 1 << (size // 128 - 1).bit_length())


def length_of(text: str) -> int:
    """Characters as the run time counts them: one beyond U+FFFF is two."""
    return len(text) if text.isascii() else len(_wide(text)) // 2


def whole_characters(text: str) -> str:
    """SUBSTR can cut a character beyond U+FFFF in half, which no encoding takes."""
    return text if text.isascii() else _wide(text).decode("utf-16-be", "replace")


def decode_characters(data: bytes | memoryview) -> str:
    return str(data, "utf-16-be", "surrogatepass")


def encode_operand(operand: Operand) -> bytes:
    if isinstance(operand, Variable):
        number = operand.number.to_bytes(2)
        if operand.subscript is None:
            return number
        return bytes([_SUBSCRIPTED]) + number + encode_operand(operand.subscript)
    try:
        data = operand.encode("latin-1")
    except UnicodeEncodeError:
        data = _wide(operand)
        return bytes([_WIDE]) + (len(data) // 2).to_bytes(2) + data
    if _SHORT + len(data) <= 0xFF:
        return bytes([_SHORT + len(data)]) + data
    return bytes([_NARROW]) + len(data).to_bytes(2) + data


def encode_statement(verb: Verb, *operands: Operand) -> bytes:
    return b"".join([bytes([verb, len(operands)]), *map(encode_operand, operands)])


def encode_opening(size: int, variables: Mapping[int, str]) -> bytes:
    """The statement that makes a workspace with these variables in it."""
    entries = [key.to_bytes(4) + encode_operand(text) for key, text in variables.items()]
    return b"".join([bytes([Verb.OPEN]), size.to_bytes(4), len(entries).to_bytes(4), *entries])


def _wide(text: str) -> bytes:
    return text.encode("utf-16-be", "surrogatepass")
