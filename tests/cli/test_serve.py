import json
import socket
from pathlib import Path

import pytest

from tests.server.parts import Process, ask_once, get
from tinypane.cli._main import build_parser
from tinypane.cli.serve import OPTIONS, read_settings
from tinypane.server import Settings
from tinypane.wire.codes import Error
from tinypane.wire.devices import OLED

ROOT = Path(__file__).parents[2]
APP = ROOT / "tests" / "server" / "counter_app.py"


def test_every_setting_is_an_option_and_every_limit_is_documented():
    assert {option.field for group in OPTIONS.values() for option in group} == set(Settings._fields)
    page = (ROOT / "docs" / "limits.md").read_text()
    for option in OPTIONS["limits"]:
        assert f"| `{option.flag}` | {Settings._field_defaults[option.field]} |" in page


def test_a_flag_overrides_the_environment(monkeypatch):
    for name, value in {
        "PORT": "1",
        "WORKERS": "3",
        "ROAMING": "true",
        "METRICS_FROM": "::1, 10.0.0.1/8",
    }.items():
        monkeypatch.setenv(f"TINYPANE_{name}", value)
    words = ["serve", "app.py", "--port", "2", "--profiles", "9=oled"]
    assert read_settings(build_parser(["serve"]).parse_args(words)) == Settings(
        port=2, workers=3, roaming=True, metrics_from=("::1/128", "10.0.0.0/8"), profiles={9: OLED}
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--port 70000", "--port must be a whole number from 0 to 65535, not '70000'"),
        ("--idle-timeout nan", "a number of seconds"),
        ("--public-host example.org:80", "with no port"),
        ("--trusted-proxies balancer", "an IP address"),
        ("--profiles 1=oled", "an id above 6"),
        ("--store memory --workers 2", "cannot share"),
        ("--proxy-protocol", "needs --trusted-proxies"),
    ],
)
def test_a_wrong_call(tinypane, words, message):
    status, _, errors = tinypane("serve", APP, *words.split())
    assert status == 2 and message in errors


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.py", "--workers", 3], "no such file"),
        (["--tls-cert", APP], "cannot use this certificate"),
        (["--store", f"sqlite:///{APP}/store.db"], "cannot use the store"),
    ],
)
def test_a_server_that_cannot_start_says_why_once(tmp_path, words, message):
    server = Process(tmp_path, APP, *words)
    with pytest.raises(AssertionError):
        server.start()
    assert (server.process.returncode, server.log().count(message)) == (1, 1)
    assert "Traceback" not in server.log()


def test_a_port_that_is_taken(tinypane):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, errors = tinypane("serve", APP, "--port", taken.getsockname()[1])
    assert status == 1 and "Address already in use" in errors


def test_keys_are_issued_and_revoked_while_the_server_runs(tinypane, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Process(tmp_path, APP, "--require-key", environment={"TINYPANE_LOG_FORMAT": "json"}) as server:
        key = tinypane("devices", "add", "hall")[1].strip()
        url = f"cptp://127.0.0.1:{server.port}/1"
        assert "Count 1; hall" in tinypane("run", url, "--headless", "--key", key, "--keys", "<Enter>")[1]
        assert "wants a valid --key" in tinypane("run", url, "--headless")[2]
        assert tinypane("devices", "add", "hall")[0] == 1
        assert tinypane("devices", "list")[1].startswith("hall  20")
        stored = b"".join(path.read_bytes() for path in (tmp_path / ".tinypane").iterdir())
        assert b"hall" in stored and key.encode() not in stored and bytes.fromhex(key) not in stored

        assert "Did you mean 'hall'" in tinypane("devices", "revoke", "hal")[2]
        assert tinypane("devices", "revoke", "hall")[0] == 0
        assert ask_once(server.port, get(key=bytes.fromhex(key))).code == Error.MalformedCVMProfile
        last = json.loads(server.log().splitlines()[-1])
        assert (last["peer"], last["cause"]) == ("127.0.0.1", "the device's key is not known")


def test_the_first_python_app_is_service_one_even_if_another_source_names_that(tinypane, tmp_path):
    room = Path(__file__).parents[2] / "examples/meeting_room/meeting_room.aui"
    with Process(tmp_path, room, APP) as server:
        assert "Count 0" in tinypane("run", f"cptp://127.0.0.1:{server.port}/1", "--headless")[1]
        assert "this is service 2, since the first Python app is service 1" in server.log()
