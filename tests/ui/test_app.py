import asyncio
import gettext
from dataclasses import dataclass, field

import polib
import pytest

from tests.apps import form
from tinypane import App, ui
from tinypane.source import SourceError
from tinypane.testing import Device


@dataclass
class Basket:
    note: str = ""
    items: list = field(default_factory=list)


def shop(action):
    app = App("Shop", state=Basket)

    @app.page
    def start(basket):
        return [f"{len(basket.items)} items", ui.TextInput("Note", "note"), ui.Button("Add", do=action)]

    @app.page
    def item(basket, number, *, unit="pieces"):
        return [f"{number} {unit}", ui.Button("Back", go=ui.BACK)]

    return app


def test_an_async_action_may_choose_the_next_page_and_its_arguments():
    async def add(basket):
        await asyncio.sleep(0)
        basket.items.append(1)
        return app.pages["item"].at(3, unit="kg")

    app = shop(add)
    with Device(app) as device:
        device.press("Add")
        assert device.sees("3 kg")
        device.press("Back")
        assert device.sees("1 items")


def test_the_devices_own_back_and_forward_keys_work():
    app = shop(lambda: app.pages["item"].at(3))
    with Device(app) as device:
        device.press("Add")
        device.keys("<Ctrl+B>")
        assert device.sees("0 items")
        device.keys("<Ctrl+F>")
        assert device.sees("3 pieces")


def test_an_action_that_raises_keeps_the_state_and_what_was_typed():
    def add(basket):
        basket.items.append(1)
        raise KeyError("stock")

    with Device(shop(add), raise_faults=False) as device:
        device.fill("Note", "fragile")
        device.press("Add")
        assert device.sees("Something went wrong") and device.sees("0 items") and device.sees("fragile")
        assert 'raise KeyError("stock")' in str(device.faults[0])


def test_a_page_that_raises_offers_the_way_back():
    app = shop(lambda: broken)

    @app.page
    def broken(basket):
        return [1 / 0]

    with Device(app, raise_faults=False) as device:
        device.fill("Note", "kept")
        device.press("Add")
        device.press("Try again")
        device.press("Back")
        assert device.sees("kept")
        assert "ZeroDivisionError" in str(device.faults[0])


def test_a_notice_passes_with_the_next_action():
    app = shop(
        lambda basket: (
            basket.items.append(1) if basket.items else (basket.items.append(1), app.notify("Added"))
        )
    )
    with Device(app) as device:
        device.press("Add")
        assert device.sees("Added")
        device.press("Add")
        assert not device.sees("Added")


MISTAKES = {
    'return [ui.TextInput("Note", "noet")]': (9, "the state has no field 'noet'", "Did you mean 'note'?"),
    "pass": (7, "page 'start' returns no widgets", "Return a list"),
    "return [42]": (7, "expected a widget", ""),
    'return [ui.Button("Go", go=print)]': (9, "go= takes a page", "@app.page"),
    'return [ui.Button("Go", go=start.at(1))]': (9, "does not take these arguments", ""),
    'return [ui.Icon("bel")]': (9, "there is no icon 'bel'", "Did you mean 'bell'?"),
    'return [ui.Toggle("A", "note"), ui.Toggle("B", "note")]': (9, "two inputs", ""),
    'return [ui.TextInput("A", "note", max_length=3000)]': (7, "cannot fit this device", "(on watch"),
    "return [ui.Divider]": (7, "found Divider, which needs its ()", ""),
    'return [ui.Button("Go", go="start")]': (9, "go= takes a page", "Name its function"),
    'return [ui.ServiceLink("Go", "shop")]': (9, "the number of a service", ""),
    'return [ui.NumberInput("A", "note", decimals=-1)]': (9, "decimals must be", ""),
    'return [ui.Gauge("A", app.value("a", 1))]': (9, "needs .get()", ""),
    'State.age = 3; return [ui.NumberInput("A", "age")]': (9, "no field 'age'", "Only what has a type"),
    'return [ui.Button("Go", do=lambda state, item: 0)]': (9, "wrong parameters", "a default"),
    'return [ui.Menu(["a"], do=lambda: 0)]': (9, "it gets the state and its row", ""),
    "App(State)": (9, "takes its title first", ""),
    'App("B", State())': (9, "takes a dataclass", "with no ()"),
    'App("B", theme="dark")': (9, "takes a ui.Theme", ""),
    'App("B", locales="nowhere")': (9, "names no folder", ""),
    'app.page("/")': (9, "no path or title", ""),
    "return [ui.Text('a']": (9, "does not match", ""),
}


