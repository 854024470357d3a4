"""The page for a request that the server cannot serve just now."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from tinypane import ui
from tinypane.render._edition import reflow
from tinypane.render._linker import Extras, TooLarge
from tinypane.render._runtime import Code
from tinypane.render._style import style_for
from tinypane.render._tables import Handled
from tinypane.source import Source, SourceError
from tinypane.ui.parts import Sheet
from tinypane.wire.profile import Profile

_SEND_AGAIN = """
.data
Bytes again [{data}]
.code
send_again:
  loadc _hostAdrSrv loadc _pageNo loadc {subpage} loadc {length} loadc again sendrcv
"""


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
    style = style_for(profile, ui.Theme())
    data = ",".join(f"{byte}#1" for byte in request.data + b"\0")
    source = Source(
        "<retry>", _SEND_AGAIN.format(data=data, subpage=request.subpage & 0x7FFF, length=len(request.data))
    )
    constants = (("_pageNo", request.page & 0x7FFF),)
    for widgets in ([ui.Notice(text, is_error=True)], []):
        sheet = Sheet(ui.Page([*widgets, Handled("Try again", "send_again")]), {})
        try:
            edition = reflow(sheet, style, request.host, Extras(Code((source,), constants)))
        except TooLarge:
            continue
        if len(edition.packets) == 1:
            return RetryPage(*edition.open(0)[:2])
    if not request.data:
        raise SourceError("this device has too little memory for any page")
    return retry_page(profile, text, _Bare(request.host, request.page))


class _Bare(NamedTuple):
    host: str
    page: int
    subpage: int = 0
    data: bytes = b""
