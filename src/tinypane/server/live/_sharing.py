"""Keeps one app's values in this process equal to those in the store."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import aclosing
from typing import Any

from tinypane.server.stores import Store, StoredValue, StoreUnavailable
from tinypane.ui.live import Live, LiveValue, lock

RETRY_SECONDS = 0.5
VALUE = "value/"  # starts the name of a value; other records are the tasks'


class Sharing:
    """A write shows in this process at once. It goes to the store soon after, merged with any that follow."""

    def __init__(self, live: Live, store: Store, report: Callable[[StoreUnavailable], object]) -> None:
        self.is_loaded = asyncio.Event()
        self._live, self._store, self._report = live, store, report
        self._loop = asyncio.get_running_loop()
        self._latest: dict[str, StoredValue] = {}  # what the store is known to hold
        self._unsaved: dict[str, str] = {}
        self._has_unsaved = asyncio.Event()
        with lock:
            live.listeners.append(self._note)
            while live.unsaved:
                self._note(live.values[live.unsaved.pop()])

    async def close(self) -> None:
        with lock:
            self._live.listeners.remove(self._note)
        await self._save()

    def read(self, name: str) -> str | None:
        return self._latest[name].text if name in self._latest else None

    def write(self, name: str, text: str) -> None:
        with lock:
            was_idle, self._unsaved[name] = not self._unsaved, text
            if was_idle:  # only now, since the loop may wake at once
                self._loop.call_soon_threadsafe(self._has_unsaved.set)

    def _note(self, value: LiveValue[Any]) -> None:
        self.write(VALUE + value.name, value.cell.current)

    async def keep_saving(self) -> None:
        while await self._has_unsaved.wait():
            self._has_unsaved.clear()
            while self._unsaved:
                try:
                    await self._save()
                except StoreUnavailable as error:
                    self._report(error)
                    await asyncio.sleep(RETRY_SECONDS)

    async def _save(self) -> None:
        with lock:
            texts = dict(self._unsaved)
        if not texts:
            return
        version = await self._store.put_values(self._live.title, texts)
        with lock:
            for name, text in texts.items():
                if self._unsaved[name] == text:
                    del self._unsaved[name]
                self._take(StoredValue(name, version, text))

    async def keep_following(self) -> None:
        while True:
            try:
                async with aclosing(self._store.follow_values(self._live.title)) as changes:
                    self._load(await anext(changes))
                    async for values in changes:
                        for value in values:
                            self._take(value)
            except StoreUnavailable as error:
                self._report(error)
                await asyncio.sleep(RETRY_SECONDS)

    def _load(self, values: list[StoredValue]) -> None:
        with lock:
            # A Redis that keeps nothing on disk comes back empty.
            for name in self._latest.keys() - {value.name for value in values} - self._unsaved.keys():
                self.write(name, self._latest[name].text)
            for value in values:
                self._take(value)
        self.is_loaded.set()

    def _take(self, value: StoredValue) -> None:
        with lock:
            name = value.name
            latest = self._latest[name] = max(value, self._latest.get(name, value))
            if name.startswith(VALUE) and name not in self._unsaved:
                self._live.restore(name.removeprefix(VALUE), latest.text)
