from __future__ import annotations

import argparse
import math
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import TYPE_CHECKING

from tinypane.cli._languages import add_language_arguments, language_options
from tinypane.cli._main import UsageError
from tinypane.source import Location, Problem, SourceError, printable

if TYPE_CHECKING:
    from tinypane.cli._targets import Target
    from tinypane.clients.client import Client
    from tinypane.clients.headless import HeadlessClient
    from tinypane.wire.profile import Phone

EXAMPLE = "tinypane run app.py --device oled --headless --keys '<Tab><Enter>' --screenshot screen.png"

MAX_SCALE = 16
MAX_TIMEOUT = 10**6  # seconds; the system's timers take no more than some years
# A lone program's timer may run this long after the last key, on the client's own clock.
LINGER_MILLISECONDS = 10_000
# The client ends a run by itself and can say where it was; this much later anything else is ended.
WATCHDOG_GRACE = 0.5


def _seconds(text: str) -> float:
    seconds = float(text)
    if math.isnan(seconds) or seconds <= 0:
        raise argparse.ArgumentTypeError("must be more than 0")
    return min(seconds, MAX_TIMEOUT)


def _device_key(text: str) -> bytes:
    if len(text) != 32 or text.strip("0123456789abcdefABCDEF"):
        raise argparse.ArgumentTypeError("must be 32 hexadecimal digits")
    return bytes.fromhex(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("target", metavar="TARGET", help="an app, a .cvm program, a .cvmp packet or cptp://host:port/service")
    add(
        "--device",
        metavar="D",
        help="a device's name or TOML file (default: pda, or one that suits the program)",
    )
    add("--headless", action="store_true", help="play the keys, run until idle and print the screen's text")
    add("--terminal", action="store_true", help="draw in the terminal instead of a window")
    add(
        "--scale",
        type=int,
        choices=range(1, MAX_SCALE + 1),
        metavar="N",
        help="how often the window enlarges the screen",
    )
    add(
        "--keys", default="", help="what to type: 'Ada<Tab><Enter>', also <Ctrl+B>, <Click:x,y> and <Wait:ms>"
    )
    add("--screenshot", metavar="F.png", help="save the screen at the end")
    add("--timeout", type=_seconds, default=30.0, metavar="SECONDS", help="when a headless run gives up (30)")
    add("--trace", action="store_true", help="print each instruction as it runs, on standard error")
    add("--profile", action="store_true", help="print what ran most often, on standard error")
    add("--cache", metavar="DIR", help="the device's storage: its bookmarks, and pieces of pages")
    add("--key", type=_device_key, metavar="HEX", help="the device's key, from `tinypane devices`")
    add("--ca", metavar="FILE", help="the certificate to trust for a cptps:// address")
    add_language_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from tinypane.cli._device_option import named_device
    from tinypane.cli._frontends import is_headless
    from tinypane.cli._targets import is_service, open_target
    from tinypane.clients.keys import split_keys
    from tinypane.wire.profile import Phone

    try:
        split_keys(arguments.keys)
    except SourceError as error:
        problem = error.problems[0]
        raise UsageError(printable(f"{problem.message}. {problem.hint}")) from None
    if arguments.headless and (arguments.terminal or arguments.scale):
        raise UsageError("--headless draws nowhere, so it goes with neither --terminal nor --scale")

    device = named_device(arguments.device) if arguments.device else None
    options = language_options(arguments)
    if isinstance(device, Phone):
        return _run_phone(arguments, device, options)
    deadline = time.monotonic() + arguments.timeout
    with _watchdog(arguments.timeout, arguments.target):
        # Alone, a program prints its output and has no screen to save.
        if is_service(arguments.target) and not arguments.screenshot:
            from tinypane.languages import run_alone

            if run_alone(arguments.target, **options):
                if arguments.trace or arguments.profile:
                    message = "it ran alone, with no device, so there was nothing to trace or profile"
                    print(Problem(message, Location(arguments.target), is_warning=True), file=sys.stderr)
                return 0
        target = open_target(arguments, device, options)
        if is_headless(arguments):
            return _run_headless(arguments, target, deadline)
    return _run_interactive(arguments, target)


def _run_phone(arguments: argparse.Namespace, phone: Phone, options: dict[str, object]) -> int:
    from tinypane.cli._targets import is_service
    from tinypane.clients.keys import split_keys
    from tinypane.clients.phone import PhoneClient, run_headless, run_interactive
    from tinypane.languages import load_service
    from tinypane.server.local import LocalServer

    if not is_service(arguments.target):
        raise UsageError("a phone shows only text, so it cannot run a program, a packet or a cptp:// address")
    if arguments.screenshot:
        raise UsageError("a phone has no pixels to take a screenshot of")
    if arguments.trace or arguments.profile:
        raise UsageError("a phone runs no instructions to trace or profile")

    def new_phone() -> PhoneClient:
        client = PhoneClient(load_service(arguments.target, **options), phone)
        client.faults = LocalServer([client.service]).faults  # which runs its tasks
        return client

    if not (arguments.headless or arguments.keys):
        return run_interactive(new_phone())
    with _watchdog(arguments.timeout, arguments.target):
        return run_headless(new_phone(), split_keys(arguments.keys))


def _make_client(arguments: argparse.Namespace, target: Target) -> HeadlessClient:
    from tinypane.clients.headless import HeadlessClient
    from tinypane.clients.storage import FolderStorage

    storage = FolderStorage(arguments.cache) if arguments.cache else None
    client = HeadlessClient(target.profile, target.link, storage=storage, key=arguments.key)
    client.timeout = arguments.timeout
    return client


def _run_interactive(arguments: argparse.Namespace, target: Target) -> int:
    from tinypane.cli._frontends import open_frontend
    from tinypane.clients.client import Client
    from tinypane.clients.interactive import interact

    client = _make_client(arguments, target)
    with (
        _observing(arguments, client, target),
        closing(open_frontend(arguments, target.profile)) as frontend,
        closing(client),
        suppress(KeyboardInterrupt),
    ):
        if arguments.keys:
            _play(client, target, arguments.keys)
        elif target.packet is None:
            Client.open(client, target.host, target.service)  # without waiting for the page
        else:
            client.machine.load(target.packet)
        interact(client, frontend, lambda: target.problems(client.faults))
    if arguments.screenshot:
        client.screen.image().save(arguments.screenshot, "PNG")
    return int(client.error is not None or bool(target.service_faults))


def _run_headless(arguments: argparse.Namespace, target: Target, deadline: float) -> int:
    from tinypane.clients.headless import Unsettled

    client = _make_client(arguments, target)
    client.deadline = deadline
    problems = []
    try:
        with _observing(arguments, client, target):
            _play(client, target, arguments.keys)
    except Unsettled as error:
        problems.append(target.explain_timeout(error, client))
    finally:
        client.switch_off()
    if text := client.text():
        print("\n".join(map(printable, text.split("\n"))))
    problems = [*target.problems(client.faults), *problems]
    for problem in problems:
        print(problem, file=sys.stderr)
    if arguments.screenshot:
        client.screen.image().save(arguments.screenshot, "PNG")
    return int(not all(problem.is_warning for problem in problems))


@contextmanager
def _observing(arguments: argparse.Namespace, client: Client, target: Target) -> Iterator[None]:
    """Traces and profiles, if asked to. A run that times out still gets its profile."""
    if arguments.trace:
        from tinypane.machine.observers import Tracer

        client.runner = Tracer(client.machine, client.runner, target.locate, sys.stderr).run
    if not arguments.profile:
        yield
        return
    from tinypane.machine.observers import Profiler

    profiler = Profiler(client.machine, client.runner, target.locate)
    client.runner = profiler.run
    try:
        yield
    finally:
        print(profiler.report(), file=sys.stderr)


def _play(client: HeadlessClient, target: Target, keys: str) -> None:
    if target.packet is None:
        client.open(target.host, target.service)
    else:
        client.load(target.packet)
    client.play(keys)
    if target.packet is not None and "<Wait:" not in keys:
        client.advance(LINGER_MILLISECONDS)


class _TimeIsUp(BaseException):
    """Not an Exception, so that it passes through whatever guards the user's code."""


@contextmanager
def _watchdog(seconds: float, target: str) -> Iterator[None]:
    """Ends a run that is stuck outside the machine, as in a loop in an app's own code."""
    import signal
    import threading

    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def interrupt(*_: object) -> None:
        raise _TimeIsUp

    handler = signal.signal(signal.SIGALRM, interrupt)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds + WATCHDOG_GRACE, WATCHDOG_GRACE)
    try:
        yield
    except _TimeIsUp:
        message = f"timed out: it is still running after {seconds:g} s"
        raise SourceError(message, Location(target), "Allow more with --timeout.") from None
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler)
