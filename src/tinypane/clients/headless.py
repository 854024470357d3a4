"""A client with no window and a clock of its own, for scripts and tests. Each action ends when it settles."""

from __future__ import annotations

import re
import time

from tinypane.clients.client import Client
from tinypane.clients.keys import CLICK, WAIT, builtin_event, split_keys
from tinypane.clients.links import InProcessLink
from tinypane.machine import Status
from tinypane.source import SourceError
from tinypane.wire.codes import Error, Event, MouseButton
from tinypane.wire.keys import key_code

# The clock follows the work done, as on a device of this speed, so that every run is the same.
FUEL_PER_MILLISECOND = 50_000
# With no timer running, nothing is lost by looking up less often.
UNTIMED_FUEL = 2_000_000
DEFAULT_TIMEOUT = 30.0
# A device that has reached its server and lost it tries this often: for 4 to 8 seconds in all.
MOST_RECONNECTIONS = 5
PREFETCH_SECONDS = 1.0  # for which a prefetch is awaited, so that runs are alike


class Unsettled(SourceError):
    """The program did not halt, or the server did not answer, in the time allowed."""


class HeadlessClient(Client):
    timeout = DEFAULT_TIMEOUT  # seconds for each action,
    deadline = float("inf")  # and the time.monotonic() by which all must be done

    sleep = staticmethod(time.sleep)  # between tries to reconnect

    def open(self, host: str, service: int = 0) -> None:
        super().open(host, service)
        self.settle()

    def load(self, packet: bytes) -> None:
        self.machine.load(packet)
        self.settle()

    def press(self, key: str) -> None:
        """Press and release a key: one character, a name such as "Enter", or a builtin such as "Ctrl+B"."""
        if builtin := builtin_event(key):
            self.command(builtin)
            return
        for is_pressed in (True, False):
            self.machine.key(key_code(key), is_pressed)
            self.settle()

    def type(self, text: str) -> None:
        for character in text:
            self.press(character)

    def click(self, x: int, y: int, button: int = MouseButton.leftButton) -> None:
        for is_pressed in (True, False):
            self.machine.button(x, y, button, is_pressed)
            self.settle()

    def command(self, builtin: Event) -> None:
        self.machine.command(builtin)
        self.settle()

    def advance(self, milliseconds: int) -> None:
        """Let time pass, with every tick of the timer handled."""
        while milliseconds:
            passed = min(self.machine.timer_due or milliseconds, milliseconds)
            milliseconds -= passed
            self._let_server_run(passed / 1000)
            self.machine.advance(passed)
            if self.settle() is not Status.IDLE and not self.machine.timer_due:
                break

    def _let_server_run(self, seconds: float) -> None:
        """The time passes at once for a server in this process. Another's pushes are really waited for."""
        if isinstance(self.link, InProcessLink):
            self.link.skip(seconds)
        elif self.machine.profile.has_push and self.machine.timer_due and not self.is_offline:
            end = time.monotonic() + seconds
            while (left := min(end, self.deadline) - time.monotonic()) > 0 and self.listen(left):
                self.settle()

    def play(self, script: str) -> None:
        """Keys as in `Ada<Tab><Enter>`, among which may be `<Click:x,y>` and `<Wait:milliseconds>`."""
        for name in split_keys(script):
            if click := re.fullmatch(CLICK, name):
                self.click(int(click[1]), int(click[2]))
            elif wait := re.fullmatch(WAIT, name):
                self.advance(int(wait[1]))
            else:
                self.press(name)

    def settle(self) -> Status:
        """Run until the machine waits for the user, shows an error or is off. Raises Unsettled."""
        deadline = min(self.deadline, time.monotonic() + self.timeout)
        fuel, status = FUEL_PER_MILLISECOND, Status.BUSY
        was_offline, tries = self.is_offline, 0
        while (left := deadline - time.monotonic()) > 0:
            status = self.step(fuel, patience=left)
            if status is Status.BUSY:
                is_timed = self.machine.timer_due
                self.machine.advance(1)
                fuel = FUEL_PER_MILLISECOND if is_timed else UNTIMED_FUEL
            elif status is Status.FAILED and not was_offline and self._reconnects(tries, left):
                tries += 1
            elif status is not Status.FETCHING and not self._awaits_prefetch(left):
                return status
        if status is Status.FETCHING:
            raise Unsettled("timed out: the server has not answered")
        raise Unsettled(f"timed out: the program has not halted, and is at address {self.machine.view().ip}")

    def _reconnects(self, tries: int, seconds_left: float) -> bool:
        """Wait out the machine's backoff. A plain device shows its error until it is told to wait."""
        due = self.machine.timer_due
        is_hopeful = self.is_offline and self.bytes_sent and self.stays_connected
        if not is_hopeful or tries == MOST_RECONNECTIONS or due / 1000 + 1 > seconds_left:
            return False
        self.sleep(due / 1000)
        self.machine.advance(due)
        return True

    def _awaits_prefetch(self, seconds_left: float) -> bool:
        if not (self.machine.profile.has_store and self.machine.view().is_fetching_ahead):
            return False
        return self.listen(min(PREFETCH_SECONDS, seconds_left / 2))

    @property
    def error(self) -> Error | None:
        """The error that is on the screen now."""
        return self.machine.error

    def text(self) -> str:
        """The text that is on the screen now, line by line."""
        return self.screen.text()
