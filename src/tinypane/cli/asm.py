from __future__ import annotations

import argparse
import sys
from pathlib import Path

EXAMPLE = "tinypane asm clock.cvm -o clock.cvmp"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, help="a .cvm program")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="the file to write")


def run(arguments: argparse.Namespace) -> int:
    from tinypane.asm import assemble
    from tinypane.source import read_source

    program = assemble([read_source(arguments.source)])
    for warning in program.warnings:
        print(warning, file=sys.stderr)
    arguments.output.write_bytes(program.encode())
    return 0
