"""TBOL and its reception system: application logic that can run on the device."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tinypane.services.contract import Service


def load(path: Path, **options: Any) -> Service:
    from tinypane.languages.tbol._loading import read_service
    from tinypane.languages.tbol.reception.service import ReceptionService

    return ReceptionService(*read_service(path, options))


def run_alone(path: Path, **options: Any) -> bool:
    """Runs a lone program, and prints what it leaves in its partition variables."""
    from tinypane.languages.tbol._alone import run_lone_program
    from tinypane.languages.tbol._loading import is_lone

    if is_lone(path):
        for line in run_lone_program(path, options):
            print(line)
    return is_lone(path)
