"""The orders with which a server builds a page in a device's memory, and runs its object store."""

from __future__ import annotations

from enum import IntFlag
from struct import Struct
from typing import NamedTuple

_FIELDS = {2: Struct(">B3HI"), 4: Struct(">B3II")}


class Verb(IntFlag):
    # Where the bytes of memory come from; with none of these, they stay as they are.
    TAKE = 1  # they follow the order
    ZERO = 2
    LOAD = 3  # from the place; the check is their CRC-32
    # What else to do.
    KEEP = 4  # at the place
    IN_RAM = 8  # the place is an offset in the store's RAM, and not the number of a record
    # The last order of a message.
    RUN = 16  # the place is the entry, the address the stack's start, the check the packet's number
    END = 32  # a RUN without it invites a prefetch


class Order(NamedTuple):
    verb: int
    place: int = 0
    address: int = 0
    length: int = 0
    check: int = 0
    data: bytes = b""

    def encode(self, word: int) -> bytes:
        return _FIELDS[word].pack(*self[:5]) + self.data

    @classmethod
    def decode(cls, fields: bytes, word: int) -> Order:
        """Without its data."""
        return cls(*_FIELDS[word].unpack(fields))

    @property
    def takes_data(self) -> bool:
        return self.verb & Verb.LOAD == Verb.TAKE


def order_size(word: int) -> int:
    return _FIELDS[word].size


def start_check(check: int, address: int, service: int, width: int, height: int) -> int:
    """For the order that shows a kept start page, which must fail for any other service or screen."""
    return check ^ (service + address + (width << 10) + (height << 20)) & 0xFFFFFFFF
