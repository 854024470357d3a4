"""Programs as a page's script: the code that takes them from the screen's fields and back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tinypane import ui
from tinypane.languages.tbol import _runtime as runtime
from tinypane.languages.tbol._compiler import Compiled
from tinypane.languages.tbol._library import Library
from tinypane.languages.tbol._linker import STATEMENTS, STOPPED, WORKSPACE, Linker, ScreenField
from tinypane.languages.tbol._reach import Reach
from tinypane.languages.tbol._runtime import JOURNAL, MESSAGE, SCRATCH, Operand, Variable, Verb
from tinypane.languages.tbol._system import RETURN_CODE, Code, circumstances
from tinypane.ui.parts import DeviceCode
from tinypane.wire.profile import Library as LibraryCode
from tinypane.wire.profile import Profile

# A small processor takes about a second for these. What needs more is left to the server.
STEPS_FOR_AN_EVENT = 20_000
MAX_BYTES = 28_000  # the fields, which lie after it, must have addresses of 15 bits
JOURNAL_SIZE = 200  # some forty events, after which one goes to the server

# What the workspace holds beyond the variables that it starts with. If that proves too little,
# the event goes to the server, so these weigh only memory against round trips.
_SPARE_BYTES, _BYTES_PER_TARGET, _MOST_TARGETS = 512, 48, 40
_BYTES_PER_LINE = 4  # of code, at the least


def has_library(profile: Profile) -> bool:
    return LibraryCode.TBOL in profile.libraries


class ScriptWriter(Linker):
    """Its lines begin at `script`, with the subject on the register stack."""

    def __init__(self, library: Library, reach: Reach) -> None:
        super().__init__(library)
        self._reach = reach
        self._names: dict[str | ui.Button, str] = {}
        self._openings: list[Mapping[int, str]] = []
        self._characters = 0  # that fields can bring into the workspace
        self._journal_size = 0
        self.lines += [".code", "script:"]

    def name_of(self, part: str | ui.Button) -> str:
        return self._names.setdefault(part, f"script_part_{len(self._names)}")

    def open(self, variables: Mapping[int, str]) -> None:
        self.lines.append(
            f"loadc {WORKSPACE} loadc script_opening_{len(self._openings)} loadc tbol lib rskip"
        )
        self._openings.append(variables)
        self.allow()

    def allow(self) -> None:
        self.do(Verb.ALLOW, str(STEPS_FOR_AN_EVENT))

    def enter_partition(self, slot: int) -> None:
        self.do(Verb.MOVE, chr(slot) if slot else "", Variable(runtime.PARTITION))

    def take(self, field: str, capacity: int, variable: Variable) -> None:
        self._characters += capacity
        self.do(Verb.MOVE, ScreenField(self.name_of(field)), variable)

    def show(self, variable: Variable, field: str, most: int) -> None:
        self._write(variable, self.name_of(field), most)

    def note(self, *parts: Operand) -> None:
        """Adds to the journal."""
        self._journal_size = JOURNAL_SIZE
        self.do(Verb.JOIN, JOURNAL, JOURNAL, *parts)

    def run(
        self, program: Compiled, parameters: Sequence[Operand], event: int, field: int, refused: str
    ) -> None:
        """Goes on at the label `refused` if the program ends with any code but 0."""
        for key, text in circumstances(event, field).items():
            if key == RETURN_CODE.number or self._reach.may_read(key):
                self.do(Verb.MOVE, text, Variable(key))
        self.call(Verb.LINK, self.entry(program), parameters)
        self.do(Verb.JOIN, SCRATCH, "0", RETURN_CODE)
        self.ask(Verb.DIFFERS, SCRATCH, "0")
        self.ask(Verb.DIFFERS, SCRATCH, "00")
        self.lines.append("and")
        self.jump_if(True, refused)

    def word_refusal(self, plain: str) -> None:
        """Makes the return code the message, or `plain` if it is only a number."""
        worded = self.new_label()
        self.do(Verb.MOVE, RETURN_CODE, MESSAGE)
        self.do(Verb.MOVE, "", SCRATCH)
        self.do(Verb.MULTIPLY, MESSAGE, SCRATCH)
        self.ask(Verb.EQUAL, RETURN_CODE, str(Code.NOT_A_NUMBER.value))
        self.jump_if(True, worded)
        self.do(Verb.MOVE, plain, MESSAGE)
        self.place(worded)
        self._write(MESSAGE, "script_message", runtime.MAX_LENGTH)

    def check_journal(self) -> None:
        self.do(Verb.LENGTH, JOURNAL, SCRATCH)
        self.ask(Verb.GREATER, SCRATCH, str(JOURNAL_SIZE))
        self.jump_if(True, STOPPED)

    def check_running(self) -> None:
        self.ask(Verb.RUNNING)
        self.jump_if(False, STOPPED)

    def answer(self) -> None:
        """Ends the script. The journal comes last, since nothing may fail once that has changed."""
        if self._journal_size:
            self._write(JOURNAL, "script_journal", JOURNAL_SIZE)
        self.check_running()
        self.allow()
        self.lines.append("loadc 1 ret")

    def device_code(self, profile: Profile) -> DeviceCode | None:
        self.lines.append(f"{STOPPED}: loadc 0 ret")
        self.finish()
        size, data, constants = self._workspace_size(), b"", [".const"]
        if size + len(self.statements) + _BYTES_PER_LINE * len(self.lines) > min(
            profile.memory or MAX_BYTES, MAX_BYTES
        ):
            return None  # which saves assembling it to find that out
        for number, variables in enumerate(self._openings):
            constants.append(f"script_opening_{number} script_data + {len(data)}")
            data += runtime.encode_opening(size, variables)
        declarations = [
            ".data",
            f"Bytes {WORKSPACE} {size}",
            f"Bytes {STATEMENTS} [{self._statements_array()}]",
        ]
        names = {name: part for part, name in self._names.items()}
        return DeviceCode(
            "\n".join([*constants, *declarations, *self.lines]), data, names, self._journal_size
        )

    def _write(self, variable: Variable, symbol: str, most: int) -> None:
        self.do(Verb.SHOW, variable, str(most))
        for suffix in ("_size", "_columns", ""):
            self.add_address(symbol + suffix)

    def _workspace_size(self) -> int:
        """Rounded, so that sessions share their code. A value and its successor need room at once."""
        texts = max(
            ([*variables.values()] for variables in self._openings), key=lambda texts: sum(map(len, texts))
        )
        characters = sum(map(len, texts)) + self._characters + 2 * self._journal_size
        targets = min(sum(map(len, self._reach.writes)), _MOST_TARGETS)
        needed = 2 * characters + runtime.BLOCK_HEAD * len(texts) + _SPARE_BYTES + _BYTES_PER_TARGET * targets
        return needed + -needed % 512

    def _statements_array(self) -> str:
        elements, offset = [], 0
        while offset < len(self.statements):
            symbol = self.addresses.get(offset)
            elements.append(f"{symbol}#2" if symbol else f"{self.statements[offset]}#1")
            offset += 2 if symbol else 1
        return ",".join(elements)
