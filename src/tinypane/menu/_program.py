"""What the machine runs, and how it talks to the functions behind LOAD and RELOAD."""

from __future__ import annotations

import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from tinypane.menu._bytecode import Dialect, Instruction, encode
from tinypane.menu._template import Template


class Call(NamedTuple):
    """What a symbol's function is told."""

    symbol: str = ""
    input: str = ""  # the caller's latest reply, as typed
    phone: str | None = None
    node: str = ""
    language: str | None = None  # three letters
    flags: frozenset[int | str] = frozenset()  # those that are set, by number and by name
    data: dict[str, Any] = {}  # noqa: RUF012 - the functions' own JSON data, which lasts for one call
    session: str = ""
    idempotency_key: str = ""


class Result(NamedTuple):
    """What a symbol's function returns, where text alone is not enough."""

    text: str = ""
    set: Iterable[int | str] = ()  # flags, by number or name
    clear: Iterable[int | str] = ()
    language: str | None = None


class Program(ABC):
    root = "root"
    language: str | None = None  # until a function sets one
    separator: str | None = None  # between selector and label, if not the usual one

    def __init__(
        self, dialect: Dialect, nodes: Mapping[str, Sequence[Instruction]], flags: Mapping[str, int] = {}
    ) -> None:
        self.dialect = dialect
        self.nodes = nodes
        self.flags = {**dialect.flags, **flags}
        # A stored call points into code, and must notice if that code has been edited since.
        self.checksums = {name: zlib.crc32(encode(code, dialect)) for name, code in nodes.items()}

    @abstractmethod
    def template(self, node: str, language: str | None) -> Template | None: ...

    @abstractmethod
    async def call(self, call: Call) -> Result: ...

    def label(self, name: str, language: str | None) -> str:
        return name

    def phrase(self, english: str, language: str | None) -> str:
        """One of the machine's own few words, in the caller's language."""
        return english
