"""The terminal behind printstr and the read functions."""

from __future__ import annotations

import sys
from typing import TextIO

from tinypane.languages.iget._runtime.faults import Fault
from tinypane.source import printable


class Console:
    """Input is read word by word, as C++ streams read it. A session has no reader."""

    def __init__(self, reader: TextIO | None) -> None:
        self._reader = reader
        self._line = ""

    def write(self, text: str) -> None:
        if self._reader is None:  # the text may be a visitor's, and must not steer the server's terminal
            text = "\n".join(map(printable, text.split("\n")))
        try:
            sys.stdout.write(text)
        except UnicodeEncodeError:
            sys.stdout.write(text.encode(sys.stdout.encoding, "replace").decode(sys.stdout.encoding))

    def read(self, one_character: bool) -> str:
        if self._reader is None:
            raise Fault("no input", "a session has no terminal to read from")
        while not (line := self._line.lstrip()):
            sys.stdout.flush()
            try:
                self._line = self._reader.readline()
            except UnicodeDecodeError:
                raise Fault("no input", "the standard input is not text") from None
            if not self._line:
                raise Fault("no input", "the standard input has ended")
        word = line[0] if one_character else line.split(maxsplit=1)[0]
        self._line = line[len(word) :]
        return word
