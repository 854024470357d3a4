"""A client that a person works, in real time: what the window and the terminal share."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, Protocol

from tinypane.clients.client import Client
from tinypane.machine import Machine, Screen, Status
from tinypane.source import Problem
from tinypane.wire.codes import Event, MouseButton
from tinypane.wire.keys import key_code
from tinypane.wire.profile import Profile

FUEL = 500_000
FRAME_SECONDS = 1 / 50
# A knob or three buttons have nothing but Tab, Shift+Tab and Enter, so these keys stand in for them.
STEPPING_KEYS = {"Left": "Shift+Tab", "Up": "Shift+Tab", "Right": "Tab", "Down": "Tab", " ": "Enter"}


class Key(NamedTuple):
    name: str  # as `key_code` takes it
    is_pressed: bool


class Button(NamedTuple):
    x: int
    y: int
    button: int
    is_pressed: bool


class Move(NamedTuple):
    x: int
    y: int
    held_button: int


Input = Key | Button | Move | Event


class Frontend(Protocol):
    def read(self, timeout: float) -> Iterable[Input]:
        """What the user has done, waiting up to `timeout` seconds for the first of it."""

    def show(self, screen: Screen) -> None:
        """Called for every frame, whether or not the screen has changed."""

    def report(self, problems: list[Problem]) -> None:
        """Likewise, with all that stand now: a link that was lost may have come back."""

    def close(self) -> None: ...


def stroke(name: str) -> list[Input]:
    return [Key(name, True), Key(name, False)]


def interact(client: Client, frontend: Frontend, problems: Callable[[], list[Problem]] = list) -> None:
    """Run until the user quits. `problems` gives all that have been found so far."""
    machine = client.machine
    waiting: deque[Input] = deque()  # the machine drops what comes while it fetches
    advanced_at = time.monotonic()
    while (status := _run_frame(client, waiting)) is not Status.OFF:
        frontend.show(client.screen)
        frontend.report(problems())
        is_hurried = status in (Status.BUSY, Status.FETCHING) or waiting
        for action in _adapt(frontend.read(0 if is_hurried else FRAME_SECONDS), machine.profile):
            if isinstance(action, Event) and status is Status.FETCHING:
                machine.command(action)
            elif isinstance(action, Key) or status is not Status.FETCHING:
                waiting.append(action)
        milliseconds = int(1000 * (time.monotonic() - advanced_at))
        advanced_at += milliseconds / 1000
        machine.advance(milliseconds)


def _run_frame(client: Client, waiting: deque[Input]) -> Status:
    deadline = time.monotonic() + FRAME_SECONDS
    while True:
        status = client.step(FUEL, patience=max(0, deadline - time.monotonic()))
        if waiting and status not in (Status.FETCHING, Status.OFF):
            _deliver(waiting.popleft(), client.machine)
            status = Status.BUSY
        if status not in (Status.BUSY, Status.FETCHING) or time.monotonic() > deadline:
            return status


def _adapt(actions: Iterable[Input], profile: Profile) -> Iterator[Input]:
    """Lets a keyboard and a wheel stand in for what the device has instead."""
    for action in actions:
        if isinstance(action, Key) and profile.key_code_set is None:
            yield action._replace(name=STEPPING_KEYS.get(action.name, action.name))
        elif isinstance(action, Button) and action.button > max(
            profile.mouse_buttons, MouseButton.rightButton
        ):
            yield Key("Tab" if action.button == MouseButton.wheelDown else "Shift+Tab", action.is_pressed)
        else:
            yield action


def _deliver(action: Input, machine: Machine) -> None:
    if isinstance(action, Key):
        machine.key(key_code(action.name), action.is_pressed)
    elif isinstance(action, Button):
        machine.button(*action)
    elif isinstance(action, Move):
        machine.pointer(*action)
    else:
        machine.command(action)
