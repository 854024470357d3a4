"""From sources to a packet."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping, Sequence

from tinypane.asm._code import Code
from tinypane.asm._data import Data, exact_declaration
from tinypane.asm._evaluator import Evaluator
from tinypane.asm._parser import Parser
from tinypane.asm._preprocessor import Preprocessor
from tinypane.asm._syntax import Tree, Variable
from tinypane.asm._tokens import Excerpt, Tokens
from tinypane.source import Location, Problem, Source
from tinypane.wire.packet import Packet, align, decode_packet, encode_packet
from tinypane.wire.profile import Mode


class Program:
    """A packet, and what ties it to its source."""

    def __init__(self, packet: Packet, symbols: dict[str, int], tokens: Tokens, code: Code) -> None:
        self.packet = packet
        self.symbols = symbols  # every label, function, variable and numeric constant
        self.warnings: list[Problem] = []
        self._tokens = tokens
        self._addresses = code.addresses
        self._places = code.places

    def encode(self) -> bytes:
        return encode_packet(self.packet)

    def location_of(self, address: int) -> Location | None:
        """The statement that made the instruction at an address."""
        index = bisect_right(self._addresses, address) - 1
        return self._tokens.locate(self._places[index]) if 0 <= index < len(self._places) else None


def assemble(
    sources: Sequence[Source | Excerpt],
    *,
    mode: Mode | None = None,
    constants: Mapping[str, int | str] | None = None,
    origin: int = 0,
    code_address: int | None = None,
) -> Program:
    """Assemble one or more sources as one program. Raises SourceError.

    `mode` holds unless a source names one, and each of `constants` unless a source defines that
    name. Variables start at `origin`, and the code at `code_address` or else right after them.
    """
    mode, constants = Mode.BIT32_EMU if mode is None else mode, constants or {}
    tokens = Preprocessor(constants, mode).run(sources)
    parser = Parser(tokens, mode)
    tree = parser.program()
    evaluator = Evaluator(tokens, tree, constants)
    evaluator.resolve()
    data, code = Data(evaluator, origin), Code(evaluator, tree.code)
    evaluator.values.update(data.addresses)
    if tree.layout or tree.declarations:
        packet = _spelt_out(tree, evaluator, code)
    else:
        packet = _laid_out(evaluator, data, code, data.end if code_address is None else code_address)

    values = evaluator.values
    symbols = {name: value for name in tree.definitions if isinstance(value := values[name], int)}
    program = Program(packet, symbols, tokens, code)
    program.warnings += parser.warnings
    for name, variable in tree.definitions.items():
        if isinstance(variable, Variable) and variable.type == "EventTable" and symbols[name] == 0:
            message = f"event table {name!r} lies at address 0, where the machine ignores it"
            hint = "Declare an Int before it."
            program.warnings.append(Problem(message, tokens.locate(variable.place), hint, is_warning=True))
    return program


def _laid_out(evaluator: Evaluator, data: Data, code: Code, code_address: int) -> Packet:
    word = evaluator.mode.word
    if code_address < data.end or code_address % word:
        raise ValueError(f"the code cannot start at {code_address}: the data ends at {data.end}")
    instructions = code.place(code_address)
    stack_address = align(code_address + len(instructions), word)
    return Packet(evaluator.mode, data.start, code_address, stack_address, data.declarations(), instructions)


def _spelt_out(tree: Tree, evaluator: Evaluator, code: Code) -> Packet:
    if not tree.layout:
        raise evaluator.tokens.error(tree.declarations[0].place, ".declare needs a .layout")
    for variable in tree.definitions.values():
        if isinstance(variable, Variable):
            raise evaluator.tokens.error(variable.place, "with .layout, all data is given by .declare")
    *addresses, attributes = map(evaluator.known_number, tree.layout)
    if not 0 <= attributes <= 255 or attributes & 3 != tree.mode:
        raise evaluator.error(
            tree.layout[-1], f"the attributes are a byte whose two low bits are {tree.mode:d}"
        )
    for expression, address in zip(tree.layout, addresses, strict=False):
        evaluator.within(expression, address, 0, 256**tree.mode.word - 1, "an address")
    data_address, code_address, stack_address = addresses
    instructions = code.place(code_address)
    declarations = [exact_declaration(evaluator, each) for each in tree.declarations]
    packet = Packet(
        tree.mode, data_address, code_address, stack_address, declarations, instructions, attributes
    )
    try:
        return decode_packet(encode_packet(packet))
    except OverflowError:
        raise evaluator.error(tree.layout[-1], "the attributes leave too few bytes for an address") from None
    except ValueError as error:
        raise evaluator.error(tree.layout[0], f"this makes no valid packet: {error}") from None
