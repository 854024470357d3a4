"""What the bodies of all classes have in common, and the objects, methods and event handlers in them."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tinypane.languages.iget._compiler.members import Members
from tinypane.languages.iget._compiler.operators import Code, convert
from tinypane.languages.iget._compiler.output import Output, Sections
from tinypane.languages.iget._compiler.places import OWN, member_key
from tinypane.languages.iget._compiler.symbols import Class, Event, Reference, Scope, Space, Symbol
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.program import LIBRARY
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token


class Classes(Members):
    @abstractmethod
    def declarations(self, nodes: Sequence[tree.Declaration]) -> None: ...

    @contextmanager
    def class_body(self, owner: Class, parameters: str, me: Code | None = None) -> Iterator[Output]:
        """Compile into the function that builds an instance. `{self}` in its parameters is the instance."""
        owner.scope = scope = Scope(self.scope, self.linker.fresh("instance"))
        header = f"def {owner.python}({parameters.format(self=scope.life)}):"
        out = Output() if self.in_headers else self.sections.definitions.suite(header, owner.at)
        first_lines = out.section()
        with self.using(
            scope=scope,
            owner=owner,
            me=me or Code(scope.life, Reference(owner), operator=OWN),
            sections=Sections(out),
            is_public=False,
            is_exporting=owner.is_exported,
            exported={},
        ):
            yield first_lines
            members = [
                f"{member_key(space, name)!r}: {symbol.python}"
                for space in (Space.VARIABLE, Space.FUNCTION)
                for name, symbol in scope.tables[space].items()
                if symbol.is_defined and not symbol.is_constant
            ]
            if members:
                self.sections.definitions.line(
                    f"{scope.life}.members.update({{{', '.join(members)}}})", owner.at
                )

    def start(self, body: tree.Body) -> None:
        if self.in_headers:
            return
        blocks = {"constructor": body.constructor, "destructor": body.destructor}
        routines = [
            self.routine(name, block) if block.statements else "None" for name, block in blocks.items()
        ]
        self.sections.actions.line(f"{self.scope.life}.start({', '.join(routines)})", body.constructor.at)

    def qualifier(self, node: tree.Qualifier) -> None:
        assert self.owner
        if node.at.value in ("public", "private"):
            self.is_public = node.at.value == "public"
        elif self.owner.category != "lexical":
            raise node.at.error(f"{node.at.value}: is allowed only in a lexical class")
        elif node.at.value == "export" and not self.owner.is_exported:
            raise node.at.error("a noexport class cannot export attributes")
        else:
            self.is_exporting = node.at.value == "export"

    def method_issue(self, node: tree.MethodIssue) -> None:
        assert self.owner
        if node.at.value in self.owner.methods:
            raise node.at.error(f"the method {node.at.value!r} is already issued")
        self.owner.methods.add(node.at.value)

    def method_body(self, node: tree.MethodBody) -> None:
        body, target = self.routine(node.at.value, node.body), self.braces(node.target)
        arguments = f"{self.alive(target, node.at)}.methods, {self.method_of(target, node.at)!r}, {body}"
        self.sections.actions.line(f"{self.scope.life}.register({arguments})", node.at)

    def event_handler(self, node: tree.EventHandler) -> None:
        target = self.braces(node.target)
        toolkit = target.type.target.toolkit if isinstance(target.type, Reference) else None
        if toolkit is None:
            hint = "For a virtual object, name a toolkit: {object}Toolkit"
            raise node.target.at.error(
                f"an event handler needs a lexical object, but is given {target.type}", hint
            )
        with self.using(scope=Scope(self.scope, self.scope.life)):
            for part in node.parts:
                with self.reporting():
                    if isinstance(part, tree.Variables):
                        self.variables(part)
                    else:
                        self._event_block(part, self.alive(target, node.at), toolkit)

    def _event_block(self, node: tree.EventBlock, target: str, toolkit: str) -> None:
        event: Event = self.find_lexical("input event", node.at, toolkit)
        life, fields = self.scope.life, self.linker.fresh(node.at.value)
        with self.using(scope=Scope(self.scope, life)):
            self.declare(Space.VARIABLE, Symbol(node.at, event.fields, fields))
            body = self.define(self.linker.fresh("block"), node.body, [], types.VOID, extra=fields)
            block = f"EventBlock(lambda {fields}: {self.condition(node.condition)}, {body})"
        self.sections.actions.line(
            f"{life}.register({target}.event_blocks, {node.at.value!r}, {block})", node.at
        )

    def instance(self, node: tree.Instance) -> None:
        with self.declaring(Space.OBJECT, node.at):
            of = self.find_class(node.of)
            type_ = self.reference(of, node.schemes)
            parents: dict[str, str] = {}
            for toolkit, parent in node.parents:
                with self.reporting():
                    key = self.toolkit_of(of, toolkit) if toolkit else ""
                    if key in parents:
                        raise parent.at.error("the parent is given twice")
                    parents[key] = self._parent(parent, of, key or of.toolkit)
            symbol = Symbol(node.at, type_, self.linker.fresh(node.at.value))
            self.declare(Space.OBJECT, symbol)
            self._build(symbol, type_, parents, node.of.at)

    def _parent(self, node: tree.Expression, child: Class, toolkit: str | None) -> str:
        code = self.value(node)
        given = code.type.target if isinstance(code.type, Reference) else None
        if given and given.category == "virtual" and child.category == "virtual":
            return code.text
        if given and given.toolkit and toolkit and given.toolkit != toolkit:
            raise node.at.error(f"the parent belongs to toolkit {given.toolkit}, and not to {toolkit}")
        if toolkit is None:
            hint = "Name the toolkit of a lexical parent: :parent(Toolkit)={...}"
            raise node.at.error("a parent for all toolkits must be a virtual object", hint)
        return convert(code, types.OBJECTID, node.at, "the parent").text

    def _build(self, symbol: Symbol, type_: Reference, parents: dict[str, str], at: Token) -> None:
        of, agent = type_.target, self.scope.life
        of.used_at = of.used_at or at
        if of.toolkit:
            lexical = [of]
            made = f"LexicalObject(run, {of.name!r}, {agent}, {of.toolkit!r})"
            arguments = f"{agent}, {of.python}, {parents.get('')}"
        else:
            lexical = [of.schemes[each][scheme] for each in of.toolkits if (scheme := type_.scheme(each))]
            made = f"VirtualObject(run, {of.name!r}, {agent})"
            by_toolkit = ", ".join(f"{key!r}: {text}" for key, text in parents.items())
            arguments = f"{of.python}, {{{by_toolkit}}}, {type_.chosen!r}"
        shown = (each for each in lexical if Path(each.at.file).parent == LIBRARY)
        self.linker.program.shown_toolkits.update(str(each.toolkit) for each in shown)
        self.sections.storage.line(f"{symbol.python} = {made}", symbol.at)
        self.sections.actions.line(f"{symbol.python}.build({arguments})", symbol.at)
