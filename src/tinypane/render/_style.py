"""How pages look on one kind of device: its fonts, spacing and colours."""

from __future__ import annotations

from typing import NamedTuple

from tinypane import fonts, ui
from tinypane.caching import part_cache, profile_cache
from tinypane.fonts import Face
from tinypane.source import SourceError
from tinypane.ui.parts import parse_color
from tinypane.wire.profile import Profile

BLACK, WHITE = 0x000000, 0xFFFFFF
STANDARD, STANDARD_BOLD, FIXED, HELVETICA, HELVETICA_BOLD = 1, 2, 4, 11, 12
# Coordinates are multiplied on the device, in 16 bits.
MAX_SIDE = 3200
MIN_WIDTH, MIN_HEIGHT = 32, 13


class Palette(NamedTuple):
    paper: int
    surface: int  # cards and boxes
    ink: int
    muted: int
    border: int
    accent: int
    on_accent: int
    link: int
    halo: int  # behind whatever has the focus
    danger: int


class Typeface(NamedTuple):
    face: Face
    is_doubled: bool = False  # bold by being drawn twice, a pixel apart


@part_cache(8)
def mix(color: int, other: int, share: float) -> int:
    """`color` with this share of `other`."""
    channels = zip(color.to_bytes(3), other.to_bytes(3), strict=True)
    return int.from_bytes(bytes(round(one + (two - one) * share) for one, two in channels))


def brightness(color: int) -> float:
    red, green, blue = color.to_bytes(3)
    return (0.299 * red + 0.587 * green + 0.114 * blue) / 255


def two_tone(paper: int, ink: int) -> Palette:
    return Palette(paper, paper, ink, ink, ink, ink, paper, ink, ink, ink)


def tinted(accent: int, paper: int, surface: int, ink: int) -> Palette:
    is_dark = brightness(paper) < 0.5
    is_faint = abs(brightness(accent) - brightness(paper)) < 0.4
    return Palette(
        paper,
        surface,
        ink,
        muted=mix(ink, paper, 0.38),
        border=mix(paper, ink, 0.22 if is_dark else 0.17),
        accent=accent,
        on_accent=WHITE if brightness(accent) < 0.62 else BLACK,
        link=mix(accent, ink, 0.45) if is_faint else accent,
        halo=mix(paper, mix(accent, ink, 0.4), 0.42)
        if is_dark
        else mix(paper, mix(accent, ink, 0.3 * is_faint), 0.3),
        danger=0xFF8A80 if is_dark else 0xC62828,
    )


