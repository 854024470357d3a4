"""The routines that a page needs, assembled once for each kind of device."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tinypane.asm import Excerpt, Program, assemble, device_constants
from tinypane.caching import profile_cache
from tinypane.render._editors import editor_constants
from tinypane.render._live import LIVE_HEADER_WORDS, live_constants
from tinypane.render._paginate import pager_top
from tinypane.render._points import in_points, scale_constants
from tinypane.render._style import Style
from tinypane.render._values import FILLER, LINE_BREAK
from tinypane.source import Problem, Source
from tinypane.wire.profile import Mode

# A stop's kind. A text box's is its capacity; options, handlers and actions count downwards.
PASSIVE, TOGGLE, SLIDER, LINK, FIRST_OPTION, FIRST_ACTION = 0, -1, -2, -3, -4, -256
# A request's command is an action's number, or this plus the number of the stop to go to.
GO_TO = 0x4000

# The two-byte numbers that lie before a value, after them its index, and then its zero.
CHARACTERS, IS_MULTILINE = -2, -3
STEPS, STEPS_PER, PER_PIXELS = -2, -3, -4

# Each file, in the order of the code, with the features that need it. Forward jumps are shorter.
ROUTINES = {
    "start": "",
    "pointer": "POINTER",
    "keys": "INTERACTIVE",
    "slider": "SLIDERS",
    "picker": "PICKER",
    "keypad": "KEYPAD",
    "caps": "PICKER KEYPAD",
    "choice": "CHOICES",
    "script": "SCRIPT",
    "edit": "TEXT",
    "focus": "MOVES",
    "send": "SENDS",
    "patch": "PUSHED",
    "live": "LIVE",
    "lines": "LINES",
    "foreign": "FOREIGN",
    "stroke": "STROKES",
    "panel": "PANELS",
    "points": "POINTS",
    "window": "TEXT",
    "cells": "TEXT SENDS",
    "paint": "",
    "events": "",
}
FEATURES = """
    ACTIONS BOXES CHOICES EDITORS FILLED_HALO FILTERS FOREIGN HALO HANDLERS HANDLERS_DRAW INTERACTIVE
    KEYPAD LINES LINKS LIVE MOVES OUTPUTS PACKETS PAGER PANELS PENS PICKER POINTER POINTS PUSHED RELEASES
    REPORTS ROUND_HALO SCREENS SCRIPT SECRET SENDS SHORTCUTS SLIDERS SMALL_BOXES STROKES TAPS TEXT TIMED
    TOGGLES VALUES
""".split()  # noqa: SIM905


class Code(NamedTuple):
    """Hand-written assembler that is linked into a page."""

    sources: tuple[Source | Excerpt, ...] = ()
    constants: tuple[tuple[str, int | str], ...] = ()
    # By label, the handlers that only a packet with their button needs.
    handlers: tuple[tuple[str, tuple[Source | Excerpt, ...]], ...] = ()


class Needs(NamedTuple):
    style: Style
    features: frozenset[str]
    host: str
    send_bytes: int
    line_bytes: int
    halo_color: int
    code: Code | None = None
    code_address: int | None = None  # only hand-written code cares where it lies


class Findings:
    """`stack_bytes` is None until a page that uses these routines has been proved."""

    def __init__(self) -> None:
        self.stack_bytes: int | None = None
        self.warnings: list[Problem] = []


class Runtime:
    def __init__(self, program: Program, findings: Findings) -> None:
        self.program = program
        self.packet = program.packet
        self.symbols = program.symbols
        self.findings = findings

    def tick_handler(self, code_address: int) -> int | None:
        """Where a live page's timer leads, once the routines lie at this address."""
        if "on_tick" not in self.symbols:
            return None
        return self.symbols["on_tick"] + code_address - self.packet.code_address


def record_fields(features: frozenset[str] | set[str]) -> Sequence[str]:
    """The words of a stop's record. Its box, if it has one, comes after them."""
    return (
        *(["SCREEN"] if "SCREENS" in features else []),
        "KIND",
        *(["VALUE"] if "VALUES" in features or "LINKS" in features else []),
    )


