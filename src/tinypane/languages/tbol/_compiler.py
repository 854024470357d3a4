"""From a source file to checked operations on numbered variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from tinypane.languages.tbol._directives import Expander
from tinypane.languages.tbol._names import Names, whole_number
from tinypane.languages.tbol._parser import Parser, Procedure, Statement, Term
from tinypane.languages.tbol._runtime import (
    INTEGERS,
    MAX_LENGTH,
    MAX_OPERANDS,
    SCRATCH,
    Operand,
    Variable,
    kind_of,
)
from tinypane.languages.tbol._search import find_file, read_program_text
from tinypane.languages.tbol._system import RETURN_CODE, Function
from tinypane.languages.tbol._tokens import Mistake, Report, Token
from tinypane.languages.tbol._verbs import SIGNATURES
from tinypane.source import Source, SourceError, suggestion

DIALECTS = ("reference", "prodigy")
MAX_ARGUMENTS = 8  # P1 to P8

_TAKE_KEYWORDS = {"OPEN", "SET_FUNCTION", "SET_KEY", "TRIGGER_FUNCTION"}
_PAGE_SET_WORDS = ("NEXT", "BACK", "FIRST", "LAST")
_SEND_WORDS = ("RESPONSE", "PRIORITY", "OPT_HDRS", "TIMEOUT")


class Operation(NamedTuple):
    """A verb of the run time or of the server, or a LABEL, GOTO or CALL. `labels` are its ways on."""

    name: str
    token: Token
    operands: tuple[Operand, ...] = ()
    labels: tuple[str, ...] = ()
    needs_server: bool = False


class Compiled(NamedTuple):
    name: str
    operations: list[Operation]  # the entry comes first
    files: list[str]

    @property
    def digest(self) -> int:
        """Changes with its meaning, but not with its comments or layout."""
        return crc32(ascii([(each.name, each.operands, each.labels) for each in self.operations]).encode())


def compile_program(
    source: Source, include_dirs: Sequence[Path] = (), dialect: str = "reference"
) -> Compiled:
    """Raises SourceError with all that is wrong in the file and in those that it copies."""
    if dialect not in DIALECTS:
        raise SourceError(f"there is no dialect {dialect!r}", hint=f"There are {' and '.join(DIALECTS)}.")
    report, is_prodigy = Report(), dialect == "prodigy"
    expander = Expander([Path(source.name).parent, *include_dirs, Path()], report, is_prodigy)
    parser = Parser(report, and_binds_tighter=is_prodigy)
    parser.read_program(expander.expand(source))
    verbs = {name for name, signature in SIGNATURES.items() if is_prodigy or not signature.is_prodigy}
    _read_libraries(parser, expander, verbs)
    names = Names(parser.groups, report, has_keywords=expander.has_system_names)
    operations = Lowering(parser.procedures, names, verbs, report, is_prodigy).operations
    report.raise_any()
    assert parser.name
    return Compiled(parser.name.word, operations, expander.files)


def _read_libraries(parser: Parser, expander: Expander, verbs: set[str]) -> None:
    """A procedure that the program lacks may be in a file of its name, which may call for more."""
    known = verbs | {procedure.name.word for procedure in parser.procedures}
    for procedure in parser.procedures:  # it grows as libraries are read
        for statement in procedure.statements:
            if statement.labels or statement.name in known:
                continue
            known.add(statement.name)
            if path := find_file(f"{statement.name}.LIB", expander.folders):
                count = len(parser.procedures)
                parser.read_library(expander.expand(read_program_text(path)))
                known.update(added.name.word for added in parser.procedures[count:])


class Lowering:
    """Checks each statement, and says it in the run time's verbs."""

    def __init__(
        self, procedures: list[Procedure], names: Names, verbs: set[str], report: Report, is_prodigy: bool
    ) -> None:
        self.operations: list[Operation] = []
        self._names = names
        self._verbs = verbs
        self._report = report
        self._is_prodigy = is_prodigy
        self._procedures: dict[str, Procedure] = {}
        self._labels: set[str] = set()
        for procedure in procedures:
            name = procedure.name
            if name.word in self._procedures:
                report.add(name, f"there is already a procedure named {name}")
            elif name.word in verbs and self._procedures:
                report.add(name, f"{name} is a verb, so no procedure of that name can be called")
            self._procedures.setdefault(name.word, procedure)
        for self._procedure in procedures:
            self._is_entry = self._procedure is procedures[0]
            self._lower_procedure()

    def _lower_procedure(self) -> None:
        name, statements = self._procedure
        self.operations.append(Operation("LABEL", name, labels=(name.word,)))
        self._labels.clear()
        for statement in statements:
            if statement.name == "LABEL" and statement.labels:
                if statement.labels[0] in self._labels:
                    self._report.add(statement.token, f"{name} already has a label {statement.token}")
                self._labels.add(statement.labels[0])
        for self._statement in statements:
            try:
                self._lower(self._statement)
            except Mistake as mistake:
                self._report.note(mistake)

    def _emit(
        self, name: str, *operands: Operand, labels: Sequence[str] = (), needs_server: bool = False
    ) -> None:
        scoped = tuple(f"{self._procedure.name.word}:{label}" for label in labels)
        self.operations.append(Operation(name, self._statement.token, operands, scoped, needs_server))

    def _lower(self, statement: Statement) -> None:
        name, token, terms, labels = statement
        if labels:
            self._emit(name, *map(self._value, terms), labels=labels)
        elif name in self._verbs:
            signature = SIGNATURES[name]
            roles = _roles(signature.words, len(terms))
            if roles is None:
                count = f"{len(terms)} operand{'s' * (len(terms) != 1)}"
                raise Mistake(token, f"{name} does not take {count}", signature.usage(name))
            if special := _SPECIAL.get(name):
                special(self, *terms)
            else:
                operands = [
                    self._target(term) if "!" in role else self._value(term)
                    for term, role in zip(terms, roles, strict=True)
                ]
                self._emit(name, *operands, needs_server=signature.needs_server)
        elif name in self._procedures:
            if len(terms) > MAX_ARGUMENTS:
                raise Mistake(token, f"a procedure takes at most {MAX_ARGUMENTS} arguments")
            self.operations.append(Operation("CALL", token, tuple(map(self._value, terms)), (name,)))
        elif name in SIGNATURES:
            raise Mistake(token, f"{name} is a verb of the prodigy dialect only", "Add --dialect prodigy.")
        else:
            hint = (
                suggestion(name, [*self._verbs, *self._procedures])
                or f"There is no TBOLLIB/{name[:40]}.LIB either."
            )
            raise Mistake(token, f"{token} is neither a verb nor a procedure", hint)

    def _value(self, term: Term) -> Operand:
        if self._names.block(term) and not self._is_prodigy:
            hint = f"Name one of its fields, as in {term.token}(1)."
            raise Mistake(
                term.token, f"{term.token} is a group or an array, and one field must stand here", hint
            )
        return self._names.operand(term, self._statement.name in _TAKE_KEYWORDS)

    def _target(self, term: Term) -> Variable:
        self._value(term)
        return self._names.variable(term)

    def _is_word(self, term: Term, words: Sequence[str]) -> bool:
        return term.token.word in words and not self._names.is_declared(term)

    def _range(self, first: Term, last: Term | None) -> tuple[Variable, Variable]:
        last = last or first
        start, end = self._names.variable(first), self._names.variable(last)
        if block := self._names.block(last):
            end = Variable(block[-1])
        is_backwards = end.number < start.number and end.subscript is None
        if is_backwards or kind_of(start.number) != kind_of(end.number):
            hint = "A range runs forwards, within one kind of variable."
            raise Mistake(last.token, f"there is no range from {first.token} to {last.token}", hint)
        return start, end

    def _label(self, term: Term) -> str:
        label = term.token.word
        if label not in self._labels or term.subscript or term.suffixes:
            hint = suggestion(label, self._labels) or "A label belongs to its own procedure."
            raise Mistake(term.token, f"{self._procedure.name} has no label {term.token}", hint)
        return label

    def _goto(self, label: Term) -> None:
        self._emit("GOTO", labels=[self._label(label)])

    def _choose(self, index: Term, *labels: Term) -> None:
        self._emit("CHOOSE", self._value(index), str(len(labels)), labels=[*map(self._label, labels)])

    def _leave(self, code: Term | None = None) -> None:
        verb = self._statement.name
        if code or verb == "EXIT" or self._is_entry:
            self._emit("MOVE", self._value(code) if code else "0", RETURN_CODE)
        self._emit(verb)

    def _nothing(self, *_: Term) -> None:
        """Fields are redrawn after every event, and nothing ever interrupts a program."""

    def _move(self, source: Term, target: Term, manner: Term | None = None) -> None:
        if manner and manner.token.word != "ABS":
            raise Mistake(manner.token, f"only ABS can follow the destination, not {manner.token}")
        sources, targets = self._names.block(source), self._names.block(target)
        if not (sources or targets):
            self._emit("MOVE_RAW" if manner else "MOVE", self._value(source), self._target(target))
            return
        counts = len(sources or [0]), len(targets or [0])
        if counts[0] != counts[1]:
            message = f"{source.token} and {target.token} must have as many fields"
            raise Mistake(target.token, f"{message}, but have {counts[0]} and {counts[1]}")
        if sources and targets:
            self._emit("MOVE_RANGE", *self._range(source, None), Variable(targets.start))
        else:
            self._emit("MOVE", self._names.operand(source), self._names.variable(target))

    def _clear(self, first: Term, last: Term | None = None) -> None:
        self._emit("CLEAR", *self._range(first, last))

    def _save(self, block: Term, first: Term, last: Term | None = None) -> None:
        self._emit("SAVE", self._value(block), *self._range(first, last))

    def _restore(self, block: Term, first: Term) -> None:
        self._emit("RESTORE", self._value(block), self._names.variable(first))

    def _sort(self, first: Term, last: Term, key_length: Term) -> None:
        self._emit("SORT", *self._range(first, last), self._value(key_length))

    def _string(self, result: Term, *texts: Term) -> None:
        target = self._target(result)
        parts = [*([] if self._is_prodigy else [target]), *map(self._value, texts)]
        while len(parts) >= MAX_OPERANDS:
            self._emit("JOIN", SCRATCH, *parts[: MAX_OPERANDS - 1])
            parts[: MAX_OPERANDS - 1] = [SCRATCH]
        self._emit("JOIN", target, *parts)

    def _lookup(self, *terms: Term) -> None:
        key, table, length, start, *_ = [*map(self._value, terms[:-1]), "1"]
        self._emit("LOOKUP", key, table, length, start, self._target(terms[-1]))

    def _bits(self, bits: Term, field: Term) -> None:
        verb, source = self._statement.name, self._value(bits)
        target = self._value(field) if verb == "TEST" else self._target(field)
        if bits.token.kind == "hex" and isinstance(target, Variable) and target.number in INTEGERS:
            source = str(int(bits.token.word, 16) & 0xFFFF)
        self._emit(verb, source, target)

    def _make_format(self, result: Term, *fields: Term) -> None:
        target = self._target(result)
        self._emit("MOVE", "", target)
        for field in fields:
            fixed, embedded, *extra = [*field.suffixes, None, None]
            if not (fixed or embedded) or any(extra):
                hint = "Write field:fixed, field::embedded or field:fixed:embedded."
                raise Mistake(field.token, f"{field.token} needs its length", hint)
            lengths = self._length(fixed, MAX_LENGTH, "a fixed"), self._length(embedded, 2, "an embedded")
            self._emit("MAP", target, self._target(field._replace(suffixes=())), *lengths)

    def _length(self, term: Term | None, highest: int, kind: str) -> Operand:
        length = self._value(term) if term else "0"
        if term and isinstance(length, str) and length != "0":
            whole_number(length, term.token, highest, f"{kind} length")
        return length

    def _navigate(self, page: Term, *parameters: Term) -> None:
        if self._is_word(page, _PAGE_SET_WORDS):
            self._emit("TRIGGER_FUNCTION", str(Function[page.token.word].value), needs_server=True)
        else:
            self._emit("NAVIGATE", self._value(page), *map(self._value, parameters), needs_server=True)

    def _send(self, message: Term, *options: Term) -> None:
        """The server gets the message, the seconds to wait, and perhaps a variable for the id."""
        seconds: Operand = "0"
        identifier: list[Operand] = []
        for option in options:
            for part in filter(None, [option._replace(suffixes=()), *option.suffixes]):
                if self._is_word(part, _SEND_WORDS):
                    seconds = self._value(part.subscript) if part.subscript else seconds
                elif part.token is not option.token or part.token.kind in ("number", "text"):
                    seconds = self._value(part)
                else:
                    identifier = [self._target(part)]
        self._emit("SEND", self._value(message), seconds, *identifier, needs_server=True)


_SPECIAL: dict[str, Callable[..., None]] = {
    **dict.fromkeys(("AND", "OR", "XOR", "TEST"), Lowering._bits),
    **dict.fromkeys(("EXIT", "RETURN"), Lowering._leave),
    **dict.fromkeys(("REFRESH", "SYNC_RELEASE"), Lowering._nothing),
    "CLEAR": Lowering._clear,
    "GOTO": Lowering._goto,
    "GOTO_DEPENDING_ON": Lowering._choose,
    "LOOKUP": Lowering._lookup,
    "MAKE_FORMAT": Lowering._make_format,
    "MOVE": Lowering._move,
    "NAVIGATE": Lowering._navigate,
    "RESTORE": Lowering._restore,
    "SAVE": Lowering._save,
    "SEND": Lowering._send,
    "SORT": Lowering._sort,
    "STRING": Lowering._string,
}


def _roles(words: list[str], count: int) -> list[str] | None:
    """The words of a signature that so many operands fill, if it takes that many."""
    spare = count - sum("?" not in word for word in words)
    if spare < 0 or count > len(words):
        return None
    return [word for word in words if "?" not in word or (spare := spare - 1) >= 0]
