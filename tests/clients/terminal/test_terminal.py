import os
import re
import select
import subprocess
import sys
import termios
from contextlib import closing

from hypothesis import given
from hypothesis import strategies as st

from tests.hosts import FORM, twin, write_form
from tests.server.parts import until
from tinypane.clients.interactive import Button, Move, stroke
from tinypane.clients.terminal import Terminal
from tinypane.clients.terminal._cells import fit, paint, to_cells
from tinypane.clients.terminal._keys import KeyReader
from tinypane.clients.terminal._terminal import LEAVE
from tinypane.source import Problem
from tinypane.wire.codes import Event
from tinypane.wire.devices import DESKTOP, WATCH

SEQUENCES = {
    "é": stroke("é"),
    "\r": stroke("Return"),
    "\x1b[Z": stroke("Shift+Tab"),
    "\x1bOA": stroke("Up"),
    "\x1b[3~": stroke("Delete"),
    "\x1b[24~": [],
    "\x02": [Event.history_back],
    "\x1bh": [Event.menu_home],
    "\x1b[<0;5;3M": [Button(4, 2, 1, True)],
    "\x1b[<2;5;3m": [Button(4, 2, 3, False)],
    "\x1b[<32;6;3M": [Move(5, 2, 1)],
    "\x1b[<65;1;1M": [Button(0, 0, 5, True), Button(0, 0, 5, False)],
}


@given(st.lists(st.sampled_from(list(SEQUENCES))), st.integers(1, 9), st.binary())
def test_keys_are_read_in_pieces_of_any_size(sequences, step, noise):
    data, reader = "".join(sequences).encode(), KeyReader()
    read = [
        action for start in range(0, len(data), step) for action in reader.feed(data[start : start + step])
    ]
    assert read == [action for sequence in sequences for action in SEQUENCES[sequence]]
    reader.feed(noise)


def test_escape_is_a_key_once_nothing_follows():
    reader = KeyReader()
    assert (reader.feed(b"\x1b"), reader.feed(b"")) == ([], stroke("Escape"))


def test_a_screen_that_fits_keeps_every_pixel(tmp_path):
    screen = twin(write_form(tmp_path), WATCH).screen
    cells = to_cells(screen, *fit(screen, 80, 23))
    rows = [[cell[half] for cell in row] for row in cells for half in (1, 2)]
    assert (
        bytes(part for row in rows[: WATCH.height] for pixel in row for part in pixel)
        == screen.image().tobytes()
    )
    assert "38;2;255;255;255" in paint(cells[0], True) and "38;5;231" in paint(cells[0], False)


def test_a_screen_that_is_too_large_keeps_its_text(tmp_path):
    client = twin(write_form(tmp_path), DESKTOP)
    client.play("Ada<Tab><Enter>")
    cells = to_cells(client.screen, *fit(client.screen, 80, 23))
    assert "Thanks, Ada!" in "".join(cell.text for row in cells for cell in row)


def test_the_last_line_drops_an_error_that_has_passed(tmp_path, capfd):
    screen = twin(write_form(tmp_path), WATCH).screen
    with closing(Terminal("form")) as terminal:
        for problems, line in [([Problem("no reply")], "error: no reply"), ([], "Ctrl+C quits")]:
            terminal.report(problems)
            terminal.show(screen)
            assert line in capfd.readouterr().out
    assert not capfd.readouterr().err


def test_with_no_display_run_draws_in_the_terminal_and_gives_it_back(tmp_path):
    ours, theirs = os.openpty()
    termios.tcsetwinsize(ours, (24, 80))
    modes, output = termios.tcgetattr(ours), bytearray()
    environment = {name: value for name, value in os.environ.items() if not re.search("DISPLAY|SDL", name)}
    printing = "print('one'); print('two', file=sys.stderr); return [ui.Text("
    app = write_form(tmp_path, "import sys\n" + FORM.replace("return [ui.Text(", printing))
    command = [sys.executable, "-m", "tinypane", "run", app]

    def shown(text):
        while select.select([ours], [], [], 0)[0]:
            output.extend(os.read(ours, 65536))
        return re.search(text, re.sub(r"\x1b\[[\d;]*m", "", output.decode(errors="ignore")))

    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment) as process:
        try:
            row, before = until(lambda: shown(r"\[(\d+)H([^\x1b]*)Send")).groups()
            place = f"{len(before) + 1};{row}"
            os.write(ours, f"Ada\x1b[<0;{place}M\x1b[<0;{place}m".encode())
            until(lambda: shown("Thanks, Ada!"))
        finally:
            process.terminate()
        until(lambda: shown("(?s)1049l.*two"))
    assert process.returncode == 0 and termios.tcgetattr(ours) == modes
    # What the app printed waited until the picture was gone.
    picture, _, printed = output.partition(LEAVE.encode())
    assert b"two" not in picture and printed.split()[:2] == [b"one", b"two"]
    os.close(ours)
    os.close(theirs)
