"""Pictures."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from tinypane.source import origin, suggestion
from tinypane.ui._text import Text
from tinypane.ui._widget import Native, Widget, words

# What the largest QR code holds at the lowest error correction.
MAX_QR_BYTES = 2953


class Captioned(Native):
    caption: str

    def fallback(self) -> Sequence[Widget]:
        return [Text(self.caption)] if self.caption else []


class Image(Captioned):
    """A file's path, its bytes, or a Pillow image. A relative path starts at the app's own file."""

    def __init__(self, source: Any, caption: object = "", *, disabled: bool = False) -> None:
        self.source = source
        self.caption = words(caption)
        self.disabled = disabled
        self.origin = origin()


class Icon(Captioned):
    """A small built-in picture, with words beside it."""

    def __init__(self, name: str, caption: object = "", *, disabled: bool = False) -> None:
        from tinypane.ui._icon_shapes import ICON_NAMES

        if name not in ICON_NAMES:
            hint = suggestion(name, ICON_NAMES) or f"There are: {', '.join(sorted(ICON_NAMES))}."
            raise ValueError(f"there is no icon {name!r}. {hint}")
        self.name = name
        self.caption = words(caption)
        self.disabled = disabled


class QRCode(Captioned):
    """A screen that is too small for the code shows its text."""

    def __init__(self, text: object, caption: object = "", *, disabled: bool = False) -> None:
        self.text = str(text)
        if len(self.text.encode(errors="replace")) > MAX_QR_BYTES:
            raise ValueError(f"a QR code holds at most {MAX_QR_BYTES} bytes")
        self.caption = words(caption)
        self.disabled = disabled

    def fallback(self) -> Sequence[Widget]:
        return [*super().fallback(), Text(self.text)]
