"""Starts a server, fills in a form on each device over CPTP, and shows the screens with their bytes."""

import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import TcpLink
from tinypane.wire.devices import DEVICES

EXAMPLES = Path(__file__).parent.parent / "examples"
SIGN_UP, MEETING_ROOM = EXAMPLES / "sign_up/app.py", EXAMPLES / "meeting_room/meeting_room.aui"
# A service, the text on its last button, and the devices to show it on.
VISITS = [
    (MEETING_ROOM, "Book", ["pda", "watch"]),
    (SIGN_UP, "Send", ["watch", "pda", "oled", "tft", "epaper", "desktop"]),
]
MAX_STOPS = 60


@contextmanager
def server(app: Path) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    words = ["serve", str(app), "--port", str(port), "--store", "memory", "--log-level", "warning"]
    with subprocess.Popen([sys.executable, "-m", "tinypane", *words]) as process:
        try:
            while process.poll() is None and not is_listening(port):
                time.sleep(0.05)
            yield f"127.0.0.1:{port}"
        finally:
            process.terminate()


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def screenfuls(client: HeadlessClient) -> list[str]:
    """Tabs once round the page."""
    first, texts = client.screen.pixels, [client.text()]
    for _ in range(MAX_STOPS):
        client.press("Tab")
        if client.screen.pixels == first:
            break
        texts += [client.text()] * (client.text() != texts[-1])
    return texts


def fill_in(client: HeadlessClient) -> None:
    """Types a name into the first box that takes it."""
    for _ in range(MAX_STOPS):
        client.type("Ada")
        if "Ada" in client.text():
            return
        client.press("Tab")
    sys.exit("found no box to type into")


def press(client: HeadlessClient, button: str) -> None:
    """On a screen of one line the button is what shows; on the others it comes two stops after the name."""
    client.play("<Tab><Tab>")
    for _ in range(MAX_STOPS):
        if button in client.text():
            break
        client.press("Tab")
    client.press("Enter")


def show(client: HeadlessClient, file: Path, size: int) -> None:
    client.screen.image().save(file)
    print(f"  {size:,} bytes, {file}")
    print(*(f"    | {line}" for line in " / ".join(screenfuls(client)).splitlines()), sep="\n")


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for app, button, devices in VISITS:
        with server(app) as host:
            for name in devices:
                print(f"{app.parent.name} on {name}")
                client = HeadlessClient(DEVICES[name], TcpLink())
                client.open(host, 1)
                form_bytes = client.bytes_received
                fill_in(client)
                show(client, folder / f"{app.parent.name}-{name}-form.png", form_bytes)
                press(client, button)
                show(
                    client,
                    folder / f"{app.parent.name}-{name}-answer.png",
                    client.bytes_received - form_bytes,
                )
                client.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
