"""Finds the command, and turns its failures into messages and exit statuses."""

from __future__ import annotations

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Container, Sequence
from importlib import import_module

from tinypane import __version__
from tinypane.source import Location, Problem, SourceError

COMMANDS = {
    "new": "write a starter app and its test",
    "studio": "open an app on several devices in the browser",
    "run": "run an app, a program, a packet or a cptp:// address",
    "serve": "serve apps to devices, browsers and USSD gateways",
    "check": "find errors, and what will not fit a device",
    "build": "write each page's packets for one device",
    "graph": "draw the flow of an app or a menu service",
    "devices": "issue, list and revoke device keys",
    "firmware": "write the client as two files for a firmware project",
    "asm": "assemble a source file",
    "disasm": "print a binary file as source",
    "vmgen": "generate an interpreter from a .vmg file",
    "completion": "print a completion script for your shell",
}

YOUNG_OBJECTS = 20_000  # made between two collections
INTERRUPTED = 130  # as a shell reports Ctrl+C


class UsageError(Exception):
    """A wrong call that the parser cannot see by itself."""


def build_parser(loaded: Container[str] = COMMANDS) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tinypane", description="Write a screen once, in Python, and use it on any device."
    )
    parser.add_argument("--version", action="version", version=f"tinypane {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        if name in loaded:
            module = import_module(f"tinypane.cli.{name}")
            module.add_arguments(command)
            command.epilog = f"example:\n  {module.EXAMPLE}"
            command.set_defaults(_run=module.run, _parser=command)
    return parser


def main(words: Sequence[str] | None = None) -> int:
    if words is None:
        words = sys.argv[1:]
        # A run's start makes many objects and no garbage, and at exit there is nothing worth collecting.
        if words[:1] == ["run"]:
            gc.set_threshold(YOUNG_OBJECTS)
            atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a screen may hold what the terminal's encoding does not
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = build_parser(loaded=words[:1]).parse_args(words)
    try:
        status: int = arguments._run(arguments)
        sys.stdout.flush()
        return status
    except UsageError as error:
        arguments._parser.error(str(error))
    except SourceError as error:
        print(error, file=sys.stderr)
    except BrokenPipeError:
        # The reader has gone, as with `| head`; keep the interpreter's last flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = Location(str(error.filename)) if error.filename else None
        print(Problem(error.strerror or str(error), place), file=sys.stderr)
    except KeyboardInterrupt:
        return INTERRUPTED
    return 1
