"""What a live page and its server agree on: how the page asks for itself again, and how it then opens."""

from __future__ import annotations

from struct import Struct
from typing import NamedTuple

from tinypane.wire.codes import PUSHED_EVENT
from tinypane.wire.instructions import BY_NAME
from tinypane.wire.profile import Profile

REFRESH = 0x3FFE  # the last command of a refresh; no page has so many actions
REFRESH_COMMANDS = 5
_TRAILER = Struct(">" + "xH" * REFRESH_COMMANDS)
_ENDING = b"\0" + REFRESH.to_bytes(2)
USUAL_HEADER_WORDS, LIVE_HEADER_WORDS = 4, 8

POLL_SECONDS, SLOW_POLL_SECONDS = 2, 60
# A device with push that has heard nothing for this long takes its link for dead.
SILENT_SECONDS = 300
LONGEST_TICK_SECONDS = 30  # in milliseconds, it fits a signed word
RECONNECT_SECONDS = 1

# The codes of a patch's steps. A higher one writes as many bytes as it is higher than STEP_MOVE.
STEP_END, STEP_REFRESH, STEP_REDRAW, STEP_MOVE = range(4)
EVERY_SCREEN = -1


class Refresh(NamedTuple):
    """A page's request for itself."""

    values: bytes  # as before the command of any request
    number: int  # the page's request number
    stop: int  # that has the focus, in the packet
    caret: int  # one more than the cells before it
    editor: int  # whether one is open, and what it shows; only the page reads this


def read_refresh(data: bytes) -> Refresh | None:
    if len(data) < _TRAILER.size or not data.endswith(_ENDING):
        return None
    return Refresh(data[: -_TRAILER.size], *_TRAILER.unpack(data[-_TRAILER.size :])[:-1])


def live_features(profile: Profile) -> frozenset[str]:
    """Empty if the device can neither poll nor take a push."""
    ways = {"TIMED"} if profile.has_timer else set()
    ways |= {"PUSHED"} if profile.has_push else set()
    return frozenset(ways and {*ways, "LIVE", "SENDS"})


def spare_bytes(profile: Profile) -> tuple[int, int]:
    """The room that a page keeps for its data to grow, and after its code for that and for a push."""
    return (16, 160) if (profile.memory or 1 << 16) < 8192 else (256, 1024)


def refresh_seconds(profile: Profile) -> int:
    return SILENT_SECONDS if profile.has_push else SLOW_POLL_SECONDS if profile.is_slow else POLL_SECONDS


def live_constants(profile: Profile) -> dict[str, int]:
    tick = min(refresh_seconds(profile), LONGEST_TICK_SECONDS)
    return {
        "TICK": tick * 1000,
        "TICKS": refresh_seconds(profile) // tick,
        "RECONNECT_TICK": RECONNECT_SECONDS * 1000,
        "REFRESH": REFRESH,
        "PUSHED_EVENT": PUSHED_EVENT,
        "STEP_END": STEP_END,
        "STEP_REFRESH": STEP_REFRESH,
        "STEP_REDRAW": STEP_REDRAW,
        "STEP_MOVE": STEP_MOVE,
        "EVERY_SCREEN": EVERY_SCREEN,
        "LOADC2": BY_NAME["loadc2"].opcode,
        "CALL": BY_NAME["call"].opcode,
    }
