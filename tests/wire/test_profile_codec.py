from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.wire.devices import OLED
from tinypane.wire.languages import language_code, language_number
from tinypane.wire.profile import ALL_FONTS, Input, Mode, Profile
from tinypane.wire.profile_codec import MalformedProfile, decode_profile, encode_profile, read_announcement

NAT2 = st.integers(0, 0xFFFF)
profiles = st.builds(
    Profile,
    mode=st.sampled_from(Mode),
    memory=st.none() | st.integers(1, 2**16),
    registers=st.integers(0, 255),
    fonts=st.frozensets(st.sampled_from(sorted(ALL_FONTS))),
    libraries=st.frozensets(st.integers(1, 2**32 - 1), max_size=5),
    key_code_set=st.none() | NAT2,
    mouse_buttons=st.integers(0, 5),
    character_blocks=st.lists(st.sampled_from(["Basic Latin", "Greek and Coptic"]), max_size=3).map(tuple),
    depth=st.none() | st.integers(1, 32),
    input=st.none() | st.sampled_from(Input),
    **dict.fromkeys(["width", "height", "measure", "width_mm", "height_mm", "language"], NAT2),
    **{field: st.booleans() for field in Profile._fields if field.startswith(("has_", "is_"))},
)


def decode(items):
    return decode_profile(bytes.fromhex(f"00 00000000 {items} 00"))


@given(profiles)
def test_a_profile_survives_the_wire(profile):
    assert decode_profile(encode_profile(profile)) == profile


@given(st.binary(max_size=40))
def test_any_items_give_a_profile_or_a_refusal(items):
    with suppress(MalformedProfile):
        profile = decode(items.hex())
        assert decode_profile(encode_profile(profile)) == profile


@pytest.mark.parametrize(
    ("items", "fields"),
    [
        ("01", {"has_audio": True}),
        ("02", {"has_dns": True}),
        ("03 0003", {"fonts": {1, 2, 3}}),
        ("03 ffff", {"fonts": ALL_FONTS}),
        ("03 0000 000b 0100 0004 0000", {"fonts": {4, 11}}),
        ("04", {"has_heap": True}),
        ("05 00ad", {"key_code_set": 173}),
        ("06 02 0001 0100 0000", {"libraries": {1, 256}}),
        ("07 000a", {"measure": 10}),
        ("08 07ff", {"memory": 2048}),
        ("09 03", {"mouse_buttons": 3}),
        ("0a 00", {"registers": 0}),
        ("0b" + b"Basic Latin, Arrows\0".hex(), {"character_blocks": ("Basic Latin", "Arrows")}),
        ("0c 0002", {"language": 2}),
        ("0f 0096 10 0258 0d 0064 0e 0190", {"width": 150, "width_mm": 600, "height": 100, "height_mm": 400}),
        ("11", {"has_timer": True}),
        ("80 01 10 81 01 02 82 00", {"depth": 16, "input": Input.ENCODER, "is_slow": True}),
        ("83 00 84 00", {"has_push": True, "has_store": True}),
        ("f0 03 000000 11", {"has_timer": True}),
        ("80 02 08 ff 81 01 63", {"depth": 8}),
    ],
)
def test_each_item(items, fields):
    assert decode(items) == Profile(**fields)


@pytest.mark.parametrize("items", ["12", "09 00", "09 06", "06 05", "0b 07 00", "80 00", "0b" + "41" * 3000])
def test_malformed_items(items):
    with pytest.raises(MalformedProfile):
        decode(items)


def test_the_bytes_that_firmware_holds():
    encoded = encode_profile(OLED._replace(has_push=False, has_store=False), profile_id=7, key=b"\xab\xcd")
    assert encoded == bytes.fromhex("00 00000007 030001 080fff 0d0040 0f0080 11 800101 810102 8502abcd 00")
    assert read_announcement(encoded).key == b"\xab\xcd"


def test_languages():
    assert [language_code(n) for n in (0, 1, 2, 3, 0x6672, 0xFFFF)] == [None, "en", "de", None, "fr", None]
    assert [language_number(code) for code in ("en-US", "DE", "pt_BR")] == [1, 2, 0x7074]
