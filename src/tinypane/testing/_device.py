"""What a test holds."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from tinypane import ui
from tinypane.clients.storage import FolderStorage
from tinypane.languages import load_service
from tinypane.services.contract import Service
from tinypane.services.dialogue import DialogueService
from tinypane.testing._pixels import PixelDriver
from tinypane.wire.devices import find_device
from tinypane.wire.languages import language_number
from tinypane.wire.profile import Phone, Profile

if TYPE_CHECKING:
    from PIL.Image import Image


class Device:
    """One session of an app, or of the file or folder that holds a service, on the real client.

    `device` is a device's name or TOML file. A fault in the app fails the step that met it, unless
    `raise_faults` is False; then it is left in `faults`, and the device shows what a visitor would see.
    `cache` is a folder for the device's object store; give two devices the same to test a restart.
    """

    def __init__(
        self,
        app: ui.Dialogue | Service | str | os.PathLike[str],
        device: str | os.PathLike[str] | Profile | Phone = "pda",
        *,
        language: str | None = None,
        phone_number: str | None = None,
        cache: str | os.PathLike[str] | None = None,
        raise_faults: bool = True,
        **options: Any,
    ) -> None:
        if isinstance(app, str | os.PathLike):
            app = load_service(Path(app), **options)
        service = DialogueService(app) if isinstance(app, ui.Dialogue) else app
        kind = device if isinstance(device, Profile | Phone) else find_device(device)
        if language:
            kind = kind._replace(language=language_number(language))
        self._raise_faults = raise_faults
        if isinstance(kind, Phone):
            from tinypane.testing._phone import PhoneDriver

            self._driver: PhoneDriver | PixelDriver = PhoneDriver(service, kind, phone_number)
        else:
            self._driver = PixelDriver(service, kind, FolderStorage(cache) if cache else None)
        self.faults = self._driver.faults
        self._report()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._driver.close()

    def fill(self, label: str, value: object) -> None:
        """Replace what the input with this label holds: text, a number, an option's label, or a bool."""
        __tracebackhide__ = True
        is_time = hasattr(value, "hour") and not hasattr(value, "year")
        self._catch_up()
        self._driver.fill(label, str(value)[:5] if is_time else str(value))
        self._report()

    def press(self, label: str) -> None:
        """Press a button or link, flip a toggle, or pick an entry of a menu or choice."""
        __tracebackhide__ = True
        self._catch_up()
        self._driver.press(label)
        self._report()

    def sees(self, text: str) -> bool:
        """Whether this page really draws the text, on any of its screenfuls and over any line breaks."""
        __tracebackhide__ = True
        self._catch_up()
        found = self._driver.sees(text)
        self._report()
        return found

    def text(self) -> str:
        """What is on the screen now."""
        self._catch_up()
        return self._driver.text()

    def keys(self, script: str) -> None:
        """Play keys, as in `Ada<Tab><Enter>`."""
        self._pixels("keys").client.play(script)
        self._report()

    def wait(self, seconds: float) -> None:
        """Let this much time pass for the device and for the app's tasks, at once."""
        self._pixels("a timer").client.advance(round(seconds * 1000))
        self._report()

    def screenshot(self, path: str | os.PathLike[str] | None = None) -> Image:
        self._catch_up()
        image = self._pixels("pixels").client.screen.image()
        if path:
            image.save(path)
        return image

    @property
    def bytes_received(self) -> int:
        return self._pixels("packets").client.bytes_received

    @property
    def bytes_sent(self) -> int:
        return self._pixels("packets").client.bytes_sent

    def _catch_up(self) -> None:
        if isinstance(self._driver, PixelDriver):
            self._driver.catch_up()

    def _pixels(self, wanted: str) -> PixelDriver:
        if not isinstance(self._driver, PixelDriver):
            raise TypeError(f"a phone has no {wanted}; use fill, press, sees and text")
        return self._driver

    def _report(self) -> None:
        __tracebackhide__ = True
        if self._raise_faults and self.faults:
            raise self.faults.pop(0)
