"""The studio, from its first load to its last request."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from tinypane.server import Settings, serving
from tinypane.studio._project import Project
from tinypane.studio._server import StudioServer
from tinypane.studio._site import Devices, site

DRAIN_SECONDS = 1  # nothing here is worth keeping a developer waiting for


@asynccontextmanager
async def studio(
    path: Path, devices: Devices, port: int = 0, options: Mapping[str, object] = {}
) -> AsyncIterator[str]:
    """Gives the page's address. `options` are those of `load_service`. Raises SourceError."""
    settings = Settings(port=0, http_port=port, drain_timeout=DRAIN_SECONDS, guesses_per_minute=0)
    server = StudioServer(Project(path, options), settings)
    saves = server.project.saves()

    async def follow() -> None:
        loading = None
        async for is_saved in saves:
            if is_saved:
                if loading:
                    loading.cancel()  # the version before may never finish loading
                loading = asyncio.create_task(server.reload())

    with suppress(TimeoutError):  # of requests that did not drain
        async with serving(server, app=site(server, devices)) as addresses:
            await anext(saves)
            await server.reload()
            following = asyncio.create_task(follow())
            try:
                yield f"http://{addresses.host}:{addresses.http_port}/"
            finally:
                following.cancel()
                await asyncio.wait([following])
