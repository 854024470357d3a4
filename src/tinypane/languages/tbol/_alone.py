"""Running one program to its end, with no screen."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from tinypane.languages.tbol._execution import FOR_A_LONE_PROGRAM
from tinypane.languages.tbol._loading import read_service
from tinypane.languages.tbol.reception.pages import listing
from tinypane.languages.tbol.reception.station import Station
from tinypane.ui import Visitor


def run_lone_program(path: Path, options: Mapping[str, Any]) -> list[str]:
    catalogue, host = read_service(path, options)
    station = Station(catalogue, host, Visitor(), FOR_A_LONE_PROGRAM, None)
    if host.handlers:
        import asyncio

        asyncio.run(station.work())
    else:
        with suppress(StopIteration):  # with no handlers it never has to wait
            station.work().send(None)
    if error := station.state.error:
        raise error
    return listing(station.state)
