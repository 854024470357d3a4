from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from tinypane.cli._main import UsageError

if TYPE_CHECKING:
    from tinypane.asm import Program

EXAMPLE = "tinypane asm clock.cvm -o clock.cvmp"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, help="a .cvm program, or a menu node: .fst or .vis")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="the file to write")
    parser.add_argument(
        "--device", metavar="D", help="take a program's mode and screen size from this device"
    )
    parser.add_argument(
        "-f",
        "--flags",
        type=Path,
        metavar="CSV",
        help="a menu's flag names (default: pp.csv beside the source)",
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.output.resolve() == arguments.source.resolve():
        raise UsageError("the output would overwrite the source")
    if arguments.source.suffix.lower() in (".fst", ".vis"):
        from tinypane.languages.menus import assemble_file

        binary, warnings = assemble_file(arguments.source, arguments.flags)
    else:
        program = _assemble(arguments.source, arguments.device)
        binary, warnings = program.encode(), list(program.warnings)
    for warning in warnings:
        print(warning, file=sys.stderr)
    arguments.output.write_bytes(binary)
    return 0


def _assemble(path: Path, device_name: str | None) -> Program:
    from tinypane.asm import assemble, device_constants
    from tinypane.source import read_source
    from tinypane.wire.devices import find_device
    from tinypane.wire.profile import Phone

    if device_name is None:
        return assemble([read_source(path)])
    device = find_device(device_name)
    if isinstance(device, Phone):
        raise UsageError("a phone runs no programs")
    return assemble([read_source(path)], mode=device.mode, constants=device_constants(device))
