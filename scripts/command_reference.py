"""Writes docs/commands.md from the command line's own parser."""

import argparse
from pathlib import Path

from tinypane.cli._main import build_parser

PAGE = Path(__file__).parent.parent / "docs" / "commands.md"
INTRODUCTION = """\
# Commands

The exit status is 0 for success, 1 for a fault in your input or program, and 2 for a wrong call.
A file's kind follows from its name:

| Name | Is |
|---|---|
| `.py` | A [Python app](apps.md) |
| `.aui` | An [AUI](aui.md) service |
| `.fst`, `.vis`, `.bin`, or a folder of them | A [menu service](menus.md) |
| `.src`, `.tbol`, or a folder with `reception.toml` | [TBOL](tbol.md) |
| `.gdd` | [I-GET](iget.md) |
| `.cvm`, `.cvmp` | [Assembler](assembler.md), and a packet |
"""


def subcommands(parser: argparse.ArgumentParser) -> dict[str, argparse.ArgumentParser]:
    groups = (action for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    return {name: command for group in groups for name, command in group.choices.items()}


def rows(parser: argparse.ArgumentParser, prefix: str = "") -> list[str]:
    found = []
    for action in parser._actions:
        if (
            isinstance(action, argparse._HelpAction | argparse._SubParsersAction)
            or action.help == argparse.SUPPRESS
        ):
            continue
        value = action.metavar or ("\\|".join(action.choices) if action.choices else action.dest.upper())
        words = [", ".join(action.option_strings), "" if action.nargs == 0 else str(value)]
        meaning = ((action.help or "") % {"default": action.default}).replace("|", "\\|").replace("<", "\\<")
        found.append(f"| `{prefix}{' '.join(filter(None, words))}` | {meaning} |")
    return found + [row for name, inner in subcommands(parser).items() for row in rows(inner, f"{name} ")]


def page() -> str:
    parts = [INTRODUCTION]
    for name, command in subcommands(build_parser()).items():
        example = "\n".join(line.strip() for line in (command.epilog or "").splitlines()[1:])
        table = "\n".join(["| Argument | Meaning |", "|---|---|", *rows(command)])
        parts.append(f"## {name}\n\n{command.description}\n\n```sh\n{example}\n```\n\n{table}\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
