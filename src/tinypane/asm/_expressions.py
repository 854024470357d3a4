"""Parses expressions."""

from __future__ import annotations

from tinypane.asm import _syntax as syntax
from tinypane.asm._syntax import Expression
from tinypane.asm._tokens import MAX_LITERAL, Tokens, number_value, string_value
from tinypane.asm._words import BUILTINS, KEYWORDS
from tinypane.source import Problem, SourceError

# Of brackets, signs, blocks and includes; well inside Python's own limit of recursion.
MAX_NESTING = 100


class ExpressionParser:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.texts = tokens.texts
        self.place = 0
        self.locals: dict[str, int] = {}
        self.warnings: list[Problem] = []

    def accept(self, text: str) -> bool:
        found = self.texts[self.place] == text
        self.place += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.tokens.unexpected(self.place, repr(text))

    def too_deep(self) -> SourceError:
        return self.tokens.error(self.place, f"this is nested more than {MAX_NESTING} deep")

    def expression(self, depth: int = 0) -> Expression:
        steps = self._product(depth)
        while (operator := self.texts[self.place]) == "+" or operator == "-":
            place = self.place
            self.place += 1
            steps += self._product(depth)
            steps.append((syntax.OPERATOR, operator, place))
        return steps

    def _product(self, depth: int) -> Expression:
        steps = self._factor(depth)
        while (operator := self.texts[self.place]) in ("*", "/", "%"):
            place = self.place
            self.place += 1
            steps += self._factor(depth)
            steps.append((syntax.OPERATOR, operator, place))
        return steps

    def _factor(self, depth: int) -> Expression:
        if depth > MAX_NESTING:
            raise self.too_deep()
        place = self.place
        text = self.texts[place]
        self.place += 1
        if text[:1].isdigit() or text[:1] == '"':
            return [(syntax.LITERAL, self._literal(place), place)]
        if text == "-":
            return [*self._factor(depth + 1), (syntax.NEGATE, None, place)]
        if text == "(":
            steps = self.expression(depth + 1)
            self.expect(")")
            return steps
        return self.operand(place, depth + 1)

    def operand(self, place: int, depth: int) -> Expression:
        """What starts with the token just taken, if it is no literal, sign or parenthesis."""
        text = self.texts[place]
        if text in self.locals:
            return [(syntax.LOCAL, self.locals[text], place)]
        if text.isidentifier() and text.isascii() and text not in KEYWORDS:
            return [(syntax.NAME, text, place)]
        if text == "[":
            return [(syntax.ARRAY, self._elements(depth), place)]
        if text in BUILTINS:
            return self.call(place, depth)
        raise self.tokens.unexpected(place, "a value")

    def _literal(self, place: int) -> int | str:
        text = self.texts[place]
        try:
            if text[0] == '"':
                return string_value(text)
            number = number_value(text)
        except ValueError as error:
            raise self.tokens.error(place, str(error)) from None
        if number > MAX_LITERAL:
            message = f"this number is cut down to {MAX_LITERAL}"
            self.warnings.append(Problem(message, self.tokens.locate(place), is_warning=True))
        return min(number, MAX_LITERAL)

    def _elements(self, depth: int) -> list[tuple[Expression, Expression | None]]:
        elements = []
        while not self.accept("]"):
            value = self.expression(depth)
            if value[-1][0] == syntax.ARRAY:
                raise self.tokens.error(value[-1][2], "an array cannot hold an array")
            elements.append((value, self.expression(depth) if self.accept("#") else None))
            if not self.accept(",") and self.texts[self.place] != "]":
                raise self.tokens.unexpected(self.place, "',' or ']'")
        return elements

    def call(self, place: int, depth: int) -> Expression:
        name = self.texts[place]
        self.expect("(")
        arguments = [] if self.texts[self.place] == ")" else [self.expression(depth)]
        while self.accept(","):
            arguments.append(self.expression(depth))
        self.expect(")")
        if len(arguments) != (count := len(BUILTINS[name])):
            plural = "s" * (count > 1)
            raise self.tokens.error(place, f"{name} takes {count} argument{plural}, not {len(arguments)}")
        steps = [step for argument in arguments for step in argument]
        if name == "sizeof" and len(steps) == 1 and steps[0][0] == syntax.NAME:
            return [(syntax.SIZE, *steps[0][1:])]
        return [*steps, (syntax.CALL, name, place)]
