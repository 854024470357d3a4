"""One session's reception system: it builds pages from objects, and turns events into programs.

What remains to be done is an agenda of plain data. So a window can put it aside, together with
the program that opened the window, until some later request closes that again.
"""

from __future__ import annotations

import json
import time
from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import Any

from tinypane.languages.tbol._execution import STEPS_PER_REQUEST, Allowance, Budget, Execution, executing
from tinypane.languages.tbol._faults import Cause, Fault
from tinypane.languages.tbol._keywords import spelling
from tinypane.languages.tbol._library import object_id
from tinypane.languages.tbol._runtime import (
    PARTITION,
    PARTITION_KEYS,
    PUSHED,
    SAVED_KEYS,
    STACK_KEYS,
    partition_keys,
)
from tinypane.languages.tbol._system import NOT_VALID, Event, Function, Status, circumstances, refusal
from tinypane.languages.tbol.reception import advertisements
from tinypane.languages.tbol.reception.attributes import conform
from tinypane.languages.tbol.reception.functions import default_tasks
from tinypane.languages.tbol.reception.host import Host
from tinypane.languages.tbol.reception.objects import AD_SLOT, Call, Catalogue, Selector
from tinypane.languages.tbol.reception.state import STATE_FORMAT, State, Task, field_name
from tinypane.languages.tbol.reception.verbs import Verbs
from tinypane.source import suggestion
from tinypane.ui import Visitor

MAX_WINDOWS = 16
MAX_MENUS = 16  # that the Menu command can go back through
USAGE_FORMAT = 1


