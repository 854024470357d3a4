import shlex
import subprocess
import sys
from pathlib import Path

from PIL import Image

from tests.hosts import twin, write_form
from tests.server.parts import Running
from tinypane.languages import load_service
from tinypane.wire.devices import WATCH

PORT = Path(__file__).parents[2] / "ports" / "posix"


def test_it_draws_what_the_headless_client_draws_and_fails_with_no_server(needs, tmp_path):
    needs("cc", "gcc")
    settings = [f"BUILD={tmp_path}", f"TINYPANE={shlex.quote(sys.executable)} -m tinypane"]
    for device in ("oled", "watch"):  # the second must replace the first
        command = [needs("make", "make"), "-sC", PORT, *settings, f"DEVICE={device}", "CFLAGS=-O0"]
        subprocess.run(command, check=True)
    app, screen = write_form(tmp_path), tmp_path / "screen.ppm"
    client = twin(app, WATCH)
    client.play("<Tab>Al<Tab><Enter>")
    assert "Thanks" in client.text()

    with Running([load_service(app)]) as server:
        command = [tmp_path / "pane", "127.0.0.1", str(server.port), "1", screen]
        assert subprocess.run(command, input=b"\tAl\t\n", check=False).returncode == 0
    assert Image.open(screen).tobytes() == client.screen.image().tobytes()
    assert subprocess.run(command, input=b"", check=False).returncode == 1
