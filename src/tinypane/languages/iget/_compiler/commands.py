"""Statements that deal with memory, agents, events, the shared space and Python."""

from __future__ import annotations

from tinypane.languages.iget._compiler.expressions import Expressions
from tinypane.languages.iget._compiler.host_code import assignment, compile_python, quoted_lines
from tinypane.languages.iget._compiler.linker import Linker
from tinypane.languages.iget._compiler.operators import Code, Kind
from tinypane.languages.iget._compiler.output import tuple_of
from tinypane.languages.iget._compiler.symbols import Event, Reference, Space
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.host import BRIDGED
from tinypane.languages.iget._runtime.types import INT, OBJECTID, SHAREDID, PointerTo, Type
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.source import suggestion


class Commands(Expressions):
    """Each method gives one line of Python."""

    def __init__(self, linker: Linker) -> None:
        super().__init__(linker)
        self.shared_types = set(types.BUILT_IN_API.values())

    def command(self, node: tree.Command) -> str:
        keyword, operands = node.at.value, node.operands
        if keyword == "terminate":
            return "raise Terminated"
        if keyword == "destroy":
            return f"destroy({self.converted(operands[0], types.DAID, 'destroy')})"
        if keyword in ("new", "release"):
            return self._memory_command(node)
        if node.type is None:
            return f"run.shared.destroy({self._shared_id(operands[0])}, {self._transaction(operands[1])})"
        type_ = self.shared_type(node.type)
        constant = self.linker.constant(type_)
        if keyword == "shread":
            place = self.converted(operands[0], PointerTo(type_), "shread")
            return f"store(pointed({place}), run.shared.read({constant}, {self._shared_id(operands[1])}))"
        value, transaction = self.converted(operands[0], type_, keyword), self._transaction(operands[2])
        if keyword == "shupdate":
            return f"run.shared.update({constant}, {value}, {self._shared_id(operands[1])}, {transaction})"
        place = self.converted(operands[1], PointerTo(SHAREDID), "the second operand of shcreate")
        return f"pointed({place}).set(run.shared.create({constant}, {value}, {transaction}))"

    def _memory_command(self, node: tree.Command) -> str:
        pointer = self.target(node.operands[0])
        if not isinstance(pointer.type, PointerTo):
            raise node.operands[0].at.error(f"{node.at.value} needs a pointer, but is given {pointer.type}")
        if node.at.value == "release":
            return f"run.memory.release({self.read(pointer).text})"
        item, count = pointer.type.item, self.converted(node.operands[1], types.LONGINT, "the count of new")
        self.require_complete(item, node.at)
        new = f"run.memory.new({self.linker.constant(item.default)}, {item.cells}, {count})"
        return self.assign(pointer, Code(new, pointer.type), node.at).text

    def shared_type(self, name: tree.Name) -> Type:
        type_ = self.base_type(name)
        if type_ not in self.shared_types:
            hint = f"Declare it first: shared {name.at.value};" if name.at.is_name else ""
            raise name.at.error(f"{name.at.value!r} is not a shared type", hint)
        return type_

    def _shared_id(self, node: tree.Expression) -> str:
        code = self.value(node)
        if code.type == PointerTo(SHAREDID):
            return f"pointed({code.text}).current"
        return self.converted(node, SHAREDID, "the shared object's id")

    def _transaction(self, node: tree.Expression) -> str:
        return self.converted(node, INT, "the transaction")

    def send(self, node: tree.Send) -> str:
        type_ = types.BUILT_IN_API.get(node.at.value) or self.find(Space.CHANNEL, tree.Name(node.at)).type
        value = self.converted(node.value, type_, f"channel {node.at.value}")
        return f"run.shared.send({node.at.value!r}, {value}, {self._transaction(node.transaction)})"

    def post_event(self, node: tree.PostEvent) -> str:
        toolkit = self.toolkit(node.toolkit)
        event: Event = self.find_lexical("input event" if node.is_input else "output event", node.at, toolkit)
        fields = list(event.fields.fields.values())
        if node.is_input:
            target, *values = self.arguments(node.at, node.arguments, [OBJECTID, *fields])
            if (
                isinstance(given := self.value(node.arguments[0]).type, Reference)
                and given.target.toolkit != toolkit
            ):
                raise node.arguments[0].at.error(f"this object is not of toolkit {toolkit}")
            return f"run.events.post({target}, {node.at.value!r}, {tuple_of(values)})"
        texts = self.arguments(
            node.at, node.arguments, [*fields, *map(PointerTo, event.results.fields.values())]
        )
        constant = self.linker.constant
        described = f"{toolkit!r}, {node.at.value!r}, {constant(event.fields)}, {constant(event.results)}"
        sent, places = tuple_of(texts[: len(fields)]), tuple_of(texts[len(fields) :])
        return f"run.toolkits.output({described}, {sent}, {places})"

    def notification(self, node: tree.Member, target: tree.Braces) -> str | None:
        """`{object}->Method;`, or None if this only reads a variable."""
        code = self.braces(target)
        owner = self.class_of(code, node.at)
        if (
            node.at.value not in owner.methods
            and node.at.value in self.scope_of(owner, node.at).tables[Space.VARIABLE]
        ):
            return None
        return f"{self.alive(code, node.at)}.notify({self.method_of(code, node.at)!r})"

    def method_of(self, target: Code, at: Token) -> str:
        owner = self.class_of(target, at)
        if at.value not in owner.methods:
            raise at.error(f"{owner} has no method {at.value!r}", suggestion(at.value, owner.methods))
        return at.value

    def _python(self, code: str, at: Token, mode: str) -> str:
        return self.linker.constant(compile_python(self.linker.program, quoted_lines(code, at), mode))

    def _bridged_type(self, type_: Type, at: Token) -> str:
        if isinstance(type_, Reference) and type_.target.category == "lexical":
            type_ = OBJECTID
        if type_ not in (*types.SIMPLE, OBJECTID) and not isinstance(type_, types.Enumerated):
            hint = "Only numbers, bool, char, string, enumerated types and objectid can."
            raise at.error(f"a value of type {type_} cannot cross a bridge", hint)
        return self.linker.constant(type_)

    def bridged_value(self, node: tree.Expression) -> str:
        code = self.value(node)
        return f"to_python({self._bridged_type(code.type, node.at)}, {code.text})"

    def host_statement(self, node: tree.HostStatement) -> str:
        if node.value is None:
            return f"run.host.execute({self._python(node.code, node.at, 'exec')})"
        code = self._python(assignment(node.code, BRIDGED), node.at, "exec")
        return f"run.host.execute({code}, {self.bridged_value(node.value)})"

    def bridge_in(self, node: tree.BridgeIn) -> str:
        target = self.target(node.target)
        type_text = self._bridged_type(target.type, node.target.at)
        text = f"run.host.evaluate({self._python(node.code, node.at, 'eval')}, {type_text})"
        given = OBJECTID if isinstance(target.type, Reference) else target.type
        return self.assign(target, Code(text, given, Kind.VALUE), node.at).text
