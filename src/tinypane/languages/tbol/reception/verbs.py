"""The verbs that only the server can carry out."""

from __future__ import annotations

import time
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING

from tinypane.languages.tbol._execution import Request
from tinypane.languages.tbol._faults import Cause, Fault
from tinypane.languages.tbol._library import object_id
from tinypane.languages.tbol._runtime import EXTERNALS, Variable, Verb, external
from tinypane.languages.tbol._system import SYS, Code, Function
from tinypane.languages.tbol.reception import files
from tinypane.languages.tbol.reception.attributes import parse_attributes
from tinypane.languages.tbol.reception.host import DEFAULT_TIMEOUT, MAX_TIMEOUT, Message
from tinypane.languages.tbol.reception.objects import MAX_HEIGHT, MAX_WIDTH
from tinypane.languages.tbol.reception.state import Task, field_name
from tinypane.ui.parts import call

if TYPE_CHECKING:
    from tinypane.languages.tbol.reception.station import Station

# What a session remembers of replies that were never received, and of objects and timers.
MAX_REMEMBERED = 32
MAX_MESSAGE_ID = 32767  # an integer register holds it

_SENT_HEADERS = [name for name in SYS if "_TX" in name]


class Verbs:
    """For a program in one slot. A verb that returns a task leaves the program for it."""

    def __init__(self, station: Station, slot: int) -> None:
        self._station = station
        self._state = station.state
        self._slot = slot

    async def perform(self, request: Request) -> Task | None:
        if request.verb in files.VERBS:
            self._use_files(request)
            return None
        verb: Callable[[Request], Task | Awaitable[None] | None] = getattr(self, f"_{request.verb.lower()}")
        outcome = verb(request)
        if not isinstance(outcome, Awaitable):
            return outcome
        await outcome
        return None

    def _use_files(self, request: Request) -> None:
        folder = self._station.host.files
        if not folder:
            hint = "Name one with --files DIR, or as files under [host]."
            raise Fault(
                Cause.HOST, f"{request.verb} needs a folder for files, and the host has named none", hint
            )
        files.Files(folder, self._state.files).perform(request)

    # Pages and windows

    def _navigate(self, request: Request) -> Task:
        return ["page", self._station.page_named(request.text(0)), *filter(None, [request.text(1)])]

    def _error(self, request: Request) -> Task:
        return ["reset", self._station.page_named(request.text(0))]

    def _open_window(self, request: Request) -> Task:
        return ["open_window", self._station.window_named(request.text(0)), *filter(None, [request.text(1)])]

    def _open_error_window(self, request: Request) -> Task | None:
        if request.has(0):
            return self._open_window(request)
        self._state.notice = f"Error {request.computer.read(Variable(SYS['RTN_CODE']))}"
        return None

    def _close_window(self, request: Request) -> Task | None:
        if not self._state.window:
            request.report(Code.NOT_OPEN)
            return None
        return ["close_window", self._station.window_named(request.text(0)) if request.has(0) else ""]

    def _trigger_function(self, request: Request) -> Task:
        return ["function", _function(request)]

    def _set_function(self, request: Request) -> None:
        filter_call = [object_id(request.text(2)), *filter(None, [request.text(3)])] if request.has(2) else []
        if filter_call:
            self._station.catalogue.images[filter_call[0]]
        self._state.functions[str(_function(request))] = [request.number(1), self._slot, filter_call]

    _set_key = _set_function

    async def _wait(self, request: Request) -> None:
        if (seconds := request.decimal(0)) > 0:
            self._station.budget.wait(seconds)
            await call(time.sleep, seconds)

    # Fields

    def _field_number(self, request: Request) -> int:
        """A partition variable stands for its own field; anything else holds a field's number."""
        operand = request.operands[0]
        if isinstance(operand, Variable) and operand.number in EXTERNALS:
            return EXTERNALS.index(request.computer.perform(Verb.LOCATE, operand)) + 1
        text = request.text(0).strip().removeprefix("&")
        return int(text) if text.isdecimal() and len(text) < 4 else 0

    def _known_field(self, request: Request) -> int:
        number = self._field_number(request)
        is_known = self._slot and number in self._state.fields(self._station.catalogue, self._slot)
        request.report(Code.OK if is_known else Code.NOT_FOUND)
        return number if is_known else 0

    def _set_attribute(self, request: Request) -> None:
        try:
            settings = parse_attributes(request.text(1))
        except ValueError as error:
            raise Fault(Cause.BAD_OPERAND, str(error)) from None
        if number := self._known_field(request):
            self._state.table[self._slot - 1]["fields"].setdefault(str(number), {}).update(settings)

    def _set_cursor(self, request: Request) -> None:
        number = request.has(0) and self._known_field(request)
        self._state.cursor = field_name(self._slot, number) if number else None

    def _erase(self, request: Request) -> None:
        known = self._state.fields(self._station.catalogue, self._slot) if self._slot else {}
        for number in filter(None, [self._known_field(request)] if request.has(0) else known):
            request.computer.write(external(number), "")

    def _define_field(self, request: Request) -> None:
        """The renderer places it: row and column give only its order among the others defined so."""
        if not self._slot:
            raise Fault(Cause.BAD_OPERAND, "a page's own program has no partition to define a field in")
        taken = self._state.fields(self._station.catalogue, self._slot)
        # From the top, since a program's own data is most likely in the low ones.
        unused = (number for number in range(len(EXTERNALS), 0, -1) if number not in taken)
        if not (number := next((each for each in unused if not request.computer.read(external(each))), 0)):
            request.report(Code.STACK_FULL)
            return
        program = object_id(request.text(5).strip("\0"))
        if program:
            self._station.catalogue.images[program]
        self._state.table[self._slot - 1]["fields"][str(number)] = {
            "role": "INPUT",
            "place": [request.number(1), request.number(2)],
            "width": min(max(request.number(3), 1), MAX_WIDTH),
            "height": min(max(request.number(4), 1), MAX_HEIGHT),
            "post_processor": [program, *filter(None, [request.text(6)])] if program else [],
        }
        request.report(Code.OK)
        request.assign(0, number)

    def _sound(self, request: Request) -> None:
        """The CVM defines no audio, so a sound goes no further than the usage log."""
        for index in range(len(request.operands)):
            self._state.sound[index] = request.number(index)
        self._station.record("sound", *self._state.sound)

    # Objects

    def _fetch(self, request: Request) -> None:
        catalogue, name = self._station.catalogue, object_id(request.text(0))
        is_known = name in catalogue.headers or catalogue.images.library.has(name)
        request.report(Code.OK if is_known else Code.NOT_FOUND)
        if is_known:
            self._station.record("requested", name)
            if request.has(1):
                request.assign(1, catalogue.data.get(name, ""))
            elif name not in self._state.wanted:
                self._state.wanted[:] = [*self._state.wanted, name][-MAX_REMEMBERED:]

    def _kill(self, request: Request) -> None:
        unwanted = object_id(request.text(0))
        self._state.wanted[:] = [name for name in self._state.wanted if unwanted and name != unwanted]

    _purge_cache = _kill

    def _start(self, request: Request) -> None:
        if len(self._state.timers) < MAX_REMEMBERED:
            self._state.timers[request.text(0)[:40]] = time.time()

    def _stop(self, request: Request) -> None:
        name = request.text(0)[:40]
        started = self._state.timers.pop(name, None)
        if started is not None:
            self._station.record("timed", name, round(time.time() - started, 3))
        request.report(Code.NOT_FOUND if started is None else Code.OK)

    # Messages

    async def _connect(self, request: Request) -> None:
        dialled = request.text(0).strip().upper()
        code, _ = await self._within_budget(self._station.host.converse(dialled, None, self._patience(0)))
        self._set_line(request, dialled if code == Code.OK else "", code)

    def _disconnect(self, request: Request) -> None:
        self._set_line(request, "", Code.OK)

    def _set_line(self, request: Request, dialled: str, code: Code) -> None:
        self._state.line = dialled
        request.computer.write(Variable(SYS["LINE_STATUS"]), "1" if dialled else "0")
        request.report(code)

    def _patience(self, asked: float) -> float:
        return min(asked if asked > 0 else DEFAULT_TIMEOUT, MAX_TIMEOUT)

    async def _within_budget(self, exchange: Awaitable[tuple[Code, str]]) -> tuple[Code, str]:
        start = time.monotonic()
        outcome = await exchange
        self._station.budget.wait(time.monotonic() - start)
        return outcome

    async def _send(self, request: Request) -> None:
        state, host, computer = self._state, self._station.host, request.computer
        text, seconds = request.text(0), self._patience(request.decimal(1))
        headers = {name: value for name in _SENT_HEADERS if (value := computer.read(Variable(SYS[name])))}
        message = Message(text, text.split()[1:], headers, self._station.visitor)
        exchange = host.converse(state.line, text, seconds) if state.line else host.answer(message, seconds)
        code, reply = await self._within_budget(exchange)
        state.messages_sent += 1
        number = (state.messages_sent - 1) % MAX_MESSAGE_ID + 1
        state.replies[str(number)] = [code.value, reply, headers]
        if len(state.replies) > MAX_REMEMBERED:
            del state.replies[next(iter(state.replies))]
        computer.write(Variable(SYS["LAST_MSG_ID"]), str(number))
        request.report(Code.OK if code in (Code.NOT_ARRIVED, Code.TIMEOUT) else code)
        if request.has(2):
            request.assign(2, number)

    def _receive(self, request: Request) -> None:
        name = str(request.number(0))
        code, reply, headers = self._state.replies.pop(name, [Code.NOT_ARRIVED, "", {}])
        if code == Code.NOT_ARRIVED and 0 < request.number(0) <= self._state.messages_sent:
            code = Code.TIMEOUT  # no reply will ever come, so a program that polls must not go on
        request.report(Code(code))
        if code == Code.OK:
            request.assign(1, reply)
            for sent in _SENT_HEADERS:
                if received := SYS.get(sent.replace("_TX", "_RX")):
                    request.computer.write(Variable(received), headers.get(sent, ""))

    def _cancel(self, request: Request) -> None:
        name = (
            str(request.number(0)) if request.has(0) else request.computer.read(Variable(SYS["LAST_MSG_ID"]))
        )
        request.report(Code.OK if self._state.replies.pop(name, None) else Code.NOT_FOUND)


def _function(request: Request) -> int:
    """Recovered programs name functions that this system lacks; those never happen."""
    word = request.text(0).strip().upper()
    number = Function[word].value if word in Function.__members__ else request.number(0)
    if not 0 < number < 256:
        raise Fault(Cause.BAD_OPERAND, f"there is no function {word[:20]!r}", "Write NEXT, HELP or the like.")
    return number
