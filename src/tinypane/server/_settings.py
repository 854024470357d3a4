"""Everything that can be set on a server. Each field is also a flag and an environment variable."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tinypane.caching import Limits
from tinypane.wire.cptp import MAX_REQUEST_BYTES, PORT
from tinypane.wire.profile import Profile


class Settings(NamedTuple):
    host: str = "127.0.0.1"
    port: int = PORT
    http_port: int | None = None
    serial: Sequence[str] = ()
    serial_baud: int = 115_200
    public_host: str | None = None
    store: str = "sqlite:///.tinypane/store.db"
    workers: int = 1
    profiles: Mapping[int, Profile] = {}  # by id, beside the built-in ones
    log_format: str = "text"
    log_level: str = "info"

    tls_cert: str | None = None
    tls_key: str | None = None
    require_key: bool = False
    roaming: bool = False
    trusted_proxies: Sequence[str] = ()
    proxy_protocol: bool = False
    allow_origin: Sequence[str] = ()
    metrics_from: Sequence[str] = ()

    ussd_secret: str | None = None
    ussd_allow: Sequence[str] = ()
    ussd_limit: Sequence[str] = ()
    ussd_code: Sequence[str] = ()
    ussd_deadline: float = 8  # gateways wait 10 seconds
    ussd_simplify: bool = False

    # Limits. Times are in seconds. Those for a peer count in each worker, and 0 lifts them.
    max_message_bytes: int = MAX_REQUEST_BYTES
    max_connections: int = 50_000  # about 500 MB in a worker
    max_connections_per_peer: int = 1024  # a building's devices may share one address
    new_sessions_per_minute: int = 1200  # so that all of those can start at once after a power cut
    guesses_per_minute: int = 120  # 34 years, on average, to find one given session id
    new_profiles_per_minute: int = 3000  # each takes some 6 ms to lay out: under a third of a worker
    max_peers: int = 100_000  # whose rates are remembered
    request_timeout: float = 10  # 12 KB pass in that time at 9,600 bit/s
    action_timeout: float = 30  # longer than a person waits
    idle_timeout: float = 900
    drain_timeout: float = 30
    session_timeout: float = 24 * 3600
    max_sessions: int = 2_000_000  # a million devices, each of which restarts once a day
    max_state_bytes: int = 256 * 1024  # it is read and written with every request
    page_cache_bytes: int = Limits().page_cache_bytes
    picture_cache_bytes: int = Limits().picture_cache_bytes
    cached_profiles: int = Limits().cached_profiles
    cached_parts: int = Limits().cached_parts
    cached_dialogues: int = Limits().cached_dialogues
    cached_replies: int = 10_000  # for devices that poll; about 8 KB each
    action_threads: int = 256  # blocking actions that can run at once
