"""Keeps what others print off the picture."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import IO, BinaryIO

STDOUT, STDERR = 1, 2


@contextmanager
def sole_output() -> Iterator[BinaryIO]:
    """Standard output, for the caller alone. What else is written to the terminal comes afterwards.

    It works on descriptors, since a tracer or an app's logger holds its stream already.
    """
    with open(os.dup(STDOUT), "wb") as output, TemporaryFile() as held:
        try:
            with _diverted(STDOUT, held), _diverted(STDERR, held):
                yield output
        finally:
            held.seek(0)
            shutil.copyfileobj(held, output)


@contextmanager
def _diverted(descriptor: int, file: IO[bytes]) -> Iterator[None]:
    """One that leads to a file or a pipe is left alone."""
    if not os.isatty(descriptor):
        yield
        return
    _flush()
    original = os.dup(descriptor)
    os.dup2(file.fileno(), descriptor)
    try:
        yield
    finally:
        _flush()
        os.dup2(original, descriptor)
        os.close(original)


def _flush() -> None:
    sys.stdout.flush()
    sys.stderr.flush()
