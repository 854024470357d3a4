"""Expressions that compute, call or assign."""

from __future__ import annotations

from collections.abc import Sequence

from tinypane.languages.iget._compiler.operators import Code, Kind, binary, convert, fitted, truth
from tinypane.languages.iget._compiler.output import tuple_of
from tinypane.languages.iget._compiler.places import Places
from tinypane.languages.iget._compiler.symbols import Class, Reference, Space
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.scalars import single
from tinypane.languages.iget._runtime.types import CHAR, INT, LONGREAL, STRING, VOID, Number, PointerTo, Type
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token

# For each: its result, its arguments and its code, in which {type} is the result.
BUILT_IN_FUNCTIONS: dict[str, tuple[Type, list[Type], str]] = {
    "printstr": (VOID, [STRING], "run.print({})"),
    "readstr": (STRING, [], "run.read()"),
    "readchar": (CHAR, [], "run.read(True)"),
    "realtostr": (STRING, [LONGREAL, INT, INT], "realtostr({}, {}, {})"),
    **{f"read{each}": (each, [], "parse_number({type}, run.read())") for each in types.NUMBERS},
    **{f"strto{each}": (each, [STRING], "parse_number({type}, {})") for each in types.NUMBERS},
}


class Expressions(Places):
    def operand(self, node: tree.Expression) -> Code:
        match node:
            case tree.Literal():
                value = (
                    single(node.value)
                    if node.type == "real" and isinstance(node.value, float)
                    else node.value
                )
                return Code(f"({value!r})", types.BUILT_IN[node.type])
            case tree.Name():
                return self.name(node)
            case tree.Braces():
                return self.braces(node)
            case tree.Index():
                return self.index(node)
            case tree.Member():
                return self.member(node)
            case tree.Call():
                return self._call(node)
            case tree.Create():
                return self._create(node)
            case tree.Unary():
                return self._unary(node)
            case tree.Increment():
                return self._increment(node)
            case tree.Binary() if node.at.value == ",":
                first, last = self.read(self.operand(node.left)), self.read(self.operand(node.right))
                return Code(f"({first.text}, {last.text})[1]", last.type)
            case tree.Binary():
                return self._binary(node.at.value, self.value(node.left), self.value(node.right), node.at)
            case tree.Assign():
                return self._assignment(node)
            case tree.Initialiser():
                raise node.at.error("a list in square brackets initialises only an array or a structure")

    def converted(self, node: tree.Expression, wanted: Type, what: str) -> str:
        if not isinstance(node, tree.Initialiser) or not types.is_aggregate(wanted):
            return convert(self.value(node), wanted, node.at, what).text
        parts = [wanted.item] * wanted.length if isinstance(wanted, types.Array) else []
        if isinstance(wanted, types.Struct):
            parts = list(wanted.fields.values())
        if len(node.items) != len(parts):
            raise node.at.error(f"{wanted} needs {len(parts)} initial values, but is given {len(node.items)}")
        pairs = zip(node.items, parts, strict=True)
        return tuple_of([self.converted(item, part, f"this part of {what}") for item, part in pairs])

    def condition(self, node: tree.Expression) -> str:
        return truth(self.value(node), node.at, allow_real=True)

    def arguments(self, at: Token, nodes: Sequence[tree.Expression], wanted: Sequence[Type]) -> list[str]:
        if len(nodes) != len(wanted):
            plural = "s" * (len(wanted) != 1)
            raise at.error(f"{at.value!r} takes {len(wanted)} argument{plural}, but is given {len(nodes)}")
        pairs = enumerate(zip(nodes, wanted, strict=True), 1)
        return [self.converted(node, type_, f"argument {n} of {at.value!r}") for n, (node, type_) in pairs]

    def target(self, node: tree.Expression) -> Code:
        code = self.operand(node)
        if code.kind is Kind.VALUE:
            raise node.at.error(f"{node.at.value!r} is not a variable: it can only be read")
        return code

    def assign(self, target: Code, value: Code, at: Token) -> Code:
        text = convert(value, target.type, at, "the left side").text
        if target.kind is Kind.PLAIN:
            return Code(f"({target.text} := {text})", target.type)
        if types.is_aggregate(target.type):
            return Code(f"store({target.text}, {text})", target.type)
        return Code(f"{target.inner or target.text}.set({text})", target.type)

    def _binary(self, operator: str, left: Code, right: Code, at: Token) -> Code:
        code = binary(operator, left, right, at)
        if code.operator == "/" and isinstance(code.type, Number):
            return fitted(self.linker.located(code.inner, at), code.type, "/")
        return code._replace(text=self.linker.located(code.text, at)) if operator == "%" else code

    def _read_for_update(self, node: tree.Expression) -> tuple[Code, Code, Code]:
        """The variable where it is first named, the variable after that, and its value after that."""
        first = again = self.target(node)
        self.engage(first)
        if first.kind is Kind.VARIABLE and not first.text.isidentifier():
            again = first._replace(text=self.linker.fresh())
            first = first._replace(text=f"({again.text} := {first.text})")
        return (
            first,
            again,
            Code(f"{again.text}.current" if again.kind is Kind.VARIABLE else again.text, again.type),
        )

    def _assignment(self, node: tree.Assign) -> Code:
        if node.at.value == "=":
            return self.assign(self.target(node.target), self.value(node.value), node.at)
        target, _, old = self._read_for_update(node.target)
        return self.assign(
            target, self._binary(node.at.value[0], old, self.value(node.value), node.at), node.at
        )

    def _increment(self, node: tree.Increment) -> Code:
        first, again, old = self._read_for_update(node.target)
        if not isinstance(old.type, Number | PointerTo):
            raise node.at.error(f"{node.at.value!r} takes a number or a pointer, but is given {old.type}")
        new = binary(node.at.value[0], old, Code("1", INT), node.at)
        if node.is_prefix:
            return self.assign(first, new, node.at)
        before = f"{first.text}.current" if first.kind is Kind.VARIABLE else first.text
        return Code(f"({before}, {self.assign(again, new, node.at).text})[0]", old.type)

    def _unary(self, node: tree.Unary) -> Code:
        operator = node.at.value
        if operator == "*":
            return self.followed(self.container(node.operand), node.at)
        if operator == "&":
            return self._address(node)
        code = self.value(node.operand)
        if operator == "!":
            return Code(f"(not {truth(code, node.at)})", types.BOOL)
        if not isinstance(code.type, Number):
            raise node.at.error(f"{operator!r} takes a number, but is given {code.type}")
        return fitted(f"{operator}{code.text}", code.type)

    def _address(self, node: tree.Unary) -> Code:
        code = self.target(node.operand)
        if code.kind is not Kind.VARIABLE:
            raise node.at.error("a character of a string has no address")
        self.engage(code)
        if not isinstance(node.operand, tree.Index):
            return Code(f"address({code.text})", PointerTo(code.type))
        # A pointer to an element can move along its array.
        whole = self.container(node.operand.target)
        start = (
            f"first_of({whole.text})" if isinstance(whole.type, types.Array) else self.selector(whole).text
        )
        return Code(f"moved({start}, {self.subscript(node.operand)})", PointerTo(code.type))

    def _call(self, node: tree.Call) -> Code:
        callee, name = node.function, node.at.value
        if isinstance(callee, tree.Member):
            if not isinstance(callee.target, tree.Braces):
                raise node.at.error("only an object has functions", f"Write {{object}}->{name}(...)")
            symbol, text = self.find_member(self.braces(callee.target), Space.FUNCTION, node.at)
        elif name in BUILT_IN_FUNCTIONS and not any(
            name in each.tables[Space.FUNCTION] for each in self.scopes_for(callee)
        ):
            result, wanted, template = BUILT_IN_FUNCTIONS[name]
            type_text = self.linker.constant(result) if isinstance(result, Number) else ""
            return Code(
                template.format(*self.arguments(node.at, node.arguments, wanted), type=type_text), result
            )
        elif isinstance(callee.owner, tree.ClassName):
            raise node.at.error(
                "a member function is called through an instance", f"Write {{object}}->{name}(...)"
            )
        else:
            symbol = self.find(Space.FUNCTION, callee, also_known=BUILT_IN_FUNCTIONS)
            text = symbol.python
        self.require_complete(symbol.type, node.at)
        return Code(
            f"{text}({', '.join(self.arguments(node.at, node.arguments, symbol.parameters))})", symbol.type
        )

    def _create(self, node: tree.Create) -> Code:
        if isinstance(node.agent.owner, tree.ClassName):
            raise node.at.error("an embedded agent class is visible only inside its parent")
        agent: Class = self.find(Space.AGENT, node.agent)
        if agent.has_precondition:
            raise node.at.error(f"{agent} has a create precondition, so it cannot be created by a statement")
        if agent.parameters is None:
            raise node.at.error(f"the arguments of {agent} are not known yet", "Give its prototype first.")
        agent.used_at = agent.used_at or node.at
        arguments = tuple_of(self.arguments(node.at, node.arguments, agent.parameters))
        parent = own.text if (own := self.my_agent()) else "run.root"
        if agent.outer and agent.outer.scope:
            parent = f"living({agent.outer.scope.life}) and {parent}"
        return Code(f"{agent.python}({parent}, {arguments})", Reference(agent))