def record_size(features: frozenset[str] | set[str], word: int) -> int:
    box = 0 if "BOXES" not in features else 4 if "SMALL_BOXES" in features else 4 * word
    return len(record_fields(features)) * word + box


def header_words(features: frozenset[str] | set[str]) -> int:
    """Of: the opening stop, the size of the stops, the request's number, the size of all records."""
    if "LIVE" in features:
        return LIVE_HEADER_WORDS
    if "OUTPUTS" in features:
        return 4
    return 3 if "SENDS" in features else 2 if "MOVES" in features else 1


@profile_cache(2)
def runtime_for(needs: Needs) -> Runtime:
    style, profile = needs.style, needs.style.profile
    constants = tuple(_constants(needs).items())
    program = _assembled(needs.features, profile.mode, constants, needs.code, needs.code_address)
    if needs.code:
        return Runtime(program, Findings())
    abilities = profile._replace(width=0, height=0, width_mm=0, height_mm=0, memory=None, language=0)
    return Runtime(
        program, _shared_findings(needs.features, abilities, style.corner, style.body, style.cells)
    )


@profile_cache(2)
def _shared_findings(*kind: Hashable) -> Findings:
    """A screen's size changes only the numbers that the routines load, so one proof serves every size."""
    return Findings()


@profile_cache(2)
def _assembled(
    features: frozenset[str],
    mode: Mode,
    constants: tuple[tuple[str, int | str], ...],
    code: Code | None,
    code_address: int | None,
) -> Program:
    names = [name for name, users in ROUTINES.items() if not users or features.intersection(users.split())]
    sources: list[Source | Excerpt] = [
        _source(name, "POINTS" in features and name != "points") for name in names
    ]
    if code:
        place = names.index("send" if "send" in names else "paint")
        sources[place:place] = code.sources
    return assemble(sources, mode=mode, constants=dict(constants), code_address=code_address)


@cache
def _source(name: str, is_scaled: bool) -> Source:
    file = Path(__file__).with_name("routines") / f"{name}.cvm"
    source = Source(str(file), file.read_text(encoding="utf-8"))
    return in_points(source) if is_scaled else source


def _constants(needs: Needs) -> dict[str, int | str]:
    style, features = needs.style, needs.features
    word = style.profile.mode.word
    fields = record_fields(features)
    return {
        **device_constants(style.profile),
        **editor_constants(style),
        **(scale_constants(style.profile) if "POINTS" in features else {}),
        **(live_constants(style.profile) if "LIVE" in features else {}),
        **{name: int(name in features) for name in FEATURES},
        **{name: index * word for index, name in enumerate(fields)},
        "WORD": word,
        "BOX": len(fields) * word,
        "RECORD": record_size(features, word),
        "HEADER": header_words(features) * word,
        "TOGGLE": TOGGLE,
        "SLIDER": SLIDER,
        "LINK": LINK,
        "FIRST_OPTION": FIRST_OPTION,
        "FIRST_ACTION": FIRST_ACTION,
        "GO_TO": GO_TO,
        "CHARACTERS": CHARACTERS,
        "IS_MULTILINE": IS_MULTILINE,
        "STEPS": STEPS,
        "STEPS_PER": STEPS_PER,
        "PER_PIXELS": PER_PIXELS,
        "FILLER": ord(FILLER),
        "LINE_BREAK": ord(LINE_BREAK),
        "HOST": needs.host,
        "SEND_BYTES": needs.send_bytes,
        "LINE_BYTES": needs.line_bytes,
        "WIDTH": style.width,
        "HEIGHT": style.height,
        "PAGER_TOP": pager_top(style),
        "CORNER": "".join(map(chr, style.corner)),
        "PAPER": style.colors.paper,
        "INK": style.colors.ink,
        "HALO_COLOR": needs.halo_color,
        "_svIdxLen": 1,
        **dict(needs.code.constants if needs.code else ()),
    }
