"""Which routines the screenfuls of one packet need."""

from __future__ import annotations

from collections.abc import Iterable

from tinypane import ui
from tinypane.render._blocks import Mark, Shape, Stop
from tinypane.render._paginate import Layout, Screen
from tinypane.render._tables import Handled
from tinypane.ui.parts import Typed

_SHAPE_FEATURES = {Shape.PANEL: "PANELS", Shape.STROKE: "STROKES"}


def features_of(
    layout: Layout, screens: list[Screen], is_whole: bool, extra: Iterable[str], has_handlers: bool
) -> set[str]:
    style = layout.style
    found = set(extra)
    if "SCRIPT" in found:
        found.update(("TEXT", "VALUES"))  # for its messages
    stops = [stop for screen in screens for stop, _ in screen.stops]
    for stop in stops:
        _note_stop(stop, found)
    for screen in screens:
        for _, _, marks in screen.marks:
            _note_marks(marks, found)
    has_controls = any(stop.takes_focus and (stop.value or stop.button) for stop in stops)

    def add(name: str, condition: object) -> None:
        if condition:
            found.add(name)

    add("HANDLERS", has_handlers and not is_whole)  # its requests have their own form
    add("POINTS", style.profile.measure)
    add("PACKETS", not is_whole)
    add("SCREENS", len(screens) > 1 or not is_whole)
    add("MOVES", sum(stop.takes_focus for stop in stops) > 1 or not is_whole)
    add("MOVES", "REPORTS" in found and has_controls)  # so that a lone box can be left
    add("INTERACTIVE", "MOVES" in found or has_controls or "TEXT" in found)
    add("SENDS", not found.isdisjoint(("ACTIONS", "HANDLERS", "PACKETS", "REPORTS")))
    add("SHORTCUTS", not layout.is_placed)
    if "INTERACTIVE" in found:
        add("BOXES", not style.is_solo)
        add("SMALL_BOXES", max(style.width, style.height) < 256)  # a byte for each number
        add("POINTER", style.has_pointer)
        add("TAPS", style.uses_taps)
        add("PAGER", layout.has_pager)
        add("PICKER", style.uses_picker and "TEXT" in found)
        add("KEYPAD", style.uses_keypad and "TEXT" in found)
        add("EDITORS", not found.isdisjoint(("PICKER", "KEYPAD", "SLIDERS")))
        add("HALO", has_controls and not style.is_solo)
        add("FILLED_HALO", not layout.is_placed)
        add("ROUND_HALO", "HALO" in found and style.corner and not layout.is_placed)
        add("PANELS", "ROUND_HALO" in found or "KEYPAD" in found)
    return found


def _note_stop(stop: Stop, found: set[str]) -> None:
    if stop.value:
        widget = stop.value.widget
        found.add("VALUES")
        if isinstance(widget, Typed):
            wanted = {
                "TEXT": True,
                "FILTERS": widget.characters,
                "LINES": widget.lines > 1,
                "SECRET": widget.secret,
                "FOREIGN": stop.value.foreign,
            }
            found.update(name for name, is_wanted in wanted.items() if is_wanted)
        else:
            found.add(
                "SLIDERS"
                if isinstance(widget, ui.Slider)
                else "CHOICES"
                if isinstance(widget, ui.Choice)
                else "TOGGLES"
            )
    elif isinstance(stop.button, Handled):
        found.update(("HANDLERS", "RELEASES") if stop.button.on_release else ("HANDLERS",))
    elif stop.button:
        found.add("LINKS" if isinstance(stop.button, ui.ServiceLink) else "ACTIONS")


def _note_marks(marks: list[Mark], found: set[str]) -> None:
    for _, color, _, shape, _, _, detail in marks:
        if type(color) is Stop:
            found.add("PENS")
        if shape in _SHAPE_FEATURES:
            found.add(_SHAPE_FEATURES[shape])
        elif shape is Shape.SEQUENCE:
            _note_marks(detail, found)
        elif shape is Shape.WHEN:
            _note_marks(detail[2], found)
