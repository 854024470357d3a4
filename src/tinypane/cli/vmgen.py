from __future__ import annotations

import argparse
from pathlib import Path

from tinypane import __version__
from tinypane.source import read_source
from tinypane.vmgen import OUTPUTS, STANDARD_OUTPUTS, generate, parse

EXAMPLE = "tinypane vmgen examples/pebble/pebble.vmg"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    extras = [kind for kind in OUTPUTS if kind not in STANDARD_OUTPUTS]
    parser.add_argument("description", type=Path, metavar="FILE.vmg", help="the machine's instructions")
    parser.add_argument(
        "-o", "--output", type=Path, default=Path(), metavar="DIR", help="where to write (default: here)"
    )
    parser.add_argument(
        "--also",
        action="append",
        default=[],
        choices=extras,
        metavar="KIND",
        help=f"write this too, beside the six usual files: {', '.join(extras)}",
    )
    parser.add_argument("-v", "--version", action="version", version=f"vmgen (tinypane) {__version__}")


def run(arguments: argparse.Namespace) -> int:
    description = parse(read_source(arguments.description))
    stem = arguments.description.name.removesuffix(".vmg")
    files = generate(description, stem, [*STANDARD_OUTPUTS, *arguments.also])
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (arguments.output / name).write_text(text, encoding="utf-8")
    return 0
