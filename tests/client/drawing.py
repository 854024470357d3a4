"""Runs a few drawing instructions on the real client."""

from tinypane.asm import assemble
from tinypane.clients.headless import HeadlessClient
from tinypane.source import Source
from tinypane.wire.profile import Library, Mode, Profile

DATA_ADDRESS = 4096


def draw(code, data=b"", size=(40, 30)):
    """The client after running `code`, with `data` at DATA_ADDRESS and ending the memory."""
    profile = Profile(Mode.BIT32, *size, memory=DATA_ADDRESS + len(data), libraries=frozenset(Library))
    client = HeadlessClient(profile)
    client.load(assemble([Source("test.cvm", f".32Bit .code halt {code} halt")]).encode())
    client.machine.write(DATA_ADDRESS, data)
    client.machine.start_at(1)
    client.settle()
    return client


def operands(*numbers):
    return " ".join(f"loadc {number}" for number in numbers)
