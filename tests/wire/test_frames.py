from hypothesis import given
from hypothesis import strategies as st

from tinypane.wire.frames import MAX_PAYLOAD_BYTES, NUMBERS, Frame, FrameReader, Kind

payloads = st.lists(st.sampled_from(b"\x7d\x7e\x5e\n\0") | st.integers(0, 255), max_size=MAX_PAYLOAD_BYTES)
frames = st.builds(Frame, st.sampled_from(Kind), st.integers(0, NUMBERS - 1), payloads.map(bytes))


def test_the_bytes_of_a_frame_never_change():
    assert Frame(Kind.DATA, 3, b"~").encode().hex(" ") == "7e 03 7d 5e 07 1d 49 dd 7e"


@given(st.lists(frames, max_size=5), st.binary(max_size=300), st.integers(1, 60))
def test_frames_are_found_after_any_noise_and_in_pieces_of_any_size(sent, noise, step):
    line, reader = noise + b"".join(frame.encode() for frame in sent), FrameReader()
    assert [
        frame for start in range(0, len(line), step) for frame in reader.feed(line[start : start + step])
    ] == sent


@given(frames, st.integers(1, 255))
def test_a_lost_or_changed_byte_never_makes_another_frame_nor_spoils_the_next(frame, change):
    line, following = frame.encode(), Frame(Kind.CLOSED)
    for place, byte in enumerate(line):
        for instead in (b"", bytes([byte ^ change])):
            found = FrameReader().feed(line[:place] + instead + line[place + 1 :] + following.encode())
            assert found in ([following], [frame, following])
