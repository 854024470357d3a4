"""Follows every path through a packet's code, and checks each instruction against a device."""

from __future__ import annotations

from tinypane.asm._abstract import ARITHMETIC, Frame, State, Value, choices
from tinypane.asm._decoding import JUMPS, Decoded, decode_instruction
from tinypane.asm._demands import LIBRARY_EFFECTS, missing_font, missing_function, missing_module
from tinypane.asm._paths import PathEnds, Paths
from tinypane.wire import packet as wire
from tinypane.wire.codes import PARENT_TABLE, Event, LibraryFunction
from tinypane.wire.packet import Packet
from tinypane.wire.profile import MAX_REGISTERS, Profile

_ELEMENT_BYTES = {f"a{verb}{width}": width for verb in ("load", "store") for width in (1, 2, 4)}
_BUILTIN_EVENTS = frozenset(event for event in Event if event.is_builtin)


class Walker(Paths):
    def __init__(self, packet: Packet, profile: Profile, shares_calls: bool, timer: int | None) -> None:
        super().__init__(packet, profile, shares_calls)
        self.registers = 0
        self.fonts: set[tuple[int, int]] = set()
        self._word = packet.mode.word
        self._timer = timer
        self._decoded: dict[int, Decoded] = {}
        self._tables: set[int] = set()
        self._table_words: dict[int, int] = {}  # for each, the instruction that selects its table
        self._written_words: set[int] = set()

    def walk(self, entries: list[int]) -> None:
        super().walk(entries)
        for address in self._written_words & self._table_words.keys():
            self._doubt(self._table_words[address], "the event table is changed at run time")

    def _decode(self, state: State) -> Decoded:
        offset = state.address - self._packet.code_address
        if offset == len(self._packet.code):
            self._doubt(max(self._decoded), "the program runs on past its last instruction")
            raise PathEnds
        try:
            decoded = self._decoded[state.address] = decode_instruction(self._packet.code, offset)
        except ValueError as error:
            raise self._fail(state, f"UnknownOpcode: {error}") from None
        if decoded.instruction.needs:
            self._report(state, missing_module(decoded.instruction, self._profile))
        return decoded

    def _take(self, state: State, name: str, count: int, is_final: bool) -> list[Value]:
        held = len(state.registers)
        if held < count or (is_final and held > count):
            error = "RegisterStackUnderflow" if held < count else "RegisterStackStaticOverflow"
            raise self._fail(state, f"{error}: {name} takes {count} from the registers, which hold {held}")
        operands = state.registers[held - count :]
        del state.registers[held - count :]
        return operands

    def _step(self, state: State) -> bool:
        instruction, end, number, _ = self._decoded.get(state.address) or self._decode(state)
        name, following = instruction.name, self._packet.code_address + end
        if name in ("halt", "rempty"):
            state.registers.clear()
        elif number is not None:
            state.registers.append(number)
        else:
            operands = self._take(state, name, instruction.pops, instruction.is_final)
            if name in JUMPS:
                self._jump(state, name, operands, following)
                return False
            results = self._effect(state, name, operands)
            state.registers += [None] * instruction.pushes if results is None else results
        if len(state.registers) > self.registers:
            most = self._profile.registers or MAX_REGISTERS
            if len(state.registers) > most:
                raise self._fail(state, f"RegisterStackOverflow: this needs more than {most} registers")
            self.registers = len(state.registers)
        state.address = following
        return name not in ("halt", "ret", "rcv", "sendrcv")

    def _effect(self, state: State, name: str, operands: list[Value]) -> list[Value] | None:
        """The results, or None if they are not known."""
        if name in ARITHMETIC:
            return [self._calculate(state, name, operands)]
        match name:
            case "rdup":
                return operands * 2
            case "rswap":
                return operands[::-1]
            case "push":
                self._push(state, operands[0])
            case "pop":
                return [self._pop(state)]
            case "incsp" | "decsp" | "addsp":
                self._move_stack(state, operands[0] if operands else 1 if name == "incsp" else -1)
            case "newstackframe":
                self._push(state, state.base)
                state.base = Frame(state.depth - 2 - operands[0]) if isinstance(operands[0], int) else None
            case "oldstackframe":
                state.base = self._pop(state)
            case "getbp":
                return [state.base]
            case "setbp":
                self._access(state, operands[0], 0, 1)
                state.base = operands[0]
            case "ret":
                self._return(state)
            case "loada" | "loadr":
                return [self._access(state, state.base if name == "loadr" else 0, operands[0], self._word)]
            case "storea" | "storer":
                self._store(
                    state, state.base if name == "storer" else 0, operands[1], self._word, operands[0]
                )
            case "testsetbits" | "unsetbits":
                self._store(state, operands[0], 0, self._word, None)
            case "enableevents" | "disableevents":
                state.listens = name == "enableevents"
                self._move_stack(state, 0)
            case "seteventtableadr":
                for address in self._known(state, operands[0], "event table"):
                    self._listen(state, address % self._limit)
            case "settimerhandleadr":
                for address in self._known(state, self._timer or operands[0], "timer handler"):
                    if address:
                        self._reach(State(address, "timer"), state.address)
            case "lib":
                return self._call_library(state, operands[0])
            case _ if name.startswith("setfont"):
                self._set_font(state, name, operands)
            case _ if name in _ELEMENT_BYTES:
                width, index = _ELEMENT_BYTES[name], operands[-1]
                offset = index * width if isinstance(index, int) else None
                if name.startswith("astore"):
                    self._store(state, operands[1], offset, width, None)
                else:
                    self._access(state, operands[0], offset, width)
        return None

    def _calculate(self, state: State, name: str, operands: list[Value]) -> Value:
        if name in ("div", "rem") and operands[1] == 0:
            raise self._fail(state, "DivisionByZero: the divisor is 0")
        if not isinstance(operands[0], int) or not isinstance(operands[-1], int):
            return None
        half = self._limit // 2
        return (ARITHMETIC[name](*operands) + half) % (2 * half) - half

    def _access(self, state: State, base: Value, offset: Value, width: int) -> Value:
        """Check an address; the value there, if it is a known cell of the stack."""
        if isinstance(offset, int):
            if isinstance(base, Frame) and offset % self._word == 0:
                return state.cells.get(base.cell + offset // self._word)
            if isinstance(base, int) and self._is_beyond_memory(at := (base + offset) % self._limit, width):
                raise self._fail(state, f"IllegalMemoryAddress: address {at} is beyond the memory")
        return None

    def _store(self, state: State, base: Value, offset: Value, width: int, value: Value) -> None:
        self._access(state, base, offset, width)
        if (
            isinstance(offset, int)
            and isinstance(base, Frame)
            and offset % width == 0
            and width == self._word
        ):
            if 0 <= (index := base.cell + offset // width) < state.depth:
                state.cells[index] = value
        elif isinstance(offset, int) and isinstance(base, int):
            address = (base + offset) % self._limit
            self._written_words.add(address // self._word)
            if -width < address - self._packet.code_address < len(self._packet.code):
                self._doubt(state.address, "this changes the program's own code")
            elif address >= self._packet.stack_address:
                state.forget_variables()
        elif not isinstance(base, int) or not 0 < base < self._packet.code_address:
            state.forget_variables()  # an index into one of the program's arrays is taken to stay in it

    def _listen(self, state: State, table: int) -> None:
        while table and table not in self._tables:
            self._tables.add(table)
            entries, first_word, table = self._event_table(table), table // self._word, 0
            words = range(first_word, first_word + 2 * len(entries or ()))
            self._table_words |= dict.fromkeys(words, state.address)
            if entries is None:
                self._doubt(state.address, "the event table is not declared, but made at run time")
            for event, address in entries or ():
                if event == PARENT_TABLE:
                    table = address
                    break
                if event not in _BUILTIN_EVENTS:
                    self._reach(State(address, "event"), state.address)

    def _event_table(self, table: int) -> list[tuple[int, int]] | None:
        offset, word = table - self._packet.data_address, self._word
        for declaration in self._packet.declarations:
            size = wire.declared_size(declaration, word)
            if 0 <= offset < size and not wire.ZEROS <= declaration[0] < wire.EVENT_TABLE:
                data, entries = wire.declared_bytes(declaration, word), []
                for at in range(offset, len(data) - word + 1, 2 * word):
                    event = int.from_bytes(data[at : at + word])
                    if event:
                        entries.append((event, int.from_bytes(data[at + word : at + 2 * word])))
                    if event in (0, PARENT_TABLE):
                        return entries
            offset -= size
        return None

    def _call_library(self, state: State, function: Value) -> list[Value]:
        if not isinstance(function, int):
            self._doubt(state.address, "the library function is computed")
            raise PathEnds
        self._report(state, missing_function(function, self._profile))
        if function not in tuple(LibraryFunction):
            raise PathEnds
        name = LibraryFunction(function).name
        pops, pushes, is_final = LIBRARY_EFFECTS[name]
        self._take(state, name, pops, is_final)
        return [None] * pushes

    def _set_font(self, state: State, name: str, operands: list[Value]) -> None:
        first = operands[0]
        if name == "setfont32":
            state.font = (first & 0xFFFF, first >> 16 & 0xFFFF) if isinstance(first, int) else (None, None)
        elif name == "setfont":
            state.font = first, operands[1]
        else:
            state.font = (first, state.font[1]) if name == "setfontcode" else (state.font[0], first)
        codes, sizes = map(choices, state.font)
        is_proved = bool(codes and sizes)
        for code in codes:
            self._report(state, missing_font(code & 0xFFFF, None, self._profile))
            for size in sizes:
                lack = missing_font(code & 0xFFFF, size & 0xFFFF, self._profile)
                if not lack:
                    self.fonts.add((code, size))
                elif len(codes) == 1 or len(sizes) == 1:
                    self._report(state, lack)
                else:
                    is_proved = False  # this code may never meet this size
        if not is_proved:
            self._doubt(state.address, "the font is computed")
