"""The client's side of a push, with a page written by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.machine.hosting import SMALL, page_reply, says, served
from tinypane.machine import Status
from tinypane.wire import cptp
from tinypane.wire.profile import Mode

PUSHY = SMALL._replace(has_push=True)
SPARE = 1000
SHOWS_PUSHES = f"""
.data
Int unused
Bytes host "10.0.0.1"
EventTable events [128, on_push, key_pressed, on_key]
.code
  {says("first")} loadc events seteventtableadr enableevents halt
on_push:
  loadep1 loadc 0 loadcr on_loss je
  loadc 60 loadc 12 loadep1 textm halt
on_loss:
  loadc 60 loadc 12 text "lost" halt
on_key:
  loadc host loadc 1 loadc 0 rcv
"""


def push(text=b"\3new", session=42, page=0, address=SPARE, word=2):
    return cptp.Push(session, word, page, address, text).encode()


def showing(profile=PUSHY):
    pages = SHOWS_PUSHES, says("second") + "halt"
    return served(*(page_reply(page, profile=profile) for page in pages), profile=profile)


@pytest.mark.parametrize("mode", [Mode.BIT16, Mode.BIT32])
def test_a_push_becomes_an_event_and_is_answered_once_that_is_handled(mode):
    client = showing(PUSHY._replace(mode=mode))
    for byte in push(word=mode.word):
        assert (client.settle(), client.text()) == (Status.IDLE, "first")
        client.machine.receive(bytes([byte]))
    assert not client.machine.outbox
    client.settle()
    assert (client.text(), client.link.last) == ("first new", cptp.Receipt(42, mode.word))


@pytest.mark.parametrize("stray", [push(session=43), push(page=1), push(address=SMALL.memory - 3)])
def test_a_push_for_another_page_or_beyond_memory_is_dropped_whole(stray):
    client = showing()
    memory = bytes(client.machine.memory)
    client.machine.receive(stray)
    assert (client.settle(), bytes(client.machine.memory)) == (Status.IDLE, memory)
    client.machine.receive(push())
    assert (client.settle(), client.text()) == (Status.IDLE, "first new")


def test_a_device_that_announced_no_push_takes_none():
    client = showing(SMALL)
    client.machine.receive(push())
    assert (client.settle(), client.text()) == (Status.IDLE, "first")


@pytest.mark.parametrize("cut", range(len(push())))
def test_a_push_may_be_crossed_by_a_request_or_cut_off_anywhere(cut):
    crossed, lost = showing(), showing()
    for client in (crossed, lost):
        client.machine.receive(push()[:cut])
    crossed.machine.key(ord("a"), True)
    crossed.machine.run()
    crossed.machine.receive(push()[cut:])
    assert (crossed.settle(), crossed.text()) == (Status.IDLE, "second")
    lost.machine.link_lost()
    assert (lost.settle(), lost.text()) == (Status.IDLE, "first lost")
    lost.press("a")
    assert lost.text() == "second"


@given(st.integers(0, 2**32 - 1), st.sampled_from([2, 4]), st.integers(0, 0xFFFF), st.binary())
def test_the_messages_are_read_as_they_were_written(session, word, number, data):
    message, receipt = cptp.Push(session, word, number, number, data), cptp.Receipt(session, word)
    for reader, sent in (cptp.ReplyReader(), message), (cptp.RequestReader(), receipt):
        for byte in sent.encode():
            assert reader.next_message() is None
            reader.feed(bytes([byte]))
        assert reader.next_message() == sent and not reader.has_bytes
