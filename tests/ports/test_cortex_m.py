"""The firmware in QEMU, over its UART, against the real server."""

import json
import shlex
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from tests.hosts import FORM, twin, write_form
from tests.server.parts import Process, until
from tinypane.clients.headless import HeadlessClient
from tinypane.languages import load_service
from tinypane.wire.devices import OLED

PORT = Path(__file__).parents[2] / "ports" / "cortex-m"
BOARD_KEYS = {"Tab": "down", "Shift+Tab": "up", "Enter": "ctrl"}


class Board:
    def __init__(self, qemu, firmware, folder):
        self._dump = folder / "screen.ppm"
        self._monitor, theirs = socket.socketpair()
        with socket.create_server(("127.0.0.1", 0)) as uart, theirs:
            self.serial_port = f"socket://127.0.0.1:{uart.getsockname()[1]}"
            command = [qemu, "-M", "lm3s6965evb", "-display", "none", "-nic", "none", "-kernel", firmware]
            command += ["-chardev", f"socket,id=uart,fd={uart.fileno()},server=on,wait=off,nodelay=on"]
            command += ["-chardev", f"socket,id=qmp,fd={theirs.fileno()}"]
            command += ["-serial", "chardev:uart", "-mon", "qmp,mode=control"]
            self._process = subprocess.Popen(command, pass_fds=[uart.fileno(), theirs.fileno()])
        self._replies = self._monitor.makefile()
        self._ask("qmp_capabilities")

    def close(self):
        self._process.kill()
        self._process.wait()
        self._replies.close()
        self._monitor.close()

    def _ask(self, command, **arguments):
        self._monitor.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
        while "return" not in (reply := json.loads(self._replies.readline())):
            assert "error" not in reply

    def press(self, key):
        for is_down in (True, False):
            event = {"down": is_down, "key": {"type": "qcode", "data": BOARD_KEYS[key]}}
            self._ask("input-send-event", events=[{"type": "key", "data": event}])

    def restart(self):
        self._ask("system_reset")

    def pixels(self):
        self._ask("screendump", filename=str(self._dump))
        with Image.open(self._dump) as image:
            return image.resize((OLED.width, OLED.height), Image.Resampling.NEAREST).tobytes()

    def comes_to_show(self, client):
        until(lambda: self.pixels() == client.screen.image().tobytes())


@pytest.fixture
def board(needs, tmp_path):
    needs("arm-none-eabi-gcc", "gcc-arm-none-eabi")
    tinypane = f"TINYPANE={shlex.quote(sys.executable)} -m tinypane"
    subprocess.run([needs("make", "make"), "-sC", PORT, f"BUILD={tmp_path}", tinypane], check=True)
    board = Board(needs("qemu-system-arm", "qemu-system-arm"), tmp_path / "firmware.elf", tmp_path)
    yield board
    board.close()


def test_a_form_is_completed_with_the_keys_and_a_changed_app_needs_no_new_firmware(board, tmp_path):
    serverless = HeadlessClient(OLED)
    serverless.open("127.0.0.1", 1)
    assert serverless.text()
    board.comes_to_show(serverless)

    app = write_form(tmp_path)
    client = twin(app, OLED)

    def press(*keys):
        for key in keys:
            board.press(key)
            client.press(key)
            board.comes_to_show(client)

    with Process(tmp_path, app, "--serial", board.serial_port):
        board.comes_to_show(client)
        # Open the box, pick two letters from the wheel, and turn back to "done".
        press("Enter", "Tab", "Tab", "Enter", "Tab", "Enter", *["Shift+Tab"] * 3, "Enter", "Tab")
        before = client.screen.image().tobytes()
        assert "ab" in client.text().lower()

    write_form(tmp_path, FORM.replace("Thanks", "Welcome"))
    client.link.server.replace_services([load_service(app)])
    with Process(tmp_path, app, "--serial", board.serial_port):
        press("Enter")
    assert client.text().lower() == "welcome, ab!" and board.pixels() != before

    # With no server, it starts on the page that it has kept.
    first = twin(app, OLED).screen.image().tobytes()
    below_the_sign = slice(3 * OLED.width * 16, None)
    board.restart()
    until(lambda: (shown := board.pixels()) != first and shown[below_the_sign] == first[below_the_sign])
