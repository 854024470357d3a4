from __future__ import annotations

import argparse
from pathlib import Path

from tinypane.cli._main import UsageError

EXAMPLE = "tinypane firmware lib/tinypane --device oled"

# These are the user's to fill in, so a second run leaves them alone.
STARTING_POINTS = ("example.c", "SerialPane.ino")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="where to write; it is made if need be")
    parser.add_argument("--device", metavar="D", required=True, help="a device's name or TOML file")
    parser.add_argument("--arduino", action="store_true", help="as an Arduino library with a sketch")


def run(arguments: argparse.Namespace) -> int:
    from tinypane import firmware
    from tinypane.cli._device_option import named_device
    from tinypane.wire.profile import Phone

    device = named_device(arguments.device)
    if isinstance(device, Phone):
        raise UsageError("a phone needs no firmware: its operator's gateway talks to the server")
    project = firmware.arduino_library if arguments.arduino else firmware.plain_project
    for name, text in project(device, arguments.device).items():
        file: Path = arguments.folder / name
        if file.name in STARTING_POINTS and file.exists():
            print(f"kept {file}")
            continue
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
        print(f"wrote {file}")
    return 0
