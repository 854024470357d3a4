"""Gives expressions their values: first with every address unknown, then again as the code is placed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from tinypane.asm import _syntax as syntax
from tinypane.asm._order import Cycle, dependency_order
from tinypane.asm._syntax import Constant, Expression, Tree, Variable, place_of
from tinypane.asm._tokens import Tokens
from tinypane.asm._words import BUILTINS, DEFAULT_CONSTANTS, code_named, code_names
from tinypane.source import SourceError, suggestion
from tinypane.wire.packet import MAX_STRING_BYTES, encode_string

# Of all strings and arrays together. A short source can repeat a long string without end.
MAX_DATA_BYTES = 64 * 2**20
# No result may grow past this, so that repeated squaring stays cheap.
MAX_BITS = 64

# A number, a string, an array, or None for a number that depends on an address not yet known.
Value = int | str | bytes | None


def divide(left: int, right: int) -> int:
    """Toward zero, as the machine does."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


def calculate(operator: str, left: int, right: int) -> int:
    """Raises ArithmeticError with a message for the user."""
    if operator in "/%":
        if right == 0:
            raise ArithmeticError("division by zero")
        return divide(left, right) if operator == "/" else left - divide(left, right) * right
    result = left + right if operator == "+" else left - right if operator == "-" else left * right
    if result.bit_length() >= MAX_BITS:
        raise ArithmeticError(f"the result does not fit {MAX_BITS} bits")
    return result


def describe(value: Value) -> str:
    return "a string" if isinstance(value, str) else "an array" if isinstance(value, bytes) else "a number"


