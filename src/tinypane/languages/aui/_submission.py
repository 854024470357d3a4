"""The data of a request: variables and commands, each behind its index."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from tinypane.languages.aui._syntax import Value
from tinypane.services.contract import MalformedData
from tinypane.wire.packet import decode_string

_COMMAND_BYTES = 2


class Submission(NamedTuple):
    values: dict[int, Value]  # by index
    commands: list[int]


def read_submission(data: bytes, types: Mapping[int, type], index_bytes: int, word: int) -> Submission:
    """`types` holds the variables that may be sent. Raises MalformedData."""
    submission, offset = Submission({}, []), 0

    def number(size: int, signed: bool = False) -> int:
        nonlocal offset
        offset += size
        if offset > len(data):
            raise MalformedData("the data is cut off")
        return int.from_bytes(data[offset - size : offset], signed=signed)

    while offset < len(data):
        index = number(index_bytes)
        if index == 0:
            submission.commands.append(number(_COMMAND_BYTES))
        elif index not in types:
            raise MalformedData(f"no page of this session sends variable {index}")
        elif types[index] is int:
            submission.values[index] = number(word, signed=True)
        else:
            try:
                text, offset = decode_string(data, offset)
                submission.values[index] = text.decode()
            except ValueError as error:
                raise MalformedData(f"variable {index}: {error}") from None
    return submission
