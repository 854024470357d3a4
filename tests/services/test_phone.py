import datetime
from dataclasses import dataclass, field

from hypothesis import given
from hypothesis import strategies as st

from tests.languages.menus.calls import Call
from tinypane import App, ui
from tinypane.server.local import LocalServer
from tinypane.services.dialogue import DialogueService
from tinypane.services.phone_screens import UNSEEN_SKIP
from tinypane.wire.profile import Phone


@dataclass
class Form:
    name: str = ""
    age: int | None = None
    pin: str = ""
    news: bool = False
    size: str | None = None
    volume: int = 20
    day: datetime.date | None = None
    picked: list[str] = field(default_factory=list)


def app_of(widgets):
    """`widgets` is given the state and the page that shows it."""
    app = App("Test", state=Form)

    @app.page
    def start(form):
        return widgets(form, done)

    @app.page
    def done(form):
        return [ui.Text(f"{form.name}|{form.age}|{form.news}|{form.size}|{form.volume}|{form.picked}")]

    return app


def dial(widgets, limit=160, **options):
    return Call(DialogueService(app_of(widgets)), limit, **options)


def sign_up(form, done):
    return [
        ui.Heading("Sign up"),
        ui.TextInput("Name", "name", max_length=20),
        ui.Text("About you"),
        ui.NumberInput("Age", "age", min=1),
        ui.Toggle("Newsletter", "news"),
        ui.Button("Send", go=done),
    ]


def test_inputs_are_asked_in_order_and_the_rest_is_numbered():
    call = dial(sign_up)
    assert call.text == "Sign up\nName:\n00 Skip"
    assert call.send("x" * 21) == "At most 20 characters\nSign up\nName:"
    assert call.send(" a*b#{{.c}} ") == "About you\nAge:"
    assert call.send("old") == "Enter a number\nAbout you\nAge:"
    review = "Sign up\nName:  a*b#{{.c}}\nAbout you\nAge: 36\n1 Newsletter: off\n2 Send\n00 Edit"
    assert call.send("36") == review
    assert call.send("3") == f"Invalid choice.\n{review}"
    assert call.send("1") == review.replace("off", "on")
    assert (call.send("2"), call.ends) == (" a*b#{{.c}} |36|True|None|20|[]", True)


def test_editing_keeps_what_is_skipped_and_a_button_asks_again_for_what_is_wrong():
    call = dial(sign_up)
    assert call.send("Ada", UNSEEN_SKIP, "00") == "Sign up\nName:\n00 Keep Ada"
    assert call.send("00", UNSEEN_SKIP, "2") == "Required\nAbout you\nAge:"
    assert call.send("5", "2").startswith("Ada|5|")


def test_every_widget_has_a_text_form():
    def gallery(form, done):
        return [
            ui.Card(ui.Progress("Load", 30), ui.Gauge("Heat", 21, unit="C"), title="Plant"),
            ui.Row(ui.Chart("Flow", [1, 2]), ui.Divider(), ui.QRCode("abc", "Scan")),
            ui.Image("unused.png", "A photo"),
            ui.Table(["Item", "Count"], [("Nut", 3)]),
            ui.Tabs(
                {"One": ui.Text("First"), "Two": ui.Slider("Volume", "volume", 0, 40, step=10, unit="%")}
            ),
            ui.Choice("Size", "size", ["S", "L"]),
            ui.TextInput("Name", "name", disabled=True),
            ui.Button("Never", disabled=True),
            ui.Link("Done", done),
        ]

    call = dial(gallery, 1000)
    assert call.text.split("\n") == [
        *("Plant", "Load: 30%", "Heat: 21C", "Flow: 2", "Scan", "abc", "A photo", "Item, Count", "Nut, 3"),
        *("1 One (x)", "2 Two", "First", "Size:", "3 S", "4 L", "Name:", "5 Done"),
    ]
    assert "\n4 L (x)\n" in call.send("4")
    assert call.send("2").endswith("Volume (0 to 40%):\n00 Keep 20%")
    assert call.send("15").startswith("Enter 0 to 40 in steps of 10\n")
    assert call.send("30", "5") == "|None|False|L|30|[]"


