"""The control flow of the proof: jumps, calls and the memory stack.

A subroutine is followed from each call, so it may take and leave any number of registers. Paths
that meet with the same calls open and the same depths are merged.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable

from tinypane.asm._abstract import CONDITIONS, Call, Frame, State, Value, choices
from tinypane.wire.packet import Packet
from tinypane.wire.profile import Profile

# About a second's work, and more than ten times what a generated page needs.
MAX_STEPS = 500_000
# A loop that moves a stack is followed round this often.
MAX_ROUNDS = 300

# A level, and the calls that are open in it.
Context = tuple[str, tuple[Call, ...]]


class PathEnds(Exception):
    pass


class Paths(ABC):
    def __init__(self, packet: Packet, profile: Profile, shares_calls: bool) -> None:
        self.findings: dict[tuple[int, str], bool] = {}  # by address and message: is it only a warning
        # The deepest stack of each level, and of the page while events are enabled, and where.
        self.depths = dict.fromkeys(("page", "listening", "event", "timer"), (0, packet.code_address))
        # A loop that moves a stack an unknown number of times: a fault of depth may then never happen.
        self.has_uncounted_loop = False
        # A return address is popped as data. Two calls that start alike may then end differently.
        self.drops_calls = False
        self._packet = packet
        self._profile = profile
        self._shares_calls = shares_calls
        self._limit: int = 256**packet.mode.word
        self._steps = 0
        self._pending: list[State] = []
        self._seen: dict[tuple[int, str, tuple[Call, ...]], dict[tuple[int, int], State]] = {}
        self._first_calls: dict[Hashable, tuple[Call, ...]] = {}  # by what they start with
        self._endings: dict[Context, list[State]] = {}
        self._followers: dict[Context, list[State]] = {}
        self._register_effects: dict[int, set[int]] = {}  # of each subroutine
        self._recursions: dict[int, list[State]] = {}  # each waits for its subroutine's effect

    @abstractmethod
    def _step(self, state: State) -> bool:
        """Run one instruction; whether the next follows from it directly."""

    def walk(self, entries: list[int]) -> None:
        for entry in entries:
            self._reach(State(entry, "page"), entry)
        while self._pending and self._steps < MAX_STEPS:
            state = self._pending.pop()
            try:
                while self._step(state):
                    self._steps += 1
            except PathEnds:
                pass
        if self._pending:
            self._doubt(self._pending[-1].address, "there are too many paths to follow them all")
        if self.has_uncounted_loop:
            self.findings |= {key: True for key in self.findings if key[1].startswith(("Register", "Stack"))}

    def _doubt(self, address: int, message: str) -> None:
        self.findings.setdefault((address, f"beyond proof: {message}"), True)

    def _report(self, state: State, message: str | None) -> None:
        if message:
            self.findings[state.address, message] = False

    def _fail(self, state: State, message: str) -> PathEnds:
        self._report(state, message)
        return PathEnds()

    def _reach(self, state: State, origin: int) -> None:
        """Queue a state that has come from the instruction at `origin`, unless it brings nothing new."""
        address = state.address = state.address % self._limit
        if not 0 <= address - self._packet.code_address < len(self._packet.code):
            if self._is_beyond_memory(address, 1):
                self._report(state.at(origin), f"IllegalMemoryAddress: this leads to address {address}")
            else:
                self._doubt(origin, f"this leads to address {address}, outside the code")
            return
        self._steps += len(state.cells)
        shapes = self._seen.setdefault((address, state.level, state.calls()), {})
        shape = len(state.registers), state.depth
        if shape in shapes:
            if shapes[shape].absorb(state):
                self._pending.append(shapes[shape].at(address))
        elif len(shapes) >= MAX_ROUNDS:
            self._doubt(origin, "this loop keeps changing the depth of a stack")
        else:
            self.has_uncounted_loop |= bool(shapes) and state.has_guessed and address <= origin
            shapes[shape] = state
            self._pending.append(state.at(address))

    def _is_beyond_memory(self, address: int, length: int) -> bool:
        return address + length > (self._profile.memory or self._limit)

    def _known(self, state: State, value: Value, what: str) -> list[int]:
        numbers = choices(value)
        if not numbers:
            self._doubt(state.address, f"the {what} is computed")
        return numbers

    def _push(self, state: State, value: Value) -> None:
        state.cells[state.depth] = value
        self._move_stack(state, 1)

    def _pop(self, state: State) -> Value:
        value = state.cells.get(state.depth - 1)
        self._move_stack(state, -1)
        return value

    def _move_stack(self, state: State, cells: Value) -> None:
        if not isinstance(cells, int):
            self._doubt(state.address, "the stack moves by a computed amount")
            raise PathEnds
        state.depth += cells
        if state.depth < 0:
            if state.level == "page":
                raise self._fail(state, "StackUnderflow: the memory stack is empty")
            self._doubt(state.address, "a handler pops what it did not push")
            raise PathEnds
        if cells < 0:
            for index in [index for index in state.cells if index >= state.depth]:
                self.drops_calls |= isinstance(state.cells.pop(index), Call)
        for level in (
            (state.level, "listening") if state.listens and state.level == "page" else (state.level,)
        ):
            if state.depth > self.depths[level][0]:
                self.depths[level] = state.depth, state.address

    def _jump(self, state: State, name: str, operands: list[Value], following: int) -> None:
        if name in CONDITIONS:
            left, right = choices(operands[0]), choices(operands[1])
            outcomes = {CONDITIONS[name](one, other) for one in left for other in right} or {False, True}
            state.has_guessed |= len(outcomes) > 1
            if False in outcomes:
                self._reach(state.at(following), state.address)
            if True not in outcomes:
                return
        for distance in self._known(state, operands[-1], f"target of this {name}"):
            target = (state.address + distance) % self._limit
            if name == "call":
                self._call(state.at(state.address), target, following)
            else:
                self._reach(State(target, "page") if name == "page" else state.at(target), state.address)

    def _call(self, state: State, callee: int, following: int) -> None:
        calls = state.calls()
        if callee in (callees := [call.callee for call in calls]):
            self._doubt(state.address, "this call is recursive, so the depth of the stack is not known")
            # The outer call stands for all of them, so it is followed again with any arguments.
            outer = self._seen.get((callee, state.level, calls[: callees.index(callee) + 1]), {})
            for entered in [each.at(callee) for each in outer.values()]:
                entered.forget_variables()
                entered.registers = [None] * len(entered.registers)
                self._reach(entered, state.address)
            state.forget_variables()
            self._recursions.setdefault(callee, []).append(state.at(following))
            for effect in self._register_effects.get(callee, ()):
                self._resume(state.at(following), effect)
            return
        call = Call(following, callee, len(state.registers))
        if not (self._shares_calls and self._follows_another(state, (*calls, call))):
            self._push(state, call)
            self._reach(state.at(callee), state.address)

    def _follows_another(self, state: State, calls: tuple[Call, ...]) -> bool:
        """A call that starts just as an earlier one did, on no deeper a stack, ends as that one does."""
        if state.depth >= len(calls) or isinstance(state.base, Frame):
            return False  # the stack holds more than return addresses
        inputs = calls[-1].callee, state.level, tuple(state.registers), state.base, state.font, state.listens
        earlier = self._first_calls.get(inputs, ())
        if len(earlier) < len(calls):
            self._first_calls[inputs] = calls
            return False
        follower = state.at(calls[-1].returns_to)
        self._followers.setdefault((state.level, earlier), []).append(follower)
        for ending in self._endings.get((state.level, earlier), ()):
            self._reach(follower.after(ending), state.address)
        return True

    def _return(self, state: State) -> None:
        context = state.level, state.calls()
        call = state.cells.pop(state.depth - 1, None)
        self._move_stack(state, -1)
        if not isinstance(call, Call):
            for address in self._known(state, call, "return address"):
                self._reach(state.at(address), state.address)
            return
        self._reach(state.at(call.returns_to), call.returns_to - 1)
        self._endings.setdefault(context, []).append(state)
        for follower in self._followers.get(context, ()):
            self._reach(follower.after(state), follower.address - 1)

        effect = len(state.registers) - call.registers
        if effect not in self._register_effects.setdefault(call.callee, set()):
            self._register_effects[call.callee].add(effect)
            for waiting in self._recursions.get(call.callee, ()):
                self._resume(waiting.at(waiting.address), effect)

    def _resume(self, state: State, register_effect: int) -> None:
        """Go on after a recursive call, as after the call of the same subroutine that it is in."""
        state.registers = [None] * max(0, len(state.registers) + register_effect)
        state.font = None, None
        self._reach(state, state.address - 1)
