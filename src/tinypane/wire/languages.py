"""The numbers by which a profile names its user's language."""

from __future__ import annotations

# The reference defines only these two. Any other language is the two ASCII letters of its
# ISO 639-1 code, read as one big-endian number, so a device needs no table: "fr" is 0x6672.
LANGUAGES = {1: "en", 2: "de"}


def language_code(number: int) -> str | None:
    """The ISO 639-1 code, or None for no preference and for a number that means nothing."""
    if number < 256:
        return LANGUAGES.get(number)
    letters = number.to_bytes(2)
    return letters.decode() if letters.isalpha() and letters.islower() else None


def language_number(code: str) -> int:
    """The number of a code such as "de" or "pt-BR", whose region is dropped."""
    letters = code.replace("_", "-").partition("-")[0].lower()
    if not (len(letters) == 2 and letters.isascii() and letters.isalpha()):
        raise ValueError(f"{code!r} is not a two-letter ISO 639-1 language code")
    short = (number for number, known in LANGUAGES.items() if known == letters)
    return next(short, int.from_bytes(letters.encode()))
