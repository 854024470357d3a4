"""The page for a request that the server cannot serve just now."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from tinypane import ui
from tinypane.caching import profile_cache
from tinypane.render._edition import reflow
from tinypane.render._extras import Extras
from tinypane.render._fit import TooLarge
from tinypane.render._runtime import Code
from tinypane.render._style import style_for
from tinypane.render._tables import Handled
from tinypane.source import Source, SourceError
from tinypane.ui.parts import Sheet
from tinypane.wire.packet import encode_string
from tinypane.wire.profile import Profile

# The request is written over the blank, so that one assembled page serves many requests. The blank's
# first characters only align the words after them: page, subpage and length. Then comes the data.
_SEND_AGAIN = """
.data
Bytes again "{blank}"
.code
send_again:
  loadc _hostAdrSrv
  loadc again + 4 loada  loadc again + 4 + WORD loada  loadc again + 4 + 2 * WORD loada
  loadc again + 4 + 3 * WORD sendrcv
"""
BLANK_STEP = 32  # sizes are rounded up to this
MAX_KEPT_BYTES = 30_000  # no generated page sends more


class Request(Protocol):
    @property
    def host(self) -> str: ...
    @property
    def page(self) -> int: ...
    @property
    def subpage(self) -> int: ...
    @property
    def data(self) -> bytes: ...


class RetryPage(NamedTuple):
    packet: bytes
    entry: int


def retry_page(profile: Profile, text: str, request: Request) -> RetryPage:
    """A message, and a button that sends the same request again, with all that was typed."""
    word = profile.mode.word
    held = b"".join(number.to_bytes(word) for number in (request.page, request.subpage, len(request.data)))
    held += request.data
    size = 3 + len(held) + -(3 + len(held)) % BLANK_STEP
    if size <= MAX_KEPT_BYTES and (page := _blank_page(profile, text, request.host, size)):
        blank = encode_string("~" * size)
        start = page.packet.index(blank) + 4
        return page._replace(packet=page.packet[:start] + held + page.packet[start + len(held) :])
    if not request.data:
        raise SourceError("this device has too little memory for any page")
    return retry_page(profile, text, _Bare(request.host, request.page))


@profile_cache(1)
def _blank_page(profile: Profile, text: str, host: str, size: int) -> RetryPage | None:
    style = style_for(profile, ui.Theme())
    code = Code((Source("<retry>", _SEND_AGAIN.format(blank="~" * size)),), (("_pageNo", 0),))
    for widgets in ([ui.Notice(text, is_error=True)], []):
        sheet = Sheet(ui.Page([*widgets, Handled("Try again", "send_again")]), {})
        try:
            edition = reflow(sheet, style, host, Extras(code))
        except TooLarge:
            continue
        if len(edition.packets) == 1:
            return RetryPage(*edition.open(0)[:2])
    return None


class _Bare(NamedTuple):
    host: str
    page: int
    subpage: int = 0
    data: bytes = b""
