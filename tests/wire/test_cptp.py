import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.wire.packets import packets
from tinypane.wire import cptp
from tinypane.wire.codes import Error
from tinypane.wire.devices import KNOWN_PROFILES
from tinypane.wire.packet import encode_packet
from tinypane.wire.profile_codec import announce

sessions, numbers, words = st.integers(0, 2**32 - 1), st.integers(0, 0xFFFF), st.sampled_from([2, 4])
announcements = st.sampled_from([announce(profile) for profile in KNOWN_PROFILES.values()])
requests = st.one_of(
    st.builds(cptp.Get, sessions, numbers, numbers, numbers, announcements, st.binary(max_size=300)),
    st.builds(cptp.ProfileAnswer, sessions, announcements),
    st.builds(cptp.ErrorReport, sessions, words, st.integers(0, 255), numbers),
)
replies = st.one_of(
    st.builds(cptp.Page, sessions, words, numbers, numbers, packets().map(encode_packet)),
    st.builds(cptp.ProfileQuestion, sessions, words, st.sampled_from([b"", b"\x0d\x0f"])),
    st.builds(cptp.Refusal, sessions, words, st.integers(0, 255)),
)


def read(reader, data, piece=1000):
    messages = []
    for start in range(0, len(data), piece):
        reader.feed(data[start : start + piece])
        messages += iter(reader.next_message, None)
    return messages


@given(st.lists(requests, max_size=4), st.integers(1, 80))
def test_requests_arrive_in_any_pieces(messages, piece):
    assert read(cptp.RequestReader(), b"".join(message.encode() for message in messages), piece) == messages


@given(st.lists(replies, max_size=3), st.integers(1, 80))
def test_replies_arrive_in_any_pieces(messages, piece):
    assert read(cptp.ReplyReader(), b"".join(message.encode() for message in messages), piece) == messages


@given(requests, st.data())
def test_a_damaged_request_is_read_alike_in_any_pieces(message, data):
    damaged = bytearray(message.encode())
    damaged[data.draw(st.integers(0, min(len(damaged) - 1, 50)))] = data.draw(st.integers(0, 255))

    def outcome(piece):
        try:
            return read(cptp.RequestReader(), bytes(damaged), piece)
        except cptp.ProtocolError as error:
            return error.code

    assert outcome(1) == outcome(1000)


def test_the_layout_of_each_message():
    data = bytes.fromhex("03 0000002a 02 0001 0008 0005 00 00076189 00 0002 beef  02 0000002a 02 0b 0123")
    request, report = read(cptp.RequestReader(), data)
    assert (*request[:4], request.announcement.profile_id, request.data) == (42, 1, 8, 5, 483721, b"\xbe\xef")
    assert report == (42, 2, Error.RegisterStackOverflow, 0x123)
    assert cptp.Page(42, 2, 5, 832, b"cvmp").encode() == bytes.fromhex("01 0000002a 02 0005 0340") + b"cvmp"
    assert cptp.ProfileQuestion(42, 2).encode() == bytes.fromhex("04 0000002a 02 00")
    assert cptp.Refusal(42, 4, 8).encode() == bytes.fromhex("02 0000002a 04 08")


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("03 00000000 03", Error.MalformedCPTPMessage),
        ("01 00000000 02", Error.UnexpectedCPTPMethodCode),
        ("04 00000000 02 09", Error.MalformedCVMProfile),
        ("04 00000000 04 00 00000000 00", Error.MalformedCVMProfile),
        ("03 00000000 04" + "00" * 12 + "02 00000000 00 7fffffff", Error.MalformedCPTPMessage),
    ],
)
def test_a_wrong_request_is_refused_without_waiting_for_more(data, code):
    with pytest.raises(cptp.ProtocolError) as caught:
        read(cptp.RequestReader(), bytes.fromhex(data))
    assert caught.value.code == code
