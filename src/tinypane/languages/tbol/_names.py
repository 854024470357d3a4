"""What the operands of a program stand for."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tinypane.languages.tbol import _runtime as runtime
from tinypane.languages.tbol._parser import Group, Term
from tinypane.languages.tbol._runtime import FIELDS, Operand, Variable, kind_of
from tinypane.languages.tbol._system import KEYWORDS, NAMES
from tinypane.languages.tbol._tokens import Mistake, Report, Token
from tinypane.source import suggestion

REGISTERS = {
    f"{letter}{index}": number
    for letter, first, numbers in [
        ("P", 0, runtime.PARAMETERS),
        ("I", 1, runtime.INTEGERS),
        ("D", 1, runtime.DECIMALS),
    ]
    for index, number in enumerate(numbers, first)
}
_EXTERNALS = {"&": runtime.EXTERNALS, "#": runtime.GLOBALS}


class Names:
    def __init__(self, groups: Iterable[Group], report: Report, has_keywords: bool) -> None:
        self._has_keywords = has_keywords
        self._declared: dict[str, range] = {}
        self._blocks: set[str] = set()  # the names of groups and arrays
        self._report = report
        self._next_slot = FIELDS.start
        for group in groups:
            start = self._next_slot
            for member in group.members:
                self._declare_field(member)
            self._declare(group.name, range(start, self._next_slot), is_block=True)

    def is_declared(self, term: Term) -> bool:
        return term.token.word in self._declared

    def block(self, term: Term) -> range | None:
        """The fields of a whole group or array, if that is what this names."""
        is_whole = term.token.word in self._blocks and term.subscript is None
        return self._declared[term.token.word] if is_whole else None

    def variable(self, term: Term) -> Variable:
        operand = self.operand(term)
        if isinstance(operand, str):
            raise Mistake(term.token, f"a variable must stand here, and {term.token} is a literal")
        return operand

    def operand(self, term: Term, takes_keywords: bool = False) -> Operand:
        """A whole group or array counts as its first field."""
        token = term.token
        if term.suffixes:
            raise Mistake(token, "a colon has no meaning in this operand")
        if token.kind == "name":
            found = self._named(token, takes_keywords)
        elif token.kind == "external":
            found = _external(token)
        elif runtime.length_of(found := token.literal) > runtime.MAX_LENGTH:
            raise Mistake(token, f"a literal has at most {runtime.MAX_LENGTH:,} characters")
        if term.subscript is None:
            return found
        if isinstance(found, str):
            raise Mistake(token, f"{token} is a literal, and takes no subscript")
        subscript = self.operand(term.subscript)
        if isinstance(subscript, Variable):
            return Variable(found.number, subscript)
        return Variable(
            found.number
            + whole_number(
                subscript,
                term.subscript.token,
                kind_of(found.number).stop - found.number,
                f"a subscript of {token}",
            )
            - 1
        )

    def _named(self, token: Token, takes_keywords: bool) -> Operand:
        name = token.word
        if name in self._declared:
            return Variable(min(self._declared[name].start, FIELDS[-1]))
        if name in REGISTERS:
            return Variable(REGISTERS[name])
        if name in NAMES:
            return NAMES[name]
        if name in KEYWORDS and (takes_keywords or self._has_keywords):
            return KEYWORDS[name]
        if re.fullmatch(r"[IDP][0-9]+", name):
            raise Mistake(
                token, f"there is no register {token}", "There are I1 to I8, D1 to D8 and P0 to P8."
            )
        hint = suggestion(name, [*self._declared, *NAMES, *(KEYWORDS if takes_keywords else ())])
        raise Mistake(
            token, f"{token} is not declared", hint or "Declare it in DATA, or put a text in quotes."
        )

    def _declare_field(self, member: Term) -> None:
        size = 1
        if member.subscript:
            try:
                written = member.subscript.token
                size = whole_number(written.literal, written, len(FIELDS), "the size of an array")
            except Mistake as mistake:
                self._report.note(mistake)
        slots = range(self._next_slot, self._next_slot + size)
        if slots.start <= FIELDS.stop < slots.stop:
            message = f"{member.token} does not fit: a program has at most {len(FIELDS)} fields"
            self._report.add(member.token, message, "Keep long lists in globals, as in #1000(I1).")
        self._next_slot = slots.stop
        self._declare(member.token, slots, is_block=member.subscript is not None)

    def _declare(self, name: Token, slots: range, is_block: bool) -> None:
        if name.word in REGISTERS:
            self._report.add(name, f"{name} is a register, so it cannot be declared")
        elif name.word in self._declared:
            self._report.add(name, f"{name} is declared twice")
        else:
            self._declared[name.word] = slots
            if is_block:
                self._blocks.add(name.word)


def whole_number(text: str, place: Token, highest: int, what: str) -> int:
    if not (re.fullmatch(r"[0-9]{1,9}", text) and 1 <= int(text) <= highest):
        raise Mistake(place, f"{what} must be from 1 to {highest}, not {text[:20]}")
    return int(text)


def _external(token: Token) -> Variable:
    numbers = _EXTERNALS[token.word[0]]
    return Variable(
        numbers[whole_number(token.word[1:], token, len(numbers), f"the number after {token.word[0]}") - 1]
    )
