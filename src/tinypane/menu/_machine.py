"""The virtual machine: runs a program from one HALT to the next."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import takewhile

from tinypane.menu import _bytecode as codes
from tinypane.menu._bytecode import CATCH_NODE, FIRST_USER_FLAG, WILDCARD, Instruction
from tinypane.menu._languages import language_code
from tinypane.menu._program import Call, Program, Result
from tinypane.menu._state import VERSION, Frame, Loaded, State, first_page, new_state, snapshot
from tinypane.source import USER_FAULTS, Problem, SourceError, blame, suggestion

MAX_DEPTH = 128  # nodes inside one another, as upstream
MAX_MOVES = 256  # for one reply; real services make fewer than ten
MAX_REPLY_BYTES = 255  # as upstream, and more than the network carries

INVALID = "Invalid choice."
INVALID_IN_SHORT = "Invalid."


class Machine:
    """Changes `state` in place. A fault in the program raises SourceError."""

    def __init__(self, program: Program, state: State, caller: Call | None = None) -> None:
        self.program = program
        self.state = state
        self.problems: list[Problem] = []  # faults that the call survived
        self._caller = caller or Call()
        self._is_vise = program.dialect.is_vise
        self._input = ""
        self._last_loaded = ""
        self._visited: list[str] = []
        self._browsing = first_page()  # of the screen that is being answered
        self._is_turning = False

    @property
    def node(self) -> str:
        return self.state["frames"][-1]["node"]

    @property
    def language(self) -> str | None:
        return self.state["language"] or self.program.language

    @property
    def is_final(self) -> bool:
        return not self.state["pending"]

    @property
    def can_continue(self) -> bool:
        """Whether the call has begun, and the code that it waits in is still the same."""
        state, checksums = self.state, self.program.checksums
        return (
            state["version"] == VERSION
            and bool(state["frames"])
            and all(frame["node"] in checksums for frame in state["frames"])
            and all(checksums.get(part["node"]) == part["checksum"] for part in state["pending"])
        )

    def user_flags(self) -> list[int]:
        return [flag for flag in self.state["flags"] if flag >= FIRST_USER_FLAG]

    def loaded(self, symbol: str) -> Loaded | None:
        frame = self._frame_with(symbol)
        return frame["cache"][symbol] if frame else None

    def awaited(self) -> list[Instruction]:
        """The code that the next reply runs, if it causes no move."""
        return list(takewhile(lambda line: line.name != "HALT", self._pending_code()))

    def routes(self) -> dict[str, str]:
        """The target of each selector that the next reply is compared with."""
        return {line.selector: line.target for line in reversed(self.awaited()) if line.name == "INCMP"}

    async def start(self, first: str | None = None) -> None:
        """Run to the first screen. The function `first` runs before all else, and may end the call."""
        self.state.update(new_state(self.user_flags(), self.state["language"]))
        self._move(Instruction("MOVE", self.program.root))
        if first:
            self._last_loaded = await self._call(Instruction("LOAD", symbol=first)) or ""
            if self._has("TERMINATE"):
                self.state["pending"], self.state["frames"][0]["node"] = [], first
                self.state["farewell"] = self._last_loaded
                return
            self._last_loaded = ""
        await self._run()

    async def answer(self, reply: str) -> None:
        state = self.state
        browsing = state["browsing"]
        state["notices"] = []
        turn = {browsing.get("back"): codes.PREVIOUS, browsing.get("more"): codes.NEXT}.get(reply)
        self._browsing = browsing
        if turn and reply not in self.routes():
            self._turn(turn)
        elif self.is_final or len(reply.encode(errors="replace")) > MAX_REPLY_BYTES:
            self.refuse()
        else:
            before = snapshot(state)
            state["flags"] = self.user_flags()
            state["mapped"], state["menu"], state["browsing"] = [], [], first_page()
            self._input = reply
            if not await self._run():
                before["flags"], before["language"] = self.user_flags(), state["language"]
                state.update(before)
                self.refuse()

    def refuse(self) -> None:
        """Show the same screen again, saying that the reply was not understood."""
        notice = self.program.phrase(INVALID, self.language)
        self.state["notices"] = [notice, INVALID_IN_SHORT] if notice == INVALID else [notice]

    async def _run(self) -> bool:
        """False if the reply matched nothing, and the program has no place for that."""
        state = self.state
        while not self._has("TERMINATE"):
            line = self._fetch()
            if line is None:
                if not self._has("READIN"):
                    break
                if not self._enter_catch(f"invalid input: '{self._input}'", "invalid input"):
                    return False
            elif line.name == "HALT":
                if self.is_final and self._is_vise:
                    state["farewell"] = self._last_loaded
                return True
            elif line.name in ("LOAD", "RELOAD"):
                await self._load(line)
            else:
                self._execute(line)
        if self._has("TERMINATE"):
            state["farewell"] = self._last_loaded
        state["pending"], state["menu"] = [], []
        return True

    def _execute(self, line: Instruction) -> None:
        match line.name:
            case "MAP":
                self._map(line)
            case "MOVE":
                self._move(line)
                self._clear_screen()
            case "INCMP":
                self._compare(line)
            case "CATCH" if self._is_signalled(line):
                self.state["pending"] = []
                self._move(line)
                if not self._is_vise:
                    self._clear_screen()
            case "CROAK" if self._is_signalled(line):
                self._croak(line)
            case "MOUT" | "MNEXT" | "MPREV" | "MSEP" | "MSIZE" | "MSINK":
                kinds = ("name", *self.program.dialect.operands[line.name])
                self.state["menu"].append({kind: getattr(line, kind) for kind in kinds})
            case "NOOP":
                raise SourceError("NOOP cannot be run", line.location, "Remove it.")

    def _pending_code(self) -> Iterator[Instruction]:
        for part in self.state["pending"]:
            yield from self.program.nodes[part["node"]][part["next"] :]

    def _fetch(self) -> Instruction | None:
        pending = self.state["pending"]
        if not pending:
            return None
        part = pending[0]
        code = self.program.nodes[part["node"]]
        part["next"] += 1
        if part["next"] == len(code):
            del pending[0]
        return code[part["next"] - 1]

    # Flags

    def _has(self, name: str) -> bool:
        return self.program.dialect.flags.get(name) in self.state["flags"]

    def _write_flags(self, raised: Iterable[int | str] = (), cleared: Iterable[int | str] = ()) -> None:
        flags = set(self.state["flags"]).difference(map(self._flag_number, cleared))
        self.state["flags"] = sorted(flags.union(map(self._flag_number, raised)))

    def _flag_number(self, flag: int | str) -> int:
        if isinstance(flag, int):
            return flag
        if flag not in self.program.flags:
            raise SourceError(f"unknown flag {flag!r}", hint=suggestion(str(flag), self.program.flags))
        return self.program.flags[flag]

    def _is_signalled(self, line: Instruction) -> bool:
        return (line.flag in self.state["flags"]) == self.program.dialect.wants_set(line)

    # Moving

    def _compare(self, line: Instruction) -> None:
        if self._has("INMATCH"):
            return
        self._write_flags(["READIN"])
        if line.selector not in (WILDCARD, self._input):
            return
        self._write_flags(["INMATCH"])
        # Paging past either end uses up the match, and still counts as not understood.
        if self._can_turn(line.target):
            self._write_flags(cleared=["READIN"])
            self._move(line)
            self._clear_screen()

    def _croak(self, line: Instruction) -> None:
        state = self.state
        if self._is_vise:
            state["pending"] = []
            for frame in state["frames"]:
                frame["cache"] = {}
            self._clear_screen()
        else:
            state.update(new_state(language=state["language"]))
            self._input = ""
            self._move(line._replace(target=self.program.root))

    def _enter_catch(self, *notices: str) -> bool:
        if CATCH_NODE not in self.program.nodes or self.node == CATCH_NODE:
            return False
        self.state["pending"] = []
        self._write_flags(cleared=["READIN"])
        self._move(Instruction("MOVE", CATCH_NODE))
        self._clear_screen()
        self.state["notices"] = list(notices) if self._is_vise else []
        return True

    def _clear_screen(self) -> None:
        self.state["mapped"], self.state["menu"] = [], []

    def _can_turn(self, target: str) -> bool:
        if target == codes.PREVIOUS:
            return len(self._browsing["starts"]) > 1
        return target != codes.NEXT or bool(self._browsing.get("next"))

    def _turn(self, target: str) -> None:
        starts, following = self._browsing["starts"], self._browsing.get("next")
        if target == codes.NEXT and following:
            starts = [*starts, following]
        elif target == codes.PREVIOUS and len(starts) > 1:
            starts = starts[:-1]
        self.state["browsing"] = self._browsing = {"starts": starts}

    def _move(self, line: Instruction) -> None:
        """Go to the line's target, whose code then follows whatever is still pending."""
        frames, target = self.state["frames"], line.target
        self._is_turning = target in (codes.NEXT, codes.PREVIOUS)
        if self._is_turning or target == codes.STAY:
            self._turn(target)
        else:
            self.state["browsing"] = self._browsing = first_page()
            if target in (codes.UP, codes.TOP):
                del frames[max(1, len(frames) - 1) if target == codes.UP else 1 :]
            elif target not in self.program.nodes:
                hint = suggestion(target, self.program.nodes)
                raise SourceError(f"there is no node {target!r}", line.location, hint)
            elif not frames or target != self.node:
                frames.append({"node": target, "cache": {}})
        self._visited.append(self.node)
        self._check_progress(line)
        if self.program.nodes[self.node]:
            checksum = self.program.checksums[self.node]
            self.state["pending"].append({"node": self.node, "next": 0, "checksum": checksum})

    def _check_progress(self, line: Instruction) -> None:
        is_deep = max(len(self.state["frames"]), len(self.state["pending"])) > MAX_DEPTH
        if not is_deep and len(self._visited) <= MAX_MOVES:
            return
        *earlier, last = self._visited
        if last in earlier:
            loop = " -> ".join(self._visited[len(earlier) - 1 - earlier[::-1].index(last) :])
            raise SourceError(f"the program loops without HALT: {loop}", line.location)
        hint = "Go back with _ or ^ instead of naming the node again."
        raise SourceError(f"node {last!r} is more than {MAX_DEPTH} levels deep", line.location, hint)

    # Symbols

    def _frame_with(self, symbol: str) -> Frame | None:
        return next((frame for frame in self.state["frames"] if symbol in frame["cache"]), None)

    def _map(self, line: Instruction) -> Loaded:
        loaded = self.loaded(line.symbol)
        if loaded is None:
            hint = f"Put LOAD {line.symbol} SIZE before this line, or in a node that leads here."
            raise SourceError(f"{line.symbol!r} is not loaded", line.location, hint)
        self.state["mapped"].append(line.symbol)
        return loaded

    async def _load(self, line: Instruction) -> None:
        owner = self._frame_with(line.symbol)
        is_reload = line.name == "RELOAD"
        if owner and not is_reload and (self._is_vise or self._is_turning):
            return
        size = self._map(line)["size"] if is_reload else line.size
        text = await self._call(line)
        if text is None or (owner and not is_reload):
            return
        if 0 < size < (length := len(text.encode(errors="replace"))):
            message = f"{line.symbol!r} returned {length} bytes, above its size of {size}"
            if not (is_reload and self._is_vise):
                raise SourceError(message, line.location, "Raise the size in its LOAD, or use 0 to page it.")
            self.problems.append(Problem(f"{message}; the old value stays", line.location, is_warning=True))
        elif text or not (is_reload and self._is_vise):
            (owner or self.state["frames"][-1])["cache"][line.symbol] = {"text": text, "size": size}
            if not is_reload or self._has("TERMINATE"):
                self._last_loaded = text

    async def _call(self, line: Instruction) -> str | None:
        """The function's text; None if it failed, and the program is now in its catch node."""
        state = self.state
        names = (name for name, number in self.program.flags.items() if number in state["flags"])
        call = self._caller._replace(
            symbol=line.symbol,
            input=self._input,
            node=self.node,
            language=self.language,
            flags=frozenset([*state["flags"], *names]),
            data=state["data"],
            idempotency_key=f"{self._caller.idempotency_key}-{self.node}-{line.symbol}",
        )
        try:
            result = await self.program.call(call)
            self._apply(result)
        except USER_FAULTS as error:
            problem = blame(error).problems[0]
            problem = problem._replace(location=problem.location or line.location)
            notice = f"error {line.symbol}:{getattr(error, 'status', 0)}"
            if not (self._is_vise and self._enter_catch(notice, "error")):
                raise SourceError.of([problem]) from None
            self._write_flags(["LOADFAIL"])
            self.problems.append(problem)
            return None
        return result.text

    def _apply(self, result: Result) -> None:
        own = self.program.dialect.flags

        def writable(flags: Iterable[int | str]) -> list[int]:
            numbers = map(self._flag_number, [flags] if isinstance(flags, int | str) else flags)
            return [n for n in numbers if n >= FIRST_USER_FLAG or (self._is_vise and n >= own["TERMINATE"])]

        self._write_flags(writable(result.set), writable(result.clear))
        spelling = result.language
        if self._has("LANG"):
            self._write_flags(cleared=["LANG"])
            spelling = spelling or result.text
        if spelling:
            # Upstream, too, keeps the old language when it is given no valid code.
            self.state["language"] = language_code(spelling) or self.state["language"]
