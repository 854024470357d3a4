import json

import pytest

from tests.languages.tbol.programs import program, write
from tests.languages.tbol.services import visit, write_service
from tinypane.languages import load_service
from tinypane.languages.tbol.reception import advertisements
from tinypane.languages.tbol.reception.attributes import conform, parse_attributes
from tinypane.source import SourceError
from tinypane.testing import Device

FRUITS = [
    *("apple", "apricot", "banana", "cherry", "date", "fig", "grape", "kiwi"),
    *("lemon", "lime", "mango", "melon", "olive", "peach", "pear", "plum"),
]
MARKET = """
path = ["FIG", "KIWI"]
logoff = "BYE"
[page.HOME]
menu = true
content = ["at home", { field = 1, label = "Shop", navigate = "APPLE" }]
[page.BYE]
content = "see you"
""" + "".join(
    f"""[page.{fruit}]
    content = "all about {fruit}s"
    keyword = "{fruit}"
    about = "sold here"
    category = "{"Early" if fruit < "k" else "Late"}"
    guide = ["Hall", "Stall {fruit[0]}"]
    set = "{fruit[0]}"
    """
    for fruit in FRUITS
)


@pytest.fixture(scope="module")
def market_service(tmp_path_factory):
    return load_service(write_service(tmp_path_factory.mktemp("market"), MARKET))


@pytest.fixture
def market(market_service):
    with Device(market_service, "desktop") as device:
        yield device


def press(device, *labels):
    for label in labels:
        device.press(label)


def is_off(device, label):
    with pytest.raises(AssertionError, match="has no button"):
        device.press(label)
    return device.sees(label)


def test_next_and_back_are_off_at_the_ends_of_a_set(market):
    press(market, "Shop")
    assert is_off(market, "Back")
    press(market, "Next")
    assert market.sees("apricots")
    assert is_off(market, "Next")
    press(market, "Back", "Menu")
    assert market.sees("at home")


@pytest.mark.parametrize(
    ("route", "shown"),
    [
        (["Path"], "figs"),
        (["Path", "Path"], "kiwis"),
        (["Path", "Path", "Path"], "figs"),
        (["Jump", "Index", "Later", "PLUM"], "plums"),
        (["Jump", "Directory", "Late", "LIME: sold here"], "limes"),
        (["Menu", "Hall", "Stall d", "Up", "Stall c", "CHERRY: sold here"], "cherrys"),
        (
            [
                "Shop",
                "Jump",
                "Viewpath",
                "Add APPLE",
                "Change",
                "APPLE",
                "Earlier",
                "Change",
                "FIG",
                "Remove",
                "Close",
                "Menu",
                "Path",
            ],
            "apples",
        ),
        (["Help"], "Path steps through"),
        (["Exit"], "see you"),
        (["Exit", "Exit"], "You have left"),
        (["Exit", "Exit", "Start again"], "at home"),
    ],
)
def test_ways_about(market, route, shown):
    press(market, *route)
    assert market.sees(shown)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [(" Pear ", "pears"), ("ban", "bananas"), ("lemmon", "near: LEMON"), ("pe", "near: PEACH PEAR")],
)
def test_jump_finds_a_keyword_or_offers_near_ones(market, typed, shown):
    press(market, "Jump")
    market.fill("Keyword", typed)
    press(market, "Go")
    assert market.sees(shown)


def test_programs_run_in_their_order_and_partitions_keep_their_variables(tmp_path):
    objects = """
    format.F.rows = [[260, 250], 270]
    [page.P]
    format = "F"
    elements = { 250 = "LEFT", 260 = { selector = ["PICK", "RIGHT"] }, 270 = { selector = "PICK" } }
    initializer = ["MARK", "page"]
    post_processor = ["MARK", "all"]
    [element.LEFT]
    content = [{ field = 1, label = "Left" }, { element = "INNER" }]
    initializer = ["OWN", "l"]
    post_processor = ["MARK", "left"]
    [element.INNER]
    content = [{ field = 2, label = "Send", post_processor = ["MARK", "field"], navigate = "END" }]
    initializer = ["MARK", "inner"]
    [element.RIGHT]
    content = [{ field = 1, label = "Right" }]
    initializer = ["OWN", "r"]
    post_processor = ["MARK", "right"]
    [page.END]
    content = [{ field = 1, width = 200 }]
    initializer = "SHOW"
    """
    programs = {
        "MARK": "STRING #300, P1, SYS_API_EVENT, ' ';",
        "OWN": "STRING &1, P1; LINK 'MARK', P1;",
        "PICK": "MOVE P1, SYS_SELECTED_OBJ_ID; LINK 'MARK', 'pick';",
        "SHOW": "STRING &1, #300;",
    }
    with visit(tmp_path, objects, **programs) as device:
        assert device.sees("Right: r Left: l")
        device.press("Send")
        assert device.sees("page1 pick2 r1 inner1 l1 pick2 field3 left3 all3")


