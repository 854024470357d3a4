"""Lvalues and objects, and which variables an expression engages."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from tinypane.languages.iget._compiler.linker import Linker
from tinypane.languages.iget._compiler.names import Names
from tinypane.languages.iget._compiler.operators import Code, Kind, decayed
from tinypane.languages.iget._compiler.symbols import Class, Reference, Space, Symbol
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.source import suggestion

# The `operator` of an object that is named directly, and so lasts as long as the code that names it.
OWN = "own"


class Engaged:
    """The code of the variables that an expression reads. Selectors decide which the others are."""

    def __init__(self) -> None:
        self.majors: dict[str, None] = {}
        self.selectors: dict[str, None] = {}


class Places(Names, ABC):
    def __init__(self, linker: Linker) -> None:
        super().__init__(linker)
        self.engaged = Engaged()
        self.is_selecting = False
        self.me: Code | None = None

    @abstractmethod
    def operand(self, node: tree.Expression) -> Code:
        """Any expression, which stays a variable if it is one."""

    def value(self, node: tree.Expression) -> Code:
        code = self.read(self.operand(node))
        if code.type is types.VOID:
            raise node.at.error(f"{node.at.value!r} gives no value")
        return code

    def engage(self, code: Code) -> None:
        if code.kind is Kind.VARIABLE:
            (self.engaged.selectors if self.is_selecting else self.engaged.majors)[code.text] = None

    def read(self, code: Code) -> Code:
        self.engage(code)
        if code.kind is Kind.VALUE:
            return code
        if code.kind is not Kind.VARIABLE:
            return Code(code.text, code.type)
        if types.is_aggregate(code.type):
            return Code(f"load({code.text})", code.type, operator="load", inner=code.text)
        return Code(f"{code.text}.current", code.type)

    def selector(self, code: Code) -> Code:
        with self.using(is_selecting=True):
            return self.read(code)

    def subscript(self, node: tree.Index) -> str:
        with self.using(is_selecting=True):
            code = self.value(node.subscript)
        if not types.is_integer(code.type):
            raise node.subscript.at.error(f"an index must be a whole number, but this is of type {code.type}")
        return code.text

    def container(self, node: tree.Expression) -> Code:
        """What is indexed or followed. If it is computed, then what it is computed from selects."""
        with self.using(is_selecting=self.is_selecting or not tree.is_lvalue(node)):
            return self.operand(node)

    @staticmethod
    def variable(symbol: Symbol) -> Code:
        kind = Kind.VALUE if symbol.is_constant else Kind.PLAIN if symbol.is_plain else Kind.VARIABLE
        return Code(symbol.python, symbol.type, kind)

    def name(self, node: tree.Name) -> Code:
        symbol = self.find(Space.VARIABLE, node)
        if isinstance(node.owner, tree.ClassName) and not symbol.is_constant:
            raise node.at.error(f"{node.at.value!r} is a variable, so it is reached through an instance")
        return self.variable(symbol)

    def index(self, node: tree.Index) -> Code:
        target, index = self.container(node.target), self.subscript(node)
        if isinstance(target.type, types.Array):
            return Code(
                self.linker.located(f"element({target.text}, {index})", node.at),
                target.type.item,
                target.kind,
            )
        if target.type is types.STRING:
            text = self.linker.located(f"character({self.read(target).text}, {index})", node.at)
            if target.kind is Kind.VARIABLE:
                return Code(
                    text, types.CHAR, Kind.CHARACTER, inner=f"Character({target.text}, {index}, run.strings)"
                )
            return Code(text, types.CHAR)
        if isinstance(target.type, types.PointerTo):
            return self.followed(target, node.at, index)
        raise node.at.error(f"a value of type {target.type} cannot be indexed")

    def followed(self, pointer: Code, at: Token, offset: str = "0") -> Code:
        pointer = decayed(self.selector(pointer))
        if not isinstance(pointer.type, types.PointerTo):
            raise at.error(f"this needs a pointer, but is given {pointer.type}")
        self.require_complete(pointer.type.item, at)
        return Code(
            self.linker.located(f"pointed({pointer.text}, {offset})", at), pointer.type.item, Kind.VARIABLE
        )

    def member(self, node: tree.Member) -> Code:
        if isinstance(node.target, tree.Braces):
            return self._attribute(self.braces(node.target), node.at)
        target, name = self.container(node.target), node.at.value
        if isinstance(target.type, Reference):
            raise node.at.error("a reference is written in braces to reach a member", f"Write {{...}}.{name}")
        if node.is_arrow:
            target = self.followed(target, node.at)
        if not isinstance(target.type, types.Struct):
            hint = "Use -> after a pointer." if isinstance(target.type, types.PointerTo) else ""
            raise node.at.error(f"a value of type {target.type} has no fields", hint)
        fields = target.type.fields
        if name not in fields:
            raise node.at.error(f"{target.type} has no field {name!r}", suggestion(name, fields))
        return Code(f"{target.text}[{list(fields).index(name)}]", fields[name], target.kind)

    def _attribute(self, target: Code, at: Token) -> Code:
        owner = self.class_of(target, at)
        if at.value == "parent" and owner.category == "lexical":
            return Code(f"{self.alive(target, at)}.parent", types.OBJECTID)
        if at.value in ("myagent", "agent") and owner.category != "agent":
            return Code(f"{self.alive(target, at)}.agent", types.DAID)
        symbol, text = self.find_member(target, Space.VARIABLE, at)
        return self.variable(symbol) if symbol.is_constant else Code(text, symbol.type, Kind.VARIABLE)

    def find_member(self, target: Code, space: Space, at: Token) -> tuple[Any, str]:
        """A variable or function of an instance, and the code that reaches it."""
        owner = self.class_of(target, at)
        scope = self.scope_of(owner, at)
        table = scope.tables[space]
        if at.value not in table:
            hint = suggestion(at.value, table)
            if at.value in owner.methods:
                hint = f"It is a method: notify it with {{...}}->{at.value};"
            raise at.error(f"{owner} has no {space.value} {at.value!r}", hint)
        symbol = self.use(table[at.value], at)
        self.check_access(symbol, owner, at)
        if target.text == scope.life:
            return symbol, symbol.python
        key = member_key(space, at.value)
        return symbol, self.linker.located(f"{self.alive(target, at)}.members[{key!r}]", at)

    @staticmethod
    def class_of(target: Code, at: Token) -> Class:
        if not isinstance(target.type, Reference):
            hint = "Assign it to a ref variable of its class first."
            raise at.error(f"a value of type {target.type} has no members", hint)
        return target.type.target

    def alive(self, target: Code, at: Token) -> str:
        return target.text if target.operator == OWN else self.linker.located(f"living({target.text})", at)

    def my_agent(self) -> Code | None:
        if self.owner and self.owner.category == "agent":
            return self.me
        return self.me and Code(f"{self.me.text}.agent", types.DAID)

    def braces(self, node: tree.Braces) -> Code:
        if node.target is not None:
            code = self._object(node.target)
        elif own := self.me if node.at.value == "me" else self.my_agent():
            code = own
        else:
            raise node.at.error(f"{{{node.at.value}}} has a meaning only inside a class")
        return self._lexical_side(code, node.toolkit) if node.toolkit else code

    def _object(self, node: tree.Expression) -> Code:
        for scope in self.scopes_for(node) if isinstance(node, tree.Name) else ():
            if symbol := scope.tables[Space.OBJECT].get(node.at.value):
                return Code(self.use(symbol, node.at).python, symbol.type, operator=OWN)
            if (symbol := scope.tables[Space.VARIABLE].get(node.at.value)) and _names_object(symbol.type):
                break
        else:
            if isinstance(node, tree.Name) and not any(
                node.at.value in scope.tables[Space.VARIABLE] for scope in self.scopes_for(node)
            ):
                self.find(Space.OBJECT, node)
        code = self.selector(self.container(node))
        if not _names_object(code.type):
            raise node.at.error(f"braces hold an object or a reference, but this is of type {code.type}")
        return Code(code.text, code.type)

    def _lexical_side(self, code: Code, toolkit: Token) -> Code:
        if not isinstance(code.type, Reference) or code.type.target.category != "virtual":
            raise toolkit.error(f"only a virtual object is followed by a toolkit, and this is {code.type}")
        virtual, name = code.type.target, self.toolkit_of(code.type.target, toolkit)
        scheme = code.type.scheme(name)
        if scheme is None:
            cause = (
                "its scheme is nil" if name in code.type.chosen else f"{virtual} has no instantiation for it"
            )
            raise toolkit.error(f"this object has no lexical instance for {name}: {cause}")
        text = f"{self.alive(code, toolkit)}.lexical[{name!r}]"
        return Code(text, Reference(virtual.schemes[name][scheme]), operator=code.operator)


def member_key(space: Space, name: str) -> str:
    return f"{name}()" if space is Space.FUNCTION else name


def _names_object(type_: types.Type) -> bool:
    return isinstance(type_, Reference) or type_ in (types.DAID, types.OBJECTID)
