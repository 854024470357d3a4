"""What `serve --http-port` offers a browser."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from starlette.requests import HTTPConnection, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket

from tinypane.server._connection import Peer
from tinypane.server._server import Server
from tinypane.server.browser._files import STATIC, file_routes
from tinypane.server.browser._socket import accept, serve_socket
from tinypane.wire.devices import DESKTOP
from tinypane.wire.profile import Input

# The page puts in its own size and language. A touch screen gets the keypad that pages draw.
PROFILES = {
    "pointer": DESKTOP._replace(mouse_buttons=5),
    "touch": DESKTOP._replace(key_code_set=None, mouse_buttons=1, input=Input.TOUCH),
}


def routes(server: Server, peer_of: Callable[[HTTPConnection], Peer]) -> list[BaseRoute]:
    async def setup(request: Request) -> Response:
        number = next(iter(server.services), 0)
        # Titles are for those who may get in.
        title = server.services[number].title if number and not server.settings.require_key else "tinypane"
        return JSONResponse({"service": number, "title": title, "devices": _descriptions()})

    async def link(socket: WebSocket) -> None:
        if await accept(socket, server.settings.allow_origin):
            await serve_socket(server, peer_of(socket), socket)

    return [*file_routes([STATIC]), Route("/setup.json", setup), WebSocketRoute("/cptp", link)]


@cache
def _descriptions() -> dict[str, object]:
    from tinypane.machine import describe

    return {name: describe(profile)._asdict() for name, profile in PROFILES.items()}
