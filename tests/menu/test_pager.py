from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tinypane.menu import Content, Entry, View, first_page, fits, open_page
from tinypane.wire.profile import Phone


def pages(content, limit, notices=()):
    """Every page from the first to the last, and the browsing that led to each."""
    browsing, found = first_page(), []
    while True:
        found.append(open_page(content, browsing, Phone(limit), notices).text)
        if not browsing["next"]:
            return found
        browsing = {"starts": [*browsing["starts"], browsing["next"]]}


def test_the_manuals_example_leaves_104_for_the_sink():
    template, one, two = "t" * 120, "1" * 5, "2" * 12
    menu = [Entry("1", "to foo!", ":"), Entry("2", "up", ":")]
    assert sum(len(f"\n{entry}") for entry in menu) == 15

    def count(sink):
        return len(pages(View(template + one + two, sink, entries=menu).content(256), 256))

    assert count("s" * 50 + "\n" + "s" * 53) == 1
    assert count("s" * 50 + "\n" + "s" * 54) == 2


def test_the_frame_repeats_and_the_last_page_pays_nothing_for_more():
    view = View("Head\n", "one\ntwo\nthree\nfour\nfive\nsix\nseven!!", "\nFoot", [Entry("1", "Go", ":")])
    assert pages(view.content(40), 40) == [
        "Head\none\ntwo\nthree\nFoot\n1:Go\n98 More",
        "Head\nfour\nfive\nFoot\n1:Go\n98 More\n0 Back",
        "Head\nsix\nseven!!\nFoot\n1:Go\n0 Back",
    ]


def test_a_long_row_is_split_between_words_and_a_long_word_anywhere():
    assert pages(Content(["Hi", "alpha beta gamma delta epsilon zeta eta"]), 30) == [
        "Hi\nalpha beta gamma\n98 More",
        "delta epsilon zeta eta\n0 Back",
    ]
    assert pages(Content(["x" * 40]), 30) == ["x" * 22 + "\n98 More", "x" * 18 + "\n0 Back"]


def test_only_the_page_with_a_foreign_character_shrinks():
    found = pages(Content([f"row {number:02}" for number in range(40)] + ["ሰላም"] * 20), 160)
    assert len(found[0]) > 150
    assert all(len(page) <= 70 for page in found if "ሰ" in page)


def test_a_notice_shortens_before_it_pushes_rows_out():
    notices = ["Invalid choice.", "Invalid."]
    assert pages(Content(["x" * 20]), 40, notices) == ["Invalid choice.\n" + "x" * 20]
    assert pages(Content(["x" * 30]), 40, notices) == ["Invalid.\n" + "x" * 30]
    assert pages(Content(["x" * 38]), 40, notices) == ["?\n" + "x" * 38]
    assert pages(Content(["x" * 12] * 4), 40, notices)[0] == "Invalid choice.\n" + "x" * 12 + "\n98 More"


ALPHABETS = ["abc ", "ab€[ ", "aб’ ", "a😀é\u0301 ", "abcdefghij"]
# No digit is in any alphabet, so the marks round rows, and the browse lines, can be told from text.
WORDS = st.sampled_from(ALPHABETS).flatmap(lambda letters: st.text(letters, max_size=200))
LABELS = st.sampled_from(["More", "Zaidi", "Далее", "ተጨማሪ", "A label that is far too long for anyone"])


@settings(max_examples=300)
@given(st.lists(WORDS, min_size=1, max_size=12), LABELS, LABELS, st.integers(48, 182), st.booleans(), WORDS)
def test_every_page_fits_and_shows_each_row_once_in_order(rows, more, back, limit, is_menu, title):
    rows = [f"{row}7" for row in rows]
    view = View(title[:60] + "5", more=Entry("98", more), back=Entry("0", back))
    if is_menu:
        view = view._replace(entries=[Entry("6", row, "") for row in rows], menu_is_sink=True)
        rows = [f"6{row}" for row in rows]
    else:
        view = view._replace(before=view.before + "\n", sink="\n".join(rows))
    content = view.content(limit)
    forward = pages(content, limit)
    assert all(fits(page, limit) for page in forward + pages(content, limit, ["Invalid choice.", "Invalid."]))

    bodies = []
    for number, page in enumerate(forward):
        lines = page.split("\n")
        if number:
            assert lines.pop().startswith("0 ")
        if number < len(forward) - 1:
            assert lines.pop().startswith("98 ")
        assert page.startswith(content.head)
        bodies.append("\n".join(lines).removeprefix(content.head))
    expected = "\n".join(rows if content.head else [view.before.rstrip("\n"), *rows])
    # A page ends at a line break, at a space or inside a word, and loses nothing else.
    for body in bodies:
        assert expected.startswith(body) or (expected[0] in " \n" and expected[1:].startswith(body))
        expected = expected[len(body) + (not expected.startswith(body)) :]
    assert expected == ""


@given(st.lists(WORDS, min_size=2, max_size=12), st.integers(48, 182))
def test_a_row_that_fits_a_page_is_never_split(rows, limit):
    rows = [f"{row[:30]}{number:02}" for number, row in enumerate(rows)]
    assume(all(fits(f"{row}\n98 More\n0 Back", limit) for row in rows))
    shown = [line for page in pages(Content(rows), limit) for line in page.split("\n")]
    assert [line for line in shown if line not in ("98 More", "0 Back")] == rows
