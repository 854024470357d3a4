from __future__ import annotations

import argparse
import sys
from pathlib import Path

from tinypane.cli._languages import add_language_arguments, language_options
from tinypane.source import Problem

EXAMPLE = "tinypane check app.py --device watch"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("app", type=Path, metavar="APP", help="an app, a program or a packet")
    parser.add_argument(
        "--device", action="append", metavar="D", help="may be repeated; by default, every device"
    )
    add_language_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    found = (
        _check_program(arguments)
        if arguments.app.suffix.lower() in (".cvm", ".cvmp")
        else _check_service(arguments)
    )
    for problem in dict.fromkeys(problem for problems in found.values() for problem in problems):
        devices = [name for name, problems in found.items() if problem in problems]
        where = f"  (on {', '.join(devices)})" if len(devices) < len(found) else ""
        print(problem, *filter(None, [where]), sep="\n", file=sys.stderr)
    sound = [name for name, problems in found.items() if all(problem.is_warning for problem in problems)]
    if sound:
        print(f"ok on {', '.join(sound)}" if any(sound) else "ok")
    return int(len(sound) < len(found))


def _check_program(arguments: argparse.Namespace) -> dict[str, list[Problem]]:
    from tinypane.asm import check_file
    from tinypane.cli._main import UsageError
    from tinypane.wire.devices import find_device
    from tinypane.wire.profile import Phone

    found = {}
    for name in arguments.device or [""]:
        device = find_device(name) if name else None
        if isinstance(device, Phone):
            raise UsageError("a phone runs no packets; choose a device with pixels")
        found[name] = check_file(arguments.app, device)
    return found


def _check_service(arguments: argparse.Namespace) -> dict[str, list[Problem]]:
    from tinypane.languages import load_service
    from tinypane.server.local import LocalServer
    from tinypane.wire.devices import DEVICES, find_device

    devices = {name: find_device(name) for name in arguments.device or DEVICES}
    service = load_service(arguments.app, **language_options(arguments))
    return {name: LocalServer.run(service.check(device)) for name, device in devices.items()}
