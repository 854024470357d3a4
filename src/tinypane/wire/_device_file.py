"""A device that a TOML file describes."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from tinypane.source import Location, Source, SourceError, decode_text, read_bytes, suggestion
from tinypane.wire.languages import language_number
from tinypane.wire.profile import ALL_FONTS, Input, Library, Mode, Phone, Profile

MAX_FILE_BYTES = 64 * 1024  # a description has a dozen lines
MAX_BASES = 16  # files that are based on files
MAX_PIXELS = 8192  # on a side: an 8K screen
MIN_MEMORY = 256
MAX_MEMORY = 2**30  # a host must be able to allocate it

Device = Profile | Phone
Fields = dict[str, Any]
Choice = TypeVar("Choice")


def _number(value: object, lowest: int, highest: int) -> int:
    if type(value) is not int or not lowest <= value <= highest:
        raise ValueError(f"a whole number from {lowest} to {highest}")
    return value


def _choice(value: object, choices: Mapping[Any, Choice]) -> Choice:
    if type(value) not in (int, str) or value not in choices:
        raise ValueError(f"one of {', '.join(map(repr, choices))}")
    return choices[value]


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false")
    return value


def _several(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _size(value: object) -> Fields:
    if isinstance(value, str) and (match := re.fullmatch(r"\s*(\d{1,9})\s*[xX×]\s*(\d{1,9})\s*", value)):
        value = [int(match[1]), int(match[2])]
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError('a width and a height, such as "128x64" or [128, 64]')
    return {"width": _number(value[0], 1, MAX_PIXELS), "height": _number(value[1], 1, MAX_PIXELS)}


def _memory(value: object) -> int:
    if isinstance(value, str):
        match = re.fullmatch(r"\s*(\d{1,10})\s*(?:([KM])I?)?B?\s*", value.upper())
        if not match:
            raise ValueError('a number of bytes, or a size such as "4 KB"')
        value = int(match[1]) * {None: 1, "K": 2**10, "M": 2**20}[match[2]]
    return _number(value, MIN_MEMORY, MAX_MEMORY)


def _fonts(value: object) -> frozenset[int]:
    if value == "all":
        return ALL_FONTS
    if not isinstance(value, list) or not value or any(type(code) is not int for code in value):
        raise ValueError('"all", or a list of font codes such as [1, 11]')
    return frozenset(_number(code, 1, len(ALL_FONTS)) for code in value)


def _libraries(value: object) -> frozenset[int]:
    if value in ("all", True, False):
        return frozenset(map(int, Library) if value else ())
    names = {library.name.lower(): int(library) for library in Library}
    return frozenset(_choice(name, names) for name in _several(value))


def _input(value: object) -> Fields:
    kinds: dict[str, Fields] = {
        "keyboard": {"key_code_set": 0},
        "mouse": {"mouse_buttons": 3},
        "touch": {"mouse_buttons": 1, "input": Input.TOUCH},
        "encoder": {"input": Input.ENCODER},
        "buttons": {"input": Input.BUTTONS},
    }
    fields: Fields = {"key_code_set": None, "mouse_buttons": 0, "input": None}
    for kind in _several(value):
        fields |= _choice(kind, kinds)
    return fields


def _language(value: object) -> int:
    try:
        return language_number(str(value))
    except ValueError:
        raise ValueError('a two-letter ISO 639-1 code, such as "de"') from None


# Each key of a file, and the fields that its value gives. A ValueError says what it must be.
PHONE_KEYS: dict[str, Callable[[object], Fields]] = {
    "characters": lambda value: {"characters": _number(value, 20, 1000)},
    "language": lambda value: {"language": _language(value)},
    "simplify": lambda value: {"simplifies": _flag(value)},
}
SCREEN_KEYS: dict[str, Callable[[object], Fields]] = {
    "size": _size,
    "width": lambda value: {"width": _number(value, 1, MAX_PIXELS)},
    "height": lambda value: {"height": _number(value, 1, MAX_PIXELS)},
    "rotation": lambda value: {"is_turned": _choice(value, {0: False, 90: True, 180: False, 270: True})},
    "depth": lambda value: {"depth": _number(value, 1, 32)},
    "input": _input,
    "memory": lambda value: {"memory": _memory(value)},
    "language": PHONE_KEYS["language"],
    "bits": lambda value: {"mode": _choice(value, {16: Mode.BIT16, 32: Mode.BIT32})},
    "emulated": lambda value: {"is_emulated": _flag(value)},
    "registers": lambda value: {"registers": _number(value, 0, 255)},
    "fonts": lambda value: {"fonts": _fonts(value)},
    "libraries": lambda value: {"libraries": _libraries(value)},
    "timer": lambda value: {"has_timer": _flag(value)},
    "heap": lambda value: {"has_heap": _flag(value)},
    "dns": lambda value: {"has_dns": _flag(value)},
    "push": lambda value: {"has_push": _flag(value)},
    "store": lambda value: {"has_store": _flag(value)},
    "slow": lambda value: {"is_slow": _flag(value)},
    "measure": lambda value: {"measure": _number(value, 0, 0xFFFF)},
    "width_mm": lambda value: {"width_mm": _number(value, 1, 6553) * 10},
    "height_mm": lambda value: {"height_mm": _number(value, 1, 6553) * 10},
}
# What a file gets for the keys that it leaves out, if it is based on nothing.
BLANK_SCREEN = Profile(memory=2**16, key_code_set=0, has_timer=True)


def read_device(path: str, built_in: Mapping[str, Device], depth: int = 0) -> Device:
    text = Source(path, decode_text(read_bytes(path, MAX_FILE_BYTES), path))
    table = _parse(text)
    base = _base(table, text, built_in, depth)
    keys = PHONE_KEYS if isinstance(base, Phone) else SCREEN_KEYS
    fields: Fields = {}
    for key, value in table.items():
        if key not in keys:
            hint = suggestion(key, [*keys, "based_on"]) or f"The keys are based_on, {', '.join(keys)}."
            raise SourceError(f"this kind of device has no key {key!r}", _locate(text, key), hint)
        try:
            fields |= keys[key](value)
        except ValueError as wanted:
            raise SourceError(f"{key} must be {wanted}", _locate(text, key)) from None
    return base._replace(**fields) if isinstance(base, Phone) else _screen(base, fields, text)


def _parse(text: Source) -> dict[str, Any]:
    try:
        return tomllib.loads(text.text)
    except RecursionError:
        raise SourceError("its values are nested too deeply", Location(text.name)) from None
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        numbers = [int(number) for number in re.findall(r"\d+", place)] or [len(text.lines)]
        raise SourceError(f"this is not TOML: {cause}", text.at_line(*numbers)) from None


def _locate(text: Source, key: str) -> Location:
    match = re.search(rf"""^[ \t\[]*["']?({re.escape(key)})["']?[ \t]*[=.\]]""", text.text, re.MULTILINE)
    return text.at(match.start(1)) if match else text.at_line(1)


def _base(table: dict[str, Any], text: Source, built_in: Mapping[str, Device], depth: int) -> Device:
    if "based_on" not in table:
        return Phone() if "characters" in table else BLANK_SCREEN
    name, place = str(table.pop("based_on")), _locate(text, "based_on")
    if name in built_in:
        return built_in[name]
    path = os.path.join(os.path.dirname(text.name), name)
    if not os.path.isfile(path):
        hint = suggestion(name, built_in) or f"Name one of {', '.join(built_in)}, or another TOML file."
        raise SourceError(f"there is no device named {name!r}", place, hint)
    if depth == MAX_BASES:
        raise SourceError(f"based_on leads in a circle, or through more than {MAX_BASES} files", place)
    return read_device(path, built_in, depth + 1)


def _screen(base: Profile, fields: Fields, text: Source) -> Profile:
    is_turned = fields.pop("is_turned", False)
    is_emulated = fields.pop("is_emulated", base.mode.is_emulated)
    screen = base._replace(**fields)
    screen = screen._replace(mode=Mode(screen.mode & ~1 | is_emulated))
    if not (screen.width and screen.height):
        hint = 'Add a line such as size = "128x64", or based_on = "oled".'
        raise SourceError("the device has no size", text.at_line(1), hint)
    if screen.measure and not (screen.width_mm and screen.height_mm):
        raise SourceError("measure needs width_mm and height_mm", _locate(text, "measure"))
    if screen.memory and screen.memory > 256**screen.mode.word:
        place = _locate(text, "memory" if "memory" in fields else "bits")
        raise SourceError("a 16-bit device has at most 64 KB", place, "Give it less memory, or bits = 32.")
    if is_turned:
        return screen._replace(
            width=screen.height, height=screen.width, width_mm=screen.height_mm, height_mm=screen.width_mm
        )
    return screen
