"""The C loader and CPTP client, against the Python codecs of tinypane.wire."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.machine.hosting import SMALL, WIDE, page_reply, push, run, says, served
from tests.wire.packets import packets
from tinypane.machine import Machine, State, Status
from tinypane.source import SourceError
from tinypane.wire import cptp
from tinypane.wire.codes import Error
from tinypane.wire.devices import DEVICES, KNOWN_PROFILES
from tinypane.wire.packet import MalformedPacket, align, declared_bytes, decode_packet, encode_packet
from tinypane.wire.profile import Input, Mode, Profile
from tinypane.wire.profile_codec import encode_profile

DIRT = 0xA5
EVERY_ITEM = Profile(
    Mode.BIT32_EMU, 90, 40, 3000, 12, frozenset({1, 5, 23}), frozenset({1, 3}), 173, 5, True, True, True,
    True, 10, 600, 400, ("Basic Latin", "Cyrillic"), 2, 8, Input.TOUCH, True,
)  # fmt: skip


def device_for(mode):
    return Profile(mode, 8, 8, memory=2**16)


def loaded(data, mode):
    machine = Machine(device_for(mode), fast=False)
    machine.memory[:] = bytes([DIRT]) * len(machine.memory)
    machine.load(data)
    return machine


def is_valid(data, mode):
    try:
        return bool(decode_packet(data, mode, 2**16))
    except MalformedPacket:
        return False


@given(packets())
def test_a_packet_is_laid_out_in_memory_and_touches_nothing_else(packet):
    data, word = encode_packet(packet), packet.mode.word
    machine = loaded(data, packet.mode)
    assert (machine.error is None) == is_valid(data, packet.mode)
    if machine.error is None:
        expected, address = bytearray([DIRT]) * 2**16, packet.data_address
        for declaration in packet.declarations:
            content = declared_bytes(declaration, word)
            content = content.ljust(align(len(content), word), b"\0")
            expected[address : address + len(content)] = content
            address += len(content)
        expected[packet.code_address : packet.code_address + len(packet.code)] = packet.code
        assert machine.memory == expected


@given(packets(), st.lists(st.tuples(st.integers(0, 60), st.integers(0, 255)), min_size=1, max_size=2))
def test_the_loader_refuses_what_the_verifier_refuses(packet, damage):
    data = bytearray(encode_packet(packet))
    for position, byte in damage:
        data[position % len(data)] = byte
    assert (loaded(data, packet.mode).error is None) == is_valid(bytes(data), packet.mode)


@pytest.mark.parametrize("mode", Mode)
def test_each_declaration_code_is_judged_as_the_verifier_judges_it(mode):
    accepted = set()
    for code in range(24):
        for length in range(6):
            data = b"cvmp" + bytes([mode, 0, 4, 8, mode.word, 0, code]) + bytes(length)
            assert (loaded(data, mode).error is None) == is_valid(data, mode)
            accepted.add(is_valid(data, mode))
    assert accepted == {True, False}


def test_a_packet_cut_off_anywhere_never_runs():
    reply = page_reply('.data Bytes words "ran" .code loadc 2 loadc 12 loadc words textm halt halt')
    for length in range(len(reply)):
        client = served(reply[:length])
        assert client.error is Error.NetworkError
        client.play("<Enter><Ctrl+B><Ctrl+F>")
        assert "ran" not in client.text()
    assert served(reply).text() == "ran"


@pytest.mark.parametrize(
    "profile", [*KNOWN_PROFILES.values(), EVERY_ITEM, SMALL._replace(fonts=frozenset({1, 2, 3}))]
)
def test_the_client_announces_the_profile_that_it_was_given(profile):
    machine = Machine(profile, key=bytes(range(16)))
    machine.open("somewhere", 7)
    word = profile.mode.word
    place = (7).to_bytes(word) + bytes(2 * word)
    announced = encode_profile(profile._replace(has_store=False), key=bytes(range(16)))
    assert machine.outbox == [("somewhere", bytes([3, 0, 0, 0, 0, word]) + place + announced + bytes(word))]


def test_a_known_profile_goes_by_its_id_until_the_server_asks():
    question = cptp.ProfileQuestion(42, 2, bytes([13, 15])).encode()
    client = served(question, page_reply(says("fine") + "halt"), profile_id=483721)
    (_, get), (_, answer) = client.link.requests
    assert (get.announcement.profile_id, get.announcement.fields) == (483721, {})
    assert (answer.session, answer.announcement.applied_to(), client.text()) == (42, SMALL, "fine")


@pytest.mark.parametrize("profile", [SMALL, WIDE])
def test_sendrcv_sends_its_bytes_in_the_session(profile):
    form = (
        '.data Bytes host "10.0.0.1" Bytes name "Ada" .code ' + push("host", 8, 5, 3, "name + 1") + "sendrcv"
    )
    client = served(
        page_reply(form, 0xDEADBEEF, profile=profile), page_reply("halt", profile=profile), profile=profile
    )
    assert (*client.link.last[:4], client.link.last.data) == (0xDEADBEEF, 1, 8, 5, b"Ada")


def test_a_new_session_asks_for_page_0_of_the_service():
    link = '.data Bytes host "10.0.0.2" .code sidzero ' + push("host", 8, 5) + "rcv"
    assert served(page_reply(link), page_reply("halt")).link.last[:4] == (0, 8, 0, 0)


@pytest.mark.parametrize("code", [push(2047, 1, 0) + "rcv", push(0, 1, 0, 9, 2040) + "sendrcv"])
def test_a_request_cannot_read_outside_memory(code):
    assert run(f"{code} halt").error is Error.IllegalMemoryAddress


def test_bytes_that_nobody_awaits_are_dropped():
    client = served(page_reply(says("first") + "halt"))
    client.machine.receive(page_reply(says("second") + "halt"))
    client.machine.link_lost()
    assert (client.settle(), client.text()) == (Status.IDLE, "first")


@given(st.sampled_from([b"", b"\1\0\0\0\1\2\0\0\0\0cvmp\0"]), st.binary(max_size=40))
def test_any_reply_leaves_the_machine_in_a_state_of_its_own(start, rest):
    machine = Machine(DEVICES["watch"], fast=False)
    machine.open("10.0.0.1", 1)
    machine.receive(start + rest)
    assert (
        (machine.run(10_000) is Status.FAILED) == (machine.view().state is State.ERROR) == bool(machine.error)
    )


@pytest.mark.parametrize("change", [{"registers": 2}, {"memory": 2**16 + 1}, {"measure": 10}])
def test_a_device_that_cannot_work_is_refused(change):
    with pytest.raises(SourceError, match="cannot be this device"):
        Machine(SMALL._replace(**change))


def test_the_manual_s_example():
    manual = (Path(__file__).parents[2] / "docs" / "protocol.md").read_text(encoding="utf-8")
    listing = manual.split("```text\n")[1].split("```")[0]
    request, reply = (
        bytes.fromhex("".join(line[:36] for line in part.split("\n"))) for part in listing.split("\n\n")
    )
    client = served(reply, profile=DEVICES["watch"])
    assert (client.link.last.encode(), client.text()) == (request, "Hi")
