"""Where sessions, device keys and live values are kept."""

from __future__ import annotations

from tinypane.server.stores._memory import MemoryStore
from tinypane.server.stores._store import (
    DeviceKey,
    SessionBusy,
    Store,
    StoredValue,
    StoreFull,
    StoreUnavailable,
)
from tinypane.source import SourceError

__all__ = [
    "DeviceKey",
    "MemoryStore",
    "SessionBusy",
    "Store",
    "StoreFull",
    "StoreUnavailable",
    "StoredValue",
    "open_store",
]

URL_FORMS = "Give memory, sqlite:///relative.db, sqlite:////absolute.db or redis://host:port/0."


def open_store(url: str) -> Store:
    """Raises SourceError for a URL that names no store. Nothing is connected until it is used."""
    scheme, separator, rest = url.partition("://")
    if url in ("memory", "memory:", "memory://"):
        return MemoryStore()
    if scheme in ("redis", "rediss", "unix") and separator:
        try:
            from tinypane.server.stores._redis import RedisStore
        except ModuleNotFoundError:
            hint = "Install it with: pip install 'tinypane[redis]'"
            raise SourceError("a Redis store needs the redis package", hint=hint) from None
        return RedisStore(url)
    path = rest.removeprefix("/") if scheme == "sqlite" else url
    if path and (scheme == "sqlite" or (not separator and url.endswith((".db", ".sqlite", ".sqlite3")))):
        from tinypane.server.stores._sqlite import SqliteStore

        return SqliteStore(path)
    # Only the scheme is shown: the rest may hold a password.
    raise SourceError(f"there is no store of the kind {scheme!r}", hint=URL_FORMS)
