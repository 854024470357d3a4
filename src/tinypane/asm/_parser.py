"""Parses a program's sections, and gives parameters and local variables their offsets."""

from __future__ import annotations

from itertools import pairwise

from tinypane.asm._decoding import JUMPS
from tinypane.asm._expressions import MAX_NESTING, ExpressionParser
from tinypane.asm._syntax import Constant, Definition, Expression, Function, Label, Operation, Tree, Variable
from tinypane.asm._tokens import END, Tokens
from tinypane.asm._words import DATA_TYPES, MNEMONICS, MODES, is_reserved
from tinypane.source import SourceError, suggestion
from tinypane.wire.packet import DECLARATION_NAMES
from tinypane.wire.profile import Mode

_SECTIONS = (".const", ".data", ".code")
_SECTION_ENDS = frozenset((*_SECTIONS, *MODES, ".layout", END))


class Parser(ExpressionParser):
    def __init__(self, tokens: Tokens, default_mode: Mode) -> None:
        super().__init__(tokens)
        self.tree = Tree(self._named_mode(default_mode))
        self._local_places: dict[str, int] = {}

    def _named_mode(self, default: Mode) -> Mode:
        places = sorted(self.texts.index(text) for text in MODES if text in self.texts)
        if places[1:]:
            raise self.tokens.error(places[1], f"the mode is already {self.texts[places[0]]}")
        return MODES[self.texts[places[0]]] if places else default

    def program(self) -> Tree:
        entries = dict(zip(_SECTIONS, (self._constant, self._variable, self._code), strict=True))
        while (text := self.texts[self.place]) != END:
            self.place += 1
            if text in entries:
                while self.texts[self.place] not in _SECTION_ENDS:
                    entries[text]()
            elif text == ".layout":
                self.tree.layout = self._operands(4)
            elif text not in MODES:
                hint = suggestion(text, [*_SECTIONS, *MODES]) if text[0] == "." else ""
                raise self.tokens.unexpected(self.place - 1, ".const, .data or .code", hint)
        for name, place in self._local_places.items():
            if name in self.tree.definitions:
                raise self._defined_twice(name, place)
        return self.tree

    def _name(self) -> tuple[str, int]:
        place = self.place
        name = self.texts[place]
        if not (name.isidentifier() and name.isascii()):
            raise self.tokens.unexpected(place, "a name", suggestion(name, _SECTIONS))
        if is_reserved(name):
            hint = "Instructions belong after .code." if name in MNEMONICS else ""
            raise self.tokens.error(
                place, f"{name!r} is a reserved word", f"Choose another name. {hint}".strip()
            )
        self.place += 1
        return name, place

    def _define(self, definition: Definition) -> None:
        if definition.name in self.tree.definitions:
            raise self._defined_twice(definition.name, definition.place)
        self.tree.definitions[definition.name] = definition

    def _defined_twice(self, name: str, place: int) -> SourceError:
        other = self.tokens.locate(self.tree.definitions[name].place)
        return self.tokens.error(place, f"{name!r} is also defined at {other}", "Rename one of them.")

    def _operands(self, count: int) -> list[Expression]:
        operands = [self.expression()] if count else []
        for _ in range(1, count):
            self.expect(",")
            operands.append(self.expression())
        return operands

    def _constant(self) -> None:
        self._define(Constant(*self._name(), self.expression()))

    def _variable(self) -> None:
        if self.accept(".declare"):
            return self._declaration()
        kind = self.texts[self.place]
        if kind not in DATA_TYPES or kind == "Void":
            expected = "Int, Bytes, Bytesz, String or EventTable"
            raise self.tokens.unexpected(self.place, expected, suggestion(kind, [*DATA_TYPES, *_SECTIONS]))
        self.place += 1
        name, place = self._name()
        following = self.texts[self.place]
        is_bare = kind == "Int" and (following in DATA_TYPES or following[:1] in (".", END))
        self._define(Variable(name, place, kind, None if is_bare else self.expression()))

    def _declaration(self) -> None:
        place = self.place
        name = self.texts[place]
        if name not in DECLARATION_NAMES.values():
            raise self.tokens.unexpected(place, "a declaration", suggestion(name, DECLARATION_NAMES.values()))
        self.place += 1
        self.tree.declarations.append(Operation(name, place, self._operands(1), None))

    def _code(self) -> None:
        if self.accept(".fct"):
            self._function()
        else:
            self._statement(None)

    def _statement(self, function: Function | None) -> None:
        place = self.place
        text = self.texts[place]
        if text != END and self.texts[place + 1] == ":":
            label = Label(*self._name())
            self.place += 1
            self._define(label)
            self.tree.code.append(label)
        elif text in MNEMONICS or text == ".raw":
            self.place += 1
            self.tree.code.append(Operation(text, place, self._operands(MNEMONICS.get(text, 1)), function))
            if function and text == "return":
                function.returns = True
        else:
            raise self._no_statement(place, function)

    def _no_statement(self, place: int, function: Function | None) -> SourceError:
        text = self.texts[place]
        if function and (text in _SECTION_ENDS or text == ".fct"):
            return self.tokens.unexpected(place, f"the '}}' that ends function {function.name!r}")
        if text in DATA_TYPES:
            hint = "A local variable is an Int." if function else "Variables belong after .data."
            return self.tokens.unexpected(place, "an instruction", hint)
        hint = self._operand_hint(place) or suggestion(text.lower(), [*MNEMONICS, *_SECTIONS, ".fct"])
        if text.isidentifier():
            return self.tokens.error(place, f"unknown instruction {text[:40]!r}", hint)
        return self.tokens.unexpected(place, "an instruction or a label", hint)

    def _operand_hint(self, place: int) -> str:
        """For an operand that stands after its instruction, as in most other assemblers."""
        previous, text = self.texts[place - 1 : place + 1]
        if MNEMONICS.get(previous) != 0:
            return ""
        if previous in JUMPS and (text, ":") in pairwise(self.texts):
            return f"{previous} takes no operand: write loadcr {text} {previous}."
        if (
            text in self.tree.definitions
            or text in self.locals
            or text[:1].isdigit()
            or text[:1] in ('"', "-")
        ):
            return f"{previous} takes no operand: load its values first, as with loadc."
        return ""

    def _function(self) -> None:
        function = Function(*self._name())
        self._define(function)
        self.tree.code.append(function)
        self.expect("(")
        while not self.accept(")"):
            if self.locals:
                self.expect(",")
            self._local(len(self.locals))
        function.parameter_count = len(self.locals)
        function.has_result = self.accept("Int")
        if function.has_result:
            self.locals = {name: offset + self.tree.mode.word for name, offset in self.locals.items()}
        elif not self.accept("Void") and self.texts[self.place] in DATA_TYPES:
            raise self.tokens.error(self.place, "a function returns Int or Void")
        self._block(function, 0)
        self.locals = {}
        if not function.returns:
            raise self.tokens.error(function.place, f"function {function.name!r} has no return")

    def _local(self, cell: int) -> None:
        self.expect("Int")
        name, place = self._name()
        if name in self.locals:
            raise self.tokens.error(place, f"{name!r} is already in scope", "Rename one of them.")
        self.locals[name] = cell * self.tree.mode.word
        self._local_places[name] = place

    def _block(self, function: Function, depth: int) -> None:
        if depth > MAX_NESTING:
            raise self.too_deep()
        self.expect("{")
        outer = len(self.locals)
        while not self.accept("}"):
            if self.texts[self.place] == "{":
                self._block(function, depth + 1)
            elif self.texts[self.place] == "Int":
                self._local(function.has_result + 2 + len(self.locals))
                function.local_count = max(function.local_count, len(self.locals) - function.parameter_count)
            else:
                self._statement(function)
        while len(self.locals) > outer:
            self.locals.popitem()
