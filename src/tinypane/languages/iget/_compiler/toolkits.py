"""Lexical classes and events, virtual classes, and the instantiations between them."""

from __future__ import annotations

from tinypane.languages.iget._compiler.classes import Classes
from tinypane.languages.iget._compiler.operators import Code
from tinypane.languages.iget._compiler.places import OWN
from tinypane.languages.iget._compiler.symbols import Class, Event, Reference, Space, lexical_key
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.source import suggestion


class Toolkits(Classes):
    def new_class(self, at: Token, category: str) -> Class:
        python = self.linker.fresh(at.value)
        return Class(at, python=python, is_defined=not self.in_headers, category=category, name=at.value)

    def _issued(self, at: Token) -> str:
        """A toolkit that was not issued is reported once."""
        with self.reporting():
            self.toolkit(at)
        self.toolkits.add(at.value)
        return at.value

    def event(self, node: tree.Event) -> None:
        name, toolkit = node.at.value, self._issued(node.toolkit)
        event = Event(node.at)
        event.fields = self.complete(types.Struct(name), node.fields, node.at)
        event.results = self.complete(types.Struct(name), node.results, node.at)
        self.declare(
            Space.LEXICAL,
            event,
            lexical_key("input event" if node.is_input else "output event", name, toolkit),
        )
        if node.is_input:
            first = self.linker.program.input_events.setdefault((toolkit, name), event.fields)
            if first.layout != event.fields.layout:
                raise node.at.error(f"another file defines the event {name!r} differently")

    def lexical_class(self, node: tree.LexicalClass) -> None:
        lexical = self.new_class(node.at, "lexical")
        lexical.toolkit, lexical.is_exported = self._issued(node.toolkit), node.is_exported
        self.declare(Space.LEXICAL, lexical, lexical_key("class", lexical.name, lexical.toolkit))
        with self.class_body(lexical, "{self}"):
            self.declarations(node.body.members)
            if node.is_exported:
                attributes = self.linker.constant(self.exported)
                self.sections.actions.line(f"run.toolkits.export({self.scope.life}, {attributes})", node.at)
            self.start(node.body)

    def virtual_class(self, node: tree.VirtualClass) -> None:
        virtual = self.new_class(node.at, "virtual")
        virtual.toolkits = list(dict.fromkeys(map(self._issued, node.toolkits)))
        self.declare(Space.VIRTUAL, virtual)
        with self.class_body(virtual, "{self}"):
            self.declarations(node.body.members)
            self.start(node.body)

    def instantiation(self, node: tree.Instantiation) -> None:
        virtual = self.find_class(tree.ClassName(node.at, "virtual"))
        toolkit = self.toolkit_of(virtual, node.toolkit)
        is_defined_twice = not self.in_headers and (virtual.name, toolkit) in self.linker.instantiations
        if toolkit in virtual.schemes or is_defined_twice:
            raise node.at.error(f"{virtual} already has an instantiation for {toolkit}")
        virtual.schemes[toolkit] = {}
        schemes = []
        for scheme in node.schemes:
            with self.reporting():
                schemes.append(self._scheme(scheme, virtual, toolkit))
        default, names = node.default.value, [scheme.at.value for scheme in node.schemes]
        if default not in names:
            raise node.default.error(f"there is no scheme {default!r} here", suggestion(default, names))
        if default in virtual.schemes[toolkit]:
            virtual.defaults[toolkit] = default
        if not self.in_headers:
            self.linker.instantiations.add((virtual.name, toolkit))
            table = f"run.instantiations.setdefault({virtual.name!r}, {{}})"
            made = f"Instantiation({default!r}, {{{', '.join(schemes)}}})"
            self.linker.instantiation_tables.line(f"{table}[{toolkit!r}] = {made}", node.at)

    def _scheme(self, node: tree.SchemeClass, virtual: Class, toolkit: str) -> str:
        name = node.at.value
        if name in virtual.schemes[toolkit]:
            raise node.at.error(f"the scheme {name!r} is already defined")
        lexical: Class = self.find_lexical("class", node.lexical, toolkit)
        if not self.in_headers:
            lexical.used_at = lexical.used_at or node.lexical
        virtual.schemes[toolkit][name] = lexical
        scheme = self.new_class(node.at, "scheme")
        chosen: dict[str, str | None] = {**dict.fromkeys(virtual.toolkits), toolkit: name}
        me = Code(self.linker.fresh("me"), Reference(virtual, chosen), operator=OWN)
        with self.class_body(scheme, f"{{self}}, {me.text}", me):
            self.declarations(node.body.members)
            self.start(node.body)
        return f"{name!r}: ({lexical.name!r}, {lexical.python}, {scheme.python})"
