"""Device keys. A store holds only their digests, so a copy of it lets no one in."""

from __future__ import annotations

import os
from time import time

from tinypane.server.stores import DeviceKey, Store
from tinypane.source import SourceError

KEY_BYTES = 16  # random, so a plain hash is enough: there is no dictionary to try
MAX_NAME_LENGTH = 100


def key_digest(key: bytes) -> str:
    from hashlib import sha256

    return sha256(key).hexdigest()


async def issue_key(store: Store, name: str) -> bytes:
    if not (0 < len(name) <= MAX_NAME_LENGTH and name.isprintable() and name == name.strip()):
        raise SourceError(
            f"a device's name has 1 to {MAX_NAME_LENGTH} printable characters, with no space at either end"
        )
    key = os.urandom(KEY_BYTES)
    if not await store.add_key(DeviceKey(name, key_digest(key), time())):
        raise SourceError(f"the device {name!r} has a key already", hint="To replace it, revoke it first.")
    return key
