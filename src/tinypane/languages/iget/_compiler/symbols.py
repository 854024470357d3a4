"""Scopes, their eight name spaces, and what a name can stand for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.types import Type
from tinypane.languages.iget._syntax.tokens import Token


class Space(Enum):
    """Two things in one scope can share a name unless they share one of these."""

    VARIABLE = "variable"  # and enumerated constants
    FUNCTION = "function"
    TYPE = "type"
    OBJECT = "object"
    AGENT = "agent class"
    VIRTUAL = "virtual class"
    LEXICAL = "lexical class"  # and events, each under its toolkit
    CHANNEL = "channel"


@dataclass(eq=False)
class Symbol:
    at: Token
    type: Type = types.VOID  # of a function, its result
    python: str = ""  # the name, or for a constant the value, in compiled code
    is_public: bool = True
    storage: str = ""  # "extern" or "local", if that was written
    is_defined: bool = True  # False for a prototype, an extern or what a header declares
    is_faulty: bool = False  # its declaration had an error, so its uses say nothing new
    used_at: Token | None = None
    is_plain: bool = False  # a Python local: nothing can point to it, so it needs no cell
    is_constant: bool = False
    parameters: list[Type] | None = None


class Scope:
    def __init__(self, outer: Scope | None, life: str = "") -> None:
        self.outer = outer
        self.life = life  # the Python name of what its variables die with
        self.tables: defaultdict[Space, dict[str, Any]] = defaultdict(dict)

    def outwards(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.outer


@dataclass(eq=False)
class Class(Symbol):
    category: str = "agent"  # or "lexical", "virtual" or "scheme"
    name: str = ""  # with those of the agent classes around it
    toolkit: str | None = None
    scope: Scope | None = None  # None while it is only announced
    outer: Class | None = None
    is_exported: bool = False
    has_precondition: bool = False
    methods: set[str] = field(default_factory=set)
    toolkits: list[str] = field(default_factory=list)  # that a virtual class is an abstraction of
    schemes: dict[str, dict[str, Class]] = field(
        default_factory=dict
    )  # lexical classes, by toolkit and scheme
    defaults: dict[str, str] = field(default_factory=dict)  # the default scheme of each toolkit

    def __str__(self) -> str:
        return f"lexical({self.toolkit}) {self.name}" if self.toolkit else f"{self.category} {self.name}"


class Reference(Type):
    def __init__(self, target: Class, chosen: dict[str, str | None] | None = None) -> None:
        self.target = target
        self.chosen = chosen or {}  # a virtual reference's schemes; None is nil

    def scheme(self, toolkit: str) -> str | None:
        return self.chosen.get(toolkit, self.target.defaults.get(toolkit))

    def accepts(self, other: Reference) -> bool:
        wanted = ((toolkit, self.scheme(toolkit)) for toolkit in self.target.toolkits)
        return self.target is other.target and all(
            scheme in (None, other.scheme(key)) for key, scheme in wanted
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reference) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self.target))

    def __str__(self) -> str:
        unusual = (
            each for each in sorted(self.chosen) if self.chosen[each] != self.target.defaults.get(each)
        )
        return f"ref {self.target}" + "".join(
            f" :scheme({each})={self.chosen[each] or 'nil'}" for each in unusual
        )


@dataclass(eq=False)
class Event(Symbol):
    fields: types.Struct = field(default_factory=lambda: types.Struct(""))
    results: types.Struct = field(default_factory=lambda: types.Struct(""))


def lexical_key(kind: str, name: str, toolkit: str) -> str:
    """A toolkit's classes, input events and output events in one table."""
    return f"{name} ({kind} of {toolkit})"


def innermost(type_: Type) -> Type:
    while isinstance(type_, types.Array | types.PointerTo):
        type_ = type_.item
    return type_


def parts_of(root: Type) -> list[Type]:
    """A type and all those that it is made of or points to, each once."""
    found, waiting = {root: None}, [root]
    while waiting:
        type_ = waiting.pop()
        inner = [type_.item] if isinstance(type_, types.Array | types.PointerTo) else []
        for part in type_.fields.values() if isinstance(type_, types.Struct) else inner:
            if part not in found:
                found[part] = None
                waiting.append(part)
    return list(found)