class Evaluator:
    def __init__(self, tokens: Tokens, tree: Tree, predefined: Mapping[str, int | str]) -> None:
        self.tokens = tokens
        self.mode = tree.mode
        self.definitions = tree.definitions
        self.values: dict[str, Value] = {**DEFAULT_CONSTANTS, **predefined, **dict.fromkeys(tree.definitions)}
        self.contents: dict[str, Value] = {}  # the value of each variable's expression
        self.is_provisional = False  # addresses may still move, so a division by zero may yet go away
        self._sizes: dict[str, int] = {}
        self._aliases: dict[str, str] = {}
        self._results: dict[int, Value] = {}  # of builtin functions, by place
        self._dependent: list[Constant] = []
        self._data_bytes = 0

    def error(self, expression: Expression, message: str, hint: str = "") -> SourceError:
        return self.tokens.error(place_of(expression), message, hint)

    def resolve(self) -> None:
        """Evaluate every constant and size every variable, each after those that it needs."""
        try:
            for name in dependency_order(self.definitions, self._needs):
                self._settle(name)
        except Cycle as cycle:
            raise self.tokens.error(self.definitions[cycle.name].place, str(cycle)) from None

    def _needs(self, name: str) -> Iterator[str]:
        definition = self.definitions[name]
        if isinstance(definition, Constant) or (
            isinstance(definition, Variable) and not _is_sized(definition)
        ):
            yield from self._needed_by(definition.value or [])

    def _needed_by(self, expression: Expression) -> Iterator[str]:
        for kind, argument, _ in expression:
            if kind == syntax.ARRAY:
                for value, width in argument:
                    yield from self._needed_by(value + (width or []))
            elif kind in (syntax.NAME, syntax.SIZE):
                if isinstance(self.definitions.get(argument), Constant):
                    yield argument
                if kind == syntax.SIZE and (variable := self._variable_behind(argument)):
                    yield variable.name

    def _variable_behind(self, name: str) -> Variable | None:
        definition = self.definitions.get(self._aliases.get(name, name))
        return definition if isinstance(definition, Variable) else None

    def _settle(self, name: str) -> None:
        definition = self.definitions[name]
        if isinstance(definition, Constant):
            value = self.values[name] = self.kept(definition.value)
            if isinstance(value, bytes):
                raise self.error(
                    definition.value, "a constant cannot be an array", "Declare it as Bytes after .data."
                )
            if value is None:
                self._dependent.append(definition)
                if len(definition.value) == 1:
                    other: str = definition.value[0][1]
                    self._aliases[name] = self._aliases.get(other, other)
        elif isinstance(definition, Variable):
            self._sizes[name] = self._measure(definition)

    def _measure(self, variable: Variable) -> int:
        word, expression = self.mode.word, variable.value
        if variable.type == "Int" or expression is None:
            return word
        if variable.type == "EventTable":
            return (len(self.event_entries(expression)) * 2 + 1) * word
        content = self.contents[variable.name] = self.kept(expression)
        if variable.type == "String" or (variable.type == "Bytes" and isinstance(content, str)):
            return len(self.encoded(expression))
        if variable.type == "Bytes" and isinstance(content, bytes):
            return len(content)
        return self.within(expression, self.known_number(expression), 1, 256**word - 1, "a size")

    def size_of(self, name: str) -> int:
        return self._sizes[name]

    def follow_addresses(self) -> None:
        for constant in self._dependent:
            self.values[constant.name] = self.evaluate(constant.value)

    def kept(self, expression: Expression) -> Value:
        """A value that stays in memory."""
        value = self.evaluate(expression)
        if isinstance(value, str | bytes):
            self._data_bytes += len(value)
            self._limit(expression, self._data_bytes)
        return value

    def _limit(self, expression: Expression, size: int) -> None:
        if size > MAX_DATA_BYTES:
            raise self.error(expression, f"strings and arrays exceed the limit of {MAX_DATA_BYTES:,} bytes")

    def number(self, expression: Expression) -> int | None:
        value = self.evaluate(expression)
        if isinstance(value, str | bytes):
            raise self.error(expression, f"expected a number, found {describe(value)}")
        return value

    def known_number(self, expression: Expression) -> int:
        value = self.number(expression)
        if value is None:
            raise self.error(expression, "this number must not depend on an address")
        return value

    def within(self, expression: Expression, number: int, lowest: int, highest: int, what: str) -> int:
        if not lowest <= number <= highest:
            raise self.error(expression, f"{what} is from {lowest} to {highest}, not {number}")
        return number

    def signed(self, expression: Expression, width: int, what: str, is_address: bool) -> int:
        """A signed number. An address or a key code may fill the whole word, and then reads as negative."""
        half = 256**width // 2
        is_pattern = width == self.mode.word and (is_address or str(expression[-1][1]).startswith("XK_"))
        highest = half * (1 + is_pattern) - 1
        number = self.within(expression, self.known_number(expression), -half, highest, what)
        return number - 2 * half if number >= half else number

    def encoded(self, expression: Expression) -> bytes:
        """A string as it lies in memory."""
        value = self.kept(expression)
        if not isinstance(value, str):
            raise self.error(expression, f"expected a string, found {describe(value)}")
        return encode_string(value)

    def array(self, expression: Expression) -> bytes:
        value = self.kept(expression)
        if not isinstance(value, bytes):
            raise self.error(expression, f"expected an array, found {describe(value)}")
        return value

    def event_entries(self, table: Expression) -> list[tuple[Expression, Expression]]:
        kind, elements, _ = table[-1]
        if kind != syntax.ARRAY or len(elements) % 2:
            raise self.error(table, "an event table is [event, address, event, address, ...]")
        for _, width in elements:
            if width:
                raise self.error(width, "the elements of an event table have no width")
        return [(elements[index][0], elements[index + 1][0]) for index in range(0, len(elements), 2)]

    def evaluate(self, expression: Expression) -> Value:
        stack: list[Any] = []
        for kind, argument, place in expression:
            if kind == syntax.NAME:
                stack.append(
                    self.values[argument] if argument in self.values else self._code(argument, place)
                )
            elif kind == syntax.LITERAL or kind == syntax.LOCAL:
                stack.append(self._short(argument, place) if isinstance(argument, str) else argument)
            elif kind == syntax.OPERATOR:
                right = stack.pop()
                stack[-1] = self._combine(argument, stack[-1], right, place)
            elif kind == syntax.NEGATE:
                stack[-1] = self._combine("-", 0, stack[-1], place)
            elif kind == syntax.SIZE:
                variable = self._variable_behind(argument)
                value = self.evaluate([(syntax.NAME, argument, place)])
                stack.append(self._sizes[variable.name] if variable else self._size(value))
            elif kind == syntax.ARRAY:
                stack.append(self._array(argument))
            else:
                count = len(BUILTINS[argument])
                stack[-count:] = [self._call(argument, stack[-count:], place)]
        result: Value = stack[0]
        return result

    def _code(self, name: str, place: int) -> int:
        code = code_named(name)
        if code is None:
            known = [*self.values, *code_names(), *BUILTINS]
            hint = suggestion(name, [other for other in known if str(other) != str(name)])
            raise self.tokens.error(place, f"unknown name {name[:80]!r}", hint)
        return code

    def _short(self, text: str, place: int) -> str:
        if (len(text) if text.isascii() else len(text.encode())) > MAX_STRING_BYTES:
            raise self.tokens.error(place, f"a string holds at most {MAX_STRING_BYTES:,} bytes")
        return text

    def _combine(self, operator: str, left: Value, right: Value, place: int) -> Value:
        if isinstance(left, int) and isinstance(right, int):
            try:
                return calculate(operator, left, right)
            except ArithmeticError as error:
                if self.is_provisional:
                    return 0
                raise self.tokens.error(place, str(error)) from None
        if operator == "+" and isinstance(left, str) and isinstance(right, str):
            return self._short(left + right, place)
        if isinstance(left, str | bytes) or isinstance(right, str | bytes):
            raise self.tokens.error(place, f"'{operator}' cannot take {describe(left)} and {describe(right)}")
        return None

    def _size(self, value: Value) -> int:
        if isinstance(value, str):
            return len(encode_string(value))
        return len(value) if isinstance(value, bytes) else self.mode.word

    def _array(self, elements: list[tuple[Expression, Expression | None]]) -> bytes:
        data = bytearray()
        for expression, width_expression in elements:
            value = self.evaluate(expression)
            if isinstance(value, str | bytes):
                if width_expression:
                    raise self.error(width_expression, f"{describe(value)} has no width")
                data += encode_string(value) if isinstance(value, str) else value
                self._limit(expression, len(data))
                continue
            width = self.mode.word
            if width_expression:
                width = self.within(
                    width_expression, self.known_number(width_expression), 1, width, "a width"
                )
            limit = 256**width
            number = self.within(expression, value or 0, -limit // 2, limit - 1, f"a {width}-byte element")
            data += (number % limit).to_bytes(width)
        return bytes(data)

    def _call(self, name: str, arguments: list[Any], place: int) -> Value:
        for position, (kind, value) in enumerate(zip(BUILTINS[name], arguments, strict=True), start=1):
            expected = "a string" if kind == "s" else "a number"
            if kind != "*" and describe(value) != expected:
                raise self.tokens.error(
                    place, f"argument {position} of {name} is {expected}, not {describe(value)}"
                )
            if kind == "n" and value is None:
                raise self.tokens.error(place, f"argument {position} of {name} must not depend on an address")
        if name == "sizeof":
            return self._size(arguments[0])
        if name in ("MAX", "MIN"):
            return None if None in arguments else int(max(arguments) if name == "MAX" else min(arguments))
        if place not in self._results:
            from tinypane.asm._builtins import call_builtin

            try:
                self._results[place] = call_builtin(
                    name, arguments, self.mode, self.tokens.sources[place].name
                )
            except ValueError as error:
                raise self.tokens.error(place, str(error)) from None
        return self._results[place]


def _is_sized(variable: Variable) -> bool:
    """Whether its size is known without evaluating anything."""
    return variable.type in ("Int", "EventTable")
