"""Who may speak for callers. A gateway's word for the caller's number is taken on trust."""

from __future__ import annotations

from hmac import compare_digest

from starlette.requests import Request

from tinypane.server._connection import Peer
from tinypane.server._proxies import Networks
from tinypane.server._settings import Settings
from tinypane.source import SourceError

LOOPBACK = Networks(["127.0.0.0/8", "::1"])


class Guard:
    def __init__(self, settings: Settings) -> None:
        self._secret = (settings.ussd_secret or "").encode(errors="replace")
        try:
            self._allowed = Networks(settings.ussd_allow)
        except ValueError as error:
            raise SourceError(
                f"--ussd-allow: {error}", hint="Write it as 192.0.2.1 or 192.0.2.0/24."
            ) from None

    def objection(self, request: Request, peer: Peer) -> str | None:
        if not (self._secret or self._allowed):
            # A web page can make a browser on this machine post a form; it then sends its origin.
            is_local = peer.address in LOOPBACK and not peer.is_forwarded and "origin" not in request.headers
            return None if is_local else "only this machine is served; set --ussd-secret or --ussd-allow"
        if self._allowed and peer.address not in self._allowed:
            return "this address is not allowed"
        if self._secret and not any(compare_digest(self._secret, each) for each in _offered(request)):
            return "the secret is missing or wrong"
        return None


def _offered(request: Request) -> list[bytes]:
    """Most providers let one set only the URL."""
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    bearer = token.strip() if scheme.lower() == "bearer" else ""
    return [request.query_params.get("secret", "").encode(errors="replace"), bearer.encode("latin-1")]
