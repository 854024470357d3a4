"""The HTTP side, as an ASGI app that can stand alone or be mounted in another site."""

from __future__ import annotations

import asyncio
from time import monotonic

from starlette.applications import Starlette
from starlette.requests import HTTPConnection, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import BaseRoute, Route

from tinypane.server import _metrics, browser, gateways
from tinypane.server._connection import Peer
from tinypane.server._proxies import Networks, http_peer
from tinypane.server._server import Server
from tinypane.server.stores import StoreUnavailable

HEALTH_SECONDS = 0.5  # anyone may ask for /healthz, and each check writes to the store


class Site:
    """What a route needs: the server, and who is asking."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self._trusted_proxies = Networks(server.settings.trusted_proxies)
        self._metrics_from = Networks(server.settings.metrics_from)
        self._check: asyncio.Task[bool] | None = None
        self._checked = 0.0

    def peer(self, request: HTTPConnection) -> Peer:
        return http_peer(request.scope, self._trusted_proxies)

    def routes(self) -> list[BaseRoute]:
        return [
            Route("/healthz", self._health),
            Route("/metrics", self._metrics),
            *browser.routes(self.server, self.peer),
            *gateways.routes(self.server, self.peer),
        ]

    async def _health(self, request: Request) -> Response:
        if self.server.links.is_draining:
            return PlainTextResponse("stopping\n", 503)
        if self._check is None or (self._check.done() and monotonic() - self._checked > HEALTH_SECONDS):
            self._check, self._checked = asyncio.create_task(self._is_store_up()), monotonic()
        if await asyncio.shield(self._check):
            return PlainTextResponse("ok\n")
        return PlainTextResponse("the store is down\n", 503)

    async def _is_store_up(self) -> bool:
        try:
            await self.server.store.check()
        except StoreUnavailable:
            return False
        return True

    async def _metrics(self, request: Request) -> Response:
        if self._metrics_from and self.peer(request).address not in self._metrics_from:
            return PlainTextResponse("this address may not read the metrics\n", 403)
        try:
            sessions = await self.server.store.count()
        except StoreUnavailable:
            sessions = None
        # With several workers, the figures of whichever process answers would only mislead.
        is_alone = self.server.settings.workers == 1
        text = _metrics.exposition(self.server.counters, sessions, with_process=is_alone)
        return Response(text, media_type=_metrics.CONTENT_TYPE)


def asgi_app(server: Server) -> Starlette:
    """It needs no lifespan events, which a mounted app does not get."""
    server.size_caches()
    return Starlette(routes=Site(server).routes())
