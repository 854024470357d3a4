"""A phone that calls a service in this process: for the terminal, the studio and tests."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from copy import deepcopy

from tinypane import menu
from tinypane.server.local import LocalServer
from tinypane.services.contract import Service, Session, TextReply, TextRequest
from tinypane.source import SourceError, printable
from tinypane.ui import Visitor
from tinypane.wire.keys import key_code
from tinypane.wire.languages import language_code
from tinypane.wire.profile import Phone

NUMBER = "+254700000000"  # the caller's, unless another is given
LAST_LATIN_KEY = 0xFF  # up to here, a key's code is that of its character


class PhoneClient:
    """Await `dial` first. `service` may be replaced during a call, as when its file is saved."""

    def __init__(self, service: Service, phone: Phone, number: str | None = None) -> None:
        self.service = service
        self.phone = phone
        self.number = number or NUMBER
        self.screen = TextReply("", ends=True)
        self.faults: list[SourceError] = []  # what went wrong in the service; take them as you report them
        self.session: Session = {}
        self._visitor = Visitor()

    @property
    def usage(self) -> menu.Usage:
        """How full the screen is; as text, such as "42/160 GSM-7"."""
        return menu.measure(self.screen.text, self.phone.characters)

    async def dial(self) -> TextReply:
        """Begin a new call."""
        self.session = {key: self.session[key] for key in ["lasting"] if key in self.session}
        language = language_code(self.phone.language)
        self._visitor = Visitor(os.urandom(16).hex(), phone=self.number, language=language)
        return await self.refresh()

    async def refresh(self) -> TextReply:
        """Show the current screen again."""
        return await self._ask(None)

    async def send(self, reply: str) -> TextReply:
        """Answer the screen. Once the call has ended, this does nothing."""
        return self.screen if self.screen.ends else await self._ask(reply)

    def twin(self) -> PhoneClient:
        """A second phone at the same point of the same call, whose replies leave this one alone."""
        twin = PhoneClient(self.service, self.phone, self.number)
        twin.screen, twin.session, twin._visitor = self.screen, deepcopy(self.session), self._visitor
        return twin

    async def _ask(self, reply: str | None) -> TextReply:
        self.screen = await self.service.text(self.session, TextRequest(self.phone, self._visitor, reply))
        if self.screen.fault:
            self.faults.append(self.screen.fault)
        return self.screen


def run_headless(client: PhoneClient, keys: Iterable[str]) -> int:
    """Type the keys, each a character or a name, and print the screen. Returns the exit status."""
    LocalServer.run(client.dial())
    typed = ""
    for key in keys:
        if key in ("Enter", "Return", "KP_Enter", "\n"):
            LocalServer.run(client.send(typed))
            typed = ""
        elif key == "BackSpace":
            typed = typed[:-1]
        else:
            typed += _character(key)
    print(_for_terminal(client.screen.text))
    return _report_faults(client)


def run_interactive(client: PhoneClient) -> int:
    """Show each screen and read its reply, until the call or the input ends. Returns the exit status."""
    screen, status = LocalServer.run(client.dial()), 0
    while True:
        print(f"{_for_terminal(screen.text)}\n--- {client.usage}{', call ended' * screen.ends} ---")
        status |= _report_faults(client)
        if screen.ends:
            return status
        try:
            reply = _read_secret() if screen.asks_secret and sys.stdin.isatty() else input("> ")
        except EOFError:
            print()
            return status
        print()
        screen = LocalServer.run(client.send(reply.removesuffix("\r")))


def _character(key: str) -> str:
    """What a key such as "a" or "less" types. A phone has no use for "Tab" and its like."""
    if len(key) == 1:
        return key
    try:
        code = key_code(key)
    except KeyError:
        return ""
    return chr(code) if code <= LAST_LATIN_KEY else ""


def _read_secret() -> str:
    from getpass import getpass

    return getpass("(hidden) > ")


def _for_terminal(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def _report_faults(client: PhoneClient) -> int:
    problems = [problem for fault in client.faults for problem in fault.problems]
    client.faults.clear()
    for problem in problems:
        print(problem, file=sys.stderr)
    return int(not all(problem.is_warning for problem in problems))
