"""The part of Go's template language that menus use. Values are never read as template text."""

from __future__ import annotations

import re
from collections.abc import Mapping

from tinypane.source import Location, Source, SourceError

ACTION = re.compile(r"\{\{(-\s)?\s*(?:\.(\w+)|/\*.*?\*/)\s*?(\s-)?\}\}", re.DOTALL)


class Template:
    def __init__(self, source: Source, trims: bool = False) -> None:
        self.source = source
        self.literals: list[str] = [""]  # the text round the symbols: one more than there are of those
        self.symbols: list[tuple[str, Location]] = []
        text = source.text.rstrip() if trims else source.text
        position, trims_next = 0, trims
        while (start := text.find("{{", position)) >= 0:
            action = ACTION.match(text, start)
            if action is None:
                hint = "Write {{.symbol}}, and work out the text in the symbol's function."
                raise SourceError(
                    "a template can hold only placeholders and comments", source.at(start), hint
                )
            literal = text[position:start].lstrip() if trims_next else text[position:start]
            self.literals[-1] += literal.rstrip() if action[1] else literal
            if action[2]:
                self.symbols.append((action[2], source.at(start)))
                self.literals.append("")
            position, trims_next = action.end(), bool(action[3])
        self.literals[-1] += text[position:].lstrip() if trims_next else text[position:]

    def fill(self, values: Mapping[str, str], sink: str | None = None) -> tuple[str, str]:
        """The text before the sink and the text after it; without a sink, all of it and ""."""
        parts = [self.literals[0]]
        for (symbol, location), literal in zip(self.symbols, self.literals[1:], strict=True):
            if symbol not in values:
                raise SourceError(f"{symbol!r} is not mapped", location, f"Put MAP {symbol} before the HALT.")
            if symbol == sink:
                parts.append(literal)
            else:
                parts[-1] += values[symbol] + literal
        return parts[0], "".join(parts[1:])
