"""Compiles C with the clang that comes in the ziglang package, so that no system compiler is needed."""

from __future__ import annotations

import hashlib
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from building import CLIENT, GENERATED, ROOT

INCLUDE_FOLDERS = [CLIENT, GENERATED]
QUOTED_INCLUDE = re.compile(rb'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)


class CompileError(Exception):
    pass


def digest(files: Iterable[Path], *words: str) -> str:
    hasher = hashlib.sha256("\0".join(words).encode())
    for file in files:
        hasher.update(file.name.encode() + hashlib.sha256(file.read_bytes()).digest())
    return hasher.hexdigest()[:32]


def run_compiler(*words: str | Path, source: str | None = None) -> str:
    command = [sys.executable, "-m", "ziglang", "cc", *map(str, words)]
    done = subprocess.run(command, input=source, capture_output=True, text=True, check=False)
    if done.returncode:
        raise CompileError(f"{' '.join(command)} failed:\n{done.stderr}")
    sys.stderr.write(done.stderr)
    return done.stdout


def compile_objects(sources: Iterable[Path], flags: Sequence[str]) -> list[Path]:
    """An object for each source, compiled only if none was made from the same text and flags before."""
    from importlib.metadata import version

    folder, compiler = _object_cache(), version("ziglang")

    def compile_one(source: Path) -> Path:
        target = folder / f"{source.stem}-{digest(_with_includes(source), compiler, *flags)}.o"
        if not target.exists():
            partial = target.with_suffix(f".{os.getpid()}.o")
            run_compiler(*flags, *(f"-I{path}" for path in INCLUDE_FOLDERS), "-c", source, "-o", partial)
            partial.replace(target)
        return target

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(compile_one, sources))


def _object_cache() -> Path:
    """Shared by all checkouts, like the compiler's own cache, which tells them apart by their paths."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tinypane-build"
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        folder = ROOT / "build" / "objects"
        folder.mkdir(parents=True, exist_ok=True)
    return folder


def _with_includes(source: Path) -> list[Path]:
    files = [source]
    for file in files:
        for name in QUOTED_INCLUDE.findall(file.read_bytes()):
            candidates = (folder / name.decode() for folder in [file.parent, *INCLUDE_FOLDERS])
            found = next((path for path in candidates if path.exists()), None)
            if found and found not in files:
                files.append(found)
    return files
