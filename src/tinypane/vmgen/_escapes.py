"""`\\E` lines: the little Forth in which stacks, types and flags are declared."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from tinypane.source import Location, SourceError, suggestion
from tinypane.vmgen._model import STREAM, Stack, Type

# Beside the instruction stream. This is the documented limit, so a description stays portable.
MAX_STACKS = 3
# Definitions can double each other in length; a transform needs a handful of words.
MAX_DEFINITION_WORDS = 200

# name: (operands, what it leaves)
ARITHMETIC: dict[str, tuple[int, Callable[..., tuple[int, ...]]]] = {
    "noop": (0, lambda: ()),
    "negate": (1, lambda a: (-a,)),
    "invert": (1, lambda a: (~a,)),
    "1+": (1, lambda a: (a + 1,)),
    "1-": (1, lambda a: (a - 1,)),
    "2*": (1, lambda a: (a * 2,)),
    "dup": (1, lambda a: (a, a)),
    "drop": (1, lambda a: ()),
    "+": (2, lambda a, b: (a + b,)),
    "-": (2, lambda a, b: (a - b,)),
    "*": (2, lambda a, b: (a * b,)),
    "swap": (2, lambda a, b: (b, a)),
    "over": (2, lambda a, b: (a, b, a)),
}
NUMBER = re.compile(r"-?[0-9]{1,18}")
WORD = re.compile(r"\s*(\S+)\s?")
C_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")

T = TypeVar("T")


@dataclass
class Flag:
    is_on: bool = False


@dataclass
class Transform:
    """A colon definition, as the numbers and arithmetic words that it comes to."""

    words: list[str]

    def __call__(self, depth: int) -> int:
        values = [depth]
        for word in self.words:
            count, function = ARITHMETIC.get(word) or (0, partial(lambda text: (int(text),), word))
            if len(values) < count:
                raise IndexError
            kept = len(values) - count
            values[kept:] = [(value + 2**63) % 2**64 - 2**63 for value in function(*values[kept:])]
        if len(values) != 1:
            raise IndexError
        return values[0]


@dataclass
class TransformField:
    stack: Stack


class Declarations:
    def __init__(self) -> None:
        self.stacks = {STREAM.name: STREAM}
        self.types: dict[str, Type] = {}
        self.stack_prefixes: dict[str, Stack] = {}
        self.store_optimization = Flag()
        self.include_skipped = Flag()
        self.prefixes_optional = Flag()
        self._transforms: dict[str, Transform] = {}
        self._defining: tuple[str, list[str]] | None = None
        self._values: list[object] = []
        self._line = Location("")
        self._position = 0
        self._words: dict[str, Callable[[], object]] = {
            "stack": self._declare_stack,
            "type-prefix": self._declare_type,
            "stack-prefix": self._declare_stack_prefix,
            's"': lambda: self._values.append(self._text_until('"')),
            "single": lambda: self._values.append(1),
            "double": lambda: self._values.append(2),
            "store-optimization": lambda: self._values.append(self.store_optimization),
            "include-skipped-insts": lambda: self._values.append(self.include_skipped),
            "optional-prefixes": lambda: self._values.append(self.prefixes_optional),
            "on": lambda: setattr(self._pop(Flag, "a flag"), "is_on", True),
            "off": lambda: setattr(self._pop(Flag, "a flag"), "is_on", False),
            ":": self._start_definition,
            "'": self._tick,
            ">body": lambda: self._values.append(self._pop(Stack, "a stack")),
            "stack-access-transform": lambda: self._values.append(
                TransformField(self._pop(Stack, "a stack"))
            ),
            "!": self._set_transform,
        }

    def evaluate(self, line: Location, start: int) -> None:
        self._line, self._position = line, start
        while (word := self._next_word().lower()) not in ("", "\\"):
            if word == "(":
                self._text_until(")")
            elif self._defining:
                self._compile(word, *self._defining)
            elif word in self.stacks:
                self._values.append(self.stacks[word])
            elif word in self._words:
                self._words[word]()
            else:
                hint = suggestion(word, [*self._words, *self.stacks])
                raise self._error(f"unknown word {word!r} in an eval escape", hint)

    def _error(self, message: str, hint: str = "") -> SourceError:
        return SourceError(message, self._line, hint)

    def _next_word(self) -> str:
        found = WORD.match(self._line.text, self._position)
        if not found:
            return ""
        self._position = found.end()
        self._line = self._line._replace(column=found.start(1) + 1)
        return found[1]

    def _name(self, what: str, pattern: re.Pattern[str] = WORD) -> str:
        word = self._next_word()
        if not pattern.fullmatch(word):
            raise self._error(f"expected {what}")
        return word

    def _text_until(self, closer: str) -> str:
        text, found, _ = self._line.text[self._position :].partition(closer)
        if not found:
            raise self._error(f"the closing {closer} is missing")
        self._position += len(text) + 1
        return text

    def _pop(self, kind: type[T], what: str) -> T:
        value = self._values.pop() if self._values else None
        if not isinstance(value, kind):
            raise self._error(f"expected {what} before this word")
        return value

    def _declare_stack(self) -> None:
        if len(self.stacks) > MAX_STACKS:
            raise self._error("too many stacks", f"There may be {MAX_STACKS} beside the instruction stream.")
        name = self._name("the stack's name").lower()
        pointer = self._name("the C name of the stack's pointer", C_NAME)
        self.stacks[name] = Stack(name, pointer, self._name("the C name of the stack's type", C_NAME))

    def _declare_type(self) -> None:
        stack = self._pop(Stack, "a stack")
        cells = self._pop(int, "`single` or `double`, then a stack,")
        c_type = self._pop(str, 's" C type", a size and a stack')
        prefix = self._name("the prefix, which must be a C name", C_NAME)
        self.types[prefix] = Type(prefix, c_type, cells, stack)

    def _declare_stack_prefix(self) -> None:
        stack = self._pop(Stack, "a stack")
        self.stack_prefixes[self._name("the prefix")] = stack

    def _start_definition(self) -> None:
        self._defining = (self._name("the definition's name").lower(), [])

    def _compile(self, word: str, name: str, body: list[str]) -> None:
        if word == ";":
            self._transforms[name] = Transform(body)
            self._defining = None
        else:
            body += self._transform(word).words
            if len(body) > MAX_DEFINITION_WORDS:
                raise self._error(f"a definition may come to at most {MAX_DEFINITION_WORDS} words")

    def _transform(self, word: str) -> Transform:
        if word in self._transforms:
            return self._transforms[word]
        if word in ARITHMETIC or NUMBER.fullmatch(word):
            return Transform([word])
        hint = f"A definition may hold numbers, earlier definitions and: {' '.join(ARITHMETIC)}"
        raise self._error(f"unknown word {word!r} in an eval escape", hint)

    def _tick(self) -> None:
        name = self._name("a name").lower()
        self._values.append(self.stacks.get(name) or self._transform(name))

    def _set_transform(self) -> None:
        field = self._pop(TransformField, "a stack's `stack-access-transform`")
        transform = self._pop(Transform, "a definition, named with ', and a stack's field")
        if field.stack.is_stream:
            raise self._error("the instruction stream cannot have a transform")
        try:
            transform(0)
        except IndexError:
            raise self._error("a transform must take one number and leave one") from None
        field.stack.index = transform
