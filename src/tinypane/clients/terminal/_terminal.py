"""Takes the terminal over, and gives it back as it was."""

from __future__ import annotations

import os
import select
import signal
import sys
import termios
from collections.abc import Iterator
from contextlib import ExitStack

from tinypane.clients.interactive import Button, Input, Move
from tinypane.clients.terminal._cells import fit, paint, to_cells
from tinypane.clients.terminal._keys import KeyReader
from tinypane.clients.terminal._output import sole_output
from tinypane.machine import Screen
from tinypane.source import Problem, printable
from tinypane.wire.codes import Event

# The alternate screen, no cursor, no wrapping, and reports of buttons and drags in the SGR form.
ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1002h\x1b[?1006h"
LEAVE = "\x1b[0m\x1b[?1006l\x1b[?1002l\x1b[?7h\x1b[?25h\x1b[?1049l"
USUAL_SIZE = os.terminal_size((80, 24))  # of a pipe or a serial console, which report none
LOCAL_MODES, CONTROL_CHARACTERS = 3, 6  # places in the list of termios


class Terminal:
    def __init__(self, title: str) -> None:
        self._status = self._title = f"{printable(title)} · Ctrl+C quits"
        self._has_true_color = os.environ.get("COLORTERM") in ("truecolor", "24bit")
        self._keys = KeyReader()
        self._problems: list[Problem] = []
        self._shown: tuple[int, os.terminal_size, str] | None = None
        self._lines: list[str] = []
        self._cell_size = (1.0, 2.0)  # in pixels
        self._restoring = ExitStack()
        if sys.stdin.isatty():
            self._take_keys_raw()
        handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
        self._restoring.callback(signal.signal, signal.SIGTERM, handler)
        self._output = self._restoring.enter_context(sole_output())
        self._write(ENTER)

    def _take_keys_raw(self) -> None:
        """Ctrl+C stays a signal, so that it also ends an app that hangs."""
        self._restoring.callback(
            termios.tcsetattr, sys.stdin, termios.TCSAFLUSH, termios.tcgetattr(sys.stdin)
        )
        modes = termios.tcgetattr(sys.stdin)
        modes[LOCAL_MODES] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)
        characters = modes[CONTROL_CHARACTERS]
        characters[termios.VMIN], characters[termios.VTIME] = 1, 0
        characters[termios.VSUSP] = characters[termios.VQUIT] = os.fpathconf(0, "PC_VDISABLE")
        termios.tcsetattr(sys.stdin, termios.TCSANOW, modes)

    def close(self) -> None:
        with self._restoring:
            self._write(LEAVE)
        for problem in self._problems:
            print(problem, file=sys.stderr)

    def report(self, problems: list[Problem]) -> None:
        if new := [problem for problem in problems if problem not in self._problems]:
            self._status = str(new[-1]).partition("\n")[0]
        elif len(problems) < len(self._problems):
            self._status = self._title
        self._problems = problems

    def show(self, screen: Screen) -> None:
        size = self._size()
        if self._shown == (screen.changes, size, self._status):
            return
        is_resized = not self._shown or self._shown[1] != size
        self._shown = screen.changes, size, self._status
        columns, rows = fit(screen, size.columns, max(1, size.lines - 1))
        self._cell_size = screen.width / columns, screen.height / rows
        lines = [paint(row, self._has_true_color) for row in to_cells(screen, columns, rows)]
        lines.append(f"\x1b[0;2m{self._status[: size.columns]}\x1b[K")
        changed = [
            f"\x1b[{number + 1}H{line}\x1b[0m"
            for number, line in enumerate(lines)
            if is_resized or line != self._lines[number]
        ]
        self._lines = lines
        self._write("\x1b[2J" * is_resized + "".join(changed))

    def read(self, timeout: float) -> Iterator[Input]:
        data = b""
        if select.select([sys.stdin], [], [], timeout)[0]:
            if not (data := os.read(sys.stdin.fileno(), 4096)):
                yield Event.cvm_quit
        elif not timeout:
            return
        width, height = self._cell_size
        for action in self._keys.feed(data):
            if isinstance(action, Button | Move):
                action = action._replace(x=int((action.x + 0.5) * width), y=int((action.y + 0.5) * height))
            yield action

    def _size(self) -> os.terminal_size:
        size = os.get_terminal_size(self._output.fileno()) if self._output.isatty() else USUAL_SIZE
        return size if all(size) else USUAL_SIZE

    def _write(self, text: str) -> None:
        self._output.write(text.encode(errors="replace"))
        self._output.flush()
