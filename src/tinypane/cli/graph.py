from __future__ import annotations

import argparse
from pathlib import Path

from tinypane.source import Location, SourceError

EXAMPLE = "tinypane graph examples/savings_group --format dot | dot -Tsvg > flow.svg"
FORM_OF_SUFFIX = {".dot": "dot", ".gv": "dot", ".mmd": "mermaid"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "service", type=Path, help="a Python app, a folder of menu files, or the node to start at"
    )
    parser.add_argument(
        "--format", choices=["text", "dot", "mermaid"], help="default: by the output's name, or else text"
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")
    parser.add_argument("--flags", type=Path, metavar="CSV", help="the flags' names (default: pp.csv there)")
    parser.add_argument("--dialect", choices=["festive", "vise"], help="of .bin files, if the guess is wrong")


def run(arguments: argparse.Namespace) -> int:
    from tinypane.languages import language_of, menus, python
    from tinypane.services.diagram import FORMS

    path, output = arguments.service, arguments.output
    language = language_of(path)
    if language == "menus":
        diagram = menus.graph(path, dialect=arguments.dialect, flags=arguments.flags)
    elif language == "python":
        diagram = python.graph(path)
    else:
        hint = "Name a .py, .fst, .vis or .bin file, or a folder of menu files."
        raise SourceError("only a menu service or a Python app can be drawn", Location(str(path)), hint)
    drawing = FORMS[arguments.format or FORM_OF_SUFFIX.get(output.suffix if output else "", "text")](diagram)
    if output:
        output.write_text(drawing, encoding="utf-8")
    else:
        print(drawing, end="")
    return 0
