"""Gathers a page's assembler into sources that can be linked with the renderer's routines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from tinypane.asm import Excerpt
from tinypane.languages.aui._syntax import Assembly, Description, PageSyntax
from tinypane.source import Source

_WRITE_COMMAND = "_svBuf_svcCmd_write"
# What the routines offer to the author's code. Every other name of the author's is private.
_OFFERED = frozenset(
    (
        *("_hostAdrSrv", "_pageNo", "_subpageNo", "_svBuf", "_svBufIdx", "_svIdxLen"),
        *("_svBufIdx_reset", "_svBuf_write", _WRITE_COMMAND),
        *("_cil", "_cvmMode", "_cvmScreenHeight", "_cvmScreenWidth"),
    )
)
_SECTIONS = (".code", ".const", ".data")


class Handlers:
    def __init__(self, description: Description, page: PageSyntax) -> None:
        self._tokens = tokens = description.tokens
        events = {
            (name, event): code
            for name, each in page.components.items()
            for event, code in each.events.items()
        }
        # The label of each component's event.
        self.labels = {key: f"_handler{number}" for number, key in enumerate(events)}
        self._shared = _OFFERED | frozenset(self.labels.values())
        words = [
            word for code in (*events.values(), *page.blocks) for word in tokens.texts[code.start : code.end]
        ]

        # What a request from this page may hold, besides its inputs. Code that fills a buffer by
        # itself, or lies in another file, may send anything.
        used = frozenset(words)
        self.sends_anything = not used.isdisjoint(("_svBuf", "sendrcv", ".include", "#include"))
        named = set(description.server.commands)
        is_any_command = self.sends_anything or any(
            word == _WRITE_COMMAND and not _is_named_command(words[at - 1 : at + 4], named)
            for at, word in enumerate(words)
        )
        self.commands = {
            index for index, name in enumerate(description.server.commands) if is_any_command or name in used
        }

        constants = {
            **{f"_svIdx_{name}": index for index, name in enumerate(description.variables, start=1)},
            **{f"_{each.name}": number for number, each in enumerate(description.pages)},
            **{name: index for index, name in enumerate(description.server.commands)},
        }
        for each in description.pages:
            if f"_{each.name}" in _OFFERED:
                raise tokens.error(
                    each.own.place, f"_{each.name} is reserved, so no handler could name this page"
                )
        lines = [
            f"{name} {value}" for name, value in constants.items() if name in used or self.sends_anything
        ]
        self.sources = [self._glue("\n".join([".const", *lines]))] if words else []
        self.bodies: list[tuple[str, tuple[Excerpt, ...]]] = []  # that nothing else leads into, by label
        counts = Counter(words)
        for key, code in events.items():
            body, outside = self._handler(self.labels[key], code)
            if self._is_entered(code, counts):
                self.sources += body
            else:
                self.bodies.append((self.labels[key], tuple(body)))
            self.sources += outside
        for block in page.blocks:
            self.sources += self._entities(block)

    def everything(self) -> list[Excerpt]:
        return [*self.sources, *(part for _, body in self.bodies for part in body)]

    def _glue(self, text: str) -> Excerpt:
        return Excerpt(Source("(names of pages, commands and variables)", text), 0, len(text), self._shared)

    def _excerpt(self, code: Assembly) -> Excerpt:
        offsets = self._tokens.offsets
        return Excerpt(self._tokens.sources[0], offsets[code.start], offsets[code.end], self._shared)

    def _entities(self, code: Assembly) -> list[Excerpt]:
        return [self._glue(".code"), self._excerpt(code)]

    def _is_entered(self, code: Assembly, counts: Counter[str]) -> bool:
        """Whether other code may name one of its labels."""
        words = self._tokens.texts[code.start : code.end]
        labels = {word for word, following in pairwise(words) if following == ":"}
        own = Counter(words)
        return any(counts[label] > own[label] or counts[".include"] or counts["#include"] for label in labels)

    def _handler(self, label: str, code: Assembly) -> tuple[list[Excerpt], list[Excerpt]]:
        """Its body, which gets a function's frame only if it uses one; and what it declares."""
        parts = list(self._split(code))
        body = [part for is_body, part in parts if is_body]
        words = {word for part in body for word in self._tokens.texts[part.start : part.end]}
        if words.isdisjoint(("return", "Int", "{")):
            opening, closing = f".code {label}:", "halt"
        else:
            opening, closing = f".code {label}: fcall {label}_body halt .fct {label}_body () {{", "return }"
        outside = [each for is_body, part in parts if not is_body for each in self._entities(part)]
        return [self._glue(opening), *map(self._excerpt, body), self._glue(closing)], outside

    def _split(self, code: Assembly) -> Iterator[tuple[bool, Assembly]]:
        """Its own instructions, and apart from them the data, constants and functions that it declares."""
        start, is_body, depth, is_function = code.start, True, 0, False
        for place in range(code.start, code.end):
            word = self._tokens.texts[place]
            depth += (word == "{") - (word == "}")
            if depth == 0 and (word in (*_SECTIONS, ".fct") or (word == "}" and is_function)):
                end = place + (word == "}")
                yield is_body, Assembly(start, end)
                is_body, is_function = word in (".code", "}"), word == ".fct"
                start = place + is_body
        yield is_body, Assembly(start, code.end)


def _is_named_command(words: list[str], commands: set[str]) -> bool:
    """Whether they are `fcall_I _svBuf_svcCmd_write, COMMAND`, with no calculation after it."""
    return (
        words[:1] == ["fcall_I"] and not commands.isdisjoint(words[3:4]) and {*words[4:]}.isdisjoint("+-*/%")
    )
