"""How much of a phone's screen a text takes (3GPP TS 23.038)."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

BASIC = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
EXTENSION = "\f^{}\\[~]|€"  # each is sent as an escape and a second septet
GSM_7 = BASIC.union(EXTENSION)

LOOK_ALIKES = {
    **dict.fromkeys("‘’‚‛′`´‹›", "'"),
    **dict.fromkeys("“”„‟″«»", '"'),
    **dict.fromkeys("‐‑‒–—―−•·", "-"),
    **dict.fromkeys("\u00ad\u200b\u2060\ufeff", ""),
    "\t": " ",
    "°": "",
    "×": "x",
    "⁄": "/",
}


class Usage(NamedTuple):
    used: int
    limit: int
    alphabet: str  # "GSM-7", counted in septets, or "UCS-2", counted in 16-bit units

    def __str__(self) -> str:
        return f"{self.used}/{self.limit} {self.alphabet}"


def measure(text: str, septets: int) -> Usage:
    """What a text takes of a screen that holds so many septets."""
    if GSM_7.issuperset(text):
        return Usage(len(text) + sum(map(text.count, EXTENSION)), septets, "GSM-7")
    octets = (septets * 7 + 7) // 8
    return Usage(len(text.encode("utf-16-be", "surrogatepass")) // 2, octets // 2, "UCS-2")


def fits(text: str, septets: int) -> bool:
    if len(text) > septets:
        return False
    used, limit, _ = measure(text, septets)
    return used <= limit


def first_outside(text: str) -> str:
    """The first character that forces UCS-2, or ""."""
    return "" if GSM_7.issuperset(text) else next(char for char in text if char not in GSM_7)


def simplify(text: str) -> str:
    """Replace curly quotes, dashes and accents that GSM-7 lacks. Other scripts stay as they are."""
    if GSM_7.issuperset(text):
        return text
    return "".join(char if char in GSM_7 else _nearest(char) for char in unicodedata.normalize("NFC", text))


def _nearest(char: str) -> str:
    if char in LOOK_ALIKES:
        return LOOK_ALIKES[char]
    parts = unicodedata.normalize("NFKD", char)
    bare = "".join(LOOK_ALIKES.get(part, part) for part in parts if not unicodedata.combining(part))
    return bare if bare and bare.isascii() and GSM_7.issuperset(bare) else char
