"""Carries values to and from an MQTT broker, and connects again whenever it must."""

from __future__ import annotations

import asyncio
import random
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial

import aiomqtt

from tinypane.source import SourceError
from tinypane.ui.live import MAX_PAYLOAD_BYTES, Binding, Broker, follow, lock

FIRST_PAUSE, LONGEST_PAUSE = 0.1, 5.0  # seconds between two tries to connect
KEEPALIVE_SECONDS = 30
MAX_QUEUED_MESSAGES = 10_000  # beyond which a flood is dropped
MAX_ECHOES = 64
AT_LEAST_ONCE = 1


class Bridge:
    def __init__(self, broker: Broker, log: Callable[..., object]) -> None:
        self._broker, self._log = broker, log
        self._loop = asyncio.get_running_loop()
        self._latest: dict[str, bytes] = {}  # the last good message of each topic
        # Only a value's last change waits, however long the broker is away.
        self._unsent: dict[Binding, object] = {}
        self._has_unsent = asyncio.Event()
        self._receiving: Binding | None = None
        self._echoes: deque[tuple[str, bytes]] = deque(maxlen=MAX_ECHOES)  # own messages, still to come back
        self._connected: aiomqtt.Client | None = None

    async def run(self) -> None:
        with ExitStack() as following:
            for binding in self._broker.bindings:
                if binding.publish_to:
                    following.callback(follow([binding.value.cell], partial(self._note_change, binding)))
            pause, is_reported = FIRST_PAUSE, False
            while True:
                try:
                    async with self._client() as client:
                        pause, is_reported = FIRST_PAUSE, False
                        self._log("info", "connected to the MQTT broker")
                        await self._converse(client)
                except (aiomqtt.MqttError, OSError) as error:
                    if not is_reported:
                        self._log("warning", "cannot use the MQTT broker", cause=error)
                    is_reported = True
                await asyncio.sleep(pause * random.uniform(0.5, 1))
                pause = min(2 * pause, LONGEST_PAUSE)

    def _client(self) -> aiomqtt.Client:
        broker = self._broker
        return aiomqtt.Client(
            broker.host,
            broker.port,
            username=broker.username,
            password=broker.password,
            tls_params=aiomqtt.TLSParameters() if broker.uses_tls else None,
            keepalive=KEEPALIVE_SECONDS,
            max_queued_incoming_messages=MAX_QUEUED_MESSAGES,
        )

    async def _converse(self, client: aiomqtt.Client) -> None:
        # First, or an older retained message would undo what was set in the meantime.
        await self._publish(client)
        for topic in dict.fromkeys(binding.topic for binding in self._broker.bindings):
            await client.subscribe(topic, AT_LEAST_ONCE)
        self._echoes.clear()
        self._connected = client
        halves = asyncio.create_task(self._keep_publishing(client)), asyncio.create_task(self._listen(client))
        try:
            for ended in (await asyncio.wait(halves, return_when=asyncio.FIRST_COMPLETED))[0]:
                ended.result()
        finally:
            self._connected = None
            for half in halves:
                half.cancel()

    async def _listen(self, client: aiomqtt.Client) -> None:
        async for message in client.messages:
            topic, payload = message.topic.value, message.payload
            if self._echoes and self._echoes[0] == (topic, payload):
                self._echoes.popleft()
                if any(later == topic for later, _ in self._echoes):
                    continue  # it would undo a newer change for a moment
            if isinstance(payload, bytes) and payload:  # an empty one only clears a retained message
                self._receive(topic, payload)

    def _receive(self, topic: str, payload: bytes) -> None:
        for binding in self._broker.bindings:
            if binding.topic != topic:
                continue
            try:
                value = binding.read(payload)
                self._latest[topic] = payload
                with lock:
                    self._receiving = binding
                    try:
                        if binding not in self._unsent:  # a change that is still to go is the newer one
                            binding.value.set(value)
                    finally:
                        self._receiving = None
            except (ValueError, SourceError) as error:
                cause = error.problems[0].message if isinstance(error, SourceError) else error
                self._log("warning", "an MQTT message was ignored", topic=topic, cause=cause)

    def _note_change(self, binding: Binding) -> None:
        if binding is not self._receiving:
            was_idle, self._unsent[binding] = not self._unsent, object()
            if was_idle:  # only now, since the loop may wake at once
                self._loop.call_soon_threadsafe(self._has_unsent.set)

    async def _keep_publishing(self, client: aiomqtt.Client) -> None:
        # A cancellation alone may be lost inside the library.
        while self._connected is client and await self._has_unsent.wait():
            self._has_unsent.clear()
            await self._publish(client)

    async def _publish(self, client: aiomqtt.Client) -> None:
        while self._unsent:
            with lock:
                binding, change = next(iter(self._unsent.items()))
            topic = str(binding.publish_to)
            try:
                payload = binding.payload(self._latest.get(topic))
            except ValueError as error:
                self._log("warning", "a value cannot be published", topic=topic, cause=error)
            else:
                if topic == binding.topic and len(payload) <= MAX_PAYLOAD_BYTES:
                    self._latest[topic] = payload
                    self._echoes.append((topic, payload))
                await client.publish(topic, payload, AT_LEAST_ONCE, binding.retain)
            with lock:
                if (latest := self._unsent.pop(binding)) is not change:
                    self._unsent[binding] = latest
