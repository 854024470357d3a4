import json
import os
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.live.broker import Mosquitto
from tests.server.parts import Process, until
from tinypane import App, ui
from tinypane.languages.python import load_app
from tinypane.server.local import LocalServer
from tinypane.services.dialogue import DialogueService
from tinypane.source import SourceError
from tinypane.testing import Device
from tinypane.ui._broker import MAX_PAYLOAD_BYTES
from tinypane.wire.devices import DEVICES

HOME = Path(__file__).parents[2] / "examples" / "home" / "app.py"
NOWHERE = "mqtt://127.0.0.1:1"  # only for apps that are never started


@pytest.fixture
def mosquitto(needs, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}:/usr/sbin")
    with Mosquitto(needs("mosquitto", "mosquitto"), tmp_path) as broker:
        monkeypatch.setenv("MQTT_URL", broker.url)
        yield broker


def bound(url, default=0, **options):
    app = App("Bound")
    value, broker = app.value("value", default), app.mqtt(url)
    broker.bind(value, "topic", **options)
    app.page(lambda: [ui.Text(value.get())])
    return app, value, broker.bindings[0]


def running(app):
    return closing(LocalServer([DialogueService(app)]))


def test_the_example_shows_the_sensor_and_commands_the_light_on_every_device(mosquitto):
    for number, name in enumerate(DEVICES, 10):
        mosquitto.publish("home/hall/sensor", {"temperature": number + 0.5, "humidity": 70}, retain=True)
        mosquitto.heard.clear()
        app = load_app(HOME)
        with Device(app, name) as device:
            until(lambda app=app: app.value("humidity", 0).get() == 70)
            device.press("Turn on")
            assert device.sees(f"{number}.5°C") and device.sees("Damp air")
            assert until(lambda: mosquitto.messages("home/hall/light/set")) == [b'{"state": "ON"}']


def test_a_message_reaches_the_screen_with_no_key_pressed(mosquitto):
    mosquitto.publish("home/hall/light", {"state": "ON", "brightness": 255}, retain=True)
    with Device(HOME, "tft") as device:
        until(lambda: "100%" in device.text())
        mosquitto.publish("home/hall/light", {"state": "OFF", "brightness": 255})
        until(lambda: "Turn on" in device.text())
    assert not mosquitto.messages("home/hall/light/set")


def test_a_change_is_published_retained_among_the_topic_s_other_fields(mosquitto):
    mosquitto.publish("topic", {"room": {"target": 19, "name": "Hall"}}, retain=True)
    app, value, _ = bound(mosquitto.url, path="room.target")
    with running(app):
        until(lambda: value.get() == 19)
        value.set(21)
        until(lambda: len(mosquitto.messages("topic")) == 2)
    assert json.loads(mosquitto.messages("topic")[1]) == {"room": {"target": 21, "name": "Hall"}}
    later_app, later, _ = bound(mosquitto.url, path="room.target")
    with running(later_app):
        until(lambda: later.get() == 21)
    assert len(mosquitto.messages("topic")) == 2


def test_it_subscribes_again_and_sends_what_waited_after_the_broker_restarts(mosquitto):
    mosquitto.publish("topic", 1, retain=True)
    app, value, _ = bound(mosquitto.url)
    with running(app):
        until(lambda: value.get() == 1)
        mosquitto.kill()
        for number in range(1000):
            value.set(number)
        mosquitto.start()
        assert until(lambda: mosquitto.messages("topic")) == [b"999"]
        mosquitto.publish("topic", 2, retain=True)
        until(lambda: value.get() == 2)


def test_a_bad_payload_is_logged_and_the_last_value_stays(mosquitto, caplog):
    mosquitto.publish("topic", {"t": 1}, retain=True)
    app, value, _ = bound(mosquitto.url, path="t", publish=False)
    causes = {
        b"warm": "not JSON",
        b"\xff\xfe\xfd": "not JSON",
        b'{"t": NaN}': "not JSON",
        b'{"t": 1e999}': "not JSON",
        b"[" * 50_000: "not JSON",
        b'{"t": 2}'.ljust(MAX_PAYLOAD_BYTES + 1): "the limit is 65,536",
        b'{"u": 2}': "it has no 't'",
        b'{"t": "unavailable"}': "no number",
    }
    with running(app):
        until(lambda: value.get() == 1)
        for payload, cause in causes.items():
            caplog.clear()
            mosquitto.publish("topic", payload)
            until(lambda cause=cause: cause in caplog.text)
            assert value.get() == 1
        mosquitto.publish("topic", {"t": 3})
        until(lambda: value.get() == 3)


def test_several_workers_publish_a_change_once(mosquitto, tmp_path):
    mosquitto.publish("home/hall/light", {"state": "ON", "brightness": 255}, retain=True)
    with Process(tmp_path, HOME, "--workers", 2) as server:
        run = [server.process.args[0], "-m", "tinypane", "run", f"cptp://127.0.0.1:{server.port}/1"]
        until(lambda: "connected to the MQTT broker" in server.log())
        keys = ["--device", "tft", "--headless", "--keys", "<Wait:500><Enter>"]
        assert "Light off" in subprocess.check_output([*run, *keys], text=True)
        assert until(lambda: mosquitto.messages("home/hall/light/set")) == [b'{"state": "OFF"}']
        assert server.log().count("connected to the MQTT broker") == 1


def test_plain_text():
    _, value, binding = bound(NOWHERE, "OFF", json=False)
    assert (binding.read(b"ON"), binding.payload(None)) == ("ON", b"OFF")
    assert value.get() == "OFF"


@given(
    st.lists(st.integers(0, 3) | st.text("ab_ 1", min_size=1), max_size=4),
    st.recursive(st.none() | st.integers() | st.text(), st.lists),
    st.binary() | st.sampled_from([b"{}", b"[1]", b'{"a": [{"b": 1}]}']),
)
def test_a_value_is_found_where_it_was_put(steps, held, latest):
    path = "$" + "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps)
    _, value, binding = bound(NOWHERE, None, path=path)
    value.set(held)
    assert binding.read(binding.payload(latest)) == held


@pytest.mark.parametrize(
    ("url", "options", "message"),
    [
        ("http://secret@127.0.0.1", {}, "no broker's URL"),
        ("mqtt://127.0.0.1:secret", {}, "no broker's URL"),
        (NOWHERE, {"publish": "home/#"}, "not one topic"),
        (NOWHERE, {"path": "a..b"}, "no path"),
        (NOWHERE, {"path": "a", "json": False}, "no path"),
    ],
)
def test_a_wrong_binding_is_refused_at_its_line(url, options, message):
    with pytest.raises(SourceError, match=message) as caught:
        bound(url, **options)
    assert "test_mqtt.py" in str(caught.value) and "secret" not in str(caught.value)
