"""Splits what was dialled into the service's code and the replies that were typed ahead."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from tinypane.server.gateways._gateway import Gateway, Hop, MalformedRequest
from tinypane.source import SourceError

MAX_REPLIES_AHEAD = 64  # a handset dials 182 characters at most, and nobody remembers this many


class Dialled(NamedTuple):
    service: int | None  # if the code names one
    replies: list[str]


class Codes:
    """The codes that the operator has listed, each as `*384*12#` or `*384*12#=SERVICE`."""

    def __init__(self, settings: Sequence[str]) -> None:
        self.services: dict[tuple[str, ...], int | None] = {}
        for setting in settings:
            match = re.fullmatch(r"\*?([0-9]+(?:\*[0-9]+)*)#?(?:=([0-9]{1,5}))?", setting.strip())
            if match is None:
                hint = "Write it as '*384*12#', or as '*384*12#=2' to lead to service 2."
                raise SourceError(f"--ussd-code: {setting!r} is no USSD code", hint=hint)
            self.services[tuple(match[1].split("*"))] = int(match[2]) if match[2] else None

    def split(self, gateway: Gateway, hop: Hop) -> Dialled:
        named = _pieces(hop.code)
        if hop.is_history:
            pieces = [*named, *(hop.text.split("*") if hop.text else ())]
        else:
            pieces = _pieces(hop.text) or named
        listed = [code for code in self.services if tuple(pieces[: len(code)]) == code]
        code = max(listed, key=len, default=())
        if code:
            length = len(code)
        elif hop.is_history or (named and pieces[: len(named)] == named):
            length = len(named)
        else:
            length = 2 if pieces and pieces[0] in gateway.shared_codes else 1
        if len(pieces) - length > MAX_REPLIES_AHEAD:
            raise MalformedRequest(f"more than {MAX_REPLIES_AHEAD} replies were dialled ahead")
        return Dialled(self.services.get(code), pieces[length:])


def _pieces(dialled: str) -> list[str]:
    bare = dialled.strip().removeprefix("*").removesuffix("#")
    return bare.split("*") if bare else []
