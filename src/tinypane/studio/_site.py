"""What the studio's page talks to."""

from __future__ import annotations

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from tinypane.clients.phone import PhoneClient
from tinypane.machine import describe
from tinypane.server import Peer, browser
from tinypane.source import USER_FAULTS, Problem, blame
from tinypane.studio._inspector import inspecting
from tinypane.studio._server import StudioServer
from tinypane.wire.profile import Phone, Profile

STATIC = Path(__file__).with_name("static")
# Under any other name, the address may be another site's that was made to point here.
OWN_HOSTS = ["127.0.0.1", "localhost"]
PEER = Peer("127.0.0.1")

Devices = Mapping[str, Profile | Phone]


def site(server: StudioServer, devices: Devices) -> Starlette:
    pages = _Pages(server, devices)
    routes = [
        *browser.file_routes([browser.STATIC, STATIC]),
        Route("/setup.json", pages.setup),
        WebSocketRoute("/events", pages.events),
        WebSocketRoute("/devices/{number:int}", pages.device),
    ]
    return Starlette(routes=routes, middleware=[Middleware(TrustedHostMiddleware, OWN_HOSTS, False)])


class _Pages:
    def __init__(self, server: StudioServer, devices: Devices) -> None:
        self._server = server
        self._devices = devices
        self._descriptions = [
            {"name": name, **(device if isinstance(device, Phone) else describe(device))._asdict()}
            for name, device in devices.items()
        ]

    async def setup(self, request: Request) -> Response:
        return JSONResponse({"file": _text(str(self._server.project.path)), "devices": self._descriptions})

    async def events(self, socket: WebSocket) -> None:
        if not await browser.accept(socket):
            return
        telling = asyncio.create_task(self._tell_changes(socket))
        try:
            await socket.receive()  # the page sends nothing, so this is its leaving
        finally:
            telling.cancel()

    async def _tell_changes(self, socket: WebSocket) -> None:
        server = self._server
        with suppress(WebSocketDisconnect):
            async for _ in server.changes():
                state = {
                    "version": server.version,
                    "service": server.service_number,
                    "title": _text(server.service(server.service_number).title),
                    "isStale": server.is_stale,
                    "problems": [_problem(problem) for problem in server.problems],
                }
                await socket.send_json(state)

    async def device(self, socket: WebSocket) -> None:
        device = dict(enumerate(self._devices.values())).get(socket.path_params["number"])
        if device is None:
            await socket.close()
        elif await browser.accept(socket):
            if isinstance(device, Phone):
                await self._call(socket, device)
            else:
                with inspecting(socket.send_json):
                    await browser.serve_socket(self._server, PEER, socket)

    async def _call(self, socket: WebSocket, phone: Phone) -> None:
        """Each message is "dial", "refresh", or "send " and a reply; each is answered with the screen."""
        server = self._server
        client = PhoneClient(server.service(server.service_number), phone)
        with suppress(WebSocketDisconnect):
            while text := (await socket.receive()).get("text"):
                verb, _, reply = text.partition(" ")
                client.service = server.service(server.service_number)
                try:
                    if verb == "send":
                        await client.send(reply)
                    elif verb == "dial":
                        await client.dial()
                    else:
                        await client.refresh()
                except USER_FAULTS as error:
                    client.faults.append(blame(error))
                while client.faults:
                    server.report_fault(client.faults.pop(0), PEER, server.service_number)
                screen = client.screen
                facts = {"text": _text(screen.text), "ends": screen.ends, "asksSecret": screen.asks_secret}
                await socket.send_json(facts | client.usage._asdict())


def _problem(problem: Problem) -> dict[str, Any]:
    location = problem.location
    return {
        "message": _text(problem.message),
        "hint": _text(problem.hint),
        "isWarning": problem.is_warning,
        "place": str(location or ""),
        "line": location.line if location else 0,
        "quote": location.quote() if location and location.text.strip() else [],
    }


def _text(text: str) -> str:
    """A lone surrogate, as a file's name may hold, has no UTF-8."""
    return text.encode(errors="replace").decode()
