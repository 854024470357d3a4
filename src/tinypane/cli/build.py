from __future__ import annotations

import argparse
from pathlib import Path

from tinypane.cli._languages import add_language_arguments, language_options

EXAMPLE = "tinypane build app.py --device oled -o out"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("app", type=Path, metavar="APP")
    parser.add_argument("--device", required=True, metavar="D", help="a device's name or TOML file")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="DIR")
    parser.add_argument(
        "--public-host", default="127.0.0.1", metavar="HOST", help="what the pages call their server"
    )
    add_language_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    import re

    from tinypane.asm import prove
    from tinypane.cli._main import UsageError
    from tinypane.languages import load_service
    from tinypane.server.local import LocalServer
    from tinypane.source import printable
    from tinypane.wire.devices import find_device
    from tinypane.wire.packet import decode_packet
    from tinypane.wire.profile import Phone

    device = find_device(arguments.device)
    if isinstance(device, Phone):
        raise UsageError("a phone gets text, not packets; try `tinypane check` or `tinypane run`")
    service = load_service(arguments.app, **language_options(arguments))
    pages = LocalServer.run(service.build(device, arguments.public_host))

    folder: Path = arguments.output
    folder.mkdir(parents=True, exist_ok=True)
    rows = [("packet", "bytes", "memory")]
    for name, packets in pages.items():
        stem = re.sub(r"[^\w-]", "_", name)
        for old in folder.glob(f"{stem}.*.cvmp"):  # an earlier build may have had more packets
            if old.suffixes[-2][1:].isdigit():
                old.unlink()
        for number, packet in enumerate(packets):
            file = folder / f"{stem}.{number}.cvmp"
            file.write_bytes(packet)
            used = f"{prove(decode_packet(packet), device).memory_bytes:,}"
            rows.append(
                (
                    printable(file.name),
                    f"{len(packet):,}",
                    f"{used} of {device.memory:,}" if device.memory else used,
                )
            )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, size, memory in rows:
        print(f"{name:{widths[0]}}  {size:>{widths[1]}}  {memory:>{widths[2]}}")
    return 0
