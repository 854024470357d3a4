"""HTTP on a TCP connection: uvicorn's protocol, under the limits that it does not have itself."""

from __future__ import annotations

import asyncio

import uvicorn
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.server import ServerState

from tinypane.server._connection import Peer
from tinypane.server._http import asgi_app
from tinypane.server._listener import Speaker
from tinypane.server._proxies import Networks
from tinypane.server._server import Server

TOO_LARGE = b"HTTP/1.1 413 Content Too Large\r\nconnection: close\r\ncontent-length: 0\r\n\r\n"


class Web:
    """What all HTTP connections share."""

    def __init__(self, server: Server, app: ASGIApp | None = None) -> None:
        self.server = server
        self.app = app or asgi_app(server)
        self.proxies = Networks(server.settings.trusted_proxies)
        self.state = ServerState()
        self.config = uvicorn.Config(
            _dispatch,
            http="httptools",
            interface="asgi3",
            log_config=None,
            access_log=False,  # a gateway's secret may be in the URL
            proxy_headers=False,
            ws_max_size=server.settings.max_message_bytes,
        )
        self.config.load()

    async def drain(self) -> None:
        for connection in list(self.state.connections):
            connection.shutdown()
        if self.state.tasks:
            await asyncio.wait(self.state.tasks)


async def _dispatch(scope: Scope, receive: Receive, send: Send) -> None:
    await scope["state"].pop("speaker").handle(scope, receive, send)


class HttpSpeaker(Speaker):
    _transport: asyncio.Transport

    def __init__(self, web: Web, peer: Peer) -> None:
        self._web = web
        self._peer = peer
        self._settings = web.server.settings
        self._loop = asyncio.get_running_loop()
        self._http: asyncio.Protocol = web.config.http_protocol_class(  # type: ignore[call-arg]
            config=web.config,
            server_state=web.state,
            app_state={"speaker": self, "is_forwarded": peer.is_forwarded},
        )
        self._is_over = asyncio.Event()
        self._timer: asyncio.TimerHandle | None = None
        self._request_bytes = 0

    async def speak(self) -> None:
        is_proxy = self._peer.address in self._web.proxies
        try:
            with self._web.server.links.admission(self._peer, is_proxy=is_proxy) as is_admitted:
                if is_admitted:
                    await self._is_over.wait()
        finally:
            if not self._is_over.is_set():
                self._transport.abort()

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        scope["client"], scope["server"] = (self._peer.address, 0), (self._peer.host, scope["server"][1])
        if scope["type"] == "websocket":
            self._finish()  # from here on, the limits are those of a device's link
            await self._web.app(scope, receive, send)
            return
        arrival_deadline = self._loop.time() + self._settings.request_timeout
        has_arrived = False

        async def receive_in_time() -> Message:
            nonlocal has_arrived
            if not has_arrived:
                self._drop_in(arrival_deadline - self._loop.time())
            message = await receive()
            has_arrived = not message.get("more_body")
            self._drop_in(self._settings.action_timeout + self._settings.request_timeout)
            return message

        self._drop_in(self._settings.action_timeout + self._settings.request_timeout)
        try:
            await self._web.app(scope, receive_in_time, send)
        finally:
            self._await_request()

    def _await_request(self) -> None:
        self._request_bytes = 0
        self._drop_in(self._settings.request_timeout)

    def _drop_in(self, seconds: float) -> None:
        if self._timer:
            self._timer.cancel()
        if not self._is_over.is_set():
            self._timer = self._loop.call_later(seconds, self._drop_as_slow)

    def _drop_as_slow(self) -> None:
        self._web.server.report_limit("request_timeout" if self._request_bytes else "idle", self._peer)
        self._transport.abort()

    def _finish(self) -> None:
        self._is_over.set()
        if self._timer:
            self._timer.cancel()

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self._transport = transport
        self._http.connection_made(transport)
        self._await_request()

    def data_received(self, data: bytes) -> None:
        self._request_bytes += len(data)
        if self._request_bytes <= self._settings.max_message_bytes:
            self._http.data_received(data)
        else:
            self._web.server.log("warning", "an HTTP request is above the limit on its size", self._peer)
            self._transport.write(TOO_LARGE)
            self._transport.close()

    def connection_lost(self, error: Exception | None) -> None:
        self._finish()
        self._http.connection_lost(error)

    def pause_writing(self) -> None:
        self._http.pause_writing()

    def resume_writing(self) -> None:
        self._http.resume_writing()
