"""The options of the languages, for every command that loads a service."""

from __future__ import annotations

import argparse
from pathlib import Path

NAMES = ["include_dirs", "dialect", "flags", "files", "handlers", "allowed_hosts", "collect"]


def add_language_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("options for some languages").add_argument
    add(
        "-I",
        dest="include_dirs",
        action="append",
        type=Path,
        metavar="DIR",
        help="look here for included files",
    )
    add("--dialect", metavar="NAME", help="how the source is written: prodigy for TBOL, vise for menus")
    add("--flags", type=Path, metavar="FILE", help="menus: the file that names the flags")
    add("--files", type=Path, metavar="DIR", help="TBOL: the folder in which the file verbs work")
    add("--handlers", type=Path, metavar="FILE.py", help="TBOL: the handlers that SEND reaches")
    add("--allow-host", dest="allowed_hosts", action="append", metavar="HOST:PORT", help="TBOL: for CONNECT")
    add("--collect", type=Path, metavar="FILE", help="TBOL: turn data collection on, into this file")


def language_options(arguments: argparse.Namespace) -> dict[str, object]:
    """Those that were given, as keywords for `load_service`."""
    return {name: value for name in NAMES if (value := getattr(arguments, name)) is not None}
