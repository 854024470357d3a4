"""A page's scripts: linked into its packet, or else left to the server."""

from __future__ import annotations

from collections.abc import Iterator

from tinypane.caching import profile_cache
from tinypane.render._extras import Extras
from tinypane.render._runtime import Code
from tinypane.render._style import Style
from tinypane.source import Source
from tinypane.ui.parts import Sheet

JOURNAL_NUMBER = 255  # it is sent as if it were this input


def ways_to_run(sheet: Sheet, style: Style) -> Iterator[Extras]:
    """The best first; the last always works, if the page fits at all."""
    can_link = sheet.scripts and sheet.is_whole and len(sheet.inputs) < JOURNAL_NUMBER
    if can_link and (code := sheet.scripts[0].compile(sheet, style.profile)):
        yield Extras(
            _code(code.source, code.journal_size, style),
            frozenset({"SCRIPT", "REPORTS"}),
            send_bytes=4 + 2 * code.journal_size,
            names=tuple(code.names.items()),
            data=code.data,
        )
    yield Extras(features=frozenset(["REPORTS"] * any(script.watches_texts for script in sheet.scripts)))


@profile_cache(2)
def _code(text: str, journal_size: int, style: Style) -> Code:
    face, colors = style.cells, style.colors
    padding = 0 if style.is_compact else style.padding
    constants = {
        "JOURNAL_NUMBER": JOURNAL_NUMBER,
        "script_journal_size": journal_size,
        "script_message_size": (style.width - 2 * padding) // style.cell_width,
        "MESSAGE_HEIGHT": face.height + 2 * padding,
        "MESSAGE_LEFT": padding,
        "MESSAGE_BASELINE": padding + face.ascent,
        "MESSAGE_FONT": face.code,
        "MESSAGE_FONT_SIZE": face.size,
        "MESSAGE_COLOR": colors.danger,
    }
    return Code((Source("<script>", text),), tuple(constants.items()))
