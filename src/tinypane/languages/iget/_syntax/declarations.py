"""The grammar of what stands at file scope and in classes."""

from __future__ import annotations

from tinypane.languages.iget._syntax import literals, tree
from tinypane.languages.iget._syntax.statements import StatementParser
from tinypane.languages.iget._syntax.tokens import PYTHON_CLOSE, PYTHON_OPEN, Token
from tinypane.source import Problem

_PATTERN_COUNTS = {"shcreate": 3, "shupdate": 3, "shdestroy": 2, "message": 2}
_STATEMENT_KEYWORDS = ("if", "while", "for", "case", "return", "terminate", "create", "destroy", "_python")
_ONLY_IN_BLOCKS = "Statements belong in a function, a monitor, a method or a constructor."


class Parser(StatementParser):
    def __init__(self, tokens: list[Token], problems: list[Problem]) -> None:
        super().__init__(tokens, problems)
        self.extern_files: list[Token] = []
        self.header_spans: list[range] = []  # of the tokens in outermost `headers` blocks
        self._headers_depth = 0

    def file(self) -> list[tree.Declaration]:
        return self.until((), self._declaration)

    def _declaration(self) -> tree.Declaration:
        """Any declaration; the compiler says if it is out of place."""
        with self.nested():
            return self._keyword_declaration() or self._plain_declaration()

    def _keyword_declaration(self) -> tree.Declaration | None:
        at, following = self.peek(), self.peek(1).value
        match at.value:
            case "public" | "private" | "export" | "noexport" if following == ":":
                self.position += 2
                return tree.Qualifier(at)
            case "export" | "noexport" if self._sees_lexical_class(1):
                self.take()
                return self._lexical_class(is_exported=at.value == "export")
            case "export":
                return tree.Export(self.take(), self.statement())
            case "lexical" if self._sees_lexical_class(0):
                return self._lexical_class(is_exported=True)
            case "lexical" if following == "(" and self.peek(4).value == ";":
                self.take()
                return tree.Toolkit(self.toolkit())
            case "virtual" if self.sees("virtual", "NAME", "("):
                self.take()
                name = self.take()
                toolkits = self.parenthesised(lambda: self.separated(lambda: self.name("a toolkit")))
                return tree.VirtualClass(name, toolkits, self._body())
            case "lexical" | "virtual" if following != "::" and not self.sees(
                "lexical", "(", "NAME", ")", "::"
            ):
                return self._instance()
            case "agent" if following != "::":
                return self._agent()
            case "instantiation":
                return self._instantiation()
            case "inputevent" | "outputevent":
                return self._event()
            case "eventhandler":
                return self._event_handler()
            case "method":
                return self._method()
            case "headers":
                return self._headers()
            case "extern" if following == "[":
                return self._extern_files()
            case "enum" | "struct" | "type" | "shared" | "channel":
                declaration = self._type_declaration()
                self.end_statement()
                return declaration
        if at.value.startswith(PYTHON_OPEN):
            return tree.Hook(self.take(), at.value[len(PYTHON_OPEN) : -len(PYTHON_CLOSE)])
        return None

    def _plain_declaration(self) -> tree.Declaration:
        at = self.peek()
        storage = self.accept("extern", "local")
        if storage or self.sees_declaration(in_block=False):
            first = self.declarator(self.base_type())
            if self.sees("("):
                return self._function(first, storage.value if storage else "")
            return self.variables(first, storage.value if storage else "")
        if at.value in _STATEMENT_KEYWORDS:
            raise self.unexpected("a declaration", _ONLY_IN_BLOCKS)
        if not (at.is_name or at.value in ("*", "(", "{", "::")):
            raise self.unexpected("a declaration")
        targets = self.expressions()
        if len(targets) == 1 and (operator := self.accept(":=")):
            constraint = tree.Constraint(operator, self.assignable(targets[0], operator), self.expression())
            self.end_statement()
            return constraint
        if colon := self.accept(":"):
            return tree.Monitor(colon, [self.assignable(target, colon) for target in targets], self.block())
        raise at.error("expected a declaration, a monitor or a constraint", _ONLY_IN_BLOCKS)

    def _function(self, result: tree.Declarator, storage: str) -> tree.Function:
        if result.sizes:
            raise result.at.error("a function's result cannot be written as an array", "Name it with `type`.")
        parameters = self._parameters()
        if not self.sees("[") and not self.sees("{"):
            self.end_statement()
            return tree.Function(result.at, result, parameters, None, storage)
        if storage == "extern":
            raise result.at.error("only a prototype can be extern, and this function has a body")
        return tree.Function(result.at, result, parameters, self.block(), storage)

    def _parameters(self) -> list[tree.Declarator]:
        def parameter() -> tree.Declarator:
            return self.declarator(self.base_type(), "the name of the argument")

        if self.sees("(", "void", ")"):
            raise self.peek(1).error("write () for no arguments, and not (void)")
        return self.parenthesised(lambda: [] if self.sees(")") else self.separated(parameter))

    def _type_declaration(self) -> tree.Declaration:
        keyword = self.take().value
        if keyword == "shared":
            return tree.Shared(self.peek(), self.type_name())
        if keyword == "type":
            declarator = self.declarator(self.base_type())
            self.type_names.add(declarator.at.value)
            return tree.Synonym(declarator.at, declarator)
        name = self.name()
        if keyword == "channel":
            self.expect("of")
            return tree.Channel(name, self.type_name())
        self.type_names.add(name.value)
        if keyword == "enum":
            self.expect("=")
            self.expect("[")
            constants = self.separated(self.name)
            self.expect("]", "Enumerated constants are not given numbers." if self.sees("=") else "")
            return tree.Enumeration(name, constants)
        if not self.accept("["):
            return tree.Structure(name, None)
        fields = self._fields()
        self.expect("]")
        return tree.Structure(name, fields)

    def _fields(self) -> list[tree.Declarator]:
        fields = []
        while self.peek().value not in ("]", "in", "out"):
            base = self.base_type()
            fields.append(self.declarator(base))
            while self.accept(","):
                fields.append(self.declarator(base))
            if not self.sees("]"):
                self.expect(";")
        return fields

    def _headers(self) -> tree.Headers:
        start, at, opening = self.position, self.take(), self.expect("[")
        self._headers_depth += 1
        declarations = self.until(("]",), self._declaration)
        self._headers_depth -= 1
        self.close(opening)
        if not self._headers_depth:
            self.header_spans.append(range(start, self.position))
        return tree.Headers(at, declarations)

    def _extern_files(self) -> tree.Headers:
        def file_name() -> Token:
            token = self.peek()
            if not token.value.startswith('"') or not literals.string(token):
                raise self.unexpected("the name of a file, in double quotes")
            return self.take()

        at = self.take()
        if not self._headers_depth:
            raise at.error("a list of extern files belongs inside headers [ ... ]")
        self.take()
        self.extern_files += self.separated(file_name)
        self.expect("]")
        return tree.Headers(at, [])

    def _body(self) -> tree.Body:
        opening = self.expect("[")
        members = self.until(("constructor", "destructor", "]"), self._declaration)
        hint = "Every class ends with constructor [ ... ] and then destructor [ ... ]."
        blocks = []
        for keyword in ("constructor", "destructor"):
            self.expect(keyword, hint)
            blocks.append(self.block())
            self.accept(";")
        if self.peek().value and not self.sees("]"):
            raise self.unexpected("']'", hint)
        self.close(opening)
        return tree.Body(members, *blocks)

    def _sees_lexical_class(self, ahead: int) -> bool:
        if self.peek(ahead).value == "lexical":
            return self.peek(ahead + 1).is_name
        return self.sees(self.peek().value, "NAME", "(", "NAME", ")", "[")

    def _lexical_class(self, is_exported: bool) -> tree.LexicalClass:
        self.accept("lexical")
        return tree.LexicalClass(self.name(), self.toolkit(), is_exported, self._body())

    def _instance(self) -> tree.Instance:
        of, name = self.class_name(), self.name("the name of the object")
        parents, schemes = [], []
        while self.accept(":"):
            if of.category == "virtual" and self.sees("scheme"):
                schemes.append(self.scheme())
            else:
                self.expect("parent")
                toolkit = self.toolkit() if of.category == "virtual" and self.sees("(") else None
                self.expect("=")
                parents.append((toolkit, self.expression()))
        self.end_statement()
        return tree.Instance(name, of, parents, schemes)

    def _instantiation(self) -> tree.Instantiation:
        def part() -> tree.SchemeClass | Token:
            if self.accept("default"):
                self.accept("scheme")
                self.accept(":", "=")
                return self.name("the name of a scheme")
            self.accept("scheme")
            name = self.name("the name of a scheme")
            self.expect(":")
            return tree.SchemeClass(name, self.name("the name of a lexical class"), self._body())

        self.take()
        name, toolkit, opening = self.name("the name of a virtual class"), self.toolkit(), self.expect("[")
        parts = self.until(("]",), part)
        defaults = [each for each in parts if isinstance(each, Token)]
        if len(defaults) != 1:
            raise name.error("an instantiation names exactly one default scheme", "Write: default Scheme;")
        self.close(opening)
        schemes = [each for each in parts if isinstance(each, tree.SchemeClass)]
        return tree.Instantiation(name, toolkit, schemes, defaults[0])

    def _event(self) -> tree.Event:
        is_input = self.take().value == "inputevent"
        name, toolkit = self.name(), self.toolkit()
        self.expect("[")
        if not is_input and self.accept("out"):
            self.expect(":")
        fields, results = self._fields(), []
        if not is_input and self.accept("in"):
            self.expect(":")
            results = self._fields()
        self.expect("]")
        return tree.Event(name, is_input, toolkit, fields, results)

    def _event_handler(self) -> tree.EventHandler:
        def part() -> tree.Variables | tree.EventBlock:
            if not self.sees("("):
                if not self.sees_declaration(in_block=False):
                    raise self.unexpected("a condition in parentheses", "Write: (true) Event [ ... ]")
                return self.variables()
            condition = self.group()
            return tree.EventBlock(self.name("the name of an event"), condition, self.block())

        at, target, opening = self.take(), self.braces(), self.expect("[")
        if self.sees("]"):
            raise self.unexpected("an event block")
        parts = self.until(("]",), part)
        self.close(opening)
        return tree.EventHandler(at, target, parts)

    def _method(self) -> tree.Declaration:
        self.take()
        if self.sees("{"):
            target = self.braces()
            self.expect(".")
            return tree.MethodBody(self.name("the name of a method"), target, self.block())
        issue = tree.MethodIssue(self.name("the name of a method"))
        self.end_statement()
        return issue

    def _agent(self) -> tree.Agent:
        self.take()
        agent = tree.Agent(self.name("the name of an agent class"))
        if self.sees("("):
            agent = agent._replace(parameters=self._parameters())
        elif self.accept("create"):
            agent = agent._replace(creation=self._precondition())
        elif not self.sees(";"):
            raise self.unexpected("arguments in parentheses, or create if (...)")
        if agent.creation is None and self.accept(";"):
            return agent
        if self.sees("create"):
            raise self.peek().error("an agent class has arguments or a create precondition, but not both")
        variables = []
        while self.sees_declaration(in_block=False):
            variables.append(self.variables())
        destruction = self._precondition() if self.accept("destroy") else None
        return agent._replace(variables=tuple(variables), destruction=destruction, body=self._body())

    def _precondition(self) -> tree.Expression | tree.Arrival:
        self.expect("if")
        ahead = 0
        while self.peek(ahead).value == "(":
            ahead += 1
        if self.peek(ahead).value not in _PATTERN_COUNTS:
            return self.group()
        self.position += ahead
        at = self.take()
        self.expect("(")
        type_name = None if at.value == "shdestroy" else self.type_name()
        patterns = self.separated(
            lambda: (
                tree.Pattern(mark, self.expression())
                if (mark := self.accept("?"))
                else tree.Pattern(self.name())
            )
        )
        if len(patterns) != _PATTERN_COUNTS[at.value]:
            raise at.error(
                f"{at.value} names {_PATTERN_COUNTS[at.value]} things here, but has {len(patterns)}"
            )
        for _ in range(ahead + 1):
            self.expect(")")
        return tree.Arrival(at, type_name, patterns)
