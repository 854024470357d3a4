"""Small programs on the real client, and a server that answers from a table."""

from tinypane.asm import assemble, device_constants
from tinypane.clients.headless import HeadlessClient
from tinypane.source import Source
from tinypane.wire import cptp
from tinypane.wire.devices import DESKTOP, PDA

SMALL = PDA._replace(width=120, height=60, memory=2048, has_heap=True)
WIDE = DESKTOP._replace(width=120, height=60, memory=4096)


def program(text, profile=SMALL):
    text = text if text.lstrip().startswith(".") else f".code\n{text}"
    return assemble([Source("test.cvm", text)], mode=profile.mode, constants=device_constants(profile))


def run(text, profile=SMALL, link=None, **options):
    """A client that has run the program; `client.symbols` has its names."""
    client, assembled = HeadlessClient(profile, link, **options), program(text, profile)
    client.symbols, client.stack_address = assembled.symbols, assembled.packet.stack_address
    client.load(assembled.encode())
    return client


def push(*numbers):
    return " ".join(f"loadc {number}" for number in numbers) + " "


def variable(client, name):
    address, word = client.symbols[name], client.machine.profile.mode.word
    return int.from_bytes(client.machine.memory[address : address + word], signed=True)


def results(code, count, profile=SMALL):
    """The top values that the code leaves on the register stack, deepest first."""
    names = [f"result{number}" for number in range(count)]
    data = "".join(f"Int {name}\n" for name in names)
    stores = " ".join(f"store {name}" for name in reversed(names))
    client = run(f".data\n{data}.code\n{code}\n{stores} halt", profile)
    assert client.error is None
    return [variable(client, name) for name in names]


def inked(client):
    """The pixels that are not white."""
    pixels, width = memoryview(client.screen.pixels).cast("I"), client.screen.width
    return {(index % width, index // width) for index, pixel in enumerate(pixels) if pixel != 0xFFFFFFFF}


def box(x, y, width, height):
    return {(column, row) for column in range(x, x + width) for row in range(y, y + height)}


class ScriptedLink:
    """`answer(host, request)` gives the bytes of the reply. They arrive a few at a time."""

    def __init__(self, answer=lambda host, request: b"", piece=7):
        self.answer, self.piece = answer, piece
        self.requests, self.reply, self.closings = [], b"", 0

    def send(self, host, message):
        reader = cptp.RequestReader()
        reader.feed(message)
        request = reader.next_message()
        assert request and not reader.has_bytes
        self.requests.append((host, request))
        if not isinstance(request, cptp.ErrorReport | cptp.Receipt):
            self.reply += self.answer(host, request)

    def receive(self, timeout):
        if not self.reply:
            raise ConnectionError("the script has ended")
        piece, self.reply = self.reply[: self.piece], self.reply[self.piece :]
        return piece

    def listen(self, seconds):
        pushed, self.reply = self.reply, b""
        return pushed

    def is_same_server(self, host):
        return False

    def close(self):
        self.reply, self.closings = b"", self.closings + 1

    @property
    def last(self):
        return self.requests[-1][1]


def page_reply(text, session=42, number=0, entry=None, profile=SMALL):
    assembled = program(text, profile)
    address = assembled.symbols[entry] if entry else assembled.packet.code_address
    return cptp.Page(session, profile.mode.word, number, address, assembled.encode()).encode()


def served(*replies, profile=SMALL, host="10.0.0.1", **options):
    """A client that has opened service 1 of a server which gives these replies in turn, the last again."""
    waiting = list(replies)
    link = ScriptedLink(lambda host, request: waiting.pop(0) if len(waiting) > 1 else waiting[0])
    client = HeadlessClient(profile, link, **options)
    client.open(host, 1)
    return client


def says(words):
    return f'loadc 2 loadc 12 text "{words}" '
