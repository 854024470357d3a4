"""Expands macros, chooses the shortest operands, and gives labels their addresses."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate, count

from tinypane.asm import _syntax as syntax
from tinypane.asm._evaluator import Evaluator
from tinypane.asm._syntax import Expression, Function, Label, Operation, Variable
from tinypane.asm._words import MACROS
from tinypane.source import suggestion
from tinypane.wire.instructions import BY_NAME
from tinypane.wire.packet import signed_width, unsigned_width

# Operands move labels, and labels change operands. For some rounds each operand takes just the
# size that it needs; then sizes only grow, which must end; a contrived chain of operands that each
# push the next over a boundary is ended by widening them all, which keeps the time linear.
FREE_ROUNDS, MAX_ROUNDS = 16, 64

_OPCODES = {name: instruction.opcode.to_bytes() for name, instruction in BY_NAME.items()}
_IMPLIED = {0: _OPCODES["loadc_0"], 1: _OPCODES["loadc_1"], -1: _OPCODES["loadc_m1"]}


def load_constant(number: int, word: int, width: int = 0) -> bytes:
    """The shortest instruction that loads a number and has at least `width` bytes of operand."""
    if not width and number in _IMPLIED:
        return _IMPLIED[number]
    width = min(word, max(width, signed_width(number) if number < 0 else unsigned_width(number)))
    name = f"loadcu{width}" if number >= 0 and width < word else f"loadc{width}"
    return _OPCODES[name] + (number % (1 << 8 * width)).to_bytes(width)


class Code:
    """A list of pieces, one for each instruction. Make it before any address is known."""

    def __init__(self, evaluator: Evaluator, statements: list[Label | Function | Operation]) -> None:
        self._evaluator = evaluator
        self._word = evaluator.mode.word
        self._pieces: list[bytes] = []
        self.places: list[int] = []  # of the statement behind each piece
        self.addresses: list[int] = []  # of each piece, and of the end
        self._labels: dict[str, int] = {}
        self._stretchy: list[tuple[int, Expression, bool]] = []  # piece, operand, is it relative
        self._late: list[tuple[int, Operation]] = []  # of known size, but holding addresses
        for statement in statements:
            if isinstance(statement, Operation):
                self._operation(statement)
            else:
                self._labels[statement.name] = len(self._pieces)
                if isinstance(statement, Function):
                    self._prologue(statement)
            self.places += [statement.place] * (len(self._pieces) - len(self.places))
        last = next((each for each in reversed(statements) if isinstance(each, Operation)), None)
        if last and last.mnemonic in ("loadc", "loadcr"):
            raise evaluator.tokens.error(
                last.place, f"a program cannot end with {last.mnemonic}", "Add halt."
            )

    def place(self, start: int) -> bytes:
        evaluator, pieces = self._evaluator, self._pieces
        evaluator.is_provisional = True
        for round_number in count():
            self._set_addresses(start)
            is_settled = True
            for index, operand, is_relative in self._stretchy:
                width = len(pieces[index]) - 1
                least = (
                    0 if round_number < FREE_ROUNDS else width if round_number < MAX_ROUNDS else self._word
                )
                number = evaluator.known_number(operand) - is_relative * self.addresses[index + 1]
                pieces[index] = load_constant(number, self._word, least)
                is_settled &= len(pieces[index]) - 1 == width
            if is_settled:
                break
        highest = 256**self._word - self._word  # the stack must start at an address too
        if self.addresses[-1] > highest:
            place = self.places[max(0, bisect_right(self.addresses, highest) - 1)]
            raise evaluator.tokens.error(place, f"the code outgrows a {8 * self._word}-bit machine here")
        evaluator.is_provisional = False
        evaluator.follow_addresses()
        for _, operand, _ in self._stretchy:
            self._loadable(operand, evaluator.known_number(operand))
        for index, operation in self._late:
            pieces[index] = self._with_operand(operation, is_address=True)
        return b"".join(pieces)

    def _set_addresses(self, start: int) -> None:
        self.addresses = list(accumulate(map(len, self._pieces), initial=start))
        for name, index in self._labels.items():
            self._evaluator.values[name] = self.addresses[index]
        self._evaluator.follow_addresses()

    def _emit(self, *names: str) -> None:
        self._pieces += [_OPCODES[name] for name in names]

    def _loadable(self, operand: Expression, number: int) -> int:
        limit = 256**self._word
        return self._evaluator.within(operand, number, -limit // 2, limit - 1, "a constant in this mode")

    def _load(self, operand: Expression, is_relative: bool = False) -> None:
        number = self._evaluator.number(operand)
        if number is None or is_relative:
            self._stretchy.append((len(self._pieces), operand, is_relative))
            number = 0
        self._pieces.append(load_constant(self._loadable(operand, number), self._word))

    def _move_stack(self, cells: int) -> None:
        if cells:
            self._pieces += [load_constant(cells, self._word), _OPCODES["addsp"]]

    def _prologue(self, function: Function) -> None:
        cells = function.has_result + function.parameter_count
        self._pieces += [load_constant(cells, self._word), _OPCODES["newstackframe"]]
        self._move_stack(function.local_count)

    def _operation(self, operation: Operation) -> None:
        mnemonic, place, operands, function = operation
        if mnemonic in MACROS:
            return self._macro(operation)
        error = self._evaluator.tokens.error
        instruction = BY_NAME.get(mnemonic)  # None is .raw
        if instruction and instruction.needs == "wide" and self._word == 2:
            raise error(place, f"{mnemonic} needs a 32-bit mode")
        if mnemonic == "ret" and function:
            raise error(place, "ret is not allowed in a function", "Use return.")
        if not operands:
            self._pieces.append(_OPCODES[mnemonic])
        elif instruction and instruction.operand != "string" and self._evaluator.number(operands[0]) is None:
            self._late.append((len(self._pieces), operation))
            self._pieces.append(bytes(1 + int(instruction.operand[-1])))
        else:
            if not instruction:
                self._late.append((len(self._pieces), operation))
            self._pieces.append(self._with_operand(operation, is_address=False))

    def _with_operand(self, operation: Operation, is_address: bool) -> bytes:
        evaluator, mnemonic, operand = self._evaluator, operation.mnemonic, operation.operands[0]
        if mnemonic == ".raw":
            return evaluator.array(operand)
        kind, what = BY_NAME[mnemonic].operand, f"the operand of {mnemonic}"
        if kind == "string":
            return _OPCODES[mnemonic] + evaluator.encoded(operand)
        width = int(kind[-1])
        if kind.startswith("int"):
            number = evaluator.signed(operand, width, what, is_address)
        else:
            number = evaluator.within(operand, evaluator.known_number(operand), 0, 256**width - 1, what)
        return _OPCODES[mnemonic] + (number % (1 << 8 * width)).to_bytes(width)

    def _macro(self, operation: Operation) -> None:
        mnemonic, place, operands, function = operation
        if mnemonic in ("loadc", "loadcr"):
            self._load(operands[0], is_relative=mnemonic == "loadcr")
        elif mnemonic in ("load", "store"):
            self._access(mnemonic, operands[0])
        elif mnemonic in ("fcall", "fcall_I"):
            self._call(*operands)
        elif mnemonic == "rcvsvc":
            self._emit("sidzero")
            self._load(operands[0])
            self._load(operands[1])
            self._emit("loadc_0", "rcv")
        elif "page" in mnemonic:
            self._request_page(operation)
        elif not function:
            raise self._evaluator.tokens.error(place, f"{mnemonic} is allowed only in a function")
        elif mnemonic == "return":
            self._move_stack(-function.local_count)
            self._emit("oldstackframe", "ret")
        elif function.has_result:
            self._emit("loadc_0", "loadr" if mnemonic == "retload" else "storer")
        else:
            raise self._evaluator.tokens.error(place, f"function {function.name!r} has no result")

    def _definition(self, operand: Expression) -> syntax.Definition | None:
        self._evaluator.evaluate(operand)  # an unknown name is reported as that
        return self._evaluator.definitions.get(operand[0][1]) if operand[-1][0] == syntax.NAME else None

    def _access(self, mnemonic: str, operand: Expression) -> None:
        is_local = operand[-1][0] == syntax.LOCAL
        if not is_local:
            variable = self._definition(operand)
            if not isinstance(variable, Variable) or variable.type != "Int":
                hint = f"For any other address, write loadc and then {mnemonic}a."
                raise self._evaluator.error(operand, f"{mnemonic} needs the name of an Int variable", hint)
        self._load(operand)
        self._emit(mnemonic + ("r" if is_local else "a"))

    def _call(self, operand: Expression, argument: Expression | None = None) -> None:
        function = self._definition(operand)
        if not isinstance(function, Function):
            known = [name for name, each in self._evaluator.definitions.items() if isinstance(each, Function)]
            hint = suggestion(str(operand[0][1]), known) or "To call a label, write loadcr and then call."
            raise self._evaluator.error(operand, "expected the name of a function", hint)
        if argument:
            if not function.parameter_count:
                raise self._evaluator.error(argument, f"function {function.name!r} has no parameter")
            self._load(argument)
            self._emit("push")
        self._load(operand, is_relative=True)
        self._emit("call")
        self._move_stack(-function.parameter_count)

    def _request_page(self, operation: Operation) -> None:
        mnemonic, place, (page, subpage), _ = operation

        def named(name: str) -> Expression:
            if name not in self._evaluator.values:
                raise self._evaluator.tokens.error(place, f"{mnemonic} needs a variable named {name}")
            return [(syntax.NAME, name, place)]

        for operand in (named("_hostAdrSrv"), page, subpage):
            self._load(operand)
        if mnemonic.endswith("_a"):
            self._emit("loada")
        if mnemonic.startswith("send"):
            self._load(named("_svBufIdx"))
            self._emit("loada")
            self._load(named("_svBuf"))
        self._emit("sendrcv" if mnemonic.startswith("send") else "rcv")
