"""A store in one SQLite file, for the workers of one machine.

Reads run on the event loop: with a write-ahead log they never wait. Writes go to one thread, which
commits all that have gathered with one flush to the disk. A session's lock is the system's lock on
one byte of a second file, so it ends at once with a process that is killed.
"""

from __future__ import annotations

import asyncio
import fcntl
import os
import sqlite3
from collections.abc import AsyncGenerator, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from hashlib import blake2b
from time import time
from typing import Any

from tinypane.server.stores._store import (
    DeviceKey,
    SessionBusy,
    Store,
    StoredValue,
    StoreFull,
    StoreUnavailable,
)

FORMAT = 1
BUSY_SECONDS = 3  # other workers' commits take milliseconds; longer than this, the store is down
PURGE_ROWS = 2000  # expired sessions dropped each second, so that no commit takes long
FOLLOW_SECONDS = 0.05  # SQLite tells no one of a write, so live values are looked up this often

SCHEMA = [
    """CREATE TABLE sessions (
        name TEXT PRIMARY KEY, value BLOB NOT NULL, expires REAL NOT NULL, is_updated INTEGER NOT NULL)""",
    "CREATE INDEX by_expiry ON sessions (is_updated, expires)",
    "CREATE TABLE device_keys (name TEXT PRIMARY KEY, digest TEXT UNIQUE NOT NULL, issued REAL NOT NULL)",
    # Counting rows takes as long as reading them.
    "CREATE TABLE status (sessions INTEGER NOT NULL, checked REAL NOT NULL)",
    "INSERT INTO status VALUES (0, 0)",
    "CREATE TRIGGER added AFTER INSERT ON sessions BEGIN UPDATE status SET sessions = sessions + 1; END",
    "CREATE TRIGGER dropped AFTER DELETE ON sessions BEGIN UPDATE status SET sessions = sessions - 1; END",
    """CREATE TABLE live_values (
        app TEXT NOT NULL, name TEXT NOT NULL, version INTEGER NOT NULL, text TEXT NOT NULL,
        PRIMARY KEY (app, name))""",
    "CREATE INDEX by_version ON live_values (app, version)",
    "CREATE TABLE leases (app TEXT PRIMARY KEY, holder TEXT NOT NULL, expires REAL NOT NULL)",
    f"PRAGMA user_version = {FORMAT}",
]
DELETE = "DELETE FROM sessions WHERE name = ?"
EVICT = """DELETE FROM sessions WHERE rowid =
    (SELECT rowid FROM sessions WHERE is_updated = 0 ORDER BY expires LIMIT 1)"""
PURGE = """DELETE FROM sessions WHERE rowid IN
    (SELECT rowid FROM sessions WHERE is_updated IN (0, 1) AND expires <= ? LIMIT ?)"""
UPDATE = """INSERT INTO sessions VALUES (?1, ?2, ?3, 1)
    ON CONFLICT (name) DO UPDATE SET value = ?2, expires = ?3, is_updated = 1"""
NEXT_VERSION = "SELECT coalesce(max(version), 0) + 1 FROM live_values WHERE app = ?"
VALUES_SINCE = "SELECT name, version, text FROM live_values WHERE app = ? AND version > ?"
LEASE = """INSERT INTO leases VALUES (?1, ?2, ?3 + ?4)
    ON CONFLICT (app) DO UPDATE SET holder = ?2, expires = ?3 + ?4 WHERE holder = ?2 OR expires <= ?3"""

Write = Callable[[sqlite3.Connection], bool]


