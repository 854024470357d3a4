"""Agent classes and their preconditions."""

from __future__ import annotations

from typing import NamedTuple

from tinypane.languages.iget._compiler.members import lvalues
from tinypane.languages.iget._compiler.operators import Code, binary
from tinypane.languages.iget._compiler.output import tuple_of
from tinypane.languages.iget._compiler.symbols import Class, Space, Symbol
from tinypane.languages.iget._compiler.toolkits import Toolkits
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.types import Type
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token

_PARTS_OF_ARRIVAL = {
    "shcreate": ("value", "key", "transaction"),
    "shupdate": ("value", "key", "transaction"),
    "shdestroy": ("key", "transaction"),
    "message": ("value", "transaction"),
}


class _Binding(NamedTuple):
    at: Token
    type: Type
    part: str


class _Subscription(NamedTuple):
    topic: str
    matches: str
    bindings: list[_Binding]

    def line(self, owner: str, action: str) -> str:
        receiver = f"lambda value, key, transaction: {self.matches} and {action}"
        return f"run.shared.subscribe({owner}.preconditions, {self.topic}, {receiver})"


class Agents(Toolkits):
    def agent(self, node: tree.Agent) -> None:
        with self.declaring(Space.AGENT, node.at):
            agent = self._declare_agent(node)
            if node.body:
                self._define_agent(agent, node, node.body)

    def _declare_agent(self, node: tree.Agent) -> Class:
        parameters = None if node.parameters is None else self.parameter_types(node.parameters)
        agent = self.scope.tables[Space.AGENT].get(node.at.value)
        if not isinstance(agent, Class) or (agent.scope and node.body):
            agent = self.new_class(node.at, "agent")
            agent.is_defined, agent.outer = False, self.owner
            self.declare(Space.AGENT, agent)
            if self.owner:
                agent.name = f"{self.owner.name}::{agent.name}"
                self.linker.member_prototypes.append((Space.AGENT, agent))
        is_known = agent.parameters is not None or agent.has_precondition
        if parameters is not None or node.creation:
            if is_known and agent.parameters != parameters:
                agent.is_defined = True
                raise node.at.error(f"{agent} does not match its prototype at {agent.at.location}")
            agent.parameters, agent.has_precondition = parameters, bool(node.creation)
        agent.is_defined |= bool(node.body) and not self.in_headers
        return agent

    def _define_agent(self, agent: Class, node: tree.Agent, body: tree.Body) -> None:
        arguments = [
            (each.at, type_)
            for each, type_ in zip(node.parameters or [], agent.parameters or [], strict=True)
        ]
        if node.creation and not self.in_headers:
            if isinstance(node.creation, tree.Arrival):
                arguments = [(each.at, each.type) for each in self._create_on_arrival(agent, node.creation)]
            else:
                with self.reporting():
                    self._install(
                        f"{self.scope.life}.create_if({self._precondition(node.creation)}, {agent.python})",
                        node.at,
                    )
        with self.class_body(agent, "parent, arguments") as first_lines:
            instance, actions = self.scope.life, self.sections.actions
            first_lines.line("run.enter()", node.at)
            first_lines.line(f"{instance} = Agent(run, {agent.name!r}, parent)", node.at)
            for position, (at, type_) in enumerate(arguments):
                with self.reporting():
                    self._add_variable(at, type_, f"arguments[{position}]")
            self.declarations(node.variables)
            destruction = None
            if node.destruction and not self.in_headers:
                with self.reporting():
                    destruction = self._destruction(node.destruction)
            self.declarations(body.members)
            if destruction and node.destruction:
                actions.line(destruction, node.destruction.at)
            self.start(body)
            if node.destruction and not isinstance(node.destruction, tree.Arrival):
                actions.line("test_destruction()", node.destruction.at)
            actions.line("run.depth -= 1", node.at)
            actions.line(f"return {instance}", node.at)

    def _add_variable(self, at: Token, type_: Type, value: str) -> str:
        symbol = Symbol(at, type_, self.linker.fresh(at.value), is_public=False)
        self.declare(Space.VARIABLE, symbol)
        self.store(symbol, value)
        return symbol.python

    def _install(self, line: str, at: Token) -> None:
        """The first agents start when every file scope has taken effect."""
        (self.sections.actions if self.owner else self.linker.first_agents).line(line, at)

    def _precondition(self, node: tree.Expression) -> str:
        test, engaged = self.engaging(lambda: self.condition(node))
        return f"{lvalues(engaged.majors | engaged.selectors, engaged.selectors)}, lambda: {test}"

    def _create_on_arrival(self, agent: Class, node: tree.Arrival) -> list[_Binding]:
        subscription = self._subscription(node)
        arguments = tuple_of([each.part for each in subscription.bindings])
        self._install(
            subscription.line(self.scope.life, f"{agent.python}({self.scope.life}, {arguments})"), node.at
        )
        return subscription.bindings

    def _destruction(self, node: tree.Expression | tree.Arrival) -> str:
        if not isinstance(node, tree.Arrival):
            return f"test_destruction = {self.scope.life}.destroy_if({self._precondition(node)})"
        subscription, steps = self._subscription(node), []
        for at, type_, part in subscription.bindings:
            # Both preconditions may well call their transaction by one name.
            earlier = self.scope.tables[Space.VARIABLE].get(at.value)
            is_same = earlier and earlier.type == type_
            name = (
                earlier.python
                if earlier and is_same
                else self._add_variable(at, type_, self.linker.constant(type_.default))
            )
            steps.append(f"store({name}, {part})")
        return subscription.line(self.scope.life, tuple_of([*steps, f"{self.scope.life}.destroy()"]))

    def _subscription(self, node: tree.Arrival) -> _Subscription:
        kind = node.at.value
        subject, type_ = self._subject(kind, node.type) if node.type else (None, types.VOID)
        part_types = {"value": type_, "key": types.SHAREDID, "transaction": types.INT}
        tests, bindings = [], []
        for part, pattern in zip(_PARTS_OF_ARRIVAL[kind], node.patterns, strict=True):
            if pattern.expected is None:
                bindings.append(_Binding(pattern.at, part_types[part], part))
                continue
            with self.reporting():
                tests.append(
                    binary("==", Code(part, part_types[part]), self.value(pattern.expected), pattern.at).text
                )
        return _Subscription(
            f"({kind!r}, {self.linker.constant(subject)})", " and ".join(tests) or "True", bindings
        )

    def _subject(self, kind: str, name: tree.Name) -> tuple[Type | str, Type]:
        """What the precondition waits for, and the type of its value."""
        channels = self.file.tables[Space.CHANNEL]
        if kind != "message":
            return (type_ := self.shared_type(name)), type_
        if name.at.value in channels and not name.owner:
            return name.at.value, self.find(Space.CHANNEL, name).type
        type_ = self.base_type(name)
        if type_ not in [*types.BUILT_IN_API.values(), *(channel.type for channel in channels.values())]:
            raise name.at.error(
                f"no channel carries {name.at.value!r}", f"Declare one: channel Name of {name.at.value};"
            )
        return type_, type_
