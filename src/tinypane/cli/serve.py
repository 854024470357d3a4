"""`tinypane serve`. Each setting is a flag, and an environment variable that the flag overrides."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from tinypane.cli._languages import add_language_arguments, language_options
from tinypane.cli._main import UsageError
from tinypane.server import Settings

if TYPE_CHECKING:
    from tinypane.services.contract import Service
    from tinypane.wire.profile import Profile

EXAMPLE = "tinypane serve app.py --host 0.0.0.0 --http-port 8080 --workers 4"

MAX_WORKERS = 256
MAX_SECONDS = 10 * 365 * 24 * 3600


def _whole(lowest: int, highest: int = 2**53) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.replace("_", "").isdecimal() and lowest <= int(text) <= highest):
            raise ValueError(f"a whole number from {lowest}" + (f" to {highest}" if highest < 2**53 else ""))
        return int(text)

    return parse


def _seconds(text: str) -> float:
    if not (text.replace(".", "", 1).isdecimal() and 0 < float(text) <= MAX_SECONDS):
        raise ValueError("a number of seconds, above 0 and within ten years")
    return float(text)


def _one_of(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"one of {', '.join(choices)}")
        return text.lower()

    return parse


def _switch(text: str) -> bool:
    yes, no = ("1", "true", "yes", "on"), ("0", "false", "no", "off")
    return _one_of(*yes, *no)(text) in yes


def _network(text: str) -> str:
    from ipaddress import ip_network

    try:
        return str(ip_network(text, strict=False))
    except ValueError:
        raise ValueError("an IP address, or a range such as 10.0.0.0/8") from None


def _public_host(text: str) -> str:
    is_plain = text.isascii() and all(char.isalnum() or char in ".-_:" for char in text)
    if not is_plain or not 0 < len(text) < 254 or text.count(":") == 1:
        raise ValueError("a host's name or address, with no port")
    return text


def _origin(text: str) -> str:
    scheme, _, host = text.lower().removesuffix("/").partition("://")
    if scheme not in ("http", "https") or not host or "/" in host:
        raise ValueError("a scheme and a host, such as https://example.org")
    return f"{scheme}://{host}"


def _known_profile(text: str) -> tuple[int, Profile]:
    from tinypane.wire.devices import KNOWN_PROFILES, find_device
    from tinypane.wire.profile import Profile

    number, _, name = text.partition("=")
    if number.isdecimal() and max(KNOWN_PROFILES) < int(number) < 2**32:
        device = find_device(name)
        if isinstance(device, Profile):
            return int(number), device
    raise ValueError(f"an id above {max(KNOWN_PROFILES)} and a device with a screen, such as 1000=panel.toml")


class Option(NamedTuple):
    """A field of Settings. `parse` raises a ValueError that says what the value must be."""

    field: str
    parse: Callable[[str], Any]
    metavar: str  # none for a switch
    help: str
    gather: Callable[[list[Any]], Any] | None = None  # for a value that is a list, with commas or repeated

    @property
    def flag(self) -> str:
        return "--" + self.field.replace("_", "-")

    @property
    def variable(self) -> str:
        return f"TINYPANE_{self.field.upper()}"


STORE = Option("store", str, "URL", "memory, sqlite:///FILE or redis://HOST")
OPTIONS = {
    "serving": [
        Option("host", str, "HOST", "the address to listen on"),
        Option("port", _whole(0, 65535), "N", "the port for CPTP; 0 takes a free one"),
        Option("http_port", _whole(0, 65535), "N", "also serve browsers, gateways, /metrics and /healthz"),
        Option("serial", str, "PORT", "also serve the device on this serial port", tuple),
        Option("serial_baud", _whole(300, 12_000_000), "N", "the speed of those ports, in bit/s"),
        Option(
            "public_host", _public_host, "HOST", "what pages call this server, if not the address reached"
        ),
        STORE,
        Option("workers", _whole(1, MAX_WORKERS), "N", "processes"),
        Option("profiles", _known_profile, "ID=DEVICE", "profiles that devices may name by id", dict),
        Option("log_format", _one_of("text", "json"), "FORM", "text or json"),
        Option("log_level", _one_of("debug", "info", "warning", "error"), "LEVEL", "debug to error"),
    ],
    "who gets in": [
        Option("tls_cert", str, "FILE", "a PEM certificate chain; both ports then speak only TLS"),
        Option("tls_key", str, "FILE", "its private key, unless that file holds it"),
        Option("require_key", _switch, "", "serve only devices with a key from 'tinypane devices add'"),
        Option("roaming", _switch, "", "let a session without a key change its address"),
        Option("trusted_proxies", _network, "RANGE", "believe these proxies about a peer's address", tuple),
        Option("proxy_protocol", _switch, "", "those proxies send a PROXY header first, on both ports"),
        Option("allow_origin", _origin, "ORIGIN", "let this other site's pages open the WebSocket", tuple),
        Option("metrics_from", _network, "RANGE", "give /metrics only to these addresses", tuple),
    ],
    "USSD gateways": [
        Option("ussd_secret", str, "SECRET", "what a gateway must send; better set in the environment"),
        Option("ussd_allow", _network, "RANGE", "the gateways' addresses", tuple),
        Option("ussd_limit", str, "[GATEWAY=]N", "characters on a screen", tuple),
        Option("ussd_code", str, "CODE[=SERVICE]", "a code that callers dial, such as *384*12#", tuple),
        Option("ussd_deadline", _seconds, "SECONDS", "before a waiting caller gets an apology"),
        Option("ussd_simplify", _switch, "", "replace curly quotes and the like, to keep a screen long"),
    ],
    "limits": [
        Option("max_message_bytes", _whole(64), "N", "of one request"),
        Option("max_connections", _whole(1), "N", "to each worker"),
        Option("max_connections_per_peer", _whole(0), "N", "from one address to each worker; 0 is any"),
        Option("new_sessions_per_minute", _whole(0), "N", "from one address or key to each worker; 0 is any"),
        Option("guesses_per_minute", _whole(0), "N", "unknown session ids before an address waits; 0 is any"),
        Option("new_profiles_per_minute", _whole(0), "N", "kinds of device that an address brings; 0 is any"),
        Option("max_peers", _whole(1), "N", "addresses whose rates are remembered"),
        Option("request_timeout", _seconds, "SECONDS", "for a request to arrive, or a reply to be taken"),
        Option("action_timeout", _seconds, "SECONDS", "before a waiting device is told to try again"),
        Option("idle_timeout", _seconds, "SECONDS", "before a silent connection is closed"),
        Option("drain_timeout", _seconds, "SECONDS", "for running requests to end when the server stops"),
        Option("session_timeout", _seconds, "SECONDS", "before an unused session ends"),
        Option("max_sessions", _whole(1), "N", "in the store"),
        Option("max_state_bytes", _whole(256), "N", "of one session, as JSON"),
        Option("page_cache_bytes", _whole(0), "N", "of finished pages in each worker"),
        Option("picture_cache_bytes", _whole(0), "N", "of fitted pictures in each worker"),
        Option("cached_profiles", _whole(1, 1_000_000), "N", "kinds of device that each worker keeps ready"),
        Option("cached_parts", _whole(0), "N", "glyphs, icons and the like that each worker keeps"),
        Option("cached_dialogues", _whole(0), "N", "I-GET sessions that each worker keeps running"),
        Option("cached_replies", _whole(0), "N", "devices that poll, whose last reply each worker keeps"),
        Option("action_threads", _whole(1, 10_000), "N", "blocking actions at once in each worker"),
    ],
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s APP [APP ...] [options]"
    parser.description = (
        "Serve apps. Any option can also be set in the environment: --http-port is TINYPANE_HTTP_PORT."
    )
    parser.add_argument(
        "apps", nargs="+", metavar="APP", help="a file or folder; the first Python app is service 1"
    )
    for title, options in OPTIONS.items():
        group = parser.add_argument_group(title)
        for option in options:
            add_option(group, option)
    add_language_arguments(parser)


def add_option(parser: argparse._ActionsContainer, option: Option) -> None:
    default = Settings._field_defaults[option.field]
    meaning = f"{option.help} (default: {default})" if default else option.help
    if option.metavar:
        parser.add_argument(option.flag, action="append", metavar=option.metavar, help=meaning)
    else:
        parser.add_argument(option.flag, action="append_const", const="yes", help=meaning)


def read_option(option: Option, arguments: argparse.Namespace) -> Any:
    source, texts = option.flag, getattr(arguments, option.field)
    if not texts:
        source, texts = option.variable, [os.environ.get(option.variable, "").strip()]
        if not texts[0]:
            return Settings._field_defaults[option.field]
    try:
        if option.gather:
            return option.gather([option.parse(part.strip()) for part in ",".join(texts).split(",")])
        return option.parse(texts[-1])
    except ValueError as wanted:
        raise UsageError(f"{source} must be {wanted}, not {','.join(texts)!r}") from None


def read_settings(arguments: argparse.Namespace) -> Settings:
    settings = Settings(
        **{option.field: read_option(option, arguments) for group in OPTIONS.values() for option in group}
    )
    if settings.store.startswith("memory") and settings.workers > 1:
        raise UsageError("workers cannot share the memory store: use SQLite or Redis, or one worker")
    if settings.serial and settings.workers > 1:
        raise UsageError("workers cannot share a serial port: serve it with one worker, on the same store")
    if settings.tls_key and not settings.tls_cert:
        raise UsageError("--tls-key needs --tls-cert")
    if settings.proxy_protocol and not settings.trusted_proxies:
        raise UsageError("--proxy-protocol needs --trusted-proxies: the header is believed only from those")
    return settings


def run(arguments: argparse.Namespace) -> int:
    from tinypane.languages import load_service
    from tinypane.server import _server, _workers

    def load_services() -> dict[int, Service]:
        python_first = sorted(arguments.apps, key=lambda path: not path.lower().endswith(".py"))
        services = [load_service(path, **language_options(arguments)) for path in python_first]
        has_python = python_first[0].lower().endswith(".py")
        return _server.number_services(services, first=services[0] if has_python else None)

    return _workers.run(load_services, read_settings(arguments))
