"""Flash from the linked file's line table, and the worst stack from the compiler's call graph."""

import re
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks.firmware.tools import PORT, arm, client_folder

# By the start of a source file's name. Any other is a module of its own.
MODULES = {
    "interpreter": ["compact", "memory"],
    "events, timer and errors": ["machine", "events", "errors"],
    "drawing": ["draw", "bitmap", "text", "font."],
    "font": ["font_tables"],
    "protocol, loader and history": ["cptp", "profile", "loader", "navigate"],
    "push": ["push"],
    "object store and retries": ["store", "offline"],
    "serial framing": ["serial"],
}
PORT_SOURCES = [PORT / name for name in ("startup.c", "lm3s6965evb.c", "records.c", "main.c")]
NOT_COUNTED = ("memory", "columns")  # the machine's memory and the display's buffer
# The function behind each callback, by how it is called. The port leaves the others out.
CALLBACKS = {
    r"link(->|\.)begin\(": "tp_serial_begin",
    r"link(->|\.)send\(": "tp_serial_send",
    r"link(->|\.)end\(": "tp_serial_end",
    r"link(->|\.)abandon\(": "tp_serial_abandon",
    r"storage(->|\.)read\(": "read_record",
    r"storage(->|\.)write\(": "write_record",
    r"display(->|\.)fill\(": "fill",
    r"uart->read\(": "board_read",
    r"^\s+write\(": "board_write",
    r"uart->milliseconds\(": "board_milliseconds",
    r"display(->|\.)(blit|read)\(|home_menu\(": "",
}
NODE = r'title: "([^"]+)" label: "[^"]*n(\d+) bytes \(([^)]+)'
EDGE = r'sourcename: "([^"]+)" targetname: "([^"]+)"(?: label: "[^"]*?:(\d+):)?'
HELPER_STACK_BYTES = 8  # the most that libgcc's helpers for a switch push
INTERRUPT_STACK_BYTES = 36  # eight registers, and a word of alignment


class Size(NamedTuple):
    flash: dict[str, int]  # of the client, with every public function, by module
    ram: dict[str, int]
    deepest_calls: list[str]
    firmware_flash: int  # with the port
    firmware_ram: int


def measure_size() -> Size:
    with client_folder() as folder:
        arm(folder, "gcc", "-fcallgraph-info=su", "-c", "tinypane.c", *PORT_SOURCES)
        arm(folder, "gcc", "tinypane.o", "-lgcc", "-Wl,-e,tp_run", "-o", "client.elf")
        port_objects = [source.with_suffix(".o").name for source in PORT_SOURCES]
        arm(
            folder, "gcc", "-T", PORT / "board.ld", "tinypane.o", *port_objects, "-lgcc", "-o", "firmware.elf"
        )

        variables = {
            name: size for _, size, kind, name, *_ in _symbols(folder, "firmware.elf") if kind in "bd"
        }
        calls = CallGraph(folder)
        stack, path = max(calls.deepest(name) for name in calls.public_functions)
        ram = {
            "machine": variables["state"],
            "serial framing": variables["serial"],
            "stack at its deepest, with the callbacks": stack,
        }
        whole_stack = calls.deepest("reset")[0] + INTERRUPT_STACK_BYTES + calls.deepest("board_tick")[0]
        whole_ram = whole_stack + sum(size for name, size in variables.items() if name not in NOT_COUNTED)
        return Size(_flash_by_module(folder), ram, path, _flash(folder, "firmware.elf"), whole_ram)


def _flash(folder: Path, file: str) -> int:
    text, data, *_ = arm(folder, "size", file).splitlines()[1].split()
    return int(text) + int(data)


def _symbols(folder: Path, file: str) -> list[tuple[int, int, str, str, int]]:
    """The address, size, kind, name and line in tinypane.c of each; the line is 0 for other files."""
    found = re.findall(
        r"(?m)^(\d+) (\d+) (\w) (\S+)(?:\t.*tinypane\.c:(\d+))?", arm(folder, "nm", "-Sltd", file)
    )
    return [
        (int(address), int(size), kind.lower(), name, int(line or 0))
        for address, size, kind, name, line in found
    ]


def _flash_by_module(folder: Path) -> dict[str, int]:
    files = [""]  # by line
    for line in (folder / "tinypane.c").read_text(encoding="utf-8").split("\n"):
        banner = re.fullmatch(r"/\* =+ (\S+) =+ \*/", line)
        files.append(banner[1] if banner else files[-1])

    by_file: Counter[str] = Counter()
    addresses: list[int] = []
    for address, size, kind, _, line in _symbols(folder, "client.elf"):
        if line and kind == "t":
            addresses += range(address, address + size, 2)
        elif line:
            by_file[files[line]] += size
    # Much is inlined, so each halfword counts for the innermost .c file that it came from.
    # What comes from a header alone is a helper of the interpreter.
    places = arm(folder, "addr2line", "-ai", "-e", "client.elf", text="\n".join(map(hex, addresses)))
    for frames in re.split(r"(?m)^0x", places)[1:]:
        names = [files[int(line)] for line in re.findall(r"tinypane\.c:(\d+)", frames)]
        by_file[next((name for name in names if name.endswith(".c")), "compact.c")] += 2

    modules = dict.fromkeys(MODULES, 0)
    for file, size in by_file.items():
        module = next((name for name, starts in MODULES.items() if file.startswith(tuple(starts))), file[:-2])
        modules[module] = modules.get(module, 0) + size
    return modules | {"libgcc and padding": _flash(folder, "client.elf") - by_file.total()}


class CallGraph:
    def __init__(self, folder: Path) -> None:
        self.public_functions: list[str] = []  # of the client
        self.deepest = cache(self._deepest)
        self._frames: dict[str, int] = {}
        self._callees: defaultdict[str, set[str]] = defaultdict(set)
        lines = (folder / "tinypane.c").read_text(encoding="utf-8").split("\n")
        for file in folder.glob("*.ci"):
            graph = file.read_text(encoding="utf-8")
            for title, size, kind in re.findall(NODE, graph):
                assert kind == "static", f"the frame of {title} has no fixed size"
                self._frames[_name(title)] = int(size)
                if file.stem == "tinypane" and ":" not in title:
                    self.public_functions.append(title)
            for caller, callee, line in re.findall(EDGE, graph):
                if callee == "__indirect_call":
                    callee = _callback(lines[int(line) - 1])
                self._callees[_name(caller)].add(_name(callee))

    def _deepest(self, name: str) -> tuple[int, list[str]]:
        """Its bytes of stack and its calls. Recursion, which would have no bound, is a RecursionError."""
        size, path = max([(HELPER_STACK_BYTES, []), *map(self.deepest, self._callees[name] - {""})])
        return self._frames.get(name, 0) + size, [name.partition(".")[0], *path]


def _name(title: str) -> str:
    return title.rpartition(":")[2]


def _callback(line: str) -> str:
    for pattern, function in CALLBACKS.items():
        if re.search(pattern, line):
            return function
    raise LookupError(f"add this call to CALLBACKS: {line}")
