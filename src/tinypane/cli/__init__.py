"""The command line: one module for each command.

A command's module has `EXAMPLE`, `add_arguments(parser)` and `run(arguments) -> int`. Only the
command that is called is imported, and it imports what it needs in `run`.
"""

from tinypane.cli._main import main

__all__ = ["main"]
