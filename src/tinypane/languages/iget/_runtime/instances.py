"""Agents, lexical objects and virtual objects. A class compiles to a function that fills one of these in."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

from tinypane.languages.iget._runtime.faults import Fault, Nil, Unreachable, over_limit
from tinypane.languages.iget._runtime.lvalues import Lvalues
from tinypane.languages.iget._runtime.memory import Life
from tinypane.languages.iget._runtime.types import Type
from tinypane.reactive import Scope

if TYPE_CHECKING:
    from tinypane.languages.iget._runtime.events import EventBlock
    from tinypane.languages.iget._runtime.run import Run
    from tinypane.languages.iget._runtime.toolkit import Peer

Action: TypeAlias = Callable[[], object]
Builder: TypeAlias = Callable[[Any], object]


class Members(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        raise Unreachable(
            "stale reference", f"{name!r} belongs to something that is not there yet, or any more"
        )


class Instance(Life):
    ending = "a member of something that was destroyed"

    def __init__(self, run: Run, name: str) -> None:
        super().__init__()
        self.run = run
        self.name = name  # of its class
        self.members = Members()  # the public ones; a function's name ends in ()
        self.scope = Scope()
        self.parts: list[Instance] = []  # what dies with it
        self.destructor: Action | None = None

    def start(self, constructor: Action | None, destructor: Action | None) -> None:
        if self.is_alive:
            self.destructor = destructor
            if constructor:
                constructor()

    def run_destructor(self) -> None:
        destructor, self.destructor = self.destructor, None
        if destructor:
            destructor()

    def finish(self) -> None:
        self.run_destructor()
        while self.parts:
            self.parts.pop().finish()
        self.scope.close()
        self.run.memory.end(self)

    def register(self, table: dict[str, dict[Any, None]], name: str, entry: object) -> None:
        """Put a method body or an event block on an object for as long as this instance lives."""
        entries = table.setdefault(name, {})
        entries[entry] = None
        self.scope.on_close(lambda: entries.pop(entry))


class Agent(Instance):
    is_dying: bool

    def __init__(self, run: Run, name: str, parent: Agent | None) -> None:
        super().__init__(run, name)
        if run.agents_alive > run.limits.agents:
            raise over_limit(f"more than {run.limits.agents:,} agents are alive")
        run.agents_alive += 1
        while parent and parent.is_dying:
            parent = parent.parent
        self.parent: Agent | None = parent
        self.children: dict[Agent, None] = {}
        self.preconditions = Scope()
        self.is_dying = False
        if parent:
            parent.children[self] = None

    def create_if(self, lvalues: Lvalues, holds: Action, create: Callable[[Agent, Any], object]) -> None:
        def test() -> None:
            if not self.is_dying and lvalues.evaluate(holds):
                create(self, ())

        self.preconditions.trigger(lvalues.wiring, test)
        test()

    def destroy_if(self, lvalues: Lvalues, holds: Action) -> Action:
        """Gives the test, which is first made after the constructor."""

        def test() -> None:
            if not self.is_dying and lvalues.evaluate(holds):
                self.destroy()

        self.preconditions.trigger(lvalues.wiring, test)
        return test

    def destroy(self) -> None:
        """Children go first, the newest first. A line of descendants can be longer than the stack is deep."""
        dying = [self] if self._begin_dying() else []
        while dying:
            if not dying[-1].children:
                dying.pop().finish()
            elif (child := dying[-1].children.popitem()[0])._begin_dying():
                dying.append(child)

    def _begin_dying(self) -> bool:
        was_dying, self.is_dying = self.is_dying, True
        self.preconditions.close()
        return not was_dying

    def finish(self) -> None:
        super().finish()
        self.members.clear()
        self.run.agents_alive -= 1
        if self.parent:
            self.parent.children.pop(self, None)


class Object(Instance):
    def __init__(self, run: Run, name: str, agent: Agent) -> None:
        super().__init__(run, name)
        self.agent = agent
        self.methods: dict[str, dict[Action, None]] = {}

    def notify(self, method: str) -> None:
        bodies = self.methods.get(method, {})
        for body in tuple(bodies):
            if body in bodies:
                body()


class LexicalObject(Object):
    def __init__(self, run: Run, name: str, agent: Agent, toolkit: str) -> None:
        super().__init__(run, name, agent)
        self.toolkit = toolkit
        self.number = next(run.object_numbers)
        self.parent: LexicalObject | None = None
        self.event_blocks: dict[str, dict[EventBlock, None]] = {}
        self.exported: Mapping[str, Type] = {}
        self.peer: Peer | None = None

    def build(self, owner: Instance, builder: Builder, parent: LexicalObject | None) -> None:
        self.parent = parent and living(parent)
        if owner.is_alive:
            owner.parts.append(self)
            self.run.objects[self.number] = self
            builder(self)

    def finish(self) -> None:
        super().finish()
        del self.run.objects[self.number]


class Instantiation(NamedTuple):
    """How one virtual class maps to one toolkit."""

    default: str
    schemes: Mapping[str, tuple[str, Builder, Callable[[Instance, VirtualObject], object]]]


class VirtualObject(Object):
    def __init__(self, run: Run, name: str, agent: Agent) -> None:
        super().__init__(run, name, agent)
        self.lexical = Members()  # by toolkit

    def build(self, builder: Builder, parents: Mapping[str, Any], chosen: Mapping[str, str | None]) -> None:
        """`parents` are by toolkit, and under "" for all. A virtual parent stands for its lexical objects."""
        if not self.agent.is_alive:
            return
        self.agent.parts.append(self)
        builder(self)
        for toolkit, instantiation in self.run.instantiations.get(self.name, {}).items():
            scheme = chosen.get(toolkit, instantiation.default)
            if scheme is None or not self.is_alive:
                continue
            name, build_lexical, build_scheme = instantiation.schemes[scheme]
            parent = parents.get(toolkit, parents.get(""))
            if isinstance(parent, VirtualObject):
                parent = living(parent).lexical.get(toolkit)
            self.lexical[toolkit] = lexical = LexicalObject(self.run, name, self.agent, toolkit)
            lexical.build(self, build_lexical, parent)
            self.parts.append(mapping := Instance(self.run, scheme))
            build_scheme(mapping, self)

    def finish(self) -> None:
        while self.parts:  # these were made after the constructor, so they go before the destructor
            self.parts.pop().finish()
        super().finish()


AnyInstance = TypeVar("AnyInstance", bound=Instance)


def living(instance: AnyInstance | None) -> AnyInstance:
    if instance is None:
        raise Nil("nil reference", "it refers to nothing")
    if not instance.is_alive:
        raise Unreachable("stale reference", f"this {instance.name} was destroyed")
    return instance


def narrowed(instance: Instance | None, name: str, toolkit: str | None) -> Instance | None:
    """A daid or an objectid, as a reference to one class."""
    if instance and (instance.name, getattr(instance, "toolkit", None)) != (name, toolkit):
        raise Fault("wrong class", f"this is an instance of {instance.name}, and not of {name}")
    return instance


def destroy(agent: Agent | None) -> None:
    if agent is None:
        raise Fault("bad destroy", "the agent is nil")
    if not agent.is_alive:
        raise Fault("bad destroy", f"this {agent.name} was already destroyed")
    agent.destroy()
