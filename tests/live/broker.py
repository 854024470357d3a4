"""A real mosquitto, and a device that talks to it."""

import json
import subprocess

import paho.mqtt.client as paho

from tests.server.parts import PATIENCE, is_listening, reserve_port, until


class Mosquitto:
    """It keeps nothing on disk, and has the same port when it is started again."""

    def __init__(self, program, folder):
        self.port = reserve_port(self)
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self._program, self._settings = program, folder / "mosquitto.conf"
        self._settings.write_text(f"listener {self.port} 127.0.0.1\nallow_anonymous true\nuser root\n")

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        self._process = subprocess.Popen([self._program, "-c", self._settings], stderr=subprocess.DEVNULL)
        until(lambda: is_listening(self.port))
        self.heard, subscribed = [], []
        self._client = client = paho.Client(paho.CallbackAPIVersion.VERSION2)
        client.on_message = lambda _, __, message: self.heard.append((message.topic, message.payload))
        client.on_subscribe = lambda *_: subscribed.append(True)
        client.connect("127.0.0.1", self.port)
        client.subscribe("#")
        client.loop_start()
        until(lambda: subscribed)

    def kill(self):
        self._client.disconnect()
        self._client.loop_stop()
        self._process.kill()
        self._process.wait()

    def publish(self, topic, payload, retain=False):
        data = payload if isinstance(payload, bytes) else json.dumps(payload)
        self._client.publish(topic, data, qos=1, retain=retain).wait_for_publish(PATIENCE)

    def messages(self, topic):
        return [payload for name, payload in self.heard if name == topic]
