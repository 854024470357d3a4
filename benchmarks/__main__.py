"""The headline figures, as one table. docs/performance.md gives the method behind each row."""

import shutil
from collections.abc import Iterator
from typing import NamedTuple

from benchmarks import firmware, interpreter, live, pages, rendering, server, start_up

LUA = "Lua 5.4"


class Row(NamedTuple):
    what: str
    ours: str
    peer: str = ""
    ratio: str = ""


def timed(what: str, ours: float, peer: str, theirs: float) -> Row:
    scale, unit = (1e6, "µs") if max(ours, theirs) < 0.01 else (1e3, "ms")
    return Row(
        what, f"{ours * scale:,.0f} {unit}", f"{peer}: {theirs * scale:,.0f} {unit}", f"{ours / theirs:.2f}"
    )


def interpreter_rows() -> Iterator[Row]:
    if not shutil.which("lua5.4"):
        yield Row("Interpreter", "needs lua5.4")
        return
    results = interpreter.measure()
    for program, seconds in results.items():
        yield timed(f"Interpreter: {program}", seconds[interpreter.OURS], LUA, seconds[LUA])
    for peer in interpreter.PEERS:
        if peer in results["calls"]:
            yield Row(
                "Interpreter: geometric mean",
                "",
                peer,
                f"{interpreter.ratios(results, peer)['geometric mean']:.2f}",
            )


def rendering_rows() -> Iterator[Row]:
    for (what, peer), seconds in rendering.measure().items():
        yield timed(what, seconds[0], peer, seconds[1])
    ours, bare = start_up.measure()
    yield timed("Headless run of the sign-up form", ours, "python -c pass", bare)


def server_rows() -> Iterator[Row]:
    for work, results in server.measure(works=(server.UNCHANGED, server.FRESH), stores=("memory",)).items():
        ours, theirs = results["memory"], results["Starlette"]
        yield timed(f"Server, {work}", 1 / ours.rate, "Starlette and Jinja", 1 / theirs.rate)


def live_rows() -> Iterator[Row]:
    for store, result in live.results():
        yield Row(f"A change on {live.DEVICES:,} devices, by {store}: p99", f"{result.p99 * 1e3:,.0f} ms")
    yield Row("One changed number, with its receipt", f"{result.bytes} B")


def size_rows() -> Iterator[Row]:
    for device, size in pages.measure()["sign_up"].items():
        if device in ("pda", "epaper"):
            yield Row(
                f"Sign-up form on {device}",
                f"{size.packet:,} B",
                f"its PNG: {size.png:,} B",
                f"{size.packet / size.png:.2f}",
            )
    if not shutil.which("arm-none-eabi-gcc"):
        yield Row("Firmware", "needs gcc-arm-none-eabi")
        return
    size = firmware.measure_size()
    for what, parts, least in (("flash", size.flash, 64 << 10), ("RAM", size.ram, 16 << 10)):
        total = sum(parts.values())
        yield Row(
            f"oled client, {what}",
            f"{total:,} B",
            f"LVGL's stated minimum: {least:,} B",
            f"{total / least:.2f}",
        )


def main() -> None:
    print("| What | tinypane | Peer | Ours over the peer's |\n|---|--:|---|--:|")
    for rows in (interpreter_rows, rendering_rows, server_rows, live_rows, size_rows):
        for row in rows():
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
