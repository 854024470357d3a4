"""Which values stand for which MQTT topics, and what their messages hold. The server does the talking."""

from __future__ import annotations

import json
import re
from importlib.util import find_spec
from math import isfinite
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

from tinypane.source import SourceError, caller
from tinypane.ui._live import LiveValue

MAX_PAYLOAD_BYTES = 64 * 1024  # a sensor's message takes some hundreds
MAX_TOPIC_BYTES = 65_535  # MQTT's own limit
PORTS = {"mqtt": 1883, "mqtts": 8883}

_STEP = re.compile(r"""\.([^.\[\]]+)|\[(\d{1,4})\]|\[["']([^"']*)["']\]""")
Path = tuple[str | int, ...]


class Binding(NamedTuple):
    value: LiveValue[Any]
    topic: str
    path: Path
    publish_to: str | None
    retain: bool
    is_json: bool

    def read(self, payload: bytes) -> Any:
        """The value in a message. Raises ValueError, with the reason."""
        if len(payload) > MAX_PAYLOAD_BYTES:
            raise ValueError(f"it has {len(payload):,} bytes; the limit is {MAX_PAYLOAD_BYTES:,}")
        if not self.is_json:
            return payload.decode()
        found = _document(payload)
        for step in self.path:
            if not _has(found, step):
                raise ValueError(f"it has no {step!r}")
            found = found[step]
        # A sensor that is away may send "unavailable", which no page could format as a number.
        if type(self.value.default) in (int, float) and type(found) not in (int, float):
            raise ValueError("it holds no number there")
        return found

    def payload(self, latest: bytes | None) -> bytes:
        """The value as a message. What else the topic's latest message held stays. Raises ValueError."""
        value = self.value.get()
        if not self.is_json:
            return str(value).encode()
        try:
            document = _document(latest or b"null")
        except ValueError:
            document = None
        try:
            return json.dumps(_with(document, self.path, value), allow_nan=False).encode()
        except TypeError as error:
            raise ValueError(str(error)) from None


class Broker:
    """An MQTT broker, to which one worker of the deployment stays connected."""

    def __init__(self, url: str) -> None:
        if not find_spec("aiomqtt"):
            hint = "Install it with: pip install 'tinypane[mqtt]'"
            raise SourceError("MQTT needs the aiomqtt package", caller(), hint)
        try:
            parts = urlsplit(url if "://" in url else f"mqtt://{url}")
            self.port = parts.port or PORTS[parts.scheme]
            self.host = (parts.hostname or "").encode("idna").decode()
        except (ValueError, KeyError, TypeError):
            self.host = ""
        if not self.host:  # the URL is not shown, since it may hold a password
            hint = "Write mqtt://host:1883, or mqtts://user:password@host."
            raise SourceError("this is no broker's URL", caller(), hint)
        self.uses_tls = parts.scheme == "mqtts"
        self.username = parts.username and unquote(parts.username)
        self.password = parts.password and unquote(parts.password)
        self.bindings: list[Binding] = []

    def bind(
        self,
        value: LiveValue[Any],
        topic: str,
        *,
        path: str = "",
        publish: bool | str = True,
        retain: bool | None = None,
        json: bool = True,
    ) -> None:
        """The topic's messages set the value, and the value's other changes are published.

        `path` finds the value in a message, as in "sensors[0].celsius". `publish` is False to only
        listen, or another topic to send commands to. Messages are retained unless they are commands.
        With `json=False` a message is plain text.
        """
        if not isinstance(value, LiveValue):
            raise SourceError("only a value from app.value can be bound to a topic", caller())
        if path and not json:
            raise SourceError("a message of plain text has no path", caller())
        target = publish if isinstance(publish, str) else topic if publish else None
        for name in (topic, topic if target is None else target):
            if not 0 < len(name.encode()) <= MAX_TOPIC_BYTES or re.search("[+#\0]", name):
                raise SourceError(f"{name!r} is not one topic", caller(), "Name it in full, without + or #.")
        is_retained = target == topic if retain is None else retain
        self.bindings.append(Binding(value, topic, _parse_path(path), target, is_retained, json))


def _parse_path(path: str) -> Path:
    rest = path.removeprefix("$")
    rest = rest if rest[:1] in ".[" else f".{rest}"
    if _STEP.sub("", rest):
        raise SourceError(f"{path!r} is no path", caller(), 'Write it as in "sensors[0].celsius".')
    return tuple(int(index) if index else key or quoted for key, index, quoted in _STEP.findall(rest))


def _document(payload: bytes) -> Any:
    try:
        return json.loads(payload, parse_constant=_finite, parse_float=_finite)
    except (ValueError, RecursionError):
        raise ValueError("it is not JSON") from None


def _finite(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError(text)
    return number


def _has(document: Any, step: str | int) -> bool:
    if isinstance(step, int):
        return isinstance(document, list) and step < len(document)
    return isinstance(document, dict) and step in document


def _with(document: Any, path: Path, value: Any) -> Any:
    if not path:
        return value
    step = path[0]
    inner = _with(document[step] if _has(document, step) else None, path[1:], value)
    if isinstance(step, str):
        return {**(document if isinstance(document, dict) else {}), step: inner}
    items = document if isinstance(document, list) else []
    return [*items[:step], *[None] * (step - len(items)), inner, *items[step + 1 :]]
