"""The cross compiler, and the files that it compiles."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tinypane.firmware import plain_project
from tinypane.wire.devices import OLED

ROOT = Path(__file__).parents[2]
PORT = ROOT / "ports" / "cortex-m"
FLAGS = [
    "-mcpu=cortex-m0",
    "-mthumb",
    "-std=c99",
    "-Os",
    "-ffreestanding",
    "-nostdlib",
    "-g",
    "-I.",
    f"-I{PORT}",
]


@contextmanager
def client_folder() -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        for name, text in plain_project(OLED, "oled").items():
            Path(folder, name).write_text(text, encoding="utf-8")
        yield Path(folder)


def arm(folder: Path, tool: str, *words: str | Path, text: str | None = None) -> str:
    command = [f"arm-none-eabi-{tool}", *(FLAGS if tool == "gcc" else []), *words]
    return subprocess.run(
        command, cwd=folder, input=text, stdout=subprocess.PIPE, text=True, check=True
    ).stdout
