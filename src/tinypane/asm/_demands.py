"""What instructions demand of a device. Each function names what the device lacks, or returns None."""

from __future__ import annotations

from tinypane.wire.codes import LibraryFunction
from tinypane.wire.instructions import Instruction
from tinypane.wire.profile import Profile

# What each library function pops and pushes. One that draws needs exactly that many registers.
LIBRARY_EFFECTS = {
    **dict.fromkeys(("getDate", "getTime"), (0, 3, False)),
    **dict.fromkeys(("setDate", "setTime"), (3, 0, False)),
    **dict.fromkeys(("printInt", "printIntBg", "printKeyName"), (3, 0, True)),
    **dict.fromkeys(("rectRound", "rectRoundFill", "triangle", "trianglefill"), (6, 0, True)),
    **dict.fromkeys(("pixmap", "pixmapgz", "png"), (5, 0, True)),
    **{"line": (4, 0, True), "tbol": (2, 1, False)},
}


def missing_module(instruction: Instruction, profile: Profile) -> str | None:
    has, description = {
        "wide": (profile.mode.word == 4, "a 32-bit machine"),
        "heap": (profile.has_heap, "a heap"),
        "timer": (profile.has_timer, "a timer"),
        "mouse": (profile.mouse_buttons > 0, "a mouse"),
    }[instruction.needs]
    return None if has else f"UnknownOpcode: {instruction.name} needs {description}, and this device has none"


def missing_function(code: int, profile: Profile) -> str | None:
    if code not in tuple(LibraryFunction):
        return f"UnknownLibraryFunction: there is no library function {code}"
    function = LibraryFunction(code)
    if function.library in profile.libraries:
        return None
    return (
        f"UnknownLibraryFunction: {function.name} is in library {function.library:d}, which this device lacks"
    )


def missing_font(code: int, size: int | None, profile: Profile) -> str | None:
    from tinypane.asm._builtins import find_face
    from tinypane.fonts import FONT_CODES

    if code not in profile.fonts:
        name = next((name for name, number in FONT_CODES.items() if number == code), f"with code {code}")
        return f"UnknownFont: this device has no font {name}"
    try:
        if size is not None:
            find_face(code, size, in_points=profile.measure > 0)
    except ValueError as error:
        return f"UnknownFont: {error}"
    return None
