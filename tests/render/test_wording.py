import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane import fonts, render, ui
from tinypane.render._render import _render
from tinypane.ui.parts import Sheet
from tinypane.wire.devices import KNOWN_PROFILES, TFT


def sheet(heading, line):
    strong = [ui.Text(line, style="strong")] * 9
    return Sheet(ui.Page([ui.Heading(heading), ui.Text(line), *strong, ui.Button("Again")]), {})


@given(st.sampled_from(list(KNOWN_PROFILES.values())), st.integers(0, 30), st.data())
def test_new_words_give_the_same_bytes_as_a_new_rendering(profile, length, data):
    texts = st.text("iiWW0. \n", min_size=length, max_size=length) | st.text(
        "iW", min_size=length, max_size=length
    )
    for _ in range(3):
        words = data.draw(texts), data.draw(texts)
        expected = _render(sheet(*words), profile, "host").all_packets()
        assert render.render(sheet(*words), profile, "host").all_packets() == expected


def test_new_words_need_no_new_layout():
    first, second = (render.render(sheet("Hall", line), TFT, "host") for line in ("21.5 C", "closed"))
    assert first.layout is second.layout
    assert b"closed" in second.all_packets()[0] and b"closed" not in first.all_packets()[0]


@pytest.mark.parametrize("profile", KNOWN_PROFILES.values())
def test_new_digits_need_no_new_layout_wherever_they_stand(profile):
    def dashboard(number):
        text = ui.Text(f"{number}°", align="center")
        return Sheet(ui.Page([ui.Heading(f"No {number}"), text, ui.Row(ui.Card(text), ui.Text(number))]), {})

    first, second = (render.render(dashboard(number), profile, "host") for number in (11, 48))
    assert first.layout is second.layout
    assert second.all_packets() == _render(dashboard(48), profile, "host").all_packets()


def test_a_face_gives_all_digits_one_width():
    faces = (fonts.face(code, size) for code in (1, 2, 4, 11, 12) for size in fonts.sizes(code))
    assert all(len(set(map(face.width, "0123456789"))) == 1 for face in faces)
