"""Photographs the studio for the README. It needs Chromium on the PATH."""

import asyncio
import shutil
from pathlib import Path

from playwright.async_api import async_playwright, expect

from tinypane.studio import studio
from tinypane.wire.devices import DEVICES

PICTURE = Path(__file__).parent.parent / "docs" / "images" / "studio.png"
APP = Path("examples/thermostat/app.py")
SHOWN = ["tft", "oled", "watch", "ussd"]
VIEWPORT = {"width": 1340, "height": 520}


async def main() -> None:
    async with (
        studio(APP, {name: DEVICES[name] for name in SHOWN}) as address,
        async_playwright() as playwright,
    ):
        browser = await playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        page = await browser.new_page(viewport=VIEWPORT, device_scale_factor=2)
        await page.goto(address)
        await expect(page.locator("dd", has_text="–")).to_have_count(0, timeout=30_000)
        await expect(page.locator("[aria-busy=true]")).to_have_count(0)
        await page.screenshot(path=PICTURE, full_page=True)


if __name__ == "__main__":
    asyncio.run(main())
