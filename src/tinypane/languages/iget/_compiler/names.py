"""Declaring names, finding them, and turning written types into types.

This is the first of a line of classes, one for each module, that ends in the compiler of a whole file.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from tinypane.languages.iget._compiler.linker import Linker
from tinypane.languages.iget._compiler.output import Output
from tinypane.languages.iget._compiler.symbols import Class, Reference, Scope, Space, Symbol, lexical_key
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.types import Type
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.cursor import MAX_NESTING, note
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.source import SourceError, suggestion

# Basic elements in one value, which is copied whole when it is assigned or passed.
MAX_TYPE_CELLS = 2**21

CLASS_SPACES = {"agent": Space.AGENT, "virtual": Space.VIRTUAL, "lexical": Space.LEXICAL}


class AlreadyReported(Exception):
    """A use of something whose declaration had an error."""


class Names:
    def __init__(self, linker: Linker) -> None:
        self.linker = linker
        self.file = self.scope = Scope(None, life="run.root")
        self.sections = linker.add_file(self.file)
        self.out = Output()  # where statements go
        self.owner: Class | None = None  # the innermost class around what is being compiled
        self.toolkits: set[str] = set()
        self.in_headers = False

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Note an error, and go on after this block."""
        try:
            yield
        except SourceError as error:
            note(self.linker.problems, error)
        except AlreadyReported:
            pass

    @contextmanager
    def using(self, **attributes: Any) -> Iterator[None]:
        saved = {name: getattr(self, name) for name in attributes}
        vars(self).update(attributes)
        try:
            yield
        finally:
            vars(self).update(saved)

    def owners(self) -> Iterator[Class]:
        owner = self.owner
        while owner:
            yield owner
            owner = owner.outer

    def declare(self, space: Space, symbol: Symbol, key: str = "") -> None:
        table, key = self.scope.tables[space], key or symbol.at.value
        if key in table:
            hint = f"It is first declared at {table[key].at.location}."
            raise symbol.at.error(f"{symbol.at.value!r} is already declared in this scope", hint)
        table[key] = symbol

    @contextmanager
    def declaring(self, space: Space, at: Token) -> Iterator[None]:
        """If the declaration fails, the name is still known, so that one mistake gives one error."""
        with self.reporting():
            try:
                yield
            except (SourceError, AlreadyReported):
                self.scope.tables[space].setdefault(at.value, Symbol(at, is_faulty=True, is_constant=True))
                raise

    def scopes_for(self, name: tree.Name) -> list[Scope]:
        if name.owner is None:
            return list(self.scope.outwards())
        if isinstance(name.owner, tree.ClassName):
            return [self.scope_of(self.find_class(name.owner), name.owner.at)]
        if name.owner.value == "::":
            return [self.file]
        for owner in self.owners():
            if owner.category == "agent" and owner.at.value == name.owner.value and owner.scope:
                return [owner.scope]
        raise name.owner.error(f"{name.owner.value!r} is not an agent class around this place")

    def find(self, space: Space, name: tree.Name, also_known: Iterable[str] = ()) -> Any:
        scopes, wanted = self.scopes_for(name), name.at.value
        symbol = next(
            (scope.tables[space][wanted] for scope in scopes if wanted in scope.tables[space]), None
        )
        if symbol is None:
            others = [other for scope in scopes for other, table in scope.tables.items() if wanted in table]
            hint = suggestion(
                wanted, [*also_known, *(known for scope in scopes for known in scope.tables[space])]
            )
            if others:
                hint = f"The {others[0].value} of that name is something else."
                if others[0] is Space.OBJECT:
                    hint = f"An object is written in braces, as {{{wanted}}}, and cannot be assigned."
            raise name.at.error(f"{space.value} {wanted!r} is not declared", hint)
        if isinstance(name.owner, tree.ClassName):
            self.check_access(symbol, self.find_class(name.owner), name.at)
        return self.use(symbol, name.at)

    def use(self, symbol: Symbol, at: Token) -> Any:
        if symbol.is_faulty:
            raise AlreadyReported
        if not self.in_headers and not isinstance(symbol, Class):
            symbol.used_at = symbol.used_at or at
        return symbol

    def check_access(self, symbol: Symbol, owner: Class, at: Token) -> None:
        if not symbol.is_public and owner not in self.owners():
            raise at.error(f"{at.value!r} is private to {owner}", "Declare it after public: to use it here.")

    @staticmethod
    def scope_of(owner: Class, at: Token) -> Scope:
        if owner.scope is None:
            raise at.error(f"the members of {owner} are not known yet", "Define the class before this place.")
        return owner.scope

    def toolkit(self, at: Token) -> str:
        if at.value not in self.toolkits:
            hint = suggestion(at.value, self.toolkits) or f"Issue it first: lexical ({at.value});"
            raise at.error(f"toolkit {at.value!r} is not issued", hint)
        return at.value

    def find_lexical(self, kind: str, at: Token, toolkit: str) -> Any:
        table = self.file.tables[Space.LEXICAL]
        if (key := lexical_key(kind, at.value, toolkit)) not in table:
            known = (
                each.at.value for name, each in table.items() if name.endswith(lexical_key(kind, "", toolkit))
            )
            raise at.error(f"toolkit {toolkit} has no {kind} {at.value!r}", suggestion(at.value, known))
        return self.use(table[key], at)

    def find_class(self, name: tree.ClassName) -> Class:
        if name.toolkit:
            found = self.find_lexical("class", name.at, self.toolkit(name.toolkit))
        else:
            found = self.find(CLASS_SPACES[name.category], tree.Name(name.at))
        assert isinstance(found, Class)
        return found

    def reference(self, target: Class, schemes: list[tree.Scheme]) -> Reference:
        chosen: dict[str, str | None] = {}
        for toolkit, at in schemes:
            if self.toolkit_of(target, toolkit) in chosen:
                raise toolkit.error(f"the scheme for {toolkit.value} is given twice")
            known = target.schemes.get(toolkit.value, {})
            if at.value != "nil" and at.value not in known:
                raise at.error(
                    f"{target} has no scheme {at.value!r} for {toolkit.value}", suggestion(at.value, known)
                )
            chosen[toolkit.value] = None if at.value == "nil" else at.value
        return Reference(target, chosen)

    def toolkit_of(self, virtual: Class, at: Token) -> str:
        if self.toolkit(at) not in virtual.toolkits:
            raise at.error(f"{virtual} does not list the toolkit {at.value}")
        return at.value

    def base_type(self, base: tree.Name | tree.ReferenceType) -> Type:
        if isinstance(base, tree.ReferenceType):
            return self.reference(self.find_class(base.target), base.schemes)
        found: Type = types.BUILT_IN.get(base.at.value) or self.find(Space.TYPE, base).type
        return found

    def type_of(self, declarator: tree.Declarator, needs_storage: bool = True) -> Type:
        type_, at = self.base_type(declarator.base), declarator.at
        if type_.depth + declarator.stars + len(declarator.sizes) > MAX_NESTING:
            raise at.error(f"the type of {at.value!r} is nested more than {MAX_NESTING} deep")
        if type_ is types.VOID and (needs_storage or declarator.stars or declarator.sizes):
            raise at.error(f"{at.value!r} cannot be of type void", "Only a function's result can be.")
        for _ in range(declarator.stars):
            type_ = types.PointerTo(type_)
        if needs_storage or declarator.sizes:
            self.require_complete(type_, at)
        for size in reversed(declarator.sizes):
            type_ = types.Array(type_, size)
        self.check_size(type_, at)
        return type_

    @staticmethod
    def check_size(type_: Type, at: Token) -> None:
        if type_.cells > MAX_TYPE_CELLS:
            raise at.error(f"{at.value!r} would hold more than the limit of {MAX_TYPE_CELLS:,} elements")

    @staticmethod
    def require_complete(type_: Type, at: Token) -> None:
        if isinstance(type_, types.Struct) and not type_.is_complete:
            raise at.error(f"the type {type_} is incomplete here", "Until it is defined, only point to it.")
