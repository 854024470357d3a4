"""Tells a new reply from a request that the gateway has sent before."""

from __future__ import annotations

from hashlib import blake2s
from typing import Any

from tinypane.server.gateways._gateway import Answer, Hop

MAX_ANSWERS = 64  # kept for late repeats; a call of three minutes has fewer screens
FIRST = "first"


class Ledger:
    """One call's answered requests. Replies may be secret, so it holds only digests of them."""

    def __init__(self, notes: dict[str, Any], salt: str) -> None:
        self._notes = notes
        self._salt = salt
        self._answers: dict[str, list[Any]] = notes.setdefault("answers", {})

    @property
    def is_empty(self) -> bool:
        return not self._answers

    def earlier_answer(self, hop: Hop, had_to_wait: bool) -> Answer | None:
        key = self._key(hop)
        # An unnumbered reply may well equal the last one, unless that had not been answered yet.
        if _is_unnumbered(hop) and not (had_to_wait and key == self._notes.get("latest")):
            return None
        return Answer(*self._answers[key]) if key in self._answers else None

    def reply_in(self, hop: Hop) -> str | None:
        """What the caller has just typed; None if this request does not follow the last one."""
        if hop.is_history:
            length = self._notes.get("length", 0)
            if not length:
                return hop.text or None
            before, rest = hop.text[:length], hop.text[length:]
            follows = rest.startswith("*") and self._key(hop._replace(text=before)) == self._notes["latest"]
            return rest[1:] if follows else None
        return None if hop.is_first or self._is_overtaken(hop) else hop.text

    def record(self, hop: Hop, answer: Answer) -> None:
        key = self._key(hop)
        self._answers[key] = list(answer)
        if len(self._answers) > MAX_ANSWERS:
            del self._answers[next(each for each in self._answers if each not in (FIRST, key))]
        self._notes["latest"] = key
        self._notes["length"] = len(hop.text) if hop.is_history else 0
        self._notes["number"] = max(_ordinal(hop), self._notes.get("number", 0))

    def _is_overtaken(self, hop: Hop) -> bool:
        return bool(0 < _ordinal(hop) < self._notes.get("number", 0))

    def _key(self, hop: Hop) -> str:
        if hop.is_first:
            return FIRST
        identity = f"text {hop.text}" if hop.number is None else f"number {hop.number}"
        return blake2s(f"{self._salt} {identity}".encode(), digest_size=12).hexdigest()


def _is_unnumbered(hop: Hop) -> bool:
    return not (hop.is_first or hop.is_history) and hop.number is None


def _ordinal(hop: Hop) -> int:
    return int(hop.number) if hop.number and hop.number.isdecimal() else 0
