"""Five programs on the fast interpreter, with every check on, beside the same programs in its peers.

Each figure is the least processor time of several runs, taken in turn. A peer's start-up, measured
with an empty program, is subtracted. No superinstruction was chosen from these five.
"""

import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean

from tinypane.asm import assemble
from tinypane.machine import Machine, Status
from tinypane.source import read_source
from tinypane.wire.devices import DEVICES

FOLDER = Path(__file__).parent / "programs"
PROGRAMS = ["calls", "sieve", "loops", "sort", "search"]
ROUNDS = 3
OURS = "tinypane"
# name: (command, suffix, the arguments of an empty program)
PEERS = {
    "Lua 5.4": (["lua5.4"], ".lua", ["-e", ""]),
    "CPython": ([sys.executable], ".py", ["-c", ""]),
    "luajit -joff": (["luajit", "-joff"], ".lua", ["-e", ""]),
    "gforth-fast": (["gforth-fast"], ".fs", ["-e", "bye"]),
}


def run_ours(path: Path) -> tuple[float, int]:
    program, machine = assemble([read_source(path)]), Machine(DEVICES["desktop"])
    packet = program.encode()
    began = time.process_time()
    machine.load(packet)
    while (status := machine.run()) == Status.BUSY:
        pass
    seconds = time.process_time() - began
    assert status == Status.IDLE, machine.error
    return seconds, int.from_bytes(machine.memory[program.symbols["answer"] :][:4])


def run_peer(words: list[str]) -> tuple[float, str]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    printed = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, printed


def measure(peers: Iterable[str] = PEERS) -> dict[str, dict[str, float]]:
    """Seconds by program, and then by OURS or the name of an installed peer."""
    installed = {name: PEERS[name] for name in peers if shutil.which(PEERS[name][0][0])}
    start_up = {
        name: min(run_peer(command + empty)[0] for _ in range(ROUNDS))
        for name, (command, _, empty) in installed.items()
    }
    results = {}
    for program in PROGRAMS:
        times: dict[str, list[float]] = {name: [] for name in [OURS, *installed]}
        for _ in range(ROUNDS):
            seconds, answer = run_ours(FOLDER / f"{program}.cvm")
            times[OURS].append(seconds)
            for name, (command, suffix, _) in installed.items():
                seconds, printed = run_peer([*command, str(FOLDER / program) + suffix])
                assert int(printed) == answer, f"{program}: {name} prints {printed}, not {answer}"
                times[name].append(seconds - start_up[name])
        results[program] = {name: min(each) for name, each in times.items()}
    return results


def ratios(results: dict[str, dict[str, float]], peer: str) -> dict[str, float]:
    """Our time over the peer's for each program, and their "geometric mean"."""
    each = {program: seconds[OURS] / seconds[peer] for program, seconds in results.items()}
    return each | {"geometric mean": geometric_mean(each.values())}


def main() -> None:
    results = measure()
    columns = {peer: ratios(results, peer) for peer in results[PROGRAMS[0]] if peer != OURS}
    print(f"{'our time over that of':22}{''.join(f'{peer:>14}' for peer in columns)}{'our seconds':>14}")
    for row in [*PROGRAMS, "geometric mean"]:
        seconds = f"{results[row][OURS]:14.3f}" if row in results else ""
        print(f"{row:22}{''.join(f'{column[row]:14.2f}' for column in columns.values())}{seconds}")


if __name__ == "__main__":
    main()