@pytest.mark.parametrize("body", MISTAKES)
def test_check_reports_a_mistake_at_the_users_line(tinypane, tmp_path, body):
    file = tmp_path / "app.py"
    file.write_text(
        "from dataclasses import dataclass\nfrom tinypane import App, ui\n@dataclass\nclass State:\n"
        f'    note: str = ""\napp = App("A", state=State)\n@app.page\ndef start(state):\n    {body}\n'
    )
    line, message, hint = MISTAKES[body]
    status, _, errors = tinypane("check", file)
    assert status == 1
    assert errors.startswith(f"{file}:{line}:")
    assert message in errors and hint in errors


def test_state_that_cannot_be_stored_names_the_field_and_the_action():
    def add(basket):
        basket.items.append(object())

    with (
        Device(shop(add)) as device,
        pytest.raises(SourceError, match="its field 'items' holds a value of type object") as error,
    ):
        device.press("Add")
    assert "def add(basket):" in str(error.value)


@pytest.mark.parametrize("text", ['"; halt \\" \\', "{{.x}} %s <b>", "a\x1b[2Jb\x00", "one\r\ntwo", "\ud800"])
def test_text_is_only_ever_text(text):
    with Device(form(ui.Text(f"[{text}]")), "desktop") as device:
        shown = device.text().removesuffix("\nSend")
    assert (
        shown
        == "["
        + "".join(char if char.isprintable() or char == "\n" else "\ufffd" for char in text.replace("\r", ""))
        + "]"
    )


@pytest.mark.parametrize(
    "text", ["Xin chào thế giới", "Γειά σου", "Привет, мир", "你好世界", "👋", "שלום עולם", "مرحبا بالعالم"]
)
@pytest.mark.parametrize("device_name", ["watch", "tft"])
def test_any_script_is_drawn(text, device_name):
    with Device(form(ui.Text(text)), device_name) as device:
        assert device.sees(text)


def test_a_missing_glyph_is_sent_once():
    def size(text):
        with Device(form(ui.Text(text)), "pda") as device:
            return device.bytes_received

    assert size("界" * 10) - size("界") < 9 * 16 < size("一二三四五六七八九十") - size("界" * 10)


def test_pages_and_messages_follow_the_devices_language(tmp_path):
    catalogue = polib.POFile()
    catalogue.metadata = {"Content-Type": "text/plain; charset=utf-8"}
    catalogue += [
        polib.POEntry(msgid="Note", msgstr="Notiz"),
        polib.POEntry(msgid="Required", msgstr="Nötig"),
    ]
    (tmp_path / "de/LC_MESSAGES").mkdir(parents=True)
    catalogue.save_as_mofile(str(tmp_path / "de/LC_MESSAGES/messages.mo"))
    assert gettext.find("messages", tmp_path, ["de"])
    app = App("Notes", state=Basket, locales=tmp_path)

    @app.page
    def start(basket):
        return [ui.TextInput(app.gettext("Note"), "note", required=True), ui.Button("OK")]

    with Device(app, language="de") as german, Device(app, language="fr") as french:
        german.press("OK")
        assert german.sees("Notiz") and german.sees("Nötig")
        assert french.sees("Note")


@pytest.mark.parametrize(
    ("declared", "widget", "is_warned"),
    [
        ("int", 'TextInput("A", "a")', True),
        ("list[str]", 'TextInput("A", "a")', True),
        ("int | None", 'NumberInput("A", "a", decimals=2)', True),
        ("str", 'DateInput("A", "a")', True),
        ("float | None", 'Slider("A", "a")', False),
        ("'str | None'", 'TextInput("A", "a")', False),
        ("object", 'Toggle("A", "a")', False),
    ],
)
def test_check_warns_of_an_input_that_would_change_its_fields_type(
    tinypane, tmp_path, declared, widget, is_warned
):
    (tmp_path / "app.py").write_text(
        "from dataclasses import dataclass\nfrom tinypane import App, ui\n@dataclass\nclass State:\n"
        f'    a: {declared} = None\napp = App("A", state=State)\n'
        f'app.page(lambda state: [ui.{widget}, ui.Button("Go")])\n'
    )
    status, _, errors = tinypane("check", tmp_path / "app.py", "--device", "ussd")
    assert (status, "app.py:7: warning" in errors and "which is declared as" in errors) == (0, is_warned)
