"""CPTP, the protocol between a device and its server, with no I/O.

Feed a reader the bytes as they come and ask it for messages; None means that it needs more.
Every message starts with a method, a session id, and `word`: the bytes in the device's integers.
"""

from __future__ import annotations

from struct import Struct
from typing import NamedTuple

from tinypane.wire.codes import Error
from tinypane.wire.orders import Order, Verb, order_size
from tinypane.wire.packet import MalformedPacket, packet_length
from tinypane.wire.profile_codec import Announcement, Cursor, Incomplete, MalformedProfile, read_announcement

PORT = 60507
# Room for all that a 16-bit device can send: its whole memory, and its profile.
MAX_REQUEST_BYTES = 128 * 1024
MAX_REMEMBERED_BYTES = 512  # a poll is shorter, and an idle connection should hold little

CVMP, ERROR, GET, PROFILE, PUSH, ORDERS = 1, 2, 3, 4, 5, 6

_HEADER = Struct(">BIB")
_THREE_WORDS = {2: Struct(">3H"), 4: Struct(">3I")}
_PAGE_HEADER = {2: Struct(">BIBHH"), 4: Struct(">BIBII")}
_PUSH_HEADER = {2: Struct(">BIBHHH"), 4: Struct(">BIBHHI")}


class Get(NamedTuple):
    session: int  # 0 starts one
    service: int
    page: int
    subpage: int
    announcement: Announcement
    data: bytes = b""

    def encode(self) -> bytes:
        word = self.announcement.mode.word
        place = _THREE_WORDS[word].pack(self.service, self.page, self.subpage)
        header = _HEADER.pack(GET, self.session, word)
        return header + place + self.announcement.encoded + len(self.data).to_bytes(word) + self.data


class ProfileAnswer(NamedTuple):
    session: int
    announcement: Announcement

    def encode(self) -> bytes:
        return _HEADER.pack(PROFILE, self.session, self.announcement.mode.word) + self.announcement.encoded


class ErrorReport(NamedTuple):
    """A device tells of an error in the page that it ran."""

    session: int
    word: int
    code: int
    address: int

    def encode(self) -> bytes:
        header = _HEADER.pack(ERROR, self.session, self.word)
        return header + self.code.to_bytes() + self.address.to_bytes(self.word)


class Page(NamedTuple):
    session: int
    word: int
    number: int
    entry: int
    packet: bytes

    def encode(self) -> bytes:
        return _PAGE_HEADER[self.word].pack(CVMP, *self[:4]) + self.packet


class ProfileQuestion(NamedTuple):
    session: int
    word: int
    items: bytes = b""  # none asks for all

    def encode(self) -> bytes:
        return _HEADER.pack(PROFILE, self.session, self.word) + self.items + b"\0"


class Refusal(NamedTuple):
    """The server's ERROR message."""

    session: int
    word: int
    code: int

    def encode(self) -> bytes:
        return _HEADER.pack(ERROR, self.session, self.word) + self.code.to_bytes()


class Push(NamedTuple):
    """Bytes for the spare memory of a page, which is named by the request that fetched it."""

    session: int
    word: int
    page: int
    address: int
    data: bytes

    def encode(self) -> bytes:
        fields = self.session, self.word, self.page & 0xFFFF, len(self.data), self.address
        return _PUSH_HEADER[self.word].pack(PUSH, *fields) + self.data


class Receipt(NamedTuple):
    """A device has dealt with a push, and can take the next."""

    session: int
    word: int

    def encode(self) -> bytes:
        return _HEADER.pack(PUSH, self.session, self.word)


class Orders(NamedTuple):
    """A page, or objects ahead of their use, for a device that has an object store."""

    session: int
    word: int
    orders: list[Order]

    def encode(self) -> bytes:
        encoded = (order.encode(self.word) for order in self.orders)
        return _HEADER.pack(ORDERS, self.session, self.word) + b"".join(encoded)


class Prefetch(NamedTuple):
    """A device has its page, and asks for the objects that it may want next."""

    session: int
    word: int

    def encode(self) -> bytes:
        return _HEADER.pack(ORDERS, self.session, self.word)


Request = Get | ProfileAnswer | ErrorReport | Receipt | Prefetch
Reply = Page | ProfileQuestion | Refusal | Push | Orders


class ProtocolError(Exception):
    """Messages have no length field, so nothing after this one can be read."""

    def __init__(self, code: Error, reason: str) -> None:
        super().__init__(reason)
        self.code = code


class _Reader:
    __slots__ = ("_buffer", "_needed", "session", "word")

    def __init__(self) -> None:
        self._buffer = bytearray()
        self._needed = _HEADER.size  # no use in looking again before this many bytes are here
        # Of the latest header, so that a refusal can be addressed.
        self.session = 0
        self.word = 2

    def feed(self, data: bytes) -> None:
        self._buffer += data

    @property
    def has_bytes(self) -> bool:
        return bool(self._buffer)

    def _read_header(self, expected: tuple[int, ...]) -> int:
        method, self.session, word = _HEADER.unpack_from(self._buffer)
        if word not in (2, 4):
            raise ProtocolError(Error.MalformedCPTPMessage, f"an integer has 2 or 4 bytes, not {word}")
        self.word = word
        if method not in expected:
            raise ProtocolError(Error.UnexpectedCPTPMethodCode, f"method {method} is not expected")
        return int(method)

    def _require(self, length: int) -> None:
        if len(self._buffer) < length:
            self._needed = length
            raise Incomplete

    def _consume(self, start: int, end: int) -> bytes:
        """End the message at `end`, and give its bytes from `start`."""
        self._require(end)
        tail = bytes(self._buffer[start:end])
        del self._buffer[:end]
        self._needed = _HEADER.size
        return tail