def test_a_page_too_long_to_review_shows_only_what_is_new():
    call = dial(
        lambda form, done: [ui.Text("intro " * 40), ui.DateInput("Day", "day"), ui.Button("Go", go=done)]
    )
    assert call.send("20260101").startswith("Invalid")  # the question has not been seen yet
    assert call.send("98").endswith("Day (YYYY-MM-DD):\n00 Skip\n0 Back")
    assert call.send("20260101") == "1 Go\n00 Edit"


def test_a_long_menu_is_numbered_throughout_and_never_uses_98():
    def pick(form, row):
        form.picked.append(row)

    call = dial(lambda form, done: [ui.Menu((f"Item {n}" for n in range(120)), do=pick, go=lambda row: done)])
    pages = call.pages()
    entries = [line.split(" ", 1) for page in pages for line in page.split("\n") if "Item" in line]
    assert entries == [[str(n + 1 + (n >= 97)), f"Item {n}"] for n in range(120)]
    assert [call.send("0") for _ in pages[1:]] == pages[-2::-1]
    call.pages()
    assert call.send("121").endswith("['Item 119']")


def test_a_long_table_with_nothing_to_choose_ends_on_its_last_page():
    call = dial(lambda form, done: [ui.Table(["N"], [[n] for n in range(1000, 1100)])])
    shown = [line for page in call.pages() for line in page.split("\n") if line.isdigit()]
    assert shown == [str(n) for n in range(1000, 1100)]
    assert call.ends


def test_a_number_means_what_the_caller_saw():
    rows = ["a", "b"]
    call = dial(lambda form, done: [ui.Menu(rows, do=lambda form, row: form.picked.append(row) or done)])
    rows[:] = ["c", "b"]
    assert call.send("1") == "This page has changed.\n1 c\n2 b"
    rows[:] = ["b", "c"]
    assert call.send("1").endswith("['c']")


def test_a_failing_action_keeps_what_was_typed_and_reports_no_secret():
    def pay(form):
        raise ValueError(f"bad pin {form.pin}")

    call = dial(lambda form, done: [ui.TextInput("PIN", "pin", secret=True), ui.Button("Pay", do=pay)])
    assert (call.text, call.client.screen.asks_secret) == ("PIN:", True)
    assert call.send("s3cret", "1") == "Something went wrong. Try again.\nPIN: ****\n1 Pay\n00 Edit"
    assert "ValueError: bad pin ****" in call.faults
    assert "s3cret" not in call.faults


def test_a_failing_page_ends_the_call_politely():
    call = dial(lambda form, done: 1 / 0)
    assert call.ends
    assert call.text.startswith("Sorry")
    assert "ZeroDivisionError" in call.faults


def test_curly_quotes_shrink_the_screen_unless_they_are_replaced():
    def page(form, done):
        return [ui.Text("It’s " * 20)]

    assert len(dial(page).pages()) == 2
    assert dial(page, simplifies=True).pages() == ["It's " * 20]
    service = DialogueService(app_of(page))
    [warning] = LocalServer.run(service.check(Phone()))
    assert "'’' is outside GSM-7, so its screen holds only 70" in warning.message
    assert LocalServer.run(service.check(Phone(simplifies=True))) == []


@given(
    st.lists(st.text("ab €б\n", max_size=90), min_size=4, max_size=4),
    st.lists(st.sampled_from(["1", "2", "98", "0", "00", "000", "", "é" * 300, "17", "x"]), max_size=25),
    st.integers(48, 182),
)
def test_whatever_is_replied_every_screen_fits(texts, replies, limit):
    def page(form, done):
        return [
            ui.Text(texts[0]),
            ui.TextInput(texts[1], "name"),
            ui.Menu([texts[2]] * 50, do=lambda row: None),
            ui.NumberInput(texts[3], "age"),
            ui.Toggle(texts[2], "news"),
        ]

    call = dial(page, limit)
    call.send(*replies)
    assert not call.faults


def test_00_is_an_answer_where_no_line_offers_it():
    call = dial(lambda form, done: [ui.TextInput("", "name", required=True), ui.Button("Go", go=done)])
    assert call.text == "Reply:"
    assert call.send("00") == "00\n1 Go\n00 Edit"


def test_a_choices_label_stays_with_its_options_and_off_the_next_question():
    widgets = [ui.Heading("Order"), ui.Choice("Size", "size", ["S", "L"]), ui.NumberInput("Age", "age")]
    call = dial(lambda form, done: [*widgets, ui.Button("Send", go=done)])
    assert call.text == "Order\nAge:"
    assert "Size:\n1 S\n2 L" in call.send("36")