class SqliteStore(Store):
    def __init__(self, path: str) -> None:
        self._path = os.path.abspath(path)
        self._reader: sqlite3.Connection | None = None
        self._writer: sqlite3.Connection | None = None
        self._lock_file: int | None = None
        self._thread = ThreadPoolExecutor(1, "tinypane-sqlite")
        self._queue: list[tuple[Write, asyncio.Future[bool]]] = []
        self._flushing: asyncio.Task[None] | None = None
        self._held: dict[int, asyncio.Future[bool] | None] = {}  # a locked byte, and its session's write
        self._purged = 0.0

    async def acquire(self, name: str) -> bytes | None:
        byte = _lock_byte(name)
        if byte in self._held:
            raise SessionBusy
        try:
            lock_file = self._open_lock_file()
            try:
                fcntl.lockf(lock_file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
            except (BlockingIOError, PermissionError):
                raise SessionBusy from None
        except OSError as error:
            raise self._unavailable(error) from None
        self._held[byte] = None
        try:
            rows = await self._read("SELECT value FROM sessions WHERE name = ? AND expires > ?", name, time())
        except BaseException:
            self._unlock(byte)
            raise
        return rows[0][0] if rows else None

    async def create(self, name: str, value: bytes, lifetime: float, capacity: int) -> None:
        def write(database: sqlite3.Connection) -> bool:
            database.execute(DELETE, [name])
            is_full = database.execute("SELECT sessions >= ? FROM status", [capacity]).fetchall()[0][0]
            if is_full and not (
                database.execute(PURGE, [time(), 1]).rowcount or database.execute(EVICT).rowcount
            ):
                return False
            database.execute("INSERT INTO sessions VALUES (?, ?, ?, 0)", [name, value, time() + lifetime])
            return True

        if not await self._write_session(name, write):
            raise StoreFull(capacity)

    async def update(self, name: str, value: bytes, lifetime: float) -> None:
        await self._write_session(name, _statement(UPDATE, name, value, time() + lifetime))

    async def delete(self, name: str) -> None:
        await self._write_session(name, _statement(DELETE, name))

    async def release(self, name: str) -> None:
        byte = _lock_byte(name)
        write = self._held[byte]
        if write and not write.done():
            # The caller was cancelled. No one may read the session until its write has ended.
            write.add_done_callback(lambda _: self._unlock(byte))
        else:
            self._unlock(byte)

    async def count(self) -> int:
        return int((await self._read("SELECT sessions FROM status"))[0][0])

    async def check(self) -> None:
        await self._write(_statement("UPDATE status SET checked = ?", time()))

    async def add_key(self, key: DeviceKey) -> bool:
        return await self._write(_statement("INSERT OR IGNORE INTO device_keys VALUES (?, ?, ?)", *key))

    async def key_owner(self, digest: str) -> str | None:
        rows = await self._read("SELECT name FROM device_keys WHERE digest = ?", digest)
        return rows[0][0] if rows else None

    async def keys(self) -> list[DeviceKey]:
        return [DeviceKey(*row) for row in await self._read("SELECT * FROM device_keys ORDER BY name")]

    async def revoke_key(self, name: str) -> bool:
        return await self._write(_statement("DELETE FROM device_keys WHERE name = ?", name))

    async def put_values(self, app: str, texts: Mapping[str, str]) -> int:
        version = 0

        def write(database: sqlite3.Connection) -> bool:
            nonlocal version
            [(version,)] = database.execute(NEXT_VERSION, [app])
            rows = [(app, name, version, text) for name, text in texts.items()]
            database.executemany("INSERT OR REPLACE INTO live_values VALUES (?, ?, ?, ?)", rows)
            return True

        await self._write(write)
        return version

    async def follow_values(self, app: str) -> AsyncGenerator[list[StoredValue]]:
        seen = 0
        while True:
            values = [StoredValue(*row) for row in await self._read(VALUES_SINCE, app, seen)]
            seen = max((value.version for value in values), default=seen)
            yield values
            await asyncio.sleep(FOLLOW_SECONDS)

    async def lease(self, app: str, holder: str, seconds: float) -> bool:
        return await self._write(_statement(LEASE, app, holder, time(), seconds))

    async def close(self) -> None:
        if self._flushing:
            await self._flushing
        for database in filter(None, (self._reader, self._writer)):
            database.close()
        if self._lock_file is not None:
            os.close(self._lock_file)
        self._reader = self._writer = self._lock_file = None

    def _unlock(self, byte: int) -> None:
        del self._held[byte]
        if self._lock_file is not None:
            fcntl.lockf(self._lock_file, fcntl.LOCK_UN, 1, byte)

    def _unavailable(self, error: Exception) -> StoreUnavailable:
        return StoreUnavailable(f"{self._path}: {getattr(error, 'strerror', None) or error}")

    def _open_lock_file(self) -> int:
        if self._lock_file is None:
            os.makedirs(os.path.dirname(self._path), mode=0o700, exist_ok=True)
            self._lock_file = os.open(f"{self._path}-locks", os.O_RDWR | os.O_CREAT, 0o600)
        return self._lock_file

    async def _read(self, query: str, *values: object) -> list[Any]:
        if not self._writer:
            await self.check()
        try:
            if not self._reader:
                self._reader = sqlite3.connect(self._path, timeout=BUSY_SECONDS, check_same_thread=False)
            return self._reader.execute(query, values).fetchall()
        except sqlite3.Error as error:
            raise self._unavailable(error) from None

    async def _write_session(self, name: str, write: Write) -> bool:
        done = self._held[_lock_byte(name)] = self._write(write)
        return await asyncio.shield(done)

    def _write(self, write: Write) -> asyncio.Future[bool]:
        done = asyncio.get_running_loop().create_future()
        self._queue.append((write, done))
        self._flushing = self._flushing or asyncio.create_task(self._flush())
        return done

    async def _flush(self) -> None:
        loop = asyncio.get_running_loop()
        while self._queue:
            batch, self._queue = self._queue, []
            try:
                results = await loop.run_in_executor(self._thread, self._commit, [job[0] for job in batch])
            except Exception as error:
                for _, done in batch:
                    if not done.cancelled():
                        done.set_exception(self._unavailable(error))
            else:
                for (_, done), result in zip(batch, results, strict=True):
                    if not done.cancelled():
                        done.set_result(result)
        self._flushing = None

    def _commit(self, writes: list[Write]) -> list[bool]:
        database = self._writer = self._writer or self._open_writer()
        try:
            with database:
                database.execute("BEGIN IMMEDIATE")
                if abs(time() - self._purged) > 1:
                    self._purged = time()
                    database.execute(PURGE, [self._purged, PURGE_ROWS])
                return [write(database) for write in writes]
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                # On a full disk, a log that has been copied back can be written again from its start.
                with suppress(sqlite3.Error):
                    database.execute("PRAGMA wal_checkpoint").fetchall()
            raise

    def _open_writer(self) -> sqlite3.Connection:
        os.makedirs(os.path.dirname(self._path), mode=0o700, exist_ok=True)
        # Workers that start together take turns: SQLite does not wait to change a file's journal mode.
        with open(f"{self._path}-setup", "wb") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            if not os.path.exists(self._path):
                os.close(os.open(self._path, os.O_CREAT | os.O_WRONLY, 0o600))
            database = sqlite3.connect(
                self._path, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False
            )
            try:
                _set_up(database)
            except BaseException:
                database.close()
                raise
        return database


def _set_up(database: sqlite3.Connection) -> None:
    [(version,)] = database.execute("PRAGMA user_version")
    if version > FORMAT:
        raise sqlite3.DatabaseError(
            f"a newer tinypane wrote it, in format {version}; this one reads {FORMAT}"
        )
    if not version and database.execute("SELECT 1 FROM sqlite_master").fetchall():
        raise sqlite3.DatabaseError("it is another program's database")
    database.execute("PRAGMA journal_mode = WAL").fetchall()
    database.execute("PRAGMA synchronous = FULL")
    if not version:
        with database:
            for statement in ["BEGIN IMMEDIATE", *SCHEMA]:
                database.execute(statement)


def _statement(sql: str, *values: object) -> Write:
    return lambda database: database.execute(sql, values).rowcount > 0


def _lock_byte(name: str) -> int:
    return int.from_bytes(blake2b(name.encode(), digest_size=7).digest())
