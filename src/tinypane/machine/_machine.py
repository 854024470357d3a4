"""One instance of the C client. It does no I/O and keeps no time: bytes and milliseconds are handed in."""

from __future__ import annotations

import time
from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple, Protocol

from tinypane.machine._native import ffi, lib
from tinypane.machine._screen import Screen
from tinypane.machine._setup import Setup
from tinypane.wire.codes import Error, Event
from tinypane.wire.profile import Profile

DEFAULT_FUEL = 10_000_000  # some hundredths of a second
DEFAULT_CAPACITY = 2**20  # of an object store: hundreds of pages, and little of a disk


class Status(IntEnum):
    IDLE = 0  # waiting for the user or the timer
    BUSY = 1  # the fuel ran out
    FETCHING = 2  # waiting for the server
    FAILED = 3  # showing an error
    OFF = 4  # the user quit


class State(IntEnum):
    """regState, as it can be seen between two calls."""

    OFF = 0
    CPTP_GET = 1
    ERROR = 2
    EVENT_EXECUTE = 3
    DIALOG = 5
    EXECUTE = 6
    INIT = 7
    TIMER_EXECUTE = 9
    WAIT = 10


class View(NamedTuple):
    """The machine's registers."""

    state: State
    ip: int
    sp: int
    bp: int
    registers: tuple[int, ...]  # R[1] first
    fuel: int  # left by the last run
    color: int
    background: int
    font_code: int
    font_size: int
    pointer_shape: int
    session: int
    history_position: int
    is_fetching_ahead: int


class Visit(NamedTuple):
    """An entry of the history."""

    host: str  # "_home_" for the home menu, "" for a packet that was loaded
    session: int
    service: int
    page: int
    subpage: int
    packet: int
    address: int


class Message(NamedTuple):
    host: str
    data: bytes


class Storage(Protocol):
    """Records that outlive the machine. A dict will do. An attribute `capacity` limits the objects' bytes."""

    def get(self, key: int, /) -> bytes | None: ...

    def __setitem__(self, key: int, record: bytes, /) -> None: ...


def _local_seconds(_: Any) -> int:
    now = time.time()
    return int(now) + time.localtime(now).tm_gmtoff


def _decode_host(pointer: Any) -> str:
    return str(ffi.string(pointer), "utf-8", "replace")


