from __future__ import annotations

import argparse

EXAMPLE = 'eval "$(tinypane completion bash)"'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=["bash", "zsh", "tcsh"])


def run(arguments: argparse.Namespace) -> int:
    import shtab

    from tinypane.cli._main import build_parser

    print(shtab.complete(build_parser(), shell=arguments.shell))
    return 0
