"""The three ways to run a program: as a service, alone, and under the control of Python code."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tinypane.languages.iget._compiler.files import compile_program
from tinypane.languages.iget._runtime.console import Console
from tinypane.languages.iget._runtime.faults import ALONE
from tinypane.languages.iget._runtime.journal import Journal
from tinypane.languages.iget._runtime.program import Program
from tinypane.languages.iget._runtime.run import Application, Run
from tinypane.languages.iget._runtime.space import Space

if TYPE_CHECKING:
    from tinypane.languages.iget._sessions import ToolkitMakers
    from tinypane.services.contract import Service

AnyPath = str | PathLike[str]


def load(
    path: AnyPath,
    *,
    include_dirs: Sequence[AnyPath] = (),
    application: Application | None = None,
    toolkits: ToolkitMakers | None = None,
    **ignored: Any,
) -> Service:
    """For each session, `application` is called with its Space, and each of `toolkits` to make a Toolkit."""
    from tinypane.languages.iget._service import ProgramService
    from tinypane.languages.iget._sessions import Sessions

    program = _compiled(path, include_dirs)
    return ProgramService(program, Sessions(program, toolkits or {}, application))


def run_alone(path: AnyPath, *, include_dirs: Sequence[AnyPath] = (), **ignored: Any) -> bool:
    """Run a program until it terminates or is idle. False, having run nothing, if it has a screen."""
    program = _compiled(path, include_dirs)
    if program.shown_toolkits:
        return False
    run = _lone_run(program)
    try:
        run.start({})
    except KeyboardInterrupt:
        run.close()
        raise
    return True


def start(
    path: AnyPath,
    *,
    include_dirs: Sequence[AnyPath] = (),
    application: Application | None = None,
    toolkits: ToolkitMakers | None = None,
) -> Space:
    """Start a program in this process, with no device. It runs on whenever its Space or a Peer is used."""
    run = _lone_run(_compiled(path, include_dirs))
    run.start({name: make() for name, make in (toolkits or {}).items()}, application)
    return run.space


def _compiled(path: AnyPath, include_dirs: Sequence[AnyPath]) -> Program:
    return compile_program(Path(path), [Path(folder) for folder in include_dirs])


def _lone_run(program: Program) -> Run:
    return Run(program, ALONE, Console(sys.stdin), Journal())
