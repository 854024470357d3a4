"""The drawing code of a packet: one branch for each screenful, and one for the keypad."""

from __future__ import annotations

from functools import partial

from tinypane import fonts
from tinypane.render._blocks import Stop
from tinypane.render._editors import function_keys
from tinypane.render._fit import TooLarge
from tinypane.render._paginate import Layout, Screen
from tinypane.render._painter import Painter
from tinypane.render._runtime import Needs, Runtime, runtime_for
from tinypane.render._style import STANDARD
from tinypane.render._tables import Entry, Tables
from tinypane.ui.parts import Typed


def paint_screens(
    needs: Needs, layout: Layout, screens: list[Screen], first: int, entries: list[Entry], data: bytes
) -> tuple[Runtime, Tables, Painter]:
    runtime = runtime_for(needs)
    style, features = needs.style, needs.features
    tables = Tables(style, features, runtime.symbols["opening_stop"], entries, needs.host)
    if data:
        tables.constant(data)
    has_one_font = style.profile.fonts == {STANDARD}
    painter = Painter(tables, runtime.symbols, fonts.face(STANDARD, 13) if has_one_font else None)
    if "KEYPAD" in features:
        painter.variable("editing")
        painter.write(runtime.symbols["TYPING"])
        painter.if_equal(partial(_paint_editors, painter, layout, tables), is_long=True, exits=True)
    painter.moves_base = False
    painter.layers([(0, 0, layout.common)])

    def paint(screen: Screen) -> None:
        painter.moves_base = False
        has_halo = "HALO" in features and any(stop.value or stop.button for stop, _ in screen.stops)
        painter.layers(screen.marks, needs.halo_color if has_halo else None)
        if painter.moves_base and screen is not screens[-1]:
            painter.write("ret")

    try:
        for number, screen in enumerate(screens, first):
            if len(screens) > 1:
                painter.write(0, "loadr", number)
                is_long = sum(len(marks) for _, _, marks in screen.marks) > 12
                painter.if_equal(partial(paint, screen), is_long, exits=True)
            else:
                paint(screen)
    except OverflowError:  # of a jump
        raise TooLarge(len(painter.code)) from None
    painter.write("ret")
    return runtime, tables, painter


def _paint_editors(painter: Painter, layout: Layout, tables: Tables) -> None:
    """While the keypad is open, the focused box stands alone above it."""
    style = layout.style
    paper = layout.common[0]
    painter.layers([(0, 0, [(paper[0], style.colors.paper, *paper[2:]), *function_keys(style, 3, 5)])])

    def paint(stop: Stop) -> None:
        assert stop.value and isinstance(stop.value.widget, Typed)
        painter.layers(
            [(0, 0, stop.editor), (0, 0, [] if stop.value.widget.characters else function_keys(style, 0, 3))]
        )

    for stop, address in tables.records.items():
        if stop.editor and stop.takes_focus:
            painter.variable("focus")
            painter.write(address)
            painter.if_equal(partial(paint, stop), exits=True)
    painter.write("ret")
