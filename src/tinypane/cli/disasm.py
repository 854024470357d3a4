from __future__ import annotations

import argparse
import sys
from pathlib import Path

EXAMPLE = "tinypane disasm clock.cvmp"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a .cvmp packet, or a menu node's .bin")
    parser.add_argument("--dialect", choices=["festive", "vise"], help="of a node, if the guess is wrong")
    parser.add_argument("-f", "--flags", type=Path, metavar="CSV", help="show a menu's flags by these names")


def run(arguments: argparse.Namespace) -> int:
    if arguments.dialect or arguments.file.suffix.lower() == ".bin":
        from tinypane.languages.menus import disassemble_file

        sys.stdout.write(disassemble_file(arguments.file, arguments.dialect, arguments.flags))
        return 0

    from tinypane.asm import disassemble, read_packet
    from tinypane.wire.packet import encode_packet

    sys.stdout.write(disassemble(encode_packet(read_packet(arguments.file))))
    return 0
