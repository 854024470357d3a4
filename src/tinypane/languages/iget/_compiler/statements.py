"""Blocks, local variables and the flow of control."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from tinypane.languages.iget._compiler.commands import Commands
from tinypane.languages.iget._compiler.linker import Linker
from tinypane.languages.iget._compiler.operators import Code, binary
from tinypane.languages.iget._compiler.output import Output
from tinypane.languages.iget._compiler.symbols import Scope, Space, Symbol
from tinypane.languages.iget._runtime import types
from tinypane.languages.iget._runtime.types import Type
from tinypane.languages.iget._syntax import tree
from tinypane.languages.iget._syntax.tokens import Token
from tinypane.source import Problem


@dataclass
class _Breakable:
    """A loop, or a case, which is compiled as a loop of one round so that `break` can leave it."""

    step: list[str] | None  # what a loop does before its next round; None for a case
    continued: str = ""  # a case's flag for a `continue` that passes through it
    is_left: bool = False


class Statements(Commands):
    def __init__(self, linker: Linker) -> None:
        super().__init__(linker)
        self.result: Type = types.VOID
        self.addressed: set[str] = set()
        self.breakables: list[_Breakable] = []

    def routine(
        self,
        name: str,
        body: tree.Block,
        parameters: Sequence[tree.Declarator] = (),
        result: Type = types.VOID,
    ) -> str:
        """Define a Python function for a block. Unless it names them, it takes no arguments."""
        return self.define(self.linker.fresh(name), body, parameters, result)

    def define(
        self,
        python: str,
        body: tree.Block,
        parameters: Sequence[tree.Declarator],
        result: Type,
        extra: str = "",
    ) -> str:
        names = [self.linker.fresh(each.at.value) for each in parameters]
        out = self.sections.definitions.suite(f"def {python}({', '.join(names) or extra}):", body.at)
        out.line("run.enter()", body.at)
        inner = out.suite("try:", body.at)
        with self.using(out=inner, result=result, addressed=_addressed(body), breakables=[]):
            self._block(body, list(zip(parameters, names, strict=True)))
        if result is not types.VOID:
            warning = Problem(
                "the function ended without returning a value", body.at.location, is_warning=True
            )
            inner.line(f"run.warn({self.linker.constant(warning)})", body.at)
            inner.line(f"return {self.linker.constant(result.default)}", body.at)
        out.suite("finally:", body.at).line("run.depth -= 1", body.at)
        return python

    def _block(self, block: tree.Block, arguments: Sequence[tuple[tree.Declarator, str]] = ()) -> None:
        scope, inner = Scope(self.scope, self.linker.fresh("life")), Output()
        with self.using(scope=scope, out=inner):
            for declarator, argument in arguments:
                with self.declaring(Space.VARIABLE, declarator.at):
                    self._local(declarator.at, self.type_of(declarator), argument)
            for statement in block.statements:
                with self.reporting():
                    self.statement(statement)
        if all(symbol.is_plain for symbol in scope.tables[Space.VARIABLE].values()):
            self.out.section(inner)
        else:
            self.out.line(f"{scope.life} = Life()", block.at)
            self.out.suite("try:", block.at, inner)
            self.out.suite("finally:", block.at).line(f"run.memory.end({scope.life})", block.at)

    def _nested(self, header: str, at: Token, statement: tree.Statement) -> Output:
        with self.using(out=self.out.suite(header, at)):
            self._block(statement if isinstance(statement, tree.Block) else tree.Block(at, [statement]))
            return self.out

    def allocation(self, type_: Type, value: str) -> str:
        if types.is_aggregate(type_):
            return f"run.memory.allocate({value}, {type_.cells}, {self.scope.life})"
        return f"Cell({value}, {self.scope.life})"

    def initial_value(self, declarator: tree.Declarator, type_: Type) -> str | None:
        with self.reporting():
            if declarator.initial is not None:
                return self.converted(declarator.initial, type_, repr(declarator.at.value))
        return None

    def _local(self, at: Token, type_: Type, value: str) -> None:
        is_plain = at.value not in self.addressed and not types.is_aggregate(type_)
        symbol = Symbol(at, type_, self.linker.fresh(at.value), is_plain=is_plain)
        self.declare(Space.VARIABLE, symbol)
        self.out.line(f"{symbol.python} = {value if is_plain else self.allocation(type_, value)}", at)

    def statement(self, node: tree.Statement) -> None:
        match node:
            case tree.Block():
                self._block(node)
            case tree.Variables():
                for declarator in node.declarators:
                    with self.declaring(Space.VARIABLE, declarator.at):
                        type_ = self.type_of(declarator)
                        value = self.initial_value(declarator, type_) or self.linker.constant(type_.default)
                        self._local(declarator.at, type_, value)
            case tree.Evaluate():
                self._lines(self._effects(node.expressions), node.at)
            case tree.If():
                for position, (condition, branch) in enumerate(node.branches):
                    self._nested(
                        f"{'elif' if position else 'if'} {self._test(condition)}:", condition.at, branch
                    )
                if node.otherwise:
                    self._nested("else:", node.at, node.otherwise)
            case tree.Loop():
                self._loop(node)
            case tree.Case():
                self._case(node)
            case tree.Command() if node.at.value in ("break", "continue"):
                self._jump(node.at, node.at.value)
            case tree.Command():
                self.out.line(
                    self._return(node) if node.at.value == "return" else self.command(node), node.at
                )
            case tree.Send():
                self.out.line(self.send(node), node.at)
            case tree.PostEvent():
                self.out.line(self.post_event(node), node.at)
            case tree.HostStatement():
                self.out.line(self.host_statement(node), node.at)
            case tree.BridgeIn():
                self.out.line(self.bridge_in(node), node.at)

    def _lines(self, lines: list[str], at: Token) -> None:
        for line in lines:
            self.out.line(line, at)

    def _test(self, node: tree.Expression) -> str:
        """A faulty condition does not keep the statements under it from being checked."""
        with self.reporting():
            return self.condition(node)
        return "False"

    def _effects(self, nodes: list[tree.Expression]) -> list[str]:
        lines = []
        for node in nodes:
            with self.reporting():
                line = None
                if isinstance(node, tree.Member) and node.is_arrow and isinstance(node.target, tree.Braces):
                    line = self.notification(node, node.target)
                elif isinstance(node, tree.Increment):
                    node = node._replace(is_prefix=True)
                lines.append(line or self.operand(node).text)
        return lines

    def _loop(self, node: tree.Loop) -> None:
        self._lines(self._effects(node.start), node.at)
        test, step = node.condition and self._test(node.condition), self._effects(node.step)
        with self.using(out=self.out.suite("for _ in run.steps:", node.at), breakables=[_Breakable(step)]):
            if test:
                self.out.line(f"if not {test}: break", node.at)
            self._block(node.body if isinstance(node.body, tree.Block) else tree.Block(node.at, [node.body]))
            self._lines(step, node.at)

    def _case(self, node: tree.Case) -> None:
        subject = self.value(node.subject)
        if types.is_aggregate(subject.type):
            raise node.subject.at.error(f"a case cannot match a value of type {subject.type}")
        held, matched = Code(self.linker.fresh("subject"), subject.type), self.linker.fresh("matched")
        self.out.line(f"{held.text}, {matched} = {subject.text}, False", node.at)
        breakable, inner = _Breakable(None), Output()
        with self.using(out=inner, breakables=[*self.breakables, breakable]):
            for labels, branch in node.branches:
                tests = ["False"]
                for label in labels:
                    with self.reporting():
                        tests.append(binary("==", held, self.value(label), label.at).text)
                self._nested(f"if {' or '.join(tests)}:", labels[0].at, branch).line(
                    f"{matched} = True", node.at
                )
            if node.otherwise:
                self._nested(f"if not {matched}:", node.at, node.otherwise)
        if breakable.continued:
            self.out.line(f"{breakable.continued} = False", node.at)
        if breakable.is_left:
            self.out.suite("for _ in (None,):", node.at, inner)
        else:
            self.out.section(inner)
        if breakable.continued:
            with self.using(out=self.out.suite(f"if {breakable.continued}:", node.at)):
                self._jump(node.at, "continue")

    def _jump(self, at: Token, keyword: str) -> None:
        if not self.breakables or (keyword == "continue" and self.breakables[0].step is None):
            raise at.error(f"{keyword} is allowed only in a loop{' or a case' * (keyword == 'break')}")
        innermost = self.breakables[-1]
        if keyword == "continue" and innermost.step is not None:
            self._lines([*innermost.step, "continue"], at)
            return
        if keyword == "continue":
            innermost.continued = innermost.continued or self.linker.fresh("continued")
            self.out.line(f"{innermost.continued} = True", at)
        innermost.is_left = True
        self.out.line("break", at)

    def _return(self, node: tree.Command) -> str:
        if self.result is types.VOID:
            if node.operands:
                raise node.at.error("this returns a value, but nothing here has a result")
            return "return"
        if not node.operands:
            raise node.at.error(f"this function must return a value of type {self.result}")
        return f"return {self.converted(node.operands[0], self.result, 'the result')}"


def _addressed(body: tree.Block) -> set[str]:
    """The names that need a cell: their address is taken, or they may be strings written by index."""
    names = set()
    for node in tree.walk(body):
        match node:
            case tree.Unary(operand=tree.Name(at)) if node.at.value == "&":
                names.add(at.value)
            case (
                tree.Assign(target=tree.Index(target=tree.Name(at)))
                | tree.BridgeIn(target=tree.Index(target=tree.Name(at)))
            ):
                names.add(at.value)
    return names
