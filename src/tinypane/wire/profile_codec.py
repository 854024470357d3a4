"""A profile as bytes: a mode, a profile id, items, and a zero.

Items 1 to 17 are the reference's, and each has a shape of its own. Items from 128 are extensions:
a length byte follows the code, so that a reader skips those that it does not know.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from struct import Struct
from typing import Any, NamedTuple

from tinypane.wire.profile import ALL_FONTS, Input, Mode, Profile

# The longest profile of a real device is near 100 bytes; its store's labels may add 1,700.
MAX_PROFILE_BYTES = 2048
MAX_MOUSE_BUTTONS = 5
FIRST_EXTENSION = 128

_STORE_SIZES = Struct(">B?HI")


class Item(IntEnum):
    AUDIO = 1
    DNS = 2
    FONTS = 3
    HEAP = 4
    KEY_CODE_SET = 5
    LIBRARIES = 6
    MEASURE = 7
    HIGHEST_ADDRESS = 8
    MOUSE_BUTTONS = 9
    REGISTERS = 10
    CHARACTER_BLOCKS = 11
    LANGUAGE = 12
    HEIGHT = 13
    HEIGHT_MM = 14
    WIDTH = 15
    WIDTH_MM = 16
    TIMER = 17

    DEPTH = 128
    INPUT = 129
    SLOW = 130
    PUSH = 131
    STORE = 132
    DEVICE_KEY = 133
    LABEL = 134


# The items that are a flag or one number: the field of Profile, and the bytes of the number.
SIMPLE_ITEMS: dict[int, tuple[str, int]] = {
    Item.AUDIO: ("has_audio", 0),
    Item.DNS: ("has_dns", 0),
    Item.HEAP: ("has_heap", 0),
    Item.KEY_CODE_SET: ("key_code_set", 2),
    Item.MEASURE: ("measure", 2),
    Item.MOUSE_BUTTONS: ("mouse_buttons", 1),
    Item.REGISTERS: ("registers", 1),
    Item.LANGUAGE: ("language", 2),
    Item.HEIGHT: ("height", 2),
    Item.HEIGHT_MM: ("height_mm", 2),
    Item.WIDTH: ("width", 2),
    Item.WIDTH_MM: ("width_mm", 2),
    Item.TIMER: ("has_timer", 0),
    Item.DEPTH: ("depth", 1),
    Item.INPUT: ("input", 1),
    Item.SLOW: ("is_slow", 0),
    Item.PUSH: ("has_push", 0),
    Item.STORE: ("has_store", 0),
}


class MalformedProfile(ValueError):
    pass


class Incomplete(Exception):
    """The bytes end before the value does."""


class Cursor:
    """Takes big-endian values from the front of some bytes."""

    __slots__ = ("data", "position")

    def __init__(self, data: bytes, position: int = 0) -> None:
        self.data = data
        self.position = position

    def take(self, count: int) -> bytes:
        start = self.position
        self.position = end = start + count
        if end > len(self.data):
            raise Incomplete
        return self.data[start:end]

    def number(self, width: int) -> int:
        return int.from_bytes(self.take(width))

    def numbers(self, width: int) -> list[int]:
        """The numbers before the next zero."""
        return list(iter(lambda: self.number(width), 0))


class Inventory(NamedTuple):
    """What an object store holds. A device says so whenever its session may not know."""

    slots: int
    has_missed: bool  # an object was damaged or gone, so the reply must load none
    ram_size: int
    capacity: int
    labels: dict[int, bytes]  # by slot


class Announcement(NamedTuple):
    """A profile as it was sent: perhaps only the id of a known profile, and what differs from it."""

    mode: Mode
    profile_id: int
    fields: dict[str, Any]  # of Profile
    key: bytes | None
    encoded: bytes
    inventory: Inventory | None = None

    @property
    def is_thorough(self) -> bool:
        """Whether it gives every item whose default could promise more than the device has."""
        return self.fields.keys() >= {"width", "height", "memory", "fonts", "registers"}

    def applied_to(self, base: Profile | None = None) -> Profile:
        profile = (base or Profile())._replace(mode=self.mode, **self.fields)
        if profile.memory and profile.memory > 256**self.mode.word:
            raise MalformedProfile("the memory is more than this mode can address")
        return profile


def is_complete(profile: Profile) -> bool:
    """Whether it says enough to lay a page out."""
    has_physical_size = profile.width_mm and profile.height_mm
    return bool(profile.width and profile.height and (has_physical_size or not profile.measure))


def encode_profile(profile: Profile, *, profile_id: int = 0, key: bytes | None = None) -> bytes:
    """Every item that differs from its default."""
    default = Profile()
    items: dict[int, bytes] = {
        code: int(value).to_bytes(width) if width else b""
        for code, (field, width) in SIMPLE_ITEMS.items()
        if (value := getattr(profile, field)) != getattr(default, field)
    }
    if profile.fonts != ALL_FONTS:
        is_range = profile.fonts and max(profile.fonts) == len(profile.fonts)
        items[Item.FONTS] = max(profile.fonts).to_bytes(2) if is_range else bytes(2) + _list(profile.fonts, 2)
    if profile.libraries:
        width = (max(profile.libraries).bit_length() + 7) // 8
        items[Item.LIBRARIES] = bytes([width]) + _list(profile.libraries, width)
    if profile.memory is not None:
        items[Item.HIGHEST_ADDRESS] = (profile.memory - 1).to_bytes(profile.mode.word)
    if profile.character_blocks != default.character_blocks:
        items[Item.CHARACTER_BLOCKS] = ", ".join(profile.character_blocks).encode("ascii") + b"\0"
    if key is not None:
        items[Item.DEVICE_KEY] = key
    encoded = (
        bytes([code, len(value)] if code >= FIRST_EXTENSION else [code]) + value
        for code, value in sorted(items.items())
    )
    return b"".join([bytes([profile.mode]), profile_id.to_bytes(4), *encoded, b"\0"])


def announce(profile: Profile, *, profile_id: int = 0, key: bytes | None = None) -> Announcement:
    return read_announcement(encode_profile(profile, profile_id=profile_id, key=key))


def _list(numbers: Iterable[int], width: int) -> bytes:
    return b"".join(number.to_bytes(width) for number in [*sorted(numbers), 0])


def decode_profile(data: bytes) -> Profile:
    """A profile that stands alone. Raises MalformedProfile."""
    try:
        return read_announcement(data).applied_to()
    except Incomplete:
        raise MalformedProfile("the profile is cut off") from None


def read_announcement(data: bytes | bytearray, start: int = 0) -> Announcement:
    """Raises Incomplete or MalformedProfile."""
    cursor = Cursor(bytes(data[start : start + MAX_PROFILE_BYTES]))
    try:
        return _read_announcement(cursor)
    except Incomplete:
        if cursor.position > MAX_PROFILE_BYTES:
            raise MalformedProfile(f"the profile is longer than {MAX_PROFILE_BYTES} bytes") from None
        raise


def _read_announcement(cursor: Cursor) -> Announcement:
    mode_number = cursor.number(1)
    if mode_number > Mode.BIT32_EMU:
        raise MalformedProfile(f"there is no mode {mode_number}")
    mode, profile_id = Mode(mode_number), cursor.number(4)
    fields: dict[str, Any] = {}
    while code := cursor.take(1)[0]:
        if code >= FIRST_EXTENSION:
            _read_extension(code, cursor.take(cursor.number(1)), fields)
        elif simple := SIMPLE_ITEMS.get(code):
            field, width = simple
            fields[field] = cursor.number(width) if width else True
        else:
            _read_compound(code, cursor, mode, fields)
    if not 1 <= fields.get("mouse_buttons", 1) <= MAX_MOUSE_BUTTONS:
        raise MalformedProfile(f"a mouse has 1 to {MAX_MOUSE_BUTTONS} buttons")
    key = fields.pop("key", None)
    sizes, labels = fields.pop("store", None), fields.pop("labels", {})
    inventory = Inventory._make((*sizes, labels)) if sizes else None
    return Announcement(mode, profile_id, fields, key, cursor.data[: cursor.position], inventory)


def _read_compound(code: int, cursor: Cursor, mode: Mode, fields: dict[str, Any]) -> None:
    if code == Item.HIGHEST_ADDRESS:
        fields["memory"] = cursor.number(mode.word) + 1
    elif code == Item.FONTS:
        highest = cursor.number(2)
        # Codes that name no font are dropped: three bytes must not make a set of 65,535 numbers.
        codes = range(1, min(highest, len(ALL_FONTS)) + 1) if highest else cursor.numbers(2)
        fields["fonts"] = ALL_FONTS.intersection(codes)
    elif code == Item.LIBRARIES:
        width = cursor.number(1)
        if not 1 <= width <= 4:
            raise MalformedProfile(f"a library's code has 1 to 4 bytes, not {width}")
        fields["libraries"] = frozenset(cursor.numbers(width))
    elif code == Item.CHARACTER_BLOCKS:
        names = bytes(cursor.numbers(1)).decode("latin-1")
        if not (names.isascii() and names.isprintable()):
            raise MalformedProfile("the names of character blocks are not printable ASCII")
        fields["character_blocks"] = tuple(filter(None, map(str.strip, names.split(","))))
    else:
        raise MalformedProfile(f"there is no profile item {code}")


def _read_extension(code: int, value: bytes, fields: dict[str, Any]) -> None:
    if code == Item.DEVICE_KEY:
        fields["key"] = value or None
    elif code == Item.LABEL and value:
        fields.setdefault("labels", {})[value[0]] = value[1:]
    elif code == Item.STORE and len(value) >= _STORE_SIZES.size:
        fields.update(has_store=True, store=_STORE_SIZES.unpack_from(value))
    elif simple := SIMPLE_ITEMS.get(code):
        # Bytes after the known value, and kinds of input that are not known, are a later release's.
        field, width = simple
        number = int.from_bytes(value[:width])
        if width and not number:
            raise MalformedProfile(f"profile item {code} has no value")
        if code != Item.INPUT:
            fields[field] = number or True
        elif number <= max(Input):
            fields[field] = Input(number)
