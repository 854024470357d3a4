"""Counts a Cortex-M0's instructions exactly, by having QEMU log each as it runs."""

import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.firmware.tools import PORT, ROOT, arm, client_folder
from tinypane.fonts.c_tables import c_array
from tinypane.languages import load_service
from tinypane.server.local import LocalServer
from tinypane.wire import cptp
from tinypane.wire.devices import OLED
from tinypane.wire.keys import key_code
from tinypane.wire.profile_codec import announce

APP = ROOT / "examples" / "sign_up" / "app.py"
STEPS = [
    ("a turn to the next control", "Tab"),
    ("a press that flips a toggle", "Enter"),
    ("a turn back", "Shift+Tab"),
    ("a press that opens a text box", "Enter"),
    ("a turn to the next letter", "Tab"),
    ("a press that takes the letter", "Enter"),
]
WRAPPED = ["tp_serial_send", "tp_serial_end", "tp_serial_poll"]


def count_instructions() -> dict[str, int]:
    """From the key's event to the idle client. Sending the buffer to the display is not counted."""
    names = ["power on, loading and drawing the page", *(name for name, _ in STEPS)]
    return {name: functions.total() for name, functions in zip(names, profile_steps(), strict=True)}


def profile_steps() -> Iterator[Counter[str]]:
    """For the start and then for each step, the instructions by function."""
    request = cptp.Get(0, 1, 0, 0, announce(OLED)).encode()
    reply = LocalServer([load_service(APP)]).connect().exchange(request)
    script = c_array("unsigned char", "reply", reply) + c_array(
        "unsigned", "keys", [key_code(key) for _, key in STEPS]
    )
    with client_folder() as folder:
        (folder / "script.h").write_text(script)
        sources = [PORT / "startup.c", PORT / "main.c", Path(__file__).with_name("board.c"), "tinypane.c"]
        arm(
            folder,
            "gcc",
            "-T",
            PORT / "board.ld",
            *sources,
            "-lgcc",
            *(f"-Wl,--wrap={name}" for name in WRAPPED),
        )
        functions: Counter[str] = Counter()
        for function in _trace(folder / "a.out"):
            if function != "board_sleep":
                functions[function] += 1
            elif functions:
                yield functions
                functions = Counter()


def _trace(firmware: Path) -> Iterator[str]:
    is_old = "-singlestep" in subprocess.check_output(["qemu-system-arm", "-help"], text=True)
    command = [
        "qemu-system-arm",
        "-M",
        "microbit",
        "-display",
        "none",
        "-no-reboot",
        "-kernel",
        str(firmware),
    ]
    command += ["-d", "exec,nochain", *(["-singlestep"] if is_old else ["-accel", "tcg,one-insn-per-tb=on"])]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as qemu:
        assert qemu.stderr
        try:
            yield from (line.split()[-1] for line in qemu.stderr if line.startswith("Trace"))
        finally:
            qemu.kill()