class Station:
    def __init__(
        self, catalogue: Catalogue, host: Host, visitor: Visitor, allowance: Allowance, state: State | None
    ) -> None:
        self.catalogue = catalogue
        self.host = host
        self.visitor = visitor
        self.budget = Budget(allowance)
        self.state = state or State([STATE_FORMAT, catalogue.edition], agenda=[["log_on"]])
        self.is_rehearsal = False  # programs then stop where they would reach outside
        self._usage: list[list[Any]] = []

    async def work(self) -> None:
        """Goes through the agenda, until it is time to wait for the visitor."""
        state = self.state
        state.tell(DATE=time.strftime("%m%d%Y"), TIME=time.strftime("%H%M%S"))
        try:
            while state.agenda:
                name, *arguments = state.agenda.pop(0)
                self.budget.steps -= STEPS_PER_REQUEST
                step: Callable[..., Awaitable[None] | None] = getattr(self, f"_{name}")
                if waiting := step(*arguments):
                    await waiting
        except Fault as fault:
            self._fail(fault)
        state.shown_at = time.time()
        self._send_usage()

    def enter(self, values: Mapping[str, str], is_strict: bool, rechecks: bool = True) -> list[Task]:
        """Takes the visitor's texts. Gives the checks of those, and perhaps of any refused earlier."""
        state, tasks = self.state, []
        for slot in state.slots:
            for number, field in state.fields(self.catalogue, slot).items():
                name = field_name(slot, number)
                if field.role != "INPUT" or field.is_ghost:
                    continue
                if name in values:
                    state.set_text(slot, number, values[name])
                    if name not in state.unchecked:
                        state.unchecked.append(name)
                if name in state.unchecked and (rechecks or name in values):
                    tasks.append(["check", slot, number, is_strict])
        return tasks

    def record(self, *event: object) -> None:
        if self.state.collects:
            self._usage.append([*event])

    def page_named(self, text: str) -> str:
        """By its id or its keyword."""
        name, keyword = object_id(text), self.catalogue.keywords.get(spelling(text))
        if name in self.catalogue.pages:
            return name
        if keyword:
            return keyword.page
        hint = suggestion(name, [*self.catalogue.pages, *self.catalogue.keywords])
        raise Fault(Cause.NO_OBJECT, f"there is no page or keyword {name[:40]!r}", hint)

    def window_named(self, text: str) -> str:
        name = object_id(text)
        if name not in self.catalogue.windows:
            raise Fault(
                Cause.NO_OBJECT, f"there is no window {name[:40]!r}", suggestion(name, self.catalogue.windows)
            )
        if sum("suspended" in entry for entry in self.state.table) >= MAX_WINDOWS:
            raise Fault(
                Cause.BAD_OPERAND,
                f"more than {MAX_WINDOWS} windows are open",
                "CLOSE_WINDOW can open the next.",
            )
        return name

    def _first(self, *tasks: Task) -> None:
        self.state.agenda[:0] = tasks

    def _fail(self, fault: Fault) -> None:
        self.state.agenda.clear()
        if not self.is_rehearsal:
            problems = [
                [problem.message, problem.location and [*problem.location], problem.hint]
                for problem in fault.as_error().problems
            ]
            line = fault.location.line if fault.location else 0
            self.state.fault = {
                "code": fault.code,
                "text": fault.message,
                "program": fault.program,
                "line": line,
                "problems": problems,
            }
            self.record("fault", fault.code, fault.program, line)

    def _send_usage(self) -> None:
        if self._usage and self.host.usage_log:
            packet = {
                "format": USAGE_FORMAT,
                "session": self.visitor.session,
                "time": round(time.time(), 3),
                "events": self._usage,
            }
            try:
                with open(
                    self.host.usage_log, "ab", buffering=0
                ) as log:  # one write, so workers do not mingle
                    log.write(json.dumps(packet).encode() + b"\n")
            except OSError as error:
                import logging

                logging.getLogger("tinypane").warning("cannot write the usage log: %s", error)

    # The steps that tasks name.

    def _log_on(self, page: str = "") -> None:
        state = self.state
        state.collects = self.host.usage_log is not None
        state.path = [*self.catalogue.path]
        state.tell(DATA_COLLECT=int(state.collects), LINE_STATUS=0, RTN_CODE=0)
        self._first(["page", page or self.catalogue.start])

    def _log_off(self) -> None:
        self.state.agenda.clear()
        self.state.is_over = True

    def _reset(self, page: str) -> None:
        """Globals outlive it, so that the page can tell what happened."""
        state = self.state
        for keys in (STACK_KEYS, SAVED_KEYS, range(PUSHED, PUSHED + 1)):
            state.forget(keys)
        for kept in (state.files, state.replies, state.menus):
            kept.clear()
        self._first(["page", page])

    def _page(self, name: str, *parameters: str) -> None:
        state, page = self.state, self.catalogue.pages[name]
        state.unwind(0)
        state.forget(PARTITION_KEYS)
        state.page, state.cursor, state.fault, state.is_over = name, None, None, False
        for of_old_page in (state.table, state.functions, state.finder, state.unchecked, state.agenda):
            of_old_page.clear()
        if page.is_menu:
            earlier = state.menus[: state.menus.index(name)] if name in state.menus else state.menus
            state.menus = [*earlier, name][-MAX_MENUS:]
        page_set = page.page_set or [name]
        state.tell(BASE_OBJ_ID=name, CURRENT_PAGE=name, WINDOW_ID="", NAVIGATE_OBJ_ID="")
        state.tell(TOTAL_PAGES=len(page_set), PAGE_NUMBER=page_set.index(name) + 1)
        if page.keyword and page.keyword != state.system("CURRENT_KEYWORD"):
            state.tell(PREVIOUS_KEYWORD=state.system("CURRENT_KEYWORD"), CURRENT_KEYWORD=page.keyword)
        self.record("requested", name)
        if page.initializer:
            state.agenda.append(["run", [*page.initializer, *parameters][:9], 0, Event.INITIALIZER])
        for number in (number for row in page.rows for number in row if number in page.elements):
            if isinstance(element := page.elements[number], Selector):
                state.agenda += [["run", element.call, 0, Event.SELECTOR], ["selected", number]]
            else:
                state.agenda.append(["element", number, *element, *parameters])
        state.agenda.append(["seen", name])

    def _seen(self, name: str) -> None:
        self.record("seen", name)

    def _selected(self, partition: int) -> None:
        name = object_id(self.state.system("SELECTED_OBJ_ID"))
        self.state.tell(SELECTED_OBJ_ID="")
        if name and name != AD_SLOT and name not in self.catalogue.elements:
            raise self._blamed(
                Fault(Cause.NO_OBJECT, f"the selector chose {name[:40]!r}, and there is no such element")
            )
        if name:
            self._first(["element", partition, name])

    def _blamed(self, fault: Fault) -> Fault:
        fault.location = self.catalogue.pages[self.state.page].header.location
        return fault

    async def _element(self, partition: int, name: str, *parameters: str) -> None:
        chosen = await self._next_advertisement() if name == AD_SLOT else name
        if chosen:
            self._add_entry({"partition": partition}, chosen, parameters)

    def _add_entry(self, entry: dict[str, Any], name: str, parameters: Sequence[str]) -> None:
        state, element = self.state, self.catalogue.elements[name]
        state.table.append(entry | {"element": name, "fields": {}})
        slot = len(state.table)
        for number, field in element.fields.items():
            state.set_text(slot, number, field.value)
        if name != state.page:
            self.record("requested", name)
        runs = [["run", [*call, *parameters][:9], slot, Event.INITIALIZER] for call in element.initializers]
        self._first(*runs, *[["seen", name]] * (name != state.page))

    async def _next_advertisement(self) -> str | None:
        state, known = self.state, self.catalogue.advertisements
        if known and (count := advertisements.wanted(state.advertisements)):
            chosen = await self.host.choose_advertisements(count, self.visitor)
            if chosen is None:
                chosen = [known[(state.advertised + index) % len(known)] for index in range(count)]
            state.advertisements += map(object_id, chosen)
            state.advertised += count
        name = advertisements.take(state.advertisements, known)
        state.tell(AD_LIST=",".join(state.advertisements)[:1000], LEADER_AD_ID=name or "")
        return name

    def _open_window(self, name: str, *parameters: str) -> None:
        state = self.state
        put_aside = {
            "suspended": state.agenda,
            "depth": state.depth,
            "functions": state.functions,
            "cursor": state.cursor,
        }
        put_aside["base"] = min([state.depth, *(task[3] for task in state.agenda if task[0] == "resume")])
        state.agenda, state.functions, state.cursor = [], {}, None
        state.tell(WINDOW_ID=name)
        self._add_entry(put_aside, name, parameters)

    def _close_window(self, following: str = "") -> None:
        state = self.state
        if not (entry := state.window):
            return
        closed = {
            field_name(len(state.table), number) for number in state.fields(self.catalogue, len(state.table))
        }
        state.unchecked = [name for name in state.unchecked if name not in closed]
        state.forget(partition_keys(len(state.table)))
        state.table.pop()
        state.unwind(entry["depth"])
        state.agenda, state.functions, state.cursor = entry["suspended"], entry["functions"], entry["cursor"]
        state.tell(WINDOW_ID=state.window["element"] if state.window else "")
        if following:
            self._first(["open_window", following])

    def _finder(self, *place: Any) -> None:
        self.state.finder = [*place]

    def _follow_path(self) -> None:
        state = self.state
        keyword = state.path[state.path_place % len(state.path)]
        state.path_place = state.path_place % len(state.path) + 1
        state.tell(PATH_PTR=state.path_place)
        self._first(["page", self.catalogue.keywords[keyword].page])

    def _go(self, page: str) -> None:
        """The visitor's own choice of a page, which a filter may see and stop."""
        self.state.tell(NAVIGATE_OBJ_ID=page)
        self._function(Function.NAVIGATION)

    def _function(self, number: int, *pressed: int) -> None:
        status, slot, filter_call = self.state.functions.get(str(number), [0, 0, []])
        if status & Status.DISABLE:
            return
        self.state.tell(LOGICAL_KEY=int(number))
        if filter_call and status & (Status.FILTER | Status.FILTER_ON):
            self._first(["run", filter_call, slot, Event.FILTER], ["unless_filtered", number, *pressed])
        else:
            self._first(*default_tasks(self.catalogue, self.state, number, *pressed))

    def _unless_filtered(self, number: int, *pressed: int) -> None:
        if refusal(self.state.system("RTN_CODE")) is None:
            self._first(*default_tasks(self.catalogue, self.state, number, *pressed))

    def _check(self, slot: int, number: int, is_strict: bool) -> None:
        state, name = self.state, field_name(slot, number)
        field = state.fields(self.catalogue, slot)[number]
        try:
            state.set_text(slot, number, conform(field.takes, field.form, state.text(slot, number)))
        except ValueError as error:
            self._refuse(str(error), name, is_strict)
            return
        if field.post_processor:
            self._first(
                ["run", field.post_processor, slot, Event.POST_PROCESSOR, number], ["judge", name, is_strict]
            )
        else:
            state.unchecked.remove(name)

    def _judge(self, field: str | None, is_strict: bool) -> None:
        """Follows a post-processor."""
        message = refusal(self.state.system("RTN_CODE"), NOT_VALID if field else "")
        if message is not None:
            self._refuse(message, field, is_strict)
        elif field in self.state.unchecked:
            self.state.unchecked.remove(field)

    def _refuse(self, message: str, field: str | None, is_strict: bool) -> None:
        """Ends the event, unless the visitor is only moving about."""
        if is_strict:
            self.state.agenda.clear()
            self.state.notice, self.state.cursor = message, field or self.state.cursor

    async def _run(self, call: Call, slot: int, event: int, field: int = 0) -> None:
        for key, text in circumstances(event, field).items():
            self.state.put(key, text)
        await self._resume([], slot, self.state.depth, call)

    async def _resume(self, calls: list[list[Any]], slot: int, depth: int, call: Call = ()) -> None:
        state = self.state
        state.put(PARTITION, chr(slot) if slot else "")
        with executing(self.catalogue.images, state.variables, self.budget, calls) as execution:
            if call:
                execution.link(call[0], call[1:])
            departure = await self._serve(execution, Verbs(self, slot))
        if not departure:
            state.unwind(depth)
        elif departure[0] == "function" and state.window:
            # A window's program that asks for a function gives up the window, and whoever opened it.
            state.window["suspended"] = [departure]
            state.window["depth"] = state.window["base"]
            self._first(["close_window"])
        else:
            self._first(departure, ["resume", execution.calls, slot, depth])

    async def _serve(self, execution: Execution, verbs: Verbs) -> Task | None:
        for request in execution.requests():
            if self.is_rehearsal and request.verb not in (
                "SET_ATTRIBUTE",
                "SET_FUNCTION",
                "DEFINE_FIELD",
                "FETCH",
            ):
                break
            if departure := await verbs.perform(request):
                return departure
        return None
