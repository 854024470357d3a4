"""From tokens to declarations, and to procedures whose IF and WHILE have become jumps."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from tinypane.languages.tbol._runtime import MAX_SUBSCRIPT_NESTING
from tinypane.languages.tbol._tokens import Mistake, Report, Token

MAX_NESTING = 150  # of blocks and parentheses, well inside Python's own limit

RELATIONS = {
    **{"=": "EQUAL", "<>": "UNEQUAL", "<": "LESS", ">": "GREATER"},
    **dict.fromkeys(("<=", "=<"), "LESS_OR_EQUAL"),
    **dict.fromkeys((">=", "=>"), "GREATER_OR_EQUAL"),
}
_STRUCTURE = {"PROGRAM", "PROC", "END_PROC", "IF", "THEN", "ELSE", "WHILE", "DO", "END"}
_ENDS_BLOCK = {"END", "END_PROC", "PROC", ""}


class Term(NamedTuple):
    """An operand as it is written: `token(subscript):suffix:suffix`."""

    token: Token
    subscript: Term | None = None
    suffixes: tuple[Term | None, ...] = ()


class Statement(NamedTuple):
    """A verb or a call; or, if it has labels, a LABEL, a GOTO, or a relation with its two ways."""

    name: str
    token: Token
    terms: tuple[Term, ...] = ()
    labels: tuple[str, ...] = ()


class Procedure(NamedTuple):
    name: Token
    statements: list[Statement]


class Group(NamedTuple):
    name: Token
    members: list[Term]


class Exits(NamedTuple):
    """The labels, still to be placed, at which a condition goes on."""

    if_true: list[str]
    if_false: list[str]


class Parser:
    """Reads a program, and then any libraries. After a mistake it goes on at the next statement."""

    def __init__(self, report: Report, and_binds_tighter: bool) -> None:
        self.name: Token | None = None
        self.groups: list[Group] = []
        self.procedures: list[Procedure] = []
        self._report = report
        self._and_binds_tighter = and_binds_tighter
        self._tokens: list[Token] = []
        self._position = 0
        self._statements: list[Statement] = []
        self._label_count = 0

    def read_program(self, tokens: list[Token]) -> None:
        self._tokens, self._position = tokens, 0
        if self._take("PROGRAM"):
            self._attempt(self._heading)
        else:
            self._report.add(tokens[0], "a program begins with its name", "Write PROGRAM name; first.")
        self.read_library(tokens[self._position :])
        if not self.procedures:
            self._report.add(tokens[-1], "this program has no procedure", "Add PROC main = ... END_PROC;")

    def read_library(self, tokens: list[Token]) -> None:
        self._tokens, self._position = tokens, 0
        while self._token.kind != "end":
            if self._take("PROC"):
                self._procedure()
            elif not self._take(";"):
                start = self._position
                self._attempt(self._group)
                self._position = max(self._position, start + 1)

    @property
    def _token(self) -> Token:
        return self._tokens[self._position]

    def _advance(self) -> Token:
        self._position += 1
        return self._tokens[self._position - 1]

    def _take(self, word: str) -> bool:
        if self._token.word != word:
            return False
        self._position += 1
        return True

    def _expected(self, what: str, hint: str = "") -> Mistake:
        return Mistake(self._token, f"expected {what}, but found {self._token}", hint)

    def _expect(self, word: str) -> None:
        if not self._take(word):
            raise self._expected(word if word.isalpha() else repr(word))

    def _name(self, what: str) -> Token:
        if self._token.kind != "name" or self._token.word in _STRUCTURE:
            raise self._expected(what)
        return self._advance()

    def _semicolon(self) -> None:
        if self._take(";"):
            return
        last, found = self._tokens[self._position - 1], self._token
        if found.word in _STRUCTURE or "\n" in last.source.text[last.offset : found.offset]:
            self._report.add(last, f"expected ';' after {last}")
        else:
            raise self._expected("',' or ';'")

    def _attempt(self, read: Callable[[], object]) -> None:
        try:
            read()
        except Mistake as mistake:
            self._report.note(mistake)
            while self._token.word not in (*_ENDS_BLOCK, "DO") and self._advance().word != ";":
                pass

    def _heading(self) -> None:
        self.name = self._name("the program's name")
        self._semicolon()

    def _group(self) -> None:
        if not self._take("DATA") and (
            self._token.kind != "name" or self._tokens[self._position + 1].word != "="
        ):
            raise self._expected("DATA or PROC", "Statements stand between PROC name = and END_PROC.")
        group = Group(self._name("the name of a group"), [])
        self.groups.append(group)
        self._expect("=")
        while not group.members or self._take(","):
            if self._token.kind != "name":
                raise self._expected("the name of a field")
            group.members.append(self._term())
        self._semicolon()

    def _procedure(self) -> None:
        start, self._statements = self._tokens[self._position - 1], []
        try:
            self.procedures.append(Procedure(self._name("the procedure's name"), self._statements))
            self._expect("=")
        except Mistake as mistake:
            self._report.note(mistake)
            self._position += self._token.word in ("=", ";", ":")
        self._block(0)
        while self._token.word == "END":
            self._report.add(self._advance(), "this END has no DO")
            self._block(0)
        self._statements.append(Statement("RETURN", self._token))
        if not self._take("END_PROC"):
            self._report.add(start, "this procedure has no END_PROC")

    def _block(self, depth: int) -> None:
        while self._token.word not in _ENDS_BLOCK:
            start = self._position
            self._attempt(lambda: self._statement(depth))
            self._position = max(self._position, start + 1)

    def _check_depth(self, depth: int) -> None:
        if depth > MAX_NESTING:
            self._report.add(self._token, f"this is nested more than {MAX_NESTING} deep")
            self._report.raise_any()

    def _statement(self, depth: int) -> None:
        self._check_depth(depth)
        while self._token.kind in ("name", "number") and self._tokens[self._position + 1].word == ":":
            self._place([self._token.word])
            self._position += 2
            if self._token.word in _ENDS_BLOCK:
                return
        token = self._token
        if self._take("IF"):
            self._if(depth + 1)
        elif self._take("WHILE"):
            again = self._new_label()
            self._place([again])
            if_false = self._guarded_clause(depth + 1)
            self._statements.append(Statement("GOTO", token, labels=(again,)))
            self._place(if_false)
        elif token.word == "DO":
            self._clause(depth + 1)
        elif token.word == "ELSE":
            self._report.add(self._advance(), "this ELSE has no IF", "Put several statements in DO ... END;")
        elif not self._take(";"):
            self._name("a statement")
            terms = [] if self._token.word in (";", *_STRUCTURE) else [self._operand()]
            while terms and self._take(","):
                terms.append(self._operand())
            self._semicolon()
            self._statements.append(Statement(token.word, token, tuple(terms)))

    def _if(self, depth: int) -> None:
        """A chain of ELSE IF is read in a loop, so it may be of any length."""
        end = self._new_label()
        while True:
            if_false = self._guarded_clause(depth)
            if self._token.word != "ELSE":
                self._place([*if_false, end])
                return
            self._statements.append(Statement("GOTO", self._advance(), labels=(end,)))
            self._place(if_false)
            if not self._take("IF"):
                self._clause(depth)
                self._place([end])
                return

    def _guarded_clause(self, depth: int) -> list[str]:
        """Reads `condition THEN clause`, and gives the labels at which it is passed over."""
        exits = Exits([], [])
        try:
            exits = self._condition(depth)
            self._expect("THEN")
        except Mistake as mistake:
            self._report.note(mistake)
            while self._token.word not in (";", "DO", *_ENDS_BLOCK) and self._advance().word != "THEN":
                pass
        self._place(exits.if_true)
        self._clause(depth)
        return exits.if_false

    def _clause(self, depth: int) -> None:
        start = self._token
        if not self._take("DO"):
            self._attempt(lambda: self._statement(depth))
            return
        self._block(depth)
        if not self._take("END"):
            self._report.add(start, "this DO has no END")
        elif self._token.word != "ELSE":
            self._attempt(self._semicolon)

    def _condition(self, depth: int) -> Exits:
        exits, decided = self._relation(depth), []
        while self._token.word in ("AND", "OR"):
            if self._advance().word == "AND":
                self._place(exits.if_true)
                exits.if_true.clear()
            else:
                self._place(exits.if_false)
                exits.if_false.clear()
                if self._and_binds_tighter:
                    decided += exits.if_true
                    exits.if_true.clear()
            following = self._relation(depth)
            exits.if_true.extend(following.if_true)
            exits.if_false.extend(following.if_false)
        return Exits(decided + exits.if_true, exits.if_false)

    def _relation(self, depth: int) -> Exits:
        self._check_depth(depth)
        if self._take("("):
            exits = self._condition(depth + 1)
            self._expect(")")
            return exits
        left = self._term()
        if self._token.word not in RELATIONS:
            raise self._expected("one of = <> < > <= >=", "A condition has no arithmetic, and no NOT.")
        relation, ways = RELATIONS[self._advance().word], (self._new_label(), self._new_label())
        self._statements.append(Statement(relation, left.token, (left, self._term()), ways))
        return Exits([ways[0]], [ways[1]])

    def _operand(self) -> Term:
        term, suffixes = self._term(), []
        while self._take(":"):
            suffixes.append(None if self._token.word == ":" else self._term())
        return term._replace(suffixes=tuple(suffixes)) if suffixes else term

    def _term(self, nesting: int = 0) -> Term:
        if self._token.kind in ("sign", "bad", "end") or self._token.word in _STRUCTURE:
            raise self._expected("a variable or a literal")
        token = self._advance()
        if token.kind not in ("name", "external") or not self._take("("):
            return Term(token)
        if nesting == MAX_SUBSCRIPT_NESTING:
            raise Mistake(token, f"subscripts are nested more than {MAX_SUBSCRIPT_NESTING} deep")
        subscript = self._term(nesting + 1)
        self._expect(")")
        return Term(token, subscript)

    def _new_label(self) -> str:
        self._label_count += 1
        return f"-{self._label_count}-"  # no label of the program's own is spelt so

    def _place(self, labels: list[str]) -> None:
        self._statements += [Statement("LABEL", self._token, labels=(label,)) for label in labels]
