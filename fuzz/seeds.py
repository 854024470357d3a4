"""Writes first inputs for the targets machine.c and cptp.c: python -m fuzz.seeds TARGET FOLDER."""

import sys
from pathlib import Path
from zlib import crc32

from tinypane.asm import assemble
from tinypane.clients.home import home_menu
from tinypane.source import Source
from tinypane.wire import cptp
from tinypane.wire.codes import Error, Event, LibraryFunction
from tinypane.wire.instructions import BY_NAME
from tinypane.wire.orders import Order, Verb
from tinypane.wire.packet import encode_packet
from tinypane.wire.profile import Mode, Profile

BARE_CODE = 0x80
WITH_STORE = 0x40
ENTER, TAB, DELETE = (bytes([1, key, 1]) for key in (0x0D, 0x09, 0xFF))
TICK = bytes([5, 1, 0])

PAGE = """
.data
Int zero Int small 7 Int large -300
Bytes host "10.0.0.2"
String words "one two"
EventTable parent [key_pressed_enter, submit]
EventTable events [key_pressed, turn, 1, parent]
.code
start: loadc events seteventtableadr enableevents
  loadc tick settimerhandleadr loadc 20 settimerinterval
  loadc 2 loadc 12 loadc words textm halt
tick: load small inc store small halt
turn: loadep1 loadcr start page
submit: loadc host loadc 1 loadc 0 loadc 4 loadc words sendrcv
"""


def command(event):
    return bytes([2, event, 0])


def typed(text):
    return [bytes([0, character, 1]) for character in text]


TOUR = [
    *[TICK, TAB, command(Event.history_back), command(Event.history_forward)],
    *[command(Event.menu_bookmarks), ENTER, DELETE, ENTER, ENTER],
    *[command(Event.input_hostAdr), *typed(b"1.2/3"), ENTER, command(Event.menu_home)],
]


def page(mode):
    return assemble([Source("page", PAGE)], mode=mode).packet


def with_operands(count):
    return b"".join(bytes([BY_NAME["loadcu1"].opcode, 5 + 4 * number]) for number in range(count))


def machine_seeds(mode):
    for packet in (encode_packet(page(mode)), home_menu(Profile(mode, 64, 48, key_code_set=0))):
        yield bytes([mode, len(TOUR)]) + b"".join(TOUR) + packet
    start = bytes([mode | BARE_CODE, 1]) + TICK
    for instruction in BY_NAME.values():
        yield start + with_operands(instruction.pops) + bytes([instruction.opcode, 2, 65, 66, 0, 0])
    for function in LibraryFunction:
        for count in range(7):
            call = [BY_NAME["loadcu1"].opcode, function, BY_NAME["lib"].opcode, 0]
            yield start + with_operands(count) + bytes(call)


def cptp_seeds(mode):
    def pieces(message):
        data = message.encode()
        return b"".join(
            bytes([len(data[at : at + 40])]) + data[at : at + 40] for at in range(0, len(data), 40)
        )

    packet = page(mode)
    reply = pieces(cptp.Page(42, mode.word, 0, packet.code_address, encode_packet(packet)))
    question = pieces(cptp.ProfileQuestion(42, mode.word, b"\x0d\x0f"))
    refusal = pieces(cptp.Refusal(42, mode.word, Error.MalformedCVMProfile))
    yield bytes([mode]) + question + reply + b"\xf0" + ENTER + refusal + b"\xf0" + ENTER + reply
    yield bytes([mode]) + reply + b"".join(b"\xf0" + action for action in TOUR) + reply

    code = packet.code
    take = Order(Verb.TAKE | Verb.KEEP | Verb.IN_RAM, 3, 64, len(code), 0, code)
    load = Order(Verb.LOAD | Verb.IN_RAM, 3, 0, len(code), crc32(code))
    run = pieces(cptp.Orders(42, mode.word, [take, load, Order(Verb.KEEP, 3, 0, 9), Order(Verb.RUN, 0, 512)]))
    ahead = pieces(cptp.Orders(42, mode.word, [Order(Verb.ZERO, 0, 600, 9), Order(Verb.END)]))
    push = pieces(cptp.Push(42, mode.word, 0, 700, b"news"))
    yield bytes([mode | WITH_STORE]) + run + push + ahead + b"\xf0" + command(Event.history_reload) + run


if __name__ == "__main__":
    target, folder = sys.argv[1:]
    seeds = {"machine": machine_seeds, "cptp": cptp_seeds}[target]
    for number, seed in enumerate(seed for mode in Mode for seed in seeds(mode)):
        Path(folder, f"seed-{number}").write_bytes(seed)
