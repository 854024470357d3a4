"""What files and all classes can declare: types, variables, functions, monitors and constraints."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from tinypane.languages.iget._compiler.linker import Linker
from tinypane.languages.iget._compiler.operators import Code, Kind
from tinypane.languages.iget._compiler.output import tuple_of
from tinypane.languages.iget._compiler.places import Engaged
from tinypane.languages.iget._compiler.statements import Statements
from tinypane.languages.iget._compiler.symbols import Space, Symbol, innermost
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.types import Type
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.cursor import MAX_NESTING
from tinypane.languages.iget._syntax.tokens import Token

T = TypeVar("T")


class Members(Statements):
    def __init__(self, linker: Linker) -> None:
        super().__init__(linker)
        self.is_public = True
        self.is_exporting = False
        self.exported: dict[str, Type] = {}  # attributes of the lexical class being compiled
        self.unexported_types: set[Type] = set()

    # Types

    def _qualified(self, at: Token) -> str:
        if not self.owner:
            return at.value
        return f"{self.owner.name}{f'({self.owner.toolkit})' if self.owner.toolkit else ''}::{at.value}"

    def _declare_type(self, at: Token, type_: Type, is_new: bool = True) -> None:
        self.declare(Space.TYPE, Symbol(at, type_, is_public=self.is_public))
        if is_new and self.owner and self.owner.category == "lexical" and not self.is_exporting:
            self.unexported_types.add(type_)

    def enumeration(self, node: tree.Enumeration) -> None:
        type_ = types.Enumerated(self._qualified(node.at), tuple(each.value for each in node.constants))
        self._declare_type(node.at, type_)
        if not self.owner:
            self.linker.program.enumerations.append(type_)
        for at in node.constants:
            with self.reporting():
                self.declare(
                    Space.VARIABLE, Symbol(at, type_, repr(at.value), self.is_public, is_constant=True)
                )

    def structure(self, node: tree.Structure) -> None:
        earlier = self.scope.tables[Space.TYPE].get(node.at.value)
        type_ = earlier.type if earlier else None
        if not isinstance(type_, types.Struct) or (type_.is_complete and node.fields is not None):
            self._declare_type(node.at, type_ := types.Struct(self._qualified(node.at)))
        if node.fields is not None:
            self.complete(type_, node.fields, node.at)

    def complete(self, type_: types.Struct, declarators: list[tree.Declarator], at: Token) -> types.Struct:
        fields: dict[str, Type] = {}
        for declarator in declarators:
            with self.reporting():
                if declarator.at.value in fields:
                    raise declarator.at.error(f"the field {declarator.at.value!r} is already declared")
                fields[declarator.at.value] = self.type_of(declarator)
        type_.complete(fields)
        if type_.depth > MAX_NESTING:
            raise at.error(f"the type {at.value!r} is nested more than {MAX_NESTING} deep")
        self.check_size(type_, at)
        return type_

    def synonym(self, node: tree.Synonym) -> None:
        with self.declaring(Space.TYPE, node.at):
            self._declare_type(node.at, self.type_of(node.declarator, needs_storage=False), is_new=False)

    # Variables and functions

    def variables(self, node: tree.Variables) -> None:
        self._check_storage(node.at, node.storage)
        for declarator in node.declarators:
            with self.declaring(Space.VARIABLE, declarator.at):
                self._variable(declarator, node.storage)

    def _check_storage(self, at: Token, storage: str) -> None:
        if storage and self.owner:
            with self.reporting():
                raise at.error(f"{storage} is allowed only at file scope")

    def _variable(self, declarator: tree.Declarator, storage: str) -> None:
        at, type_ = declarator.at, self.type_of(declarator)
        if storage == "extern" and declarator.initial:
            raise at.error("an extern variable is initialised in the file that defines it")
        initial = None if self.in_headers else self.initial_value(declarator, type_)
        defines = not self.in_headers and (storage != "extern" or bool(self.owner))
        symbol = self.scope.tables[Space.VARIABLE].get(at.value)
        if (
            symbol
            and not self.owner
            and not symbol.is_constant
            and _may_repeat(symbol, defines, storage, initial)
        ):
            self._redeclare(symbol, Symbol(at, type_, storage=storage))
        else:
            symbol = Symbol(at, type_, self.linker.fresh(at.value), self.is_public, storage, is_defined=False)
            self.declare(Space.VARIABLE, symbol)
        if defines and not symbol.is_defined:
            symbol.is_defined = True
            self.store(symbol, self.linker.constant(type_.default))
        if initial:
            write = (
                f"store({symbol.python}, {initial})"
                if types.is_aggregate(type_)
                else f"{symbol.python}.set({initial})"
            )
            self.sections.actions.line(write, at)
        if self.owner and self.scope is self.owner.scope:
            self._check_attribute(declarator, type_)

    def store(self, symbol: Symbol, value: str) -> None:
        self.sections.storage.line(f"{symbol.python} = {self.allocation(symbol.type, value)}", symbol.at)

    def _check_attribute(self, declarator: tree.Declarator, type_: Type) -> None:
        at, base = declarator.at, declarator.base
        is_named = isinstance(base, tree.Name) and base.at.is_name
        if (
            self.is_public
            and is_named
            and isinstance(base, tree.Name)
            and not self.find(Space.TYPE, base).is_public
        ):
            raise at.error(f"{at.value!r} is public, but its type {base.at.value!r} is private")
        if not self.is_exporting:
            return
        if not self.is_public and not self.in_headers:
            raise at.error(
                f"{at.value!r} is both private and exported", "Put public: or noexport: before it."
            )
        if innermost(type_) in (types.SHAREDID, types.DAID, *self.unexported_types):
            hint = "Put noexport: before it."
            raise at.error(f"{at.value!r} is exported, but its type {innermost(type_)} cannot be", hint)
        self.exported[at.value] = type_

    @staticmethod
    def _redeclare(first: Symbol, again: Symbol) -> None:
        name, hint = again.at.value, f"It is first declared at {first.at.location}."
        if (first.type, first.parameters) != (again.type, again.parameters):
            raise again.at.error(f"{name!r} is declared again with different types", hint)
        if first.storage and again.storage and first.storage != again.storage:
            raise again.at.error(f"{name!r} is {again.storage} here, but was declared {first.storage}", hint)
        if first.is_public != again.is_public:
            raise again.at.error(f"{name!r} is public in one place and private in the other", hint)
        first.storage = first.storage or again.storage

    def parameter_types(self, parameters: list[tree.Declarator]) -> list[Type]:
        return [self.type_of(each) for each in parameters]

    def function(self, node: tree.Function) -> None:
        self._check_storage(node.at, node.storage)
        with self.declaring(Space.FUNCTION, node.at):
            result = self.type_of(node.result, needs_storage=False)
            symbol = Symbol(
                node.at, result, self.linker.fresh(node.at.value), self.is_public, node.storage, False
            )
            symbol.parameters = self.parameter_types(node.parameters)
            first = self.scope.tables[Space.FUNCTION].setdefault(node.at.value, symbol)
            if self.owner and not self.in_headers:
                self.linker.member_prototypes.append((Space.FUNCTION, first))
            if node.body and first.is_defined and not first.is_faulty:
                raise node.at.error(
                    f"{node.at.value!r} already has a body", "Functions cannot be overloaded."
                )
            first.is_defined |= bool(node.body) and not self.in_headers
            if not first.is_faulty:
                self._redeclare(first, symbol)
            if node.body and not self.in_headers:
                self.require_complete(result, node.at)
                self.define(first.python, node.body, node.parameters, result)

    # Monitors and constraints

    def engaging(self, compile_part: Callable[[], T]) -> tuple[T, Engaged]:
        with self.using(engaged=Engaged()):
            return compile_part(), self.engaged

    def monitor(self, node: tree.Monitor) -> None:
        body = self.routine("monitor", node.body)
        _, engaged = self.engaging(lambda: [self.read(self.target(each)) for each in node.targets])
        watched = lvalues(engaged.majors, engaged.selectors)
        self.sections.actions.line(f"{self.scope.life}.scope.monitor({watched}.wiring, {body})", node.at)

    def constraint(self, node: tree.Constraint) -> None:
        target, left = self.engaging(lambda: self.target(node.target))
        if target.kind is not Kind.VARIABLE:
            raise node.at.error("a character of a string cannot be constrained")
        value, right = self.engaging(lambda: self.converted(node.value, target.type, "the left side"))
        wired = lvalues(right.majors | right.selectors, left.selectors | right.selectors, target)
        results = f"elements_of({value})" if types.is_aggregate(target.type) else f"({value},)"
        self.sections.actions.line(
            f"{wired}.constrain({self.scope.life}.scope, lambda: run.step() or {results})", node.at
        )


def lvalues(sources: Iterable[str], selectors: Iterable[str], target: Code | None = None) -> str:
    lists = (sources, selectors, [target.text] if target else [])
    return f"Lvalues({', '.join(tuple_of([f'lambda: {text}' for text in each]) for each in lists)})"


def _may_repeat(first: Symbol, defines: bool, storage: str, initial: str | None) -> bool:
    """A file-scope variable is defined once, but may be declared again to qualify it."""
    return not (defines and first.is_defined) or (storage == "local" and not first.storage and not initial)