def test_a_pages_own_program_has_no_partition(tmp_path):
    objects = 'element.E.content = "x"\n[page.P]\nelements = ["E"]\ninitializer = "BAD"'
    with pytest.raises(SourceError, match="no partition variables"):
        visit(tmp_path, objects, BAD="MOVE 1, &1;")


WINDOWS = """
[page.P]
set = "S"
content = [{ field = 1 }, { field = 2, label = "Ask", attributes = "ACTION", post_processor = "ASK" }]
[page.Q]
set = "S"
content = "page Q"
[window.FIRST]
content = [
    { field = 1, label = "Name", attributes = "INPUT" },
    { field = 2, label = "Onwards", attributes = "ACTION", post_processor = "ONWARDS" },
    { field = 3, label = "Over", window = "SECOND" },
    { field = 4, label = "Away", navigate = "Q" },
    { field = 5, label = "Trigger", attributes = "ACTION", post_processor = "TRIGGER" },
]
[window.SECOND]
content = "window two"
"""
WINDOW_PROGRAMS = {
    "ASK": "MOVE 'inner', a; LINK a, 'mine'; STRING &1, ' and back';",
    "INNER": "MOVE 3, I1; OPEN_WINDOW 'FIRST'; STRING &1, P1, I1, #300;",
    "ONWARDS": "MOVE &1, #300; CLOSE_WINDOW 'SECOND';",
    "TRIGGER": "TRIGGER_FUNCTION NEXT;",
}


@pytest.mark.parametrize(
    ("route", "shown"),
    [
        (["Onwards", "Close"], "mine3Ada and back"),
        (["Over", "Close", "Close"], "mine3 and back"),
        (["Away"], "page Q"),
        (["Trigger"], "page Q"),
    ],
)
def test_a_window_suspends_the_program_that_opens_it(tmp_path, route, shown):
    with visit(tmp_path, WINDOWS, **WINDOW_PROGRAMS) as device:
        device.press("Ask")
        device.fill("Name", "Ada")
        press(device, *route)
        assert device.sees(shown)


def test_functions_can_be_disabled_filtered_and_enabled(tmp_path):
    objects = """
    page.P = { set = "S", initializer = "SETUP", content = [{ field = 1 }] }
    page.Q = { set = "S", content = "page Q" }
    """
    programs = {
        "SETUP": "SET_FUNCTION HELP, DISABLE; SET_FUNCTION NEXT, FILTER, 'GATE', 'again';",
        "GATE": "IF &1 <> '' THEN EXIT 0; STRING &1, P1, #3; SET_FUNCTION HELP, ENABLE; EXIT 99;",
    }
    with visit(tmp_path, objects, **programs) as device:
        assert is_off(device, "Help")
        press(device, "Next", "Help", "Close")
        assert device.sees("again12")
        press(device, "Next")
        assert device.sees("page Q")


def test_a_form_is_filled_out_or_refused(tmp_path):
    objects = """[page.P]
    content = [
        { field = 1, label = "Phone", attributes = "INPUT,FORM((NN) NN)" },
        { field = 2, label = "OK", navigate = "P" },
    ]"""
    with visit(tmp_path, objects) as device:
        device.fill("Phone", "12x")
        device.press("OK")
        assert device.sees("Write it as (NN) NN")
        device.fill("Phone", "1234")
        device.keys("<Tab>")
        assert device.sees("(12) 34")


@pytest.mark.parametrize(
    ("attributes", "typed", "kept"),
    [
        ("FORM(AA-nn)", "xy7", "xy-7"),
        ("FORM(AA-nn)", "xy-78", "xy-78"),
        ("FORM(AA-nn)", "x", None),
        ("FORM(N)", "12", None),
        (r"FORM(\AX,x), COLOR(1, 2)", "?", "A?,"),
        ("alphabetic", "Ada L", "Ada L"),
        ("ALPHABETIC", "R2", None),
        ("NUMERIC", "$1,0.5-", "$1,0.5-"),
        ("NUMERIC", "1e3", None),
    ],
)
def test_what_a_field_takes(attributes, typed, kept):
    settings = parse_attributes(attributes)
    arguments = settings.get("takes", "ALPHANUMERIC"), settings.get("form", ""), typed
    if kept is None:
        with pytest.raises(ValueError, match=r"Enter|Write it"):
            conform(*arguments)
    else:
        assert conform(*arguments) == kept


