from __future__ import annotations

import argparse
import sys
from pathlib import Path

EXAMPLE = "tinypane disasm clock.cvmp"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a .cvmp packet")


def run(arguments: argparse.Namespace) -> int:
    from tinypane.asm import disassemble, read_packet
    from tinypane.wire.packet import encode_packet

    sys.stdout.write(disassemble(encode_packet(read_packet(arguments.file))))
    return 0
