from __future__ import annotations

import argparse
import os
import signal
import threading
from contextlib import suppress
from pathlib import Path

from tinypane.cli._languages import add_language_arguments, language_options
from tinypane.source import Location, SourceError

EXAMPLE = "tinypane studio app.py --device oled --device ussd"

# Small beside large, so that the rows of the page come out even.
DEFAULT_DEVICES = ["tft", "oled", "watch", "ussd", "epaper", "pda", "desktop"]
# The same address each time lets an open tab carry on after a restart.
USUAL_PORT = 60508
EXIT_SECONDS = 2


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 2**16):
        raise argparse.ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("app", type=Path, metavar="APP", help="a file or folder in any of the languages")
    add(
        "--device",
        action="append",
        metavar="D",
        help="a device's name or TOML file; repeat it (default: all)",
    )
    add("--port", type=_port, metavar="N", help=f"default: {USUAL_PORT} if it is free; 0 takes any free one")
    add("--no-browser", action="store_true", help="only print the address")
    add_language_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    import asyncio

    from tinypane.cli._device_option import named_device
    from tinypane.studio import studio

    devices = {name: named_device(name) for name in arguments.device or DEFAULT_DEVICES}
    if not arguments.app.exists():
        hint = "`tinypane new NAME` writes an app to start from."
        raise SourceError("there is no such file or folder", Location(str(arguments.app)), hint)
    port = _usual_port() if arguments.port is None else arguments.port

    async def serve() -> None:
        stop = asyncio.Event()
        with suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stop.set)
        async with studio(arguments.app, devices, port, language_options(arguments)) as address:
            print(f"The studio is at {address} (Ctrl+C stops it)", flush=True)
            if not arguments.no_browser:
                _open_browser(address)
            try:
                await stop.wait()
            finally:
                _exit_soon()

    try:
        asyncio.run(serve())
    except KeyboardInterrupt:
        print()
    return 0


def _usual_port() -> int:
    import socket

    try:
        socket.create_server(("127.0.0.1", USUAL_PORT)).close()
    except OSError:
        return 0
    return USUAL_PORT


def _exit_soon() -> None:
    """Python would wait for every thread, also for one in which the app is stuck."""
    timer = threading.Timer(EXIT_SECONDS, os._exit, [0])
    timer.daemon = True
    timer.start()


def _open_browser(address: str) -> None:
    import webbrowser

    from tinypane.clients.display import has_display

    # With no display, Python would start a text browser in this terminal.
    if has_display() or os.environ.get("BROWSER"):
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
