"""Where the character picker and the keypad lie, and which characters they offer."""

from __future__ import annotations

from typing import NamedTuple

from tinypane import fonts
from tinypane.caching import profile_cache
from tinypane.render._area import draw_lines
from tinypane.render._blocks import Layer, Mark, Shape, outline
from tinypane.render._style import FIXED, Style, mix
from tinypane.render._typeset import one_line
from tinypane.render._values import LINE_BREAK

# Cells that are keys and not characters.
DONE, ERASE, NO_KEY = "\1", "\2", "\3"

_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_SYMBOLS = ".,-@_!?:;'\"/\\()[]{}<>+*=#$%&^~`|"
PICKER_ORDER = f" {_LETTERS}{_LETTERS.upper()}0123456789{_SYMBOLS}"
LOWER_KEYS = "1234567890qwertyuiopasdfghjkl@zxcvbnm,.-"
UPPER_KEYS = LOWER_KEYS.upper()
SYMBOL_KEYS = _SYMBOLS.ljust(39, NO_KEY)
# Every layer of the keypad has these, in this order, below its characters.
FUNCTION_KEYS = ("Aa", "#+=", "space", "<-", "OK")


class Strip(NamedTuple):
    left: int
    height: int
    pitch: int
    slots: int


class Keypad(NamedTuple):
    top: int
    key_height: int


def strip_geometry(style: Style) -> Strip:
    pitch = 2 * style.cell_width + (2 if style.is_solo else 4 if style.is_compact else 2 * style.padding)
    if style.is_solo:
        return Strip(style.width - pitch, style.height, pitch, 1)
    return Strip(
        0, style.control_height + (1 if style.is_compact else 0), pitch, (style.width // pitch - 1) | 1
    )


def keypad_geometry(style: Style) -> Keypad:
    header = min(style.small.face.height + style.control_height + style.margin, style.height // 4)
    key_height = min((style.height - header) // 5, style.line * 3)
    return Keypad(style.height - 5 * key_height, key_height)


def track_inset(style: Style) -> int:
    """From the edge of a slider's box to its track: room for the knob, and for a sign to tap."""
    has_signs = style.has_pointer and not style.uses_taps
    return style.halo + style.padding // 4 + style.line // 2 + (style.line + style.halo) * has_signs


def wheel(characters: str | None) -> str:
    """What the picker turns through, in order."""
    return DONE + (characters or PICKER_ORDER + LINE_BREAK) + ERASE


def number_keys(characters: str) -> str:
    """Four rows of three."""
    signs = characters[10:].ljust(2, NO_KEY)
    return f"123456789{signs[0]}0{signs[1]}"


def character_table(characters: str, style: Style) -> bytes:
    """For an input that takes only these, as the routines of this device read it."""
    keys = number_keys(characters) if style.uses_keypad else wheel(characters)
    return bytes([3 if style.uses_keypad else len(keys)]) + keys.encode("latin-1") + b"\0"


def editor_constants(style: Style) -> dict[str, int | str]:
    strip, keypad, face = strip_geometry(style), keypad_geometry(style), style.cells
    if style.uses_keypad and face.code == FIXED and min(keypad.key_height, style.width // 10) >= 28:
        face = fonts.face(FIXED, 20)
    return {
        "DONE": ord(DONE),
        "ERASE": ord(ERASE),
        "NO_KEY": ord(NO_KEY),
        "PICKER_ORDER": PICKER_ORDER,
        "LOWER_KEYS": LOWER_KEYS,
        "UPPER_KEYS": UPPER_KEYS,
        "SYMBOL_KEYS": SYMBOL_KEYS,
        "EDITOR_FONT": face.code,
        "EDITOR_FONT_SIZE": face.size,
        "EDITOR_CELL": face.width("0"),
        "STRIP_LEFT": strip.left,
        "STRIP_HEIGHT": strip.height,
        "STRIP_PITCH": strip.pitch,
        "STRIP_SLOTS": strip.slots,
        "STRIP_MIDDLE": (strip.left + style.width) // 2,
        "STRIP_BASELINE": (strip.height - face.height) // 2 + face.ascent,
        "KEYS_TOP": keypad.top,
        "KEY_HEIGHT": keypad.key_height,
        "KEY_GAP": _key_gap(style),
        "KEY_BASELINE": (keypad.key_height - face.height) // 2 + face.ascent,
        "KEY_COLOR": style.colors.ink if style.is_two_tone else style.colors.surface,
        "OUTLINED_KEYS": style.is_two_tone,
        "TRACK_INSET": track_inset(style),
        "TRACK_REACH": style.line // 2,
    }


def _key_gap(style: Style) -> int:
    return 1 if style.width < 300 else 2


@profile_cache(1)
def function_keys(style: Style, first: int, stop: int) -> list[Mark]:
    """These of the keypad's last row."""
    colors, gap = style.colors, _key_gap(style)
    top, height = keypad_geometry(style)
    marks: list[Mark] = []
    for index in range(first, stop):
        caption = FUNCTION_KEYS[index]
        box = (
            style.width * index // 5 + gap,
            top + 4 * height + gap,
            style.width // 5 - 2 * gap,
            height - 2 * gap,
        )
        is_done = caption == FUNCTION_KEYS[-1] and not style.is_two_tone
        color = colors.accent if is_done else mix(colors.paper, colors.border, 0.9)
        key: Mark = (Layer.FILL, color, None, Shape.PANEL, box[0], box[1], box[2:])
        marks.append(outline(colors.ink, *box) if style.is_two_tone else key)
        line = one_line(caption, style.body)
        if line.width <= box[2]:
            ink = colors.on_accent if is_done else colors.ink
            marks += draw_lines(
                [line], style.body, ink, box[0], box[2], 2 * box[1] + box[3], is_centered=True
            )
    return marks
