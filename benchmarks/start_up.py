"""How long a headless run of the sign-up example takes, beside an interpreter that does nothing."""

import subprocess
import sys
import time
from pathlib import Path

APP = Path(__file__).parent.parent / "examples/sign_up/app.py"
ROUNDS = 15


def seconds(*words):
    began = time.perf_counter()
    subprocess.run([sys.executable, *words], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began


def measure():
    """The shortest time by the clock of each: ours, and `python -c pass`."""
    rounds = [
        (seconds("-m", "tinypane", "run", APP, "--headless"), seconds("-c", "pass")) for _ in range(ROUNDS)
    ]
    return tuple(map(min, zip(*rounds, strict=True)))


if __name__ == "__main__":
    ours, bare = measure()
    print(f"tinypane run {ours * 1000:.0f} ms, python -c pass {bare * 1000:.1f} ms: {ours / bare:.1f} times")
