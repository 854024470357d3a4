"""The grammar of expressions, and of the types and names in them."""

from __future__ import annotations

from tinypane.languages.iget._syntax import literals, tree
from tinypane.languages.iget._syntax.cursor import Cursor
from tinypane.languages.iget._syntax.tokens import BUILT_IN_TYPES, Token

# Operators in a row, as in a + b + c. The tree is as deep as the row is long.
MAX_CHAIN = 500

_LEVELS = ["||", "&&", "== != ^", "< <= > >=", "+ -", "* / %"]
_PRECEDENCE = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators.split()}
_ASSIGNMENTS = ("=", "+=", "-=", "*=", "/=", "%=")
CATEGORIES = ("agent", "lexical", "virtual")


class ExpressionParser(Cursor):
    def expression(self) -> tree.Expression:
        with self.nested():
            left = self._binary(0)
            if operator := self.accept(*_ASSIGNMENTS):
                return tree.Assign(operator, self.assignable(left, operator), self.expression())
            return left

    def expressions(self) -> list[tree.Expression]:
        return self.separated(self.expression)

    def group(self) -> tree.Expression:
        """An expression in parentheses, where a comma is an operator."""
        self.expect("(")
        node, length = self.expression(), 0
        while comma := self.accept(","):
            node, length = tree.Binary(comma, node, self.expression()), self._longer(length)
        self.expect(")")
        return node

    def arguments(self) -> list[tree.Expression]:
        return self.parenthesised(lambda: [] if self.sees(")") else self.expressions())

    @staticmethod
    def assignable(node: tree.Expression, operator: Token) -> tree.Expression:
        if not tree.is_lvalue(node):
            hint = "Write p[n] for *(p + n)." if operator.value == "*" else ""
            raise operator.error(f"{operator.value!r} needs a variable here, and not a value", hint)
        return node

    def _binary(self, lowest: int) -> tree.Expression:
        left, length = self._unary(), 0
        while (level := _PRECEDENCE.get(self.peek().value, -1)) >= lowest:
            operator, length = self.take(), self._longer(length)
            left = tree.Binary(operator, left, self._binary(level + 1))
        return left

    def _longer(self, length: int) -> int:
        if length >= MAX_CHAIN:
            raise self.peek().error(f"more than {MAX_CHAIN} operators in a row", "Split the expression.")
        return length + 1

    def _unary(self) -> tree.Expression:
        operator = self.accept("!", "+", "-", "*", "&", "++", "--")
        if not operator:
            return self._postfix(self._primary())
        with self.nested():
            operand = self._unary()
        if operator.value in ("++", "--"):
            return tree.Increment(operator, self.assignable(operand, operator), is_prefix=True)
        if operator.value == "&" or (operator.value == "*" and not isinstance(operand, tree.Increment)):
            self.assignable(operand, operator)
        return tree.Unary(operator, operand)

    def _postfix(self, node: tree.Expression) -> tree.Expression:
        length = 0
        while operator := self.accept("[", ".", "->", "++", "--"):
            length = self._longer(length)
            if operator.value == "[":
                node = tree.Index(operator, node, self.expression())
                self.expect("]")
            elif operator.value in ("++", "--"):
                node = tree.Increment(operator, self.assignable(node, operator), is_prefix=False)
            else:
                name = self.accept("parent", "myagent", "agent") or self.name("the name of a member")
                node = tree.Member(name, node, is_arrow=operator.value == "->")
                if self.sees("("):
                    node = tree.Call(name, node, self.arguments())
        return node

    def _primary(self) -> tree.Expression:
        token = self.peek()
        first = token.value[:1]
        if token.is_name or token.value in ("::", *CATEGORIES):
            name = self.qualified_name()
            return tree.Call(name.at, name, self.arguments()) if self.sees("(") else name
        if token.value == "(":
            return self.group()
        if token.value == "{":
            return self.braces()
        if self.accept("create"):
            agent = self.qualified_name()
            return tree.Create(agent.at, agent, self.arguments())
        if self.accept("true", "false"):
            return tree.Literal(token, "bool", token.value == "true")
        if self.accept("nil"):
            return tree.Literal(token, "nil", None)
        if first == '"':
            return tree.Literal(token, "string", self.string())
        if first == "'":
            return tree.Literal(token, "char", literals.character(self.take()))
        if first.isdigit() or (first == "." and token.value != "."):
            return tree.Literal(token, *literals.number(self.take()))
        raise self.unexpected("an expression")

    def string(self) -> str:
        if not self.peek().value.startswith('"'):
            raise self.unexpected("a string")
        parts = []
        while self.peek().value.startswith('"'):
            parts.append(literals.string(self.take()))
        return "".join(parts)

    def braces(self) -> tree.Braces:
        at = self.expect("{")
        target = None
        if self.sees("me", "}") or self.sees("myagent", "}"):
            at = self.take()
        else:
            target = self.expression()
        self.expect("}", "Braces hold an object; a block is written in square brackets.")
        return tree.Braces(at, target, self.take() if self.peek().is_name else None)

    def toolkit(self) -> Token:
        return self.parenthesised(lambda: self.name("the name of a toolkit"))

    def qualified_name(self) -> tree.Name:
        owner: Token | tree.ClassName | None = self.accept("::")
        if not owner and (category := self.accept(*CATEGORIES)):
            # The toolkit may stand before the class or after it.
            toolkit = self.toolkit() if category.value == "lexical" and self.sees("(") else None
            self.expect("::")
            name = self.name("the name of a class")
            if category.value == "lexical":
                toolkit = toolkit or self.toolkit()
            owner = tree.ClassName(name, category.value, toolkit)
            if not self.accept("."):
                self.expect("::")
        elif not owner and self.sees("NAME", "::"):
            owner = self.take()
            self.take()
        return tree.Name(self.name(), owner)

    def class_name(self) -> tree.ClassName:
        category = self.accept(*CATEGORIES)
        if not category:
            raise self.unexpected("agent, lexical or virtual")
        toolkit = self.toolkit() if category.value == "lexical" else None
        return tree.ClassName(self.name("the name of a class"), category.value, toolkit)

    def scheme(self) -> tree.Scheme:
        self.expect("scheme")
        toolkit = self.toolkit()
        self.expect("=")
        return tree.Scheme(toolkit, self.accept("nil") or self.name("the name of a scheme, or nil"))

    def type_name(self) -> tree.Name:
        if built_in := self.accept(*BUILT_IN_TYPES, "void"):
            return tree.Name(built_in)
        if not (self.peek().is_name or self.peek().value in ("::", *CATEGORIES)):
            raise self.unexpected("a type")
        return self.qualified_name()

    def base_type(self) -> tree.Name | tree.ReferenceType:
        if not self.accept("ref"):
            return self.type_name()
        target, schemes = self.class_name(), []
        while target.category == "virtual" and (self.accept(":") or self.sees("scheme")):
            schemes.append(self.scheme())
        return tree.ReferenceType(target.at, target, schemes)