class RequestReader(_Reader):
    """The server's side."""

    __slots__ = ("_announcement", "_latest", "_latest_bytes", "_limit")

    def __init__(self, limit: int = MAX_REQUEST_BYTES) -> None:
        super().__init__()
        self._limit = limit
        self._announcement: Announcement | None = None
        self._latest: Get | None = None
        self._latest_bytes = b""

    def next_message(self) -> Request | None:
        """Raises ProtocolError. A short request that comes twice running is the same object."""
        if self._latest and self._buffer == self._latest_bytes:
            self._buffer.clear()
            self._needed = _HEADER.size
            return self._latest
        if len(self._buffer) < self._needed:
            return None
        self._latest = None
        try:
            method = self._read_header((GET, PROFILE, ERROR, PUSH, ORDERS))
            if method == GET:
                return self._read_get()
            if method in (PUSH, ORDERS):
                self._consume(0, _HEADER.size)
                return (Receipt if method == PUSH else Prefetch)(self.session, self.word)
            if method == ERROR:
                items = self._consume(_HEADER.size, _HEADER.size + 1 + self.word)
                return ErrorReport(self.session, self.word, items[0], int.from_bytes(items[1:]))
            announcement, end = self._read_profile(_HEADER.size)
            self._consume(end, end)
            return ProfileAnswer(self.session, announcement)
        except Incomplete:
            return None
        except MalformedProfile as error:
            raise ProtocolError(Error.MalformedCVMProfile, str(error)) from None

    def _read_get(self) -> Get:
        word = self.word
        announcement, count_at = self._read_profile(_HEADER.size + 3 * word)
        start = count_at + word
        self._require(start)
        end = start + int.from_bytes(self._buffer[count_at:start])
        if end > self._limit:
            reason = f"a message of {end:,} bytes is above the limit of {self._limit:,}"
            raise ProtocolError(Error.MalformedCPTPMessage, reason)
        service, page, subpage = _THREE_WORDS[word].unpack_from(self._buffer, _HEADER.size)
        whole = self._consume(0, end)
        request = Get(self.session, service, page, subpage, announcement, whole[start:])
        if end <= MAX_REMEMBERED_BYTES:
            self._latest, self._latest_bytes = request, whole
        return request

    def _read_profile(self, start: int) -> tuple[Announcement, int]:
        # A device sends the same profile with every request.
        known = self._announcement
        if known is None or not self._buffer.startswith(known.encoded, start):
            known = self._announcement = read_announcement(self._buffer, start)
        if known.mode.word != self.word:
            raise MalformedProfile(f"mode {known.mode.name} has no integers of {self.word} bytes")
        return known, start + len(known.encoded)


class ReplyReader(_Reader):
    """The device's side."""

    __slots__ = ()

    def next_message(self) -> Reply | None:
        """Raises ProtocolError."""
        if len(self._buffer) < self._needed:
            return None
        try:
            method = self._read_header((CVMP, PROFILE, ERROR, PUSH, ORDERS))
            if method == CVMP:
                return self._read_page()
            if method == PUSH:
                return self._read_push()
            if method == ORDERS:
                return self._read_orders()
            if method == ERROR:
                return Refusal(self.session, self.word, self._consume(_HEADER.size, _HEADER.size + 1)[0])
            items = bytes(Cursor(bytes(self._buffer), _HEADER.size).numbers(1))
            self._consume(0, _HEADER.size + len(items) + 1)
            return ProfileQuestion(self.session, self.word, items)
        except Incomplete:
            return None
        except MalformedPacket as error:
            raise ProtocolError(Error.MalformedCVMPacket, str(error)) from None

    def _read_orders(self) -> Orders:
        orders: list[Order] = []
        end = _HEADER.size
        while not orders or orders[-1].verb < Verb.RUN:
            start, end = end, end + order_size(self.word)
            self._require(end)
            order = Order.decode(bytes(self._buffer[start:end]), self.word)
            start, end = end, end + order.length * order.takes_data
            orders.append(order._replace(data=bytes(self._buffer[start:end])))
        self._consume(end, end)
        return Orders(self.session, self.word, orders)

    def _read_push(self) -> Push:
        header = _PUSH_HEADER[self.word]
        self._require(header.size)
        page, length, address = header.unpack_from(self._buffer)[3:]
        return Push(self.session, self.word, page, address, self._consume(header.size, header.size + length))

    def _read_page(self) -> Page:
        header = _PAGE_HEADER[self.word]
        self._require(header.size)
        length = packet_length(self._buffer, header.size)
        if length is None:
            raise Incomplete
        number, entry = header.unpack_from(self._buffer)[3:]
        return Page(self.session, self.word, number, entry, self._consume(header.size, header.size + length))
