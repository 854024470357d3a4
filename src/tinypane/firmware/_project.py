"""The files of a project, by their paths in its folder."""

from __future__ import annotations

from pathlib import Path

from tinypane import __version__
from tinypane.firmware._client import client_files
from tinypane.wire.profile import Profile

TEMPLATES = Path(__file__).with_name("templates")


def plain_project(profile: Profile, name: str) -> dict[str, str]:
    header, source = client_files(profile, name)
    return {"tinypane.h": header, "tinypane.c": source, "example.c": _template("example.c")}


def arduino_library(profile: Profile, name: str) -> dict[str, str]:
    header, source = client_files(profile, name)
    return {
        "library.properties": _template("library.properties").replace("VERSION", __version__),
        "src/tinypane.h": header,
        "src/tinypane.c": source,
        "examples/SerialPane/SerialPane.ino": _template("SerialPane.ino"),
    }


def _template(name: str) -> str:
    return (TEMPLATES / name).read_text(encoding="utf-8")
