from __future__ import annotations

import argparse
import sys
from pathlib import Path

EXAMPLE = "tinypane asm clock.cvm -o clock.cvmp"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, help="a .cvm program, or a menu node: .fst or .vis")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="the file to write")
    parser.add_argument(
        "-f", "--flags", type=Path, metavar="CSV", help="a menu's flag names (default: pp.csv beside the source)"
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.source.suffix.lower() in (".fst", ".vis"):
        from tinypane.languages.menus import assemble_file

        binary, warnings = assemble_file(arguments.source, arguments.flags)
    else:
        from tinypane.asm import assemble
        from tinypane.source import read_source

        program = assemble([read_source(arguments.source)])
        binary, warnings = program.encode(), list(program.warnings)
    for warning in warnings:
        print(warning, file=sys.stderr)
    arguments.output.write_bytes(binary)
    return 0
