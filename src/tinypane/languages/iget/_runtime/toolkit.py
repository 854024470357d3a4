"""The contract between a dialogue and the toolkits that give its lexical objects a body."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from tinypane.languages.iget._runtime.exchange import checked, from_python, to_python
from tinypane.languages.iget._runtime.instances import LexicalObject
from tinypane.languages.iget._runtime.memory import Pointer, cells_of, elements_of, load, pointed, store
from tinypane.languages.iget._runtime.types import OBJECTID, Struct, Type

if TYPE_CHECKING:
    from tinypane.languages.iget._runtime.run import Run


class Toolkit:
    """Subclass this to add a toolkit. One instance serves one dialogue.

    When a session is rebuilt, a new instance hears everything again with `is_replaying` set.
    """

    is_replaying = False

    def created(self, peer: Peer) -> None:
        """An object of an exported class has its attributes, and its constructor is about to run."""

    def changed(self, peer: Peer, attribute: str) -> None:
        """An exported attribute was written."""

    def output(self, event: str, arguments: dict[str, Any]) -> Mapping[str, Any] | None:
        """Carry out an output event, and give its `in:` results. An objectid is passed as a Peer."""
        return None


class Peer:
    """A toolkit's handle on one lexical object. Input for an object that has died is ignored."""

    def __init__(self, target: LexicalObject) -> None:
        self._target = target
        self.kind = target.name  # of its class
        self.number = target.number
        self.parent: Peer | None = target.parent.peer if target.parent else None

    def __getitem__(self, attribute: str) -> Any:
        return to_python(self._target.exported[attribute], load(self._target.members[attribute]))

    def set(self, attribute: str, value: Any) -> None:
        """Write an attribute, even a constrained one, as the user has changed it."""
        self._give("set", attribute, self._target.exported[attribute], value)

    def notify(self, method: str) -> None:
        self._target.run.give("notify", self.number, method)

    def handles(self, event: str) -> bool:
        """Whether any event block waits for this event here, so that posting it is of use."""
        return bool(self._target.event_blocks.get(event))

    def post(self, event: str, **fields: Any) -> None:
        """Queue an input event for this object."""
        self._give("post", event, self._target.run.program.input_events[self._target.toolkit, event], fields)

    def _give(self, action: str, name: str, type_: Type, value: Any) -> None:
        run = self._target.run
        run.give(action, self.number, name, to_python(type_, from_python(type_, value, run)))


class Toolkits:
    """One run's toolkits, by name. A program does not notice that one is absent."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.attached: dict[str, Toolkit] = {}
        run.actions.update(set=self._set, notify=self._notify, post=self._post)

    def attach(self, name: str, toolkit: Toolkit) -> None:
        if not isinstance(toolkit, Toolkit):
            raise TypeError(f"a toolkit is an instance of a subclass of Toolkit, and not {toolkit!r:.60}")
        self.attached[name] = toolkit
        toolkit.is_replaying = self._run.journal.is_replaying

    def export(self, target: LexicalObject, attributes: Mapping[str, Type]) -> None:
        toolkit = self.attached.get(target.toolkit)
        if toolkit:
            target.exported, target.peer = attributes, Peer(target)
            toolkit.created(target.peer)
            for name in attributes if type(toolkit).changed is not Toolkit.changed else ():
                target.scope.trigger(
                    cells_of(target.members[name]), partial(toolkit.changed, target.peer, name)
                )

    def output(
        self,
        name: str,
        event: str,
        fields: Struct,
        results: Struct,
        values: Sequence[Any],
        places: Sequence[Pointer],
    ) -> None:
        answer = None
        if toolkit := self.attached.get(name):
            arguments = {
                field: value and value.peer if type_ is OBJECTID else to_python(type_, value)
                for (field, type_), value in zip(fields.fields.items(), values, strict=True)
            }
            answer = toolkit.output(event, arguments)
        if places:
            recorded = self._run.ask(lambda: checked(results, answer or {}, self._run))
            for place, value in zip(places, from_python(results, recorded, self._run), strict=True):
                store(pointed(place), value)

    def _set(self, number: int, attribute: str, value: Any) -> None:
        if target := self._run.objects.get(number):
            elements = elements_of(from_python(target.exported[attribute], value, self._run))
            for cell, element in zip(cells_of(target.members[attribute]), elements, strict=True):
                cell.force(element)

    def _notify(self, number: int, method: str) -> None:
        if target := self._run.objects.get(number):
            target.notify(method)

    def _post(self, number: int, event: str, fields: Any) -> None:
        if target := self._run.objects.get(number):
            type_ = self._run.program.input_events[target.toolkit, event]
            self._run.events.post(target, event, from_python(type_, fields, self._run))
