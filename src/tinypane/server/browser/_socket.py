"""CPTP on a WebSocket, whose binary messages are pieces of one stream."""

from __future__ import annotations

from collections.abc import Container
from contextlib import suppress

from starlette.websockets import WebSocket, WebSocketDisconnect

from tinypane.server._connection import Peer
from tinypane.server._server import Server


async def accept(socket: WebSocket, allowed_origins: Container[str] = ()) -> bool:
    """Refuses a page of another origin. A client that is no browser names none."""
    origin = socket.headers.get("origin", "").lower()
    # The scheme is left aside, since a proxy may have ended TLS.
    is_own = origin.partition("://")[2] == socket.headers.get("host", "?").lower()
    if is_own or "origin" not in socket.headers or origin in allowed_origins:
        await socket.accept()
        return True
    await socket.close()
    return False


async def serve_socket(server: Server, peer: Peer, socket: WebSocket) -> None:
    async def read() -> bytes:
        while (data := (await socket.receive()).get("bytes")) == b"":
            pass
        return data or b""  # a text message ends the link, as its closing does

    async def write(data: bytes) -> None:
        try:
            await socket.send_bytes(data)
        except (WebSocketDisconnect, RuntimeError):
            raise ConnectionResetError from None

    await server.links.serve(peer, read, write)
    with suppress(WebSocketDisconnect, RuntimeError):  # it may be closed already
        await socket.close()
