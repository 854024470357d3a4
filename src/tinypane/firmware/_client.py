"""tinypane.h and tinypane.c for one device."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from tinypane import __version__, fonts
from tinypane.firmware._join import Joiner
from tinypane.fonts.c_tables import font_tables
from tinypane.machine import IMAGE_SCRATCH_BYTES, Description, describe
from tinypane.wire.profile import MAX_REGISTERS, Library, Profile

SOURCES = Path(__file__).with_name("_built")
LICENCES = Path(fonts.__file__).with_name("licences")
FIXED_FONT_CODES = range(1, 7)  # misc-fixed; the others are Adobe's

# The interpreter's macros have short names, so it comes after everything else.
LAST_SOURCE = "compact.c"

PROLOGUE = """#include "tinypane.h"

/* A device without a module may not call all the helpers. */
#ifdef __GNUC__
#define TP_INTERNAL static __attribute__((unused))
#else
#define TP_INTERNAL static
#endif

"""


class ClientFiles(NamedTuple):
    header: str
    source: str


def client_files(profile: Profile, name: str) -> ClientFiles:
    files = {file.name: file.read_text(encoding="utf-8") for file in sorted(SOURCES.iterdir())}
    codes = sorted(code for code in {1, *profile.fonts} if fonts.sizes(code))
    files["font_tables.h"] = font_tables(codes)
    joiner = Joiner(files, _switches(profile))

    title = f"tinypane {__version__} for the device {_plain(name)}. Written by `tinypane firmware`."
    header = [
        f"/* {title} */\n#ifndef TINYPANE_DEVICE_H\n#define TINYPANE_DEVICE_H\n\n",
        joiner.take("tinypane.h"),
        "\n" + joiner.take("serial.h"),
        _device_macros(_description(profile)),
        "\n#endif\n",
    ]
    names = sorted((name for name in files if name.endswith(".c")), key=lambda name: name == LAST_SOURCE)
    source = [_comment("\n\n".join([title, *_notices(profile, codes)])), PROLOGUE]
    source += [f"{text}\n" for name in names if (text := joiner.take(name))]
    return ClientFiles("".join(header), re.sub(r"\n{3,}", "\n\n", "".join(source)))


def _switches(profile: Profile) -> dict[str, int]:
    switches = {
        "TP_WIDE": profile.mode.word == 4,
        "TP_HEAP": profile.has_heap,
        "TP_TIMER": profile.has_timer,
        "TP_MOUSE": profile.mouse_buttons > 0,
        "TP_PUSH": profile.has_push,
        "TP_STORE": profile.has_store,
        "TP_POINTS": profile.measure > 0,
        "TP_LIBRARY_CORE": Library.CORE_MISC in profile.libraries,
        "TP_LIBRARY_VISUAL": Library.VISUAL_MISC in profile.libraries,
        "TP_LIBRARY_IMAGE": Library.VISUAL_IMAGE in profile.libraries,
        "TP_LIBRARY_TBOL": Library.TBOL in profile.libraries,
        # A device that looks names up is on a network, where there is more than one server.
        "TP_HOSTS": profile.has_dns,
        "TP_BOOKMARKS": profile.has_dns,
        "TP_HOST_ENTRY": profile.has_dns and profile.key_code_set is not None,
        "TP_MODULES": False,
        "TP_FAST": False,
        "TP_WATCH": False,
    }
    return {name: int(is_on) for name, is_on in switches.items()} | {
        "TP_MAX_REGISTERS": profile.registers or MAX_REGISTERS
    }


def _description(profile: Profile) -> Description:
    device = describe(profile)
    # A host with memory to spare also keeps the screen behind a dialog there.
    device.buffers["scratch"] = IMAGE_SCRATCH_BYTES * (Library.VISUAL_IMAGE in profile.libraries)
    return device


def _device_macros(device: Description) -> str:
    """The members are in order and not by name, since C++ before 2020 has no designators."""
    members = "".join(
        f"        {_constant(value)}, /* {name} */ \\\n" for name, value in device.members.items()
    )
    sizes = "".join(
        f"#define TP_DEVICE_{name.upper()}_BYTES {size}ul\n" for name, size in device.buffers.items()
    )
    return (
        "\n/* ======== This device ======== */\n"
        f"#define TP_DEVICE_WIDTH {device.members['width']}\n"
        f"#define TP_DEVICE_HEIGHT {device.members['height']}\n\n"
        f"/* How large the setup's buffers should be. One of 0 bytes is not needed. */\n{sizes}\n"
        "/* Initialises a tp_profile. Define TP_DEVICE_KEY as the address of a key to send one. */\n"
        "#ifndef TP_DEVICE_KEY\n#define TP_DEVICE_KEY NULL\n#endif\n"
        f"#define TP_DEVICE_PROFILE \\\n    {{ \\\n{members}    }}\n"
    ).replace("NULL, /* device_key */", "TP_DEVICE_KEY,")


def _constant(value: int | str | None) -> str:
    if isinstance(value, str):
        return '"' + re.sub(r"[^\w ,-]", lambda match: f"\\{ord(match[0]):03o}", value) + '"'
    return "NULL" if value is None else str(value)


def _notices(profile: Profile, codes: list[int]) -> list[str]:
    files = [SOURCES / "LICENSE", LICENCES / "misc-fixed.txt"]
    if any(code not in FIXED_FONT_CODES for code in codes):
        files.append(LICENCES / "adobe-75dpi.txt")
    if {Library.VISUAL_MISC, Library.VISUAL_IMAGE} & profile.libraries:
        files.append(LICENCES / "x11-names.txt")
    return [file.read_text(encoding="utf-8").strip() for file in files]


def _comment(text: str) -> str:
    lines = text.replace("/*", "/ *").replace("*/", "* /").split("\n")
    return "/*" + "\n *".join(f" {line}".rstrip() for line in lines) + "\n */\n"


def _plain(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.-]", "_", Path(name).name)
