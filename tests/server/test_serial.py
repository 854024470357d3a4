"""The C end of a serial line against the server's, on a pseudo-terminal that loses and changes bytes."""

import os
import random
import select
import subprocess
import tty
from contextlib import closing

import pytest

from tests.hosts import twin, write_form
from tests.server.parts import Mirror, Running, get, mirrored, parse, until
from tinypane.languages import load_service
from tinypane.source import SourceError
from tinypane.wire.devices import WATCH
from tinypane.wire.frames import VERSION, Frame, FrameReader, Kind

# The board of example.c: it types its keys, and writes out its screen each time that it is idle.
BOARD = r"""
#define _POSIX_C_SOURCE 200809L
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
#include "tinypane.h"

static uint8_t pixels[TP_DEVICE_HEIGHT][TP_DEVICE_WIDTH];
static int faults;
static tp_status status = TP_FETCHING;

static tp_status watched_run(tp_machine *machine, int32_t fuel) {
    status = tp_run(machine, fuel);
    if (status == TP_FAILED) exit(1);
    return status;
}
#define tp_run watched_run
#include "example.c"

/* One byte in 150 is lost, and one is changed. */
static int damaged(int byte) {
    int chance = rand() % 150;
    faults += chance < 2;
    return chance == 0 ? -1 : chance == 1 ? byte ^ 1 << rand() % 8 : byte;
}
int board_read(void) {
    struct pollfd line = {0, POLLIN, 0};
    uint8_t byte;
    return poll(&line, 1, 1) == 1 && read(0, &byte, 1) == 1 ? damaged(byte) : -1;
}
void board_write(uint8_t byte) {
    int sent = damaged(byte);
    byte = (uint8_t)sent;
    if (sent >= 0 && write(0, &byte, 1) != 1) exit(2);
}
uint32_t board_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)(now.tv_sec * 1000 + now.tv_nsec / 1000000);
}
void board_fill(void *context, const tp_box *box, tp_color color) {
    for (int y = 0; y < box->height; y++)
        for (int x = 0; x < box->width; x++) pixels[box->y + y][box->x + x] = (uint8_t)color;
}
uint32_t board_key(void) {
    static const uint32_t keys[] = {TP_KEY_TAB, 'A', 'l', TP_KEY_TAB, TP_KEY_ENTER};
    static unsigned next;
    if (status != TP_IDLE) return 0;
    fwrite(pixels, sizeof pixels, 1, stdout);
    if (next < 5) return keys[next++];
    fprintf(stderr, "%d", faults);
    exit(0);
}
"""


class Line:
    def __init__(self):
        self.device, self._port = os.openpty()
        tty.setraw(self._port)
        self.name = os.ttyname(self._port)
        self._reader, self._frames = FrameReader(), []

    def close(self):
        os.close(self.device)
        os.close(self._port)

    def send(self, *frame):
        os.write(self.device, Frame(*frame).encode())

    def expect(self, kind):
        def arrived():
            if select.select([self.device], [], [], 0)[0]:
                self._frames += self._reader.feed(os.read(self.device, 4096))
            return next((frame for frame in self._frames if frame.kind is kind), None)

        frame = until(arrived)
        del self._frames[: self._frames.index(frame) + 1]
        return frame


@pytest.fixture
def line():
    with closing(Line()) as line:
        yield line


def test_damaged_bytes_cost_retries_and_never_a_wrong_screen(line, tinypane, needs, tmp_path):
    tinypane("firmware", tmp_path, "--device", "watch")
    (tmp_path / "board.c").write_text(BOARD)
    command = [needs("cc", "gcc"), "-DTP_SERIAL_TRIES=200", "-DTP_SERIAL_WAIT=50", "board.c", "tinypane.c"]
    subprocess.run(command, cwd=tmp_path, check=True)
    app = write_form(tmp_path)
    client = twin(app, WATCH)
    screens = client.screen.pixels[2::4]
    for key in ["Tab", "A", "l", "Tab", "Enter"]:
        client.press(key)
        screens += client.screen.pixels[2::4]

    with Running([load_service(app)], serial=[line.name]):
        done = subprocess.run(tmp_path / "a.out", stdin=line.device, capture_output=True, check=True)
    assert done.stdout == screens and "Thanks" in client.text()
    assert int(done.stderr) >= 10


def test_a_repeated_frame_counts_once_and_an_unconfirmed_one_is_sent_again(line):
    with Running([Mirror()], serial=[line.name]):
        os.write(line.device, random.Random(1).randbytes(2000))
        line.send(Kind.OPEN, VERSION)
        line.expect(Kind.OPENED)
        request = get()
        for number, piece in [(0, request[:9]), (0, request[:9]), (1, request[9:])]:
            line.send(Kind.DATA, number, piece)
            assert line.expect(Kind.RECEIVED).number == number
        assert line.expect(Kind.DATA) == line.expect(Kind.DATA)
        pieces = {}
        while not pieces or len(pieces[max(pieces)]) == len(pieces[0]):
            _, number, pieces[number] = line.expect(Kind.DATA)
            line.send(Kind.RECEIVED, number)
        seen = mirrored(parse(b"".join(pieces.values())))
        assert (seen["count"], seen["address"]) == (1, line.name)


def test_a_device_that_outlived_the_last_server_is_told_to_open_again(line):
    with Running(serial=[line.name]):
        line.expect(Kind.CLOSED)
        line.send(Kind.DATA, 7, b"x")
        assert line.expect(Kind.CLOSED)


def test_a_port_that_was_unplugged_is_opened_again(tmp_path):
    port = tmp_path / "ttyUSB0"
    first = Line()
    port.symlink_to(first.name)
    with Running(serial=[str(port)]), closing(Line()) as second:
        port.unlink()
        first.close()
        port.symlink_to(second.name)
        second.expect(Kind.CLOSED)
        second.send(Kind.OPEN, VERSION)
        assert second.expect(Kind.OPENED)


def test_a_port_that_is_not_there_is_named(tmp_path):
    with pytest.raises(SourceError, match="nowhere: error: cannot open it as a serial port"):
        Running(serial=[str(tmp_path / "nowhere")]).__enter__()
