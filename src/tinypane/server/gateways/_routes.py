"""The route /ussd/GATEWAY."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import BaseRoute, Route

from tinypane.server._connection import Peer
from tinypane.server.gateways._calls import Turn
from tinypane.server.gateways._dialling import Codes, Dialled
from tinypane.server.gateways._gateway import Answer, Fields, Gateway, Hop, MalformedRequest
from tinypane.server.gateways._guard import Guard
from tinypane.server.gateways._providers import PROVIDERS
from tinypane.source import SourceError, suggestion
from tinypane.wire.profile import Phone

if TYPE_CHECKING:
    from tinypane.server._server import Server

MAX_BODY_BYTES = 32 * 1024  # a whole call's replies, percent-encoded, take a few hundred
MAX_ID_LENGTH = 256
CHARACTERS = range(40, 1001)  # from where UCS-2 leaves room beside the browse lines

_gateways = {gateway.name: gateway for gateway in PROVIDERS}


def add_gateway(gateway: Gateway) -> None:
    """Serve one more provider, or replace one. Call it while your app's file is loaded."""
    _gateways[gateway.name] = gateway


def routes(server: Server, peer_of: Callable[[Request], Peer]) -> list[BaseRoute]:
    """Raises SourceError for a setting that makes no sense."""
    return [Route("/ussd/{gateway}", _Endpoint(server, peer_of).handle, methods=["POST"])]


class _Endpoint:
    def __init__(self, server: Server, peer_of: Callable[[Request], Peer]) -> None:
        self.server = server
        self.peer_of = peer_of
        self.guard = Guard(server.settings)
        self.limits = _limits(server.settings.ussd_limit)
        self.codes = Codes(server.settings.ussd_code)
        for number in self.codes.services.values():
            if number is not None and number not in server.services:
                raise SourceError(f"--ussd-code names service {number}, which is not served")

    async def handle(self, request: Request) -> Response:
        peer = self.peer_of(request)
        if objection := self.guard.objection(request, peer):
            self.server.log("warning", "a USSD request was refused", peer, cause=objection)
            return PlainTextResponse(f"{objection}\n", 403)
        gateway = _gateways.get(request.path_params["gateway"])
        if gateway is None:
            return PlainTextResponse(f"the gateways are {', '.join(_gateways)}\n", 404)
        try:
            fields = gateway.parse(await self._body(request))
            hop = _read(gateway, fields)
            dialled = self.codes.split(gateway, hop) if hop.is_first or hop.is_history else Dialled(None, [])
        except MalformedRequest as error:
            self.server.log(
                "warning", "a USSD request was malformed", peer, gateway=gateway.name, cause=error
            )
            return PlainTextResponse(f"{error}\n", 400)
        characters = self.limits.get(gateway.name) or self.limits.get("") or gateway.characters
        phone = Phone(characters, simplifies=self.server.settings.ussd_simplify)
        if self.server.must_deploy:
            await self.server.deploy()
        answer = await Turn(self.server, peer, gateway.name, phone, hop, dialled).answer()
        return _response(gateway, fields, answer._replace(text=answer.text.encode(errors="replace").decode()))

    async def _body(self, request: Request) -> bytes:
        body = b""
        try:
            async with asyncio.timeout(self.server.settings.request_timeout):
                async for chunk in request.stream():
                    if len(body := body + chunk) > MAX_BODY_BYTES:
                        raise MalformedRequest(f"the body is larger than {MAX_BODY_BYTES:,} bytes")
        except (TimeoutError, ClientDisconnect):
            raise MalformedRequest("the body did not arrive") from None
        return body


def _read(gateway: Gateway, fields: Fields) -> Hop:
    """All that could refuse a request happens here, before any action."""
    try:
        hop = gateway.read(fields)
        _response(gateway, fields, Answer(f"{hop.call}{hop.phone}{hop.text}{hop.number}", ends=False))
    except KeyError as error:
        raise MalformedRequest(f"the field {error} is missing") from None
    except UnicodeError:
        raise MalformedRequest("a field is not Unicode text") from None
    if not (hop.call and hop.phone) or max(map(len, (hop.call, hop.phone, hop.number or ""))) > MAX_ID_LENGTH:
        raise MalformedRequest(f"the session and the caller each need from 1 to {MAX_ID_LENGTH} characters")
    return hop


def _response(gateway: Gateway, fields: Fields, answer: Answer) -> Response:
    written = gateway.write(fields, answer)
    return PlainTextResponse(written) if isinstance(written, str) else JSONResponse(written)


def _limits(settings: Sequence[str]) -> dict[str, int]:
    """By gateway, with "" for all of them."""
    limits = {}
    for setting in settings:
        name, _, number = (part.strip() for part in setting.rpartition("="))
        if name and name not in _gateways:
            hint = suggestion(name, _gateways) or f"There are: {', '.join(_gateways)}."
            raise SourceError(f"--ussd-limit: there is no gateway {name!r}", hint=hint)
        if not (number.isdecimal() and len(number) < 9 and int(number) in CHARACTERS):
            message = f"--ussd-limit: {number!r} is no number from {CHARACTERS[0]} to {CHARACTERS[-1]}"
            raise SourceError(message, hint="Write it as nalo=120, or as 140 for every gateway.")
        limits[name] = int(number)
    return limits
