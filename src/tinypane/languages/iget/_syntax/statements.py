"""The grammar of statements and of variable declarations."""

from __future__ import annotations

from tinypane.languages.iget._syntax import literals, tree
from tinypane.languages.iget._syntax.expressions import CATEGORIES, ExpressionParser
from tinypane.languages.iget._syntax.tokens import BUILT_IN_TYPES, Token
from tinypane.source import Problem, SourceError

_OPERAND_COUNTS = {"shcreate": 3, "shupdate": 3, "shdestroy": 2, "shread": 2, "new": 2, "release": 1}
_ONLY_OUTSIDE_BLOCKS = {
    "struct": "a type",
    "enum": "a type",
    "type": "a type",
    "method": "a method",
    "eventhandler": "an event handler",
    "agent": "an agent class",
    "lexical": "an object",
    "virtual": "an object",
    "extern": "an extern name",
    "local": "a local name",
}


class StatementParser(ExpressionParser):
    def __init__(self, tokens: list[Token], problems: list[Problem]) -> None:
        super().__init__(tokens, problems)
        self.type_names: set[str] = set()

    def sees_declaration(self, in_block: bool) -> bool:
        first = self.peek()
        if first.value in (*BUILT_IN_TYPES, "void", "ref"):
            return True
        if not (first.is_name or first.value in ("::", *CATEGORIES)):
            return False
        start = self.position
        try:
            name = self.qualified_name()
            # In a block, `a * b;` is a product unless `a` is a type or something is assigned to it.
            stars = self._stars()
            is_product = stars and name.at.value not in self.type_names and self.peek(1).value != "="
            return self.peek().is_name and not (in_block and is_product)
        except SourceError:
            return False
        finally:
            self.position = start

    def _stars(self) -> int:
        stars = 0
        while self.accept("*"):
            stars += 1
        return stars

    def declarator(self, base: tree.Name | tree.ReferenceType, what: str = "a name") -> tree.Declarator:
        stars, name, sizes = self._stars(), self.name(what), []
        while self.accept("["):
            size = literals.number(self.peek())[1] if self.peek().value[:1].isdigit() else None
            if not isinstance(size, int) or not size or self.peek(1).value != "]":
                raise self.peek().error("the size of an array must be a whole number above 0, written out")
            self.position += 2
            sizes.append(size)
        return tree.Declarator(name, base, stars, tuple(sizes))

    def variables(self, first: tree.Declarator | None = None, storage: str = "") -> tree.Variables:
        declarator = first or self.declarator(self.base_type())
        declarators = []
        while True:
            declarators.append(declarator._replace(initial=self._initialiser() if self.accept("=") else None))
            if not self.accept(","):
                break
            declarator = self.declarator(declarator.base)
        self.end_statement()
        return tree.Variables(declarators[0].at, declarators, storage)

    def _initialiser(self) -> tree.Expression:
        at = self.accept("[")
        if not at:
            return self.expression()
        items = []
        with self.nested():
            while not self.accept("]"):
                items.append(self._initialiser())
                if not self.sees("]"):
                    self.expect(",")
        return tree.Initialiser(at, items)

    def block(self) -> tree.Block:
        at = self.expect("[", "A block is written in square brackets." if self.sees("{") else "")
        statements = self.until(("]",), self.statement)
        self.close(at)
        return tree.Block(at, statements)

    def close(self, opening: Token) -> None:
        if not self.peek().value:
            raise opening.error("this '[' is never closed")
        self.expect("]")

    def statement(self) -> tree.Statement:
        with self.nested():
            return self._statement()

    def _statement(self) -> tree.Statement:
        at = self.peek()
        match at.value:
            case "[":
                return self.block()
            case ";":
                return tree.Block(self.take(), [])
            case "if":
                return self._if()
            case "while":
                return tree.Loop(self.take(), [], self.group(), [], self.statement())
            case "for":
                return self._for()
            case "case":
                return self._case()
        if not self._sees_send() and self.sees_declaration(in_block=True):
            return self.variables()
        if at.value in _ONLY_OUTSIDE_BLOCKS and "::" not in (self.peek(1).value, self.peek(4).value):
            raise at.error(f"{_ONLY_OUTSIDE_BLOCKS[at.value]} cannot be declared in a block")
        statement = self._simple_statement()
        self.end_statement()
        return statement

    def _sees_send(self) -> bool:
        """`a<-b;` alone would be a comparison whose result is thrown away, so it is taken for a message."""
        names_channel = self.peek().is_name or self.peek().value in BUILT_IN_TYPES
        return names_channel and (self.peek(1).value, self.peek(2).value) in (("<", "-"), ("<", "--"))

    def _simple_statement(self) -> tree.Statement:
        at = self.peek()
        if self.accept("break", "continue", "terminate"):
            return tree.Command(at, [])
        if self.accept("return"):
            return tree.Command(at, [] if self.sees(";") else [self.expression()])
        if self.accept("destroy"):
            return tree.Command(at, [self.expression()])
        if at.value in _OPERAND_COUNTS:
            return self._command()
        if self.accept("in", "out"):
            toolkit = self.toolkit()
            self.expect(".")
            return tree.PostEvent(
                self.name("the name of an event"), at.value == "in", toolkit, self.arguments()
            )
        if self.accept("_python"):
            return tree.HostStatement(self.peek(), self.string())
        if self._sees_send():
            self.position += 2
            if self.sees("--"):
                self.peek().value = "-"
            else:
                self.take()
            value = self.expression()
            self.expect(",", "A message is sent as: Channel <- value, transaction;")
            return tree.Send(at, value, self.expression())
        expressions = self.expressions()
        if len(expressions) == 1 and (bridge := self.accept("[<-]")):
            if isinstance(left := expressions[0], tree.Literal) and left.type == "string":
                return tree.HostStatement(at, str(left.value), self.expression())
            return tree.BridgeIn(self.peek(), self.assignable(left, bridge), self.string())
        if self.sees(":=") or self.sees(":", "["):
            what = "a constraint" if self.sees(":=") else "a monitor"
            raise self.peek().error(f"{what} is allowed only at file or class scope, and not in a block")
        return tree.Evaluate(at, expressions)

    def _command(self) -> tree.Command:
        at, type_name = self.take(), None
        if at.value == "new" and not self.sees("("):
            operands = self._new_without_parentheses()
        else:
            self.expect("(")
            type_name = self.type_name() if at.value in ("shcreate", "shupdate", "shread") else None
            operands = self.expressions()
            self.expect(")")
        if len(operands) != _OPERAND_COUNTS[at.value]:
            raise at.error(f"{at.value} takes {_OPERAND_COUNTS[at.value]} operands, but has {len(operands)}")
        if at.value in ("new", "release"):
            self.assignable(operands[0], at)
        return tree.Command(at, operands, type_name)

    def _new_without_parentheses(self) -> list[tree.Expression]:
        """`new p(10)`, which reads as a call, or `new p[0](10)`."""
        target = self.expression()
        if isinstance(target, tree.Call):
            return [target.function, *target.arguments]
        return [target, *self.arguments()]

    def _if(self) -> tree.If:
        at, branches = self.peek(), []
        while self.accept("if"):
            branches.append((self.group(), self.statement()))
            if not self.accept("else"):
                return tree.If(at, branches, None)
        return tree.If(at, branches, self.statement())

    def _for(self) -> tree.Loop:
        at = self.take()
        self.expect("(")
        if self.sees_declaration(in_block=True):
            raise self.peek().error("a for statement declares no variable", "Declare it before the loop.")
        start = [] if self.sees(";") else self.expressions()
        self.expect(";")
        condition = None if self.sees(";") else self.expression()
        self.expect(";")
        step = [] if self.sees(")") else self.expressions()
        self.expect(")")
        return tree.Loop(at, start, condition, step, self.statement())

    def _case(self) -> tree.Case:
        at, subject = self.take(), self.group()
        opening = self.expect("[")
        if self.sees("]") or self.sees("else"):
            raise self.unexpected("a list of values and ':'")
        branches = self.until(("]", "else"), self._case_branch)
        otherwise = None
        if keyword := self.accept("else"):
            self.accept(":")
            otherwise = tree.Block(keyword, self.until(("]",), self.statement))
        self.close(opening)
        return tree.Case(at, subject, branches, otherwise)

    def _case_branch(self) -> tuple[list[tree.Expression], tree.Statement]:
        labels, colon = self.expressions(), self.expect(":")
        statements = [self.statement()]
        while self.peek().value not in ("]", "else", "") and not self._sees_labels():
            statements.append(self.statement())
        return labels, tree.Block(colon, statements)

    def _sees_labels(self) -> bool:
        start = self.position
        try:
            self.expressions()
            return self.sees(":")
        except SourceError:
            return False
        finally:
            self.position = start
