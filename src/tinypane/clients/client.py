"""A machine joined to a link: the part that every kind of host shares."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from tinypane.clients.links import Link
from tinypane.machine import Machine, State, Status, Storage
from tinypane.wire.codes import Error, Event
from tinypane.wire.profile import Profile


class Fault(NamedTuple):
    """An error that the machine showed."""

    error: Error
    address: int
    host: str  # of the page; "" for a packet that was loaded
    cause: str = ""  # of a NetworkError


class Client:
    """Call `step` until it answers neither BUSY nor FETCHING. The host keeps the machine's time."""

    def __init__(
        self,
        profile: Profile,
        link: Link | None = None,
        *,
        storage: Storage | None = None,
        key: bytes | None = None,
        profile_id: int = 0,
        fast: bool = True,
    ) -> None:
        self.link = link
        self.machine = Machine(
            profile,
            fast=fast,
            storage=storage,
            home_menu=self._home_menu,
            is_same_server=link.is_same_server if link else None,
            key=key,
            profile_id=profile_id,
        )
        self.screen = self.machine.screen
        self.runner: Callable[[int], Status] = self.machine.run  # a tracer may take its place
        self.bytes_sent = self.bytes_received = 0
        self.faults: list[Fault] = []  # each different one, the first first
        self._home_host = "127.0.0.1"
        self._link_failure = ""

    def step(self, fuel: int, patience: float = 0) -> Status:
        """Run a little, and wait for the server up to `patience` seconds if that is all there is to do."""
        status = self.runner(fuel)
        if self.machine.has_abandoned or self.machine.outbox:
            self._send()
        if status is Status.FETCHING:
            self._receive(patience)
        elif status is Status.FAILED:
            self._note_fault()
        elif status is Status.IDLE:
            if self.faults and self.stays_connected:
                self.faults[:] = [fault for fault in self.faults if fault.error is not Error.NetworkError]
            if self.listen(0):
                return Status.BUSY
        return status

    def listen(self, seconds: float) -> bool:
        """Wait up to this long for the server to push something. True if the machine has news."""
        if not (self.link and self.stays_connected):
            return False
        try:
            data = self.link.listen(seconds)
        except OSError as error:
            self.close()
            self._lose_link(error)
            return True
        self.bytes_received += len(data)
        self.machine.receive(data)
        return bool(data)

    @property
    def stays_connected(self) -> bool:
        """Such a device listens while it is idle, and to lose its link for a while is no fault."""
        return self.machine.profile.has_push or self.machine.profile.has_store

    @property
    def is_offline(self) -> bool:
        return self.machine.error is Error.NetworkError

    def switch_off(self) -> None:
        """Leave the screen as it is, tell the server of an error that is on it, and close the link."""
        if self.machine.view().state is State.ERROR:
            self.machine.command(Event.cvm_quit)
            self.step(1)
        self.close()

    def close(self) -> None:
        if self.link:
            self.link.close()

    def open(self, host: str, service: int = 0) -> None:
        if host != "_home_":
            self._home_host = host
        self.machine.open(host, service)

    def _home_menu(self) -> bytes:
        from tinypane.clients.home import home_menu

        return home_menu(self.machine.profile, self._home_host)

    def _send(self) -> None:
        machine = self.machine
        if machine.has_abandoned:
            machine.has_abandoned = False
            self.close()
        while machine.outbox:
            host, message = machine.outbox.pop(0)
            try:
                if not self.link:
                    raise ConnectionError("this client has no link")
                self.link.send(host, message)
                self.bytes_sent += len(message)
            except OSError as error:
                if not machine.outbox:  # only the last message can be a request; a report may be lost
                    self._lose_link(error)

    def _receive(self, patience: float) -> None:
        if self.link and not self.machine.error:
            try:
                data = self.link.receive(patience)
            except OSError as error:
                self._lose_link(error)
            else:
                self.bytes_received += len(data)
                self.machine.receive(data)

    def _lose_link(self, error: OSError) -> None:
        self._link_failure = error.strerror or str(error)
        self.machine.link_lost()

    def _note_fault(self) -> None:
        view, history, error = self.machine.view(), self.machine.history(), self.machine.error
        assert error
        host = history[view.history_position].host if history else ""
        fault = Fault(error, view.ip, host, self._link_failure if error is Error.NetworkError else "")
        if fault not in self.faults:
            self.faults.append(fault)