class Machine:
    def __init__(
        self,
        profile: Profile,
        *,
        fast: bool = True,
        storage: Storage | None = None,
        home_menu: Callable[[], bytes] | None = None,
        is_same_server: Callable[[str], bool] | None = None,
        key: bytes | None = None,
        profile_id: int = 0,
    ) -> None:
        self.profile = profile
        self.outbox: list[Message] = []  # complete messages, for the host to take and send
        self.has_abandoned = False  # set when a reply is given up; the host drops its link and unsets it
        self._setup = setup = Setup(profile, fast=fast, key=key, profile_id=profile_id)
        self.screen = Screen(setup.struct)
        self._connect_link(is_same_server)
        setup.connect(setup.struct, clock=_local_seconds)
        if storage is not None:
            self._connect_storage(storage)
        if home_menu:
            self._connect_home_menu(home_menu)

        self._machine = setup.start()
        self._view = ffi.new("tp_view *")
        # Valid while the machine lives. Change code only through `write`.
        self.memory = memoryview(ffi.buffer(setup.struct.memory.bytes, setup.struct.memory.size))

    # Starting and running

    def open(self, host: str, service: int = 0) -> None:
        lib.tp_open(self._machine, host.encode(errors="replace"), service)

    def load(self, packet: bytes) -> None:
        self._program = ffi.new("uint8_t[]", bytes(packet))
        lib.tp_load(self._machine, self._program, len(packet))

    def run(self, fuel: int = DEFAULT_FUEL) -> Status:
        """Each instruction costs one unit of fuel, and drawing some more."""
        return _STATUSES[int(lib.tp_run(self._machine, fuel))]

    def start_at(self, address: int) -> None:
        """Go on from here with empty stacks, once `run` has started the packet. Memory stays as it is."""
        lib.tp_start_at(self._machine, address)

    def write(self, address: int, data: bytes) -> None:
        if not 0 <= address <= len(self.memory) - len(data):
            raise IndexError(f"{len(data)} bytes at {address} are outside the memory")
        lib.tp_write_memory(self._machine, address, bytes(data), len(data))

    # The user, the link and the clock

    def key(self, code: int, is_pressed: bool) -> None:
        lib.tp_key(self._machine, code, is_pressed)

    def button(self, x: int, y: int, button: int, is_pressed: bool) -> None:
        lib.tp_button(self._machine, x, y, button, is_pressed)

    def pointer(self, x: int, y: int, held_button: int = 0) -> None:
        lib.tp_pointer(self._machine, x, y, held_button)

    def command(self, builtin: Event) -> None:
        lib.tp_command(self._machine, builtin)

    def receive(self, data: bytes) -> None:
        lib.tp_receive(self._machine, data, len(data))

    def link_lost(self) -> None:
        lib.tp_link_lost(self._machine)

    def advance(self, milliseconds: int) -> None:
        lib.tp_advance(self._machine, milliseconds)

    @property
    def timer_due(self) -> int:
        """Milliseconds until the timer expires; 0 if it is not running."""
        return int(lib.tp_timer_due(self._machine))

    # Looking inside

    @property
    def error(self) -> Error | None:
        code = lib.tp_last_error(self._machine)
        return Error(code) if code else None

    def view(self) -> View:
        lib.tp_inspect(self._machine, view := self._view)
        registers = tuple(view.registers[0 : view.register_count])
        rest = (getattr(view, name) for name in View._fields[5:])
        return View(State(view.state), view.ip, view.sp, view.bp, registers, *rest)

    def observer(self) -> Any:
        """The machine's tp_observer, for Tracer and Profiler. Having one makes it run more slowly."""
        setup = self._setup
        if not setup.struct.observer:
            setup.struct.observer = setup.own(ffi.new("tp_observer *"))
        return setup.struct.observer

    def history(self) -> list[Visit]:
        lib.tp_inspect(self._machine, self._view)
        visit, visits = ffi.new("tp_visit *"), []
        for position in range(self._view.history_length):
            lib.tp_inspect_history(self._machine, position, visit)
            numbers = (getattr(visit, name) for name in Visit._fields[1:])
            visits.append(Visit(_decode_host(visit.host), *numbers))
        return visits

    # Callbacks

    def _connect_link(self, is_same_server: Callable[[str], bool] | None) -> None:
        hosts: list[str] = []
        pending = bytearray()

        def end(_: Any) -> None:
            self.outbox.append(Message(hosts.pop(), bytes(pending)))
            pending.clear()

        def abandon(_: Any) -> None:
            self.has_abandoned = True
            del self.outbox[-1:]  # the request itself, if it has not gone yet

        self._setup.connect(
            self._setup.struct.link,
            begin=lambda _, host: hosts.append(_decode_host(host)),
            send=lambda _, data, length: pending.extend(ffi.buffer(data, length)),
            end=end,
            abandon=abandon,
            is_same_server=lambda _, host: bool(is_same_server and is_same_server(_decode_host(host))),
        )

    def _connect_storage(self, storage: Storage) -> None:
        def read(_: Any, key: int, target: Any, capacity: int) -> int:
            record = (storage.get(key) or b"")[:capacity]
            ffi.memmove(target, record, len(record))
            return len(record)

        def write(_: Any, key: int, source: Any, length: int) -> None:
            storage[key] = bytes(ffi.buffer(source, length))

        self._setup.connect(self._setup.struct.storage, read=read, write=write)
        self._setup.struct.storage.capacity = getattr(storage, "capacity", DEFAULT_CAPACITY)

    def _connect_home_menu(self, home_menu: Callable[[], bytes]) -> None:
        def provide(_: Any, length: Any) -> Any:
            packet = home_menu()
            self._home_packet = ffi.new("uint8_t[]", packet)
            length[0] = len(packet)
            return self._home_packet

        self._setup.connect(self._setup.struct, home_menu=provide)


_STATUSES = tuple(Status)
