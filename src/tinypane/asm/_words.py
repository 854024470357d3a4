"""The reserved words."""

from __future__ import annotations

from tinypane.wire import keys
from tinypane.wire.codes import Event, LibraryFunction, MouseButton
from tinypane.wire.instructions import BY_NAME
from tinypane.wire.profile import Mode, Profile

MODES = {".16Bit": Mode.BIT16, ".16BitEmu": Mode.BIT16_EMU, ".32Bit": Mode.BIT32, ".32BitEmu": Mode.BIT32_EMU}
DATA_TYPES = ("Bytes", "Bytesz", "EventTable", "Int", "String", "Void")

# The number of operands of each.
MACROS = {
    **dict.fromkeys(("retload", "retstore", "return"), 0),
    **dict.fromkeys(("fcall", "load", "loadc", "loadcr", "store"), 1),
    **dict.fromkeys(("fcall_I", "rcvpage", "rcvpage_a", "rcvsvc", "sendrcvpage", "sendrcvpage_a"), 2),
}
MNEMONICS = {name: 1 if instruction.operand else 0 for name, instruction in BY_NAME.items()} | MACROS

# The parameters of each builtin function: s is a string, n a number that depends on no address,
# i any number, and * anything.
_MEASURES = {
    **dict.fromkeys(("font", "fontAscent", "fontDescent", "fontHeight"), "nn"),
    **{"textBreakLines": "snnn", "textHeight": "snnn", "textWidth": "snn"},
}
BUILTINS = {
    **_MEASURES,
    **{f"{name}Pt": parameters for name, parameters in _MEASURES.items()},
    **{f"{kind}map{part}": "s" for kind in ("bit", "pix") for part in ("File", "Width", "Height")},
    **{"MAX": "ii", "MIN": "ii", "rgb": "nnn", "sizeof": "*", "stringBytes": "s"},
}

KEYWORDS = frozenset((*DATA_TYPES, *MNEMONICS, *BUILTINS))
_CODES = {code.name: code.value for code in (*Event, *LibraryFunction)}
# A program may define these names otherwise.
DEFAULT_CONSTANTS = {button.name: button.value for button in MouseButton}


def code_named(name: str) -> int | None:
    """The number of an event, library function, font, key or mouse cursor."""
    if name.startswith("XK_"):
        return keys.KEY_CODES.get(name[3:])
    if name.startswith("XC_"):
        return keys.CURSOR_CODES.get(name[3:])
    if name.startswith("fc"):
        from tinypane.fonts import FONT_CODES

        return FONT_CODES.get(name)
    return _CODES.get(name)


def code_names() -> list[str]:
    from tinypane.fonts import FONT_CODES

    x11_names = [f"XK_{name}" for name in keys.KEY_CODES] + [f"XC_{name}" for name in keys.CURSOR_CODES]
    return [*_CODES, *FONT_CODES, *x11_names]


def device_constants(profile: Profile) -> dict[str, int]:
    """What a program may ask about the device that it is assembled for."""
    return {"_cvmScreenWidth": profile.width, "_cvmScreenHeight": profile.height, "_cvmMode": profile.mode}


def is_reserved(name: str) -> bool:
    return name in KEYWORDS or code_named(name) is not None
