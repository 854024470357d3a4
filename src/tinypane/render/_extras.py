"""Code that a page brings along: hand-written handlers, or a compiled script."""

from __future__ import annotations

import re
from typing import NamedTuple

from tinypane import ui
from tinypane.asm import Excerpt
from tinypane.caching import part_cache
from tinypane.render._fit import MAX_SPAN, TooLarge
from tinypane.render._runtime import FIRST_ACTION, FIRST_OPTION, Code, Needs
from tinypane.render._tables import Entry, Handled, Tables
from tinypane.source import Source

# The key or tap that brought the focus to a button is let go there too, and must not release it.
_PAIRED_ENTRANCES = (
    ".data Int held 0 .code pressed: load focus store held",
    "released: load held load focus loadc 0 store held loadcr ignore jne",
)
_DRAWING = re.compile(r"\b(text\w*|rect\w*|line\w+|circle\w*|bitmap\w*|lib|mem2screen|set\w*font\w*)\b")


class Extras(NamedTuple):
    """What a page needs beyond its widgets."""

    code: Code | None = None
    features: frozenset[str] = frozenset()
    send_bytes: int = 0
    names: tuple[tuple[str, str | ui.Button], ...] = ()  # a script's constants, for fields and buttons
    data: bytes = b""  # a script's, which lies among the page's own


def with_handlers(code: Code | None, entries: list[Entry], features: set[str]) -> Code | None:
    if code is None or "HANDLERS" not in features:
        return code if "SCRIPT" in features else None
    buttons = dict.fromkeys(stop.button for _, stop, _ in entries if isinstance(stop.button, Handled))
    labels = tuple((button.on_press, button.on_release) for button in buttons)
    wanted = {label for pair in labels for label in pair}
    own = [source for label, sources in code.handlers if label in wanted for source in sources]
    code = Code((*code.sources, *own), code.constants)
    draws = _draws(code)
    features.update(
        ["HANDLERS_DRAW"] * draws + ["WIDE_INDEXES"] * (dict(code.constants).get("_svIdxLen", 1) != 1)
    )
    dispatch = _dispatch(labels, "SCREENS" in features, draws)
    return code._replace(sources=(dispatch, *code.sources))


@part_cache(32)
def _draws(code: Code) -> bool:
    """Whether hand-written code may draw, and so must not find the screen clipped."""
    texts = (
        part.source.text[part.start : part.end] if isinstance(part, Excerpt) else part.text
        for part in code.sources
    )
    return any(_DRAWING.search(text) or ".include" in text for text in texts)


@part_cache(32)
def _dispatch(labels: tuple[tuple[str, str], ...], has_screens: bool, draws: bool) -> Source:
    lines = [".code"]
    entrances = _PAIRED_ENTRANCES if any(on_release for _, on_release in labels) else ("pressed:",)
    for side, entrance in enumerate(entrances):
        lines.append(entrance)
        lines += ["loadc SCREEN loadr store _subpageNo"] * has_screens + ["loadcr unclip call"] * draws
        for number, pair in enumerate(labels):
            if pair[side]:
                lines.append(f"loadc KIND loadr loadc {FIRST_OPTION - number} loadcr {pair[side]} je")
        lines.append("halt")
    return Source("<buttons>", "\n".join(lines))


def with_names(needs: Needs, entries: list[Entry], extras: Extras) -> Needs:
    """Gives a script its constants. Addresses are counted from where the page's data starts."""
    assert needs.code
    tables = Tables(needs.style, needs.features, 0, entries, needs.host)
    values = {value.widget.field: value for value in tables.values}
    lines = [".const", f"script_data opening_stop + {tables.constant(extras.data)}"]
    for name, part in extras.names:
        if part in tables.actions:
            lines.append(f"{name} {FIRST_ACTION - tables.actions.index(part)}")
        elif isinstance(part, str) and (value := values.get(part)):
            lines += f"{name} opening_stop + {tables.values[value] + 1}", f"{name}_size {value.capacity}"
            lines.append(f"{name}_columns {value.columns}")
        else:
            raise TooLarge(MAX_SPAN)
    text = "\n".join(lines)
    return needs._replace(code=needs.code._replace(sources=(_constants_source(text), *needs.code.sources)))


@part_cache(32)
def _constants_source(text: str) -> Source:
    return Source("<buffers>", text)