class Style:
    """Made by `style_for`, and compared by identity.

    A *compact* screen has room for a few lines of one font. A *solo* one holds a single line, so
    whatever it shows has the focus.
    """

    def __init__(self, profile: Profile, theme: ui.Theme, colors: tuple[int, int] | None) -> None:
        if profile.width < MIN_WIDTH or profile.height < MIN_HEIGHT:
            message = f"no page fits a screen of {profile.width}x{profile.height}"
            raise SourceError(message, hint=f"A screen needs at least {MIN_WIDTH}x{MIN_HEIGHT} pixels.")
        self.profile = profile
        self.width, self.height = min(profile.width, MAX_SIDE), min(profile.height, MAX_SIDE)
        self.is_solo = self.height < 32 or self.width < 56
        self.is_compact = self.height < 110 or self.width < 130
        self.is_two_tone = self.is_compact or (profile.depth or 24) < 4
        self._choose_input()
        self._choose_faces()
        self._choose_spacing()
        self.colors = self._palette(theme, colors)

    def _choose_input(self) -> None:
        profile = self.profile
        has_keyboard = profile.key_code_set is not None
        self.has_pointer = profile.mouse_buttons > 0
        self.is_touched = self.has_pointer and not has_keyboard
        self.uses_taps = self.has_pointer and self.is_compact and (self.is_touched or self.is_solo)
        self.uses_keypad = self.is_touched and not self.uses_taps
        self.uses_picker = not has_keyboard and not self.uses_keypad
        self.has_pager = self.has_pointer and not self.is_compact

    def _choose_faces(self) -> None:
        scale = min(self.width, self.height * 4 // 3)
        size = 12 if scale < 280 else 14 if scale < (360 if self.is_touched else 600) else 18
        if self.profile.is_slow and scale >= 500:
            size = 24  # a panel on the wall is read from further away
        small, title = {12: (12, 14), 14: (12, 18), 18: (14, 24), 24: (18, 24)}[size]
        self.body = self._typeface(size, False)
        self.small = self._typeface(small, False)
        self.strong = self._typeface(size, True)
        self.title = self._typeface(title, True)
        self.large = self._typeface(18 if size == 12 else 24, True)
        has_fixed = FIXED in self.profile.fonts and size > 12 and not self.is_compact
        self.cells = fonts.face(FIXED, 15 if size == 14 else 20) if has_fixed else fonts.face(STANDARD, 13)
        self.cell_width = self.cells.width("0")

    def _typeface(self, size: int, is_bold: bool) -> Typeface:
        held = self.profile.fonts
        if not self.is_compact:
            if is_bold and HELVETICA_BOLD in held:
                return Typeface(fonts.face(HELVETICA_BOLD, size))
            if HELVETICA in held:
                return Typeface(fonts.face(HELVETICA, size), is_bold)
            if FIXED in held and size > 12:
                return Typeface(fonts.face(FIXED, 15 if size == 14 else 20), is_bold)
        if is_bold and STANDARD_BOLD in held:
            return Typeface(fonts.face(STANDARD_BOLD, 13))
        return Typeface(fonts.face(STANDARD, 13), is_bold and not self.is_solo)

    def _choose_spacing(self) -> None:
        line = self.line = self.body.face.height
        if self.is_compact:
            self.margin, self.gap, self.padding, self.halo = 1, 1, 1 if self.is_solo else 2, 0
            self.control_height = self.height if self.is_solo else line + 2
        else:
            self.halo = 2 if line < 16 else 3
            self.gap = self.halo * 2 + (1 if line < 16 else line // 8 if line < 20 else line // 4)
            self.padding = line // 2
            self.margin = self.padding + self.halo
            finger = min(line * 9 // 4, self.height // 6) if self.is_touched else 0
            self.control_height = max(finger, line + 6 if line < 16 else line * 7 // 4)
        self.corner = () if self.is_compact else (2, 1) if line < 16 else (4, 2, 1, 1)
        # Lines longer than this are hard to read, so wider screens get wider margins.
        self.body_width = min(self.width - 2 * self.margin, 46 * line)
        self.body_left = (self.width - self.body_width) // 2
        if self.is_compact and not self.is_solo:
            self.body_width -= 2  # for the scroll bar

    def _palette(self, theme: ui.Theme, colors: tuple[int, int] | None) -> Palette:
        is_one_bit = self.profile.depth == 1
        if colors and not is_one_bit:
            paper, ink = colors
            surface = WHITE if brightness(paper) > 0.5 else mix(paper, ink, 0.1)
            return (
                two_tone(paper, ink)
                if self.is_two_tone
                else tinted(parse_color(theme.accent), paper, surface, ink)
            )
        is_dark = (
            is_one_bit and self.is_compact and not self.profile.is_slow if theme.dark is None else theme.dark
        )
        if self.is_two_tone:
            return two_tone(BLACK, WHITE) if is_dark else two_tone(WHITE, BLACK)
        accent = parse_color(theme.accent)
        return (
            tinted(accent, 0x11161D, 0x1E2630, 0xEDF0F4)
            if is_dark
            else tinted(accent, 0xF1F3F6, WHITE, 0x161C26)
        )


@profile_cache(1)
def style_for(profile: Profile, theme: ui.Theme, colors: tuple[int, int] | None = None) -> Style:
    """`colors` is an author's own paper and ink."""
    return Style(profile, theme, colors)
