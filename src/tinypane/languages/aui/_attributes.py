"""A page's attributes: checked and ordered once, then evaluated for each device and set of variables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from tinypane.asm.parts import (
    CALL,
    LITERAL,
    NAME,
    NEGATE,
    OPERATOR,
    Cycle,
    Expression,
    Tokens,
    calculate,
    dependency_order,
    find_face,
    place_of,
    rgb,
)
from tinypane.languages.aui import _geometry as geometry
from tinypane.languages.aui._rules import APPLICABLE, INHERITED, check_attributes, title
from tinypane.languages.aui._syntax import ATTRIBUTE, TEXT_ATTRIBUTES, Element, PageSyntax, Value
from tinypane.source import suggestion
from tinypane.wire.packet import MAX_STRING_BYTES

# What a 16-bit device can hold twice over: once to edit, and once to send.
MAX_INPUT_LENGTH = 8000

_PAGE_DEFAULTS: dict[str, Value] = {
    "x": 0,
    "y": 0,
    "w": 0,
    "h": 0,
    "fg": 0,
    "bg": 0xFFFFFF,
    "fc": 1,
    "fs": 13,
}
_DEFAULTS: dict[str, Value] = {"str": "", "img": "", "imgStyle": 0}
_RANGES = {
    **dict.fromkeys(("fg", "bg"), (0, 0xFFFFFF)),
    **{"imgStyle": (0, 2), "serviceNo": (0, 0xFFFF), "strLenMax": (1, MAX_INPUT_LENGTH)},
}
_ANY_INT = (-(2**31), 2**31 - 1)


class _Formula(NamedTuple):
    """An expression that the author wrote, or a function of other attributes."""

    place: int
    needs: list[str]
    expression: Expression | None = None
    function: Callable[..., Any] | None = None


class Attributes:
    """Each is named as in an expression: `title.x`, or `.x` for the page's own."""

    def __init__(self, page: PageSyntax, variables: Mapping[str, Value], tokens: Tokens) -> None:
        self._page = page
        self._variables = variables
        self._tokens = tokens
        self._formulas: dict[str, _Formula] = {}
        self.bindings: dict[str, str] = {}  # the variable of each input that names one
        self.variable: set[str] = set()  # the attributes that depend on a variable
        self.variables_read: dict[str, None] = {}
        for element in (page.own, *page.components.values()):
            check_attributes(element, tokens)
            self._add(element)
        if page.components and not any(".face" in formula.needs for formula in self._formulas.values()):
            del self._formulas[".face"]  # the page's fc need not come in its fs, if nothing is written so
        try:
            self._order = list(dependency_order(self._formulas, lambda key: self._formulas[key].needs))
        except Cycle as cycle:
            raise tokens.error(self._formulas[cycle.name].place, str(cycle)) from None
        for key in self._order:
            if not self.variable.isdisjoint(self._formulas[key].needs):
                self.variable.add(key)

    def _add(self, element: Element) -> None:
        def derive(name: str, function: Callable[..., Any], *needs: str, place: int = element.place) -> None:
            keys = [need if need[0] == "." else f"{element.name}.{need}" for need in needs]
            self._formulas.setdefault(f"{element.name}.{name}", _Formula(place, keys, function=function))

        for name, (place, expression) in element.attributes.items():
            key = f"{element.name}.{name}"
            if name == "svIdx":
                expression = [(LITERAL, self._bind(element, expression), place)]
            self._formulas[key] = _Formula(place, self._check(key, expression), expression)
        for name, default in (_DEFAULTS | _PAGE_DEFAULTS if element.kind == "page" else _DEFAULTS).items():
            self._formulas.setdefault(
                f"{element.name}.{name}", _Formula(element.place, [], [(LITERAL, default, 0)])
            )
        font = element.attributes.get("fs") or element.attributes.get("fc")
        if element.kind != "page":
            for name in INHERITED:
                derive(name, int, f".{name}")
        if element.kind != "page" and not font:
            derive("face", lambda face: face, ".face")
        elif font or element.kind == "page":
            derive("face", find_face, "fc", "fs", place=font.place if font else element.place)
        for name, (function, *needs) in geometry.derived(element.kind).items():
            derive(name, function, *needs)

    def _bind(self, element: Element, expression: Expression) -> int:
        kind, name, place = expression[-1]
        if kind != NAME:
            raise self._tokens.error(place_of(expression), "svIdx is the name of a service variable")
        if self._type_of_variable(name, place) is not str:
            raise self._tokens.error(place, f"an Ixt edits a String, and {name!r} is an Int")
        if name in self.bindings.values():
            raise self._tokens.error(place, f"another Ixt on this page edits {name!r} already")
        self.bindings[element.name] = name
        return list(self._variables).index(name) + 1

    def _type_of_variable(self, name: str, place: int) -> type:
        if name not in self._variables:
            is_component = name in self._page.components
            hint = (
                f"Name one of its attributes, as in {name}.x."
                if is_component
                else suggestion(name, self._variables)
            )
            raise self._tokens.error(place, f"unknown variable {name!r}", hint)
        return type(self._variables[name])

    def _type_of_attribute(self, owner: str, name: str, place: int) -> type:
        element = self._page.components.get(owner) if owner else self._page.own
        if not element:
            hint = suggestion(owner, self._page.components)
            raise self._tokens.error(place, f"this page has no component {owner!r}", hint)
        if name not in APPLICABLE[element.kind] or (name == "svIdx" and name not in element.attributes):
            raise self._tokens.error(place, f"{title(element)} has no {name}")
        return str if name in TEXT_ATTRIBUTES else int

    def _check(self, key: str, expression: Expression) -> list[str]:
        """Check its names and types; the attributes that it reads."""
        types: list[type] = []
        for kind, argument, place in expression:
            if kind == LITERAL:
                types.append(type(argument))
            elif kind == NAME:
                types.append(self._type_of_variable(argument, place))
                self.variable.add(key)
                self.variables_read[argument] = None
            elif kind == ATTRIBUTE:
                types.append(self._type_of_attribute(argument[0], argument[1], place))
            else:
                count = {NEGATE: 1, OPERATOR: 2, CALL: 3}[kind]
                if str in types[-count:] and not (argument == "+" and types[-2] is types[-1]):
                    allowed = "two numbers or two strings" if argument == "+" else "only numbers"
                    raise self._tokens.error(place, f"'{argument or '-'}' takes {allowed}")
                types[-count:] = types[-1:]
        name = key.partition(".")[2]
        if (types[0] is str) != (name in TEXT_ATTRIBUTES):
            expected, found = ("a number", "a string") if types[0] is str else ("a string", "a number")
            raise self._tokens.error(place_of(expression), f"{name} is {expected}, not {found}")
        return [".".join(argument) for kind, argument, _ in expression if kind == ATTRIBUTE]

    def place(self, key: str) -> int:
        return self._formulas[key].place

    def evaluate(self, width: int, height: int, variables: Mapping[str, Value]) -> dict[str, Any]:
        """Every attribute, and each element's `face`. Raises SourceError."""
        values: dict[str, Any] = {".w": width, ".h": height}
        for key in self._order:
            place, needs, expression, function = self._formulas[key]
            try:
                if function:
                    values[key] = function(*[values[need] for need in needs])
                elif expression and key not in values:
                    values[key] = _within(key.partition(".")[2], self._value(expression, values, variables))
            except ValueError as error:
                raise self._tokens.error(place, str(error)) from None
        return values

    def _value(self, expression: Expression, values: dict[str, Any], variables: Mapping[str, Value]) -> Value:
        stack: list[Any] = []
        for kind, argument, place in expression:
            try:
                if kind == LITERAL:
                    stack.append(argument)
                elif kind == NAME:
                    stack.append(variables[argument])
                elif kind == ATTRIBUTE:
                    stack.append(values[".".join(argument)])
                elif kind == NEGATE:
                    stack[-1] = -stack[-1]
                elif kind == CALL:
                    stack[-3:] = [rgb(*stack[-3:])]
                elif isinstance(stack[-1], str):
                    stack[-2:] = [_within("a text", stack[-2] + stack[-1])]
                else:
                    stack[-2:] = [calculate(argument, *stack[-2:])]
            except (ArithmeticError, ValueError) as error:
                raise self._tokens.error(place, str(error)) from None
        value: Value = stack[0]
        return value


def _within(name: str, value: Value) -> Value:
    if isinstance(value, str):
        if len(value) > MAX_STRING_BYTES:
            raise ValueError(f"{name} holds at most {MAX_STRING_BYTES:,} characters")
    else:
        lowest, highest = _RANGES.get(name, _ANY_INT)
        if not lowest <= value <= highest:
            raise ValueError(f"{name} is from {lowest} to {highest}, not {value}")
    return value
