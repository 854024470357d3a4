"""Finds its way round a page with the device's own keys or pointer.

It asks the server's layout where a control is, as a person would look; all that it does, and all the
text that it reads, goes through the real client.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from copy import copy

from tinypane import fonts, ui
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import InProcessLink
from tinypane.machine import Storage, merge_runs
from tinypane.render import Opened
from tinypane.render.parts import Stop
from tinypane.server.local import LocalServer
from tinypane.services.contract import PageReply, PageRequest, Service, Session
from tinypane.source import printable
from tinypane.testing._hands import Hands
from tinypane.testing._reading import in_columns
from tinypane.ui.parts import Typed
from tinypane.wire.profile import Profile

HOST = "127.0.0.1"
# A list may be endless, so a search ends after this many of its sections.
MAX_SECTIONS = 200
MAX_LISTED = 30
MAX_TICKS = 4  # of a page's timer, between two polls


class PixelDriver:
    def __init__(self, service: Service, profile: Profile, storage: Storage | None = None) -> None:
        self._reply: PageReply | None = None
        self.server = LocalServer([self._watched(service)])
        self.faults = self.server.faults
        self._link = InProcessLink(self.server)
        self.client = HeadlessClient(profile, self._link, storage=storage)
        self.client.open(HOST, self.server.first_service)

    def close(self) -> None:
        self.client.close()
        self.server.close()

    @property
    def shown(self) -> Opened | None:
        reply = self._reply
        return reply and (reply.watch.shown if reply.watch else reply.shown)

    def catch_up(self) -> None:
        """Give a live page the time that it needs to become current, as someone who looks at it would."""
        watch, machine = self._reply and self._reply.watch, self.client.machine
        if not watch or self.client.error:
            return
        if machine.profile.has_push:
            self._link.hurry(watch.pace)
            self.client.settle()
            return
        for _ in range(MAX_TICKS):
            if not (self._reply and self._reply.watch is watch and watch.is_behind):
                break
            machine.advance(machine.timer_due)
            self.client.settle()

    def text(self) -> str:
        return self.client.text()

    def fill(self, label: str, text: str) -> None:
        __tracebackhide__ = True
        stop, box = self._reach(label, "input", _input_label)
        assert stop.value
        hands, widget = self._hands(), stop.value.widget
        if isinstance(widget, Typed):
            hands.retype(widget, text, box)
        elif isinstance(widget, ui.Slider):
            try:
                widget.parse(text)
            except ui.Invalid as invalid:
                raise AssertionError(f"{label!r} cannot be set to {text}: {invalid}") from None
            hands.slide(widget.position(text), box)
        elif isinstance(widget, ui.Choice):
            _, box = self._reach(
                text, f"option of {label!r}", lambda stop: _input_label(stop) == label and _press_label(stop)
            )
            self._hands().activate(box)
        elif text not in ("True", "False"):
            raise AssertionError(f"{label!r} is a toggle, so it takes True or False")
        elif (text == "True") != (hands.cells(box) == "\2"):
            hands.activate(box)

    def press(self, label: str) -> None:
        __tracebackhide__ = True
        _, box = self._reach(label, "button, link, toggle or option", _press_label)
        self._hands().activate(box)

    def sees(self, text: str) -> bool:
        # Where the text has a space, or between any two characters, the page may have broken a line.
        forms = {" ".join(text.split()), " ".join(fonts.unshape(fonts.shape(text)).split())}
        pattern = re.compile(
            "|".join(r"\n?".join(map(re.escape, form)).replace(r"\ ", r"\s+") for form in forms)
        )
        if pattern.search(self.text()):
            return True
        lines: list[str] = []
        for _ in self._sections():
            lines = lines[-len(text) :]
            screens = dict.fromkeys(screen for screen, _, _ in self._stops())
            for screen in screens:
                self._show(screen)
                body = self._opened().edition.layout.body
                runs = [run for run in self.client.screen.runs if run.y + run.height // 2 in body]
                columns = "\n".join(run.text for run in sorted(runs, key=lambda run: (run.x, run.y)))
                lines += [" ".join(run.text for run in line) for line in merge_runs(runs)]
                if any(
                    _shows(pattern, text, part)
                    for part in (self.text(), columns, in_columns(runs), "\n".join(lines[-len(text) - 40 :]))
                ):
                    return True
        return False

    def _watched(self, service: Service) -> Service:
        async def page(session: Session, request: PageRequest) -> PageReply:
            reply = await service.page(session, request)
            self._reply = reply
            return reply

        watched = copy(service)
        watched.page = page  # type: ignore[method-assign]
        watched.ahead = service.ahead  # type: ignore[method-assign]  # its pages are not shown
        return watched

    def _opened(self) -> Opened:
        __tracebackhide__ = True
        if self.client.error or self.shown is None:
            raise AssertionError(f"the device shows no page that can be driven: {self.text()!r}")
        return self.shown

    def _hands(self) -> Hands:
        return Hands(self.client, self._opened())

    def _stops(self) -> list[tuple[int, Stop, tuple[int, int, int, int]]]:
        return [entry for linked in self._opened().edition.packets for entry in linked.stops]

    def _position(self) -> int:
        return self._opened().first_stop + self._hands().focus()

    def _screen(self) -> int:
        return self._opened().linked.stops[self._hands().focus()][0]

    def _sections(self) -> Iterator[None]:
        """Stands in each section of the page in turn, starting with this one."""
        first = self._opened().edition.layout.section
        for _ in range(MAX_SECTIONS):
            yield
            if self._opened().edition.layout.is_whole:
                return
            self._show(self._stops()[-1][0])
            section = self._opened().edition.layout.section
            for _ in self._stops():
                self._hands().turn(is_forward=True)
                if self._opened().edition.layout.section != section:
                    break
            if self._opened().edition.layout.section == first:
                return

    def _reach(
        self, label: str, kind: str, label_of: Callable[[Stop], object]
    ) -> tuple[Stop, tuple[int, int, int, int]]:
        """Brings the first stop with this label onto the screen, and gives it the focus if keys must."""
        __tracebackhide__ = True
        offered: dict[str, None] = {}
        for _ in self._sections():
            for number, (screen, stop, box) in enumerate(self._stops()):
                if label_of(stop) == label:
                    if self._hands().aims:
                        self._show(screen)
                    else:
                        self._walk(lambda: self._position() - number)  # noqa: B023
                    return stop, box
                offered[str(_press_label(stop) or _input_label(stop) or "")] = None
        names = [repr(printable(name)) for name in offered if name]
        listed = ", ".join(names[:MAX_LISTED]) + ", ..." * (len(names) > MAX_LISTED) or "nothing"
        raise AssertionError(
            f"this page has no {kind} labelled {label!r}; it offers {listed}. It shows {self.text()!r}"
        )

    def _show(self, screen: int) -> None:
        self._walk(lambda: self._screen() - screen)

    def _walk(self, distance: Callable[[], int]) -> None:
        __tracebackhide__ = True
        for _ in range(2 * len(self._stops()) + 2):
            if not distance():
                return
            self._hands().turn(is_forward=distance() < 0)
        raise AssertionError(f"the focus does not move as it should; the screen shows {self.text()!r}")


def _shows(pattern: re.Pattern[str], text: str, drawn: str) -> bool:
    if text.isascii() and drawn.isascii():
        return bool(pattern.search(drawn))
    lines = drawn.split("\n")
    return any(pattern.search("\n".join(fonts.unshape(line, way) for line in lines)) for way in (False, True))


def _input_label(stop: Stop) -> str | None:
    return stop.value.widget.name if stop.value else None


def _press_label(stop: Stop) -> str | None:
    if stop.button:
        return stop.button.label
    widget = stop.value.widget if stop.value else None
    if isinstance(widget, ui.Choice):
        return widget.labels[stop.option]
    return widget.label if isinstance(widget, ui.Toggle) else None