ADVERTISED = """
[page.P]
elements = ["ADSLOT", "AGAIN"]
[page.OFFER]
content = "the offer"
[element.AGAIN]
content = [{ field = 1, label = "Again", navigate = "P" }]
[advertisement.A]
content = "ad A"
[advertisement.B]
content = ["ad B", "and more"]
look = "OFFER"
"""


def test_advertisements_take_turns_and_lead_somewhere(tmp_path):
    with visit(tmp_path, ADVERTISED) as device:
        for turn in range(17):
            assert device.sees(f"ad {'AB'[turn % 2]}")
            device.press("Again")
        device.press("Look")
        assert device.sees("the offer")


def test_the_host_may_choose_the_advertisements(tmp_path):
    write(tmp_path, {"h.py": "def choose_advertisements(count, visitor):\n    return ['GONE', 'B', 'A']"})
    with visit(tmp_path, ADVERTISED, "desktop", {"handlers": tmp_path / "h.py"}) as device:
        assert device.sees("ad B")


def test_the_queue_refills_and_passes_over_what_is_not_at_hand():
    assert [advertisements.wanted(["x"] * held) for held in (0, 4, 5, 15)] == [15, 10, 0, 0]
    queue = [*"abcd"]
    assert (advertisements.take(queue, "cd"), queue) == ("c", [*"abd"])


def test_usage_is_collected_only_if_the_operator_asks(tmp_path):
    log = tmp_path / "usage.jsonl"
    for options in ({}, {"collect": log}):
        assert not log.exists()
        with visit(tmp_path, WINDOWS, "desktop", options, **WINDOW_PROGRAMS) as device:
            device.press("Ask")
            device.fill("Name", "Ada")
            device.press("Away")
    events = [event[:2] for line in log.read_text().splitlines() for event in json.loads(line)["events"]]
    assert events[:3] == [["requested", "P"], ["seen", "P"], ["action", "Ask"]]
    assert events[-1] == ["seen", "Q"]
    assert "Ada" not in log.read_text()


def test_a_session_goes_on_in_another_process_and_starts_afresh_if_the_service_has_changed(tmp_path):
    with visit(tmp_path, WINDOWS, **WINDOW_PROGRAMS) as device:
        server = device._driver.server
        device.press("Ask")
        server.replace_services([load_service(tmp_path)])
        device.keys("<Tab>" * 5 + "<Enter>")
        assert "mine3 and back" in device.text()
        write(tmp_path, {"ASK.src": program("EXIT;", "ASK")})
        server.replace_services([load_service(tmp_path)])
        device.keys("<Enter>")
        assert "mine3" not in device.text()


def test_a_lone_program_is_a_service_too(tmp_path, tinypane):
    write(tmp_path, {"p.src": program("MOVE 6, &2; MULTIPLY 7, &2; IF 1 = 2 THEN LINK 'GONE';")})
    with Device(tmp_path / "p.src", "oled") as device:
        assert device.sees("&2=42")
    status, printed, said = tinypane("check", tmp_path / "p.src")
    assert status == 0
    assert "p.src:3:43: warning: there is no program 'GONE'" in printed + said
    assert tinypane("build", tmp_path / "p.src", "--device", "tft", "-o", tmp_path)[0] == 0
    assert (tmp_path / "p.0.cvmp").exists()


def test_checking_a_service_sends_and_writes_nothing(tmp_path, tinypane):
    write_service(
        tmp_path, 'host.files = "."\n[page.P]\ncontent = "x"\ninitializer = "W"', W="OPEN 'made', OUTPUT;"
    )
    assert tinypane("check", tmp_path)[0] == 0
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("name", ["watch", "tft"])
def test_a_field_has_its_own_help_and_keeps_what_was_typed(tmp_path, name):
    objects = """[page.P]
    help = "GENERAL"
    content = [{ field = 1, label = "Kilos", attributes = "INPUT", width = 4, help = "KILOS" }]
    [window]
    GENERAL.content = "Shop"
    KILOS.content = "Weight"
    """
    with visit(tmp_path, objects, name) as device:
        device.fill("Kilos", "12")
        press(device, "Help on Kilos")
        assert device.sees("Weight")
        press(device, "Close")
        assert device.sees("12")
        press(device, "Help")
        assert device.sees("Shop")
