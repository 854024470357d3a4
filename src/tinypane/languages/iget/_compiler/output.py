"""Python source, written out of order, in which every line knows the token that it came from."""

from __future__ import annotations

from collections.abc import Iterator

from tinypane.languages.iget._syntax.tokens import Token

# Encloses the number of a token inside an expression. The text after it gets a line of its own.
MARK = "\0"


class Output:
    def __init__(self) -> None:
        self._items: list[tuple[str, Token] | tuple[Output, int]] = []

    def __bool__(self) -> bool:
        return bool(self._items)

    def line(self, text: str, at: Token) -> None:
        self._items.append((text, at))

    def section(self, inner: Output | None = None) -> Output:
        """A place here that can still be written to later."""
        inner = Output() if inner is None else inner
        self._items.append((inner, 0))
        return inner

    def suite(self, header: str, at: Token, inner: Output | None = None) -> Output:
        inner = Output() if inner is None else inner
        self.line(header, at)
        self._items.append((inner, 1))
        return inner

    def lines(self, marked: list[Token], indent: int = 0) -> Iterator[tuple[str, Token]]:
        for position, (item, detail) in enumerate(self._items):
            if isinstance(item, str) and isinstance(detail, Token):
                first, *rest = item.split(MARK)
                yield " " * indent + first, detail
                yield from (
                    (text, marked[int(number)]) for number, text in zip(rest[::2], rest[1::2], strict=True)
                )
            elif isinstance(item, Output) and isinstance(detail, int):
                inner = list(item.lines(marked, indent + detail))
                header = self._items[position - 1][1]
                if detail and not inner and isinstance(header, Token):
                    inner = [(" " * (indent + 1) + "pass", header)]
                yield from inner


class Sections:
    """A file or class. All its variables and functions exist before the first of its members takes effect."""

    def __init__(self, output: Output) -> None:
        self.storage = output.section()
        self.definitions = output.section()
        self.actions = output.section()


def tuple_of(items: list[str]) -> str:
    return f"({', '.join(items)}{',' * (len(items) == 1)})"
