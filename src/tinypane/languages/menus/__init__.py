"""Menu services: a folder of festive or vise nodes, with their texts and functions."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from tinypane.languages.menus._code import assemble_file, disassemble_file

if TYPE_CHECKING:
    from tinypane.services.contract import Service
    from tinypane.services.diagram import Diagram

__all__ = ["assemble_file", "disassemble_file", "graph", "load"]


def load(path: Path, *, dialect: str | None = None, flags: Path | None = None, **_: Any) -> Service:
    """A folder starts at its node `root`; a file starts at itself, among the files beside it."""
    from tinypane.languages.menus._folder import Folder
    from tinypane.languages.menus._service import MenuService

    return MenuService(Folder(path, dialect, flags))


def graph(path: Path, *, dialect: str | None = None, flags: Path | None = None) -> Diagram:
    from tinypane.languages.menus._code import read_code
    from tinypane.languages.menus._graph import Flow

    return Flow(read_code(path, dialect, flags)).diagram()
