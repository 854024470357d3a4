"""Keeps what a caller typed in secret out of fault reports, which may quote any value."""

from __future__ import annotations

from zlib import crc32

from tinypane.services.contract import Session
from tinypane.source import SourceError

MAX_SECRETS = 24  # a call lasts three minutes at most
MAX_MESSAGE = 2000  # the rest of a longer report is dropped instead of searched
MASK = "****"


def remember(session: Session, secret: str) -> None:
    """Note enough to recognise the secret later, without keeping it as text."""
    spellings = {secret, secret.strip(), repr(secret)[1:-1]}
    if len(number := secret.lstrip("0")) > 1:
        spellings.add(number)
    marks = [[len(text), _mark(text)] for text in sorted(spellings) if text]
    earlier = [mark for mark in session.get("secrets", []) if mark not in marks]
    session["secrets"] = [*earlier, *marks][-MAX_SECRETS:]


def masked(session: Session, fault: SourceError | None) -> SourceError | None:
    marks = sorted(session.get("secrets", []), reverse=True)
    if fault is None or not marks:
        return fault
    return SourceError.of(
        problem._replace(message=_mask(problem.message, marks), hint=_mask(problem.hint, marks))
        for problem in fault.problems
    )


def _mark(text: str) -> int:
    return crc32(text.encode(errors="replace"))


def _mask(text: str, marks: list[list[int]]) -> str:
    parts, start = [], 0
    while start < min(len(text), MAX_MESSAGE):
        size = next((size for size, mark in marks if _mark(text[start : start + size]) == mark), 0)
        parts.append(MASK if size else text[start])
        start += size or 1
    return "".join(parts) + ("..." if start < len(text) else "")
