"""A service that shows what it was given, and a device that speaks the protocol by hand."""

import asyncio
import json

from tinypane.services.contract import MalformedData, PageReply, Service
from tinypane.source import SourceError
from tinypane.wire import cptp
from tinypane.wire.devices import PDA
from tinypane.wire.packet import Packet, align, declare_bytes, decode_packet, encode_packet
from tinypane.wire.profile_codec import announce

HALT = b"\x2a"


class Mirror(Service):
    """Its packets hold, as JSON, the request and a count of the session's requests."""

    def __init__(self, title="Mirror", number=None):
        self.title = title
        self.number = number

    async def page(self, session, request):
        session["count"] = session.get("count", 0) + 1
        command, _, argument = request.data.partition(b" ")
        match command:
            case b"sleep":
                await asyncio.sleep(float(argument))
            case b"keep":
                session["kept"] = "x" * int(argument)
            case b"keep-a-set":
                session["kept"] = {1}
            case b"raise":
                raise ValueError("the service\nbroke")
            case b"malformed":
                raise MalformedData("no such field")
        seen = {
            "title": self.title,
            "count": session["count"],
            "place": [request.page, request.subpage],
            "data": request.data.decode("latin-1"),
            "host": request.host,
            "size": [request.profile.width, request.profile.height],
            **request.visitor._asdict(),
        }
        data = json.dumps(seen).encode()
        code = align(len(data), 4)
        data = data.ljust(code)
        packet = encode_packet(Packet(request.profile.mode, 0, code, code + 4, [declare_bytes(data)], HALT))
        return PageReply(packet, code, fault=SourceError("a fault") if command == b"fault" else None)

    async def text(self, session, request):
        raise NotImplementedError

    async def build(self, profile, host):
        raise NotImplementedError

    async def check(self, device):
        raise NotImplementedError


def get(session=0, data=b"", *, service=1, page=0, subpage=0, profile=PDA, profile_id=0, key=None):
    announcement = announce(profile, profile_id=profile_id, key=key)
    return cptp.Get(session, service, page, subpage, announcement, data).encode()


def parse(data):
    reader = cptp.ReplyReader()
    reader.feed(data)
    reply = reader.next_message()
    assert reply is not None and not reader.has_bytes
    return reply


def mirrored(reply):
    """What a Mirror's page holds; None for any other page."""
    assert isinstance(reply, cptp.Page), reply
    if b'{"title"' not in reply.packet:
        return None
    return json.loads(decode_packet(reply.packet).declarations[0][1])
