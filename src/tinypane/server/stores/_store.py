"""What the server asks of a store."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import AsyncGenerator, Mapping
from typing import NamedTuple


class StoreUnavailable(Exception):
    """The store cannot do this now. A later try may succeed."""


class StoreFull(StoreUnavailable):
    def __init__(self, capacity: int) -> None:
        super().__init__(f"the store holds its limit of {capacity:,} sessions")


class SessionBusy(StoreUnavailable):
    def __init__(self) -> None:
        super().__init__("an earlier request of this session is still running")


class DeviceKey(NamedTuple):
    name: str
    digest: str  # of the key, which is kept nowhere
    issued: float


class StoredValue(NamedTuple):
    name: str
    version: int  # higher for each later write
    text: str


class Store(ABC):
    """Sessions are bytes under a name. A caller acquires one, writes it at most once, and releases it.

    A write is durable when it returns. Any method may raise StoreUnavailable, except `release`.
    """

    is_remote = False  # a store on another machine may simply start later than the server

    @abstractmethod
    async def acquire(self, name: str) -> bytes | None:
        """Lock a name against other processes and read its value. Raises SessionBusy; never waits."""

    @abstractmethod
    async def create(self, name: str, value: bytes, lifetime: float, capacity: int) -> None:
        """Add a session. At capacity, drop the oldest that was never updated, or raise StoreFull.

        So a flood of first requests can only push out its own kind, never a session that is in use.
        """

    @abstractmethod
    async def update(self, name: str, value: bytes, lifetime: float) -> None: ...

    @abstractmethod
    async def delete(self, name: str) -> None: ...

    @abstractmethod
    async def release(self, name: str) -> None: ...

    @abstractmethod
    async def count(self) -> int:
        """The sessions held."""

    @abstractmethod
    async def check(self) -> None:
        """Raise StoreUnavailable unless a write would succeed now."""

    @abstractmethod
    async def add_key(self, key: DeviceKey) -> bool:
        """False if a device has that name already."""

    @abstractmethod
    async def key_owner(self, digest: str) -> str | None: ...

    @abstractmethod
    async def keys(self) -> list[DeviceKey]:
        """In the order of their names."""

    @abstractmethod
    async def revoke_key(self, name: str) -> bool:
        """False if no device has that name."""

    @abstractmethod
    async def put_values(self, app: str, texts: Mapping[str, str]) -> int:
        """Write some of an app's live values together, and give their version."""

    @abstractmethod
    def follow_values(self, app: str) -> AsyncGenerator[list[StoredValue]]:
        """All of an app's live values, and from then on those that anyone writes."""

    @abstractmethod
    async def lease(self, app: str, holder: str, seconds: float) -> bool:
        """Take or renew an app's lease, or with 0 seconds give it up. False if another holds it."""

    @abstractmethod
    async def close(self) -> None: ...
