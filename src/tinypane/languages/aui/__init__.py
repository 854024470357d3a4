"""AUI: pages of positioned components, with handlers in assembler and actions in Python."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from tinypane.languages.aui._parser import parse
from tinypane.languages.aui._service import AuiService
from tinypane.languages.aui._site import Site
from tinypane.services.contract import Service
from tinypane.source import read_source

__all__ = ["load"]


def load(path: Path, **_: Any) -> Service:
    return AuiService(Site(parse(read_source(path))))
