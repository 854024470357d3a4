"""A worker's resident memory: for each idle connection, and over requests with ever-new profiles."""

import re
import resource
import tempfile
from contextlib import ExitStack
from pathlib import Path

from benchmarks.server import APPS
from tests.server.parts import Process, Wire, get
from tinypane.wire.devices import PDA

NO_PEER_LIMITS = (
    *("--max-connections-per-peer", 0),
    *("--new-sessions-per-minute", 0),
    *("--new-profiles-per-minute", 0),
)
PROFILES_OF_ONE_SIZE = 25  # each new size is assembled, which takes milliseconds


def resident_bytes(server):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())[1]) * 1024


def started(stack, *words):
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    return stack.enter_context(
        Process(folder, APPS / "pane.py", "--store", "memory", *NO_PEER_LIMITS, *words)
    )


def bytes_for_each_connection(count=10_000):
    """Each has fetched a page first, so the figure includes its session."""
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with ExitStack() as stack:
        server = started(stack)
        assert stack.enter_context(Wire(server.port)).ask(get())
        before = resident_bytes(server)
        for _ in range(count):
            assert b"Sign up" in stack.enter_context(Wire(server.port)).ask(get()).packet
        return (resident_bytes(server) - before) / count


def bytes_over_new_profiles(count=100_000, samples=10):
    """Resident bytes by the number of requests so far. Each also starts a session, of at most 1,000."""
    resident = {}
    with ExitStack() as stack:
        server = started(stack, "--max-sessions", 1000)
        wire = stack.enter_context(Wire(server.port))
        for number in range(1, count + 1):
            size, variant = divmod(number, PROFILES_OF_ONE_SIZE)
            profile = PDA._replace(width=200 + size % 100, height=150 + size // 100, memory=65536 - variant)
            assert b"Sign up" in wire.ask(get(profile=profile)).packet
            if number % (count // samples) == 0:
                resident[number] = resident_bytes(server)
    return resident


def main():
    print(f"10,000 idle connections: {bytes_for_each_connection() / 1024:.1f} KB each")
    for number, resident in bytes_over_new_profiles().items():
        print(f"{number:7,} new profiles: {resident / 2**20:.1f} MB")


if __name__ == "__main__":
    main()
