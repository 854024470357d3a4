import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.tbol.services import WITH_LIBRARY, WITHOUT_LIBRARY, traffic, visit, write_service
from tinypane.languages import load_service
from tinypane.languages.tbol._device import JOURNAL_SIZE
from tinypane.languages.tbol._runtime import GLOBALS
from tinypane.testing import Device

TILL = """
commands = []
[page.TILL]
initializer = "BEGIN"
content = [
    [{ field = 1, label = "Amount", attributes = "INPUT", width = 8, post_processor = "TALLY" },
     { field = 2, label = "Sum", width = 12 }],
    [{ field = 3, label = "Double", attributes = "ACTION", post_processor = "DOUBLE" },
     { field = 4, label = "Pay", navigate = "PAID" }],
]
[page.PAID]
initializer = "PAID"
content = [{ field = 1 }]
"""
PROGRAMS = {
    "BEGIN": "MOVE 100, #300; MOVE 'the secret', #301;",
    "TALLY": "ADD &1, #300; IF #1 <> 0 THEN EXIT 'Not a number'; EDIT &2, '=%s', #300;",
    "DOUBLE": "MULTIPLY 2, #300; EDIT &2, '=%s', #300;",
    "PAID": "STRING &1, 'paid ', #300, '.';",
}


def till(folder, profile, objects=TILL, **programs):
    return visit(folder, objects, profile, **PROGRAMS | programs)


def enter(device, amount):
    device.fill("Amount", amount)
    device.keys("<Tab>")


def memory(device):
    return device._driver.client.machine.memory


@pytest.mark.parametrize("profile", ["tft", "desktop", "watch", "oled", "pda", "epaper"])
def test_every_device_shows_the_same_and_the_server_agrees(tmp_path, profile):
    with till(tmp_path, profile) as device:
        before = traffic(device)
        enter(device, "5")
        device.press("Double")
        enter(device, "0.5")
        assert device.sees("=210.5")
        assert (traffic(device) == before) == (profile in ("tft", "desktop"))
        device.press("Pay")
        assert device.sees("paid 210.5.")


def test_a_phone_shows_the_same(tmp_path):
    with till(tmp_path, "ussd") as device:
        device.fill("Amount", "x")
        assert device.sees("Not a number")
        device.fill("Amount", "5")
        assert device.sees("=105")
        device.press("Pay")
        assert device.sees("paid 105.")


@pytest.mark.parametrize("profile", ["tft", "desktop", "pda", "oled"])
def test_a_box_that_is_alone_on_its_page_can_be_left(tmp_path, profile):
    objects = """commands = []
    page.P.content = [{ field = 1, label = "N", attributes = "INPUT", post_processor = "X" }, { field = 2 }]
    """
    with visit(tmp_path, objects, profile, X="EDIT &2, 'got %s', &1;") as device:
        device.fill("N", "a")
        device.keys("<Enter>" * (profile in ("desktop", "pda")))
        assert "got a" in device.text()


def test_a_device_without_the_room_leaves_it_to_the_server(tmp_path):
    padding = "MOVE '" + "x" * 200 + "', a;"
    with till(tmp_path, WITH_LIBRARY, DOUBLE=padding * 70 + PROGRAMS["DOUBLE"]) as device:
        before = traffic(device)
        enter(device, "5")
        assert device.sees("=105")
        assert traffic(device) > before


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ("FILL a, 'x', 9000; LENGTH a, &2;", "9000"),  # no room in its workspace
        ("WHILE I1 < 30000 THEN ADD 1, I1; MOVE I1, &2;", "30000"),  # too slow
        ("MOVE '5 €', &2;", "5 €"),  # not in its font
        ("MOVE 'Twice', &3;", "Twice"),  # a button's label
        ("MOVE 'abcdefghijklmnop', &2;", "abcdefghijkl"),  # longer than the field
    ],
)
def test_what_the_device_cannot_finish_runs_once_on_the_server(tmp_path, body, shown):
    with till(tmp_path, WITH_LIBRARY, DOUBLE=f"ADD 1, #300; {body}") as device:
        enter(device, "5")
        device.press("Double")
        assert device.sees(shown)
        device.press("Pay")
        assert device.sees("paid 106.")


def test_a_long_sentence_gets_the_lines_that_it_needs(tmp_path):
    body = "EDIT &2, 'The cost of all that you have ordered is $%.2f', &1;"
    objects = TILL.replace(", width = 12", "")
    with till(tmp_path, WITH_LIBRARY, objects, TALLY=body) as device:
        before = traffic(device)
        device.fill("Amount", "45.3")
        assert device.sees("The cost of all that you have ordered is $45.30")
        assert traffic(device) == before
        device.press("Pay")
        assert device.sees("paid 100.")


@pytest.mark.parametrize("journal", [b"3!", b"9!", b"1=1:5", b"!", b"0=1:\x01"])
def test_a_forged_journal_does_only_what_the_page_allows(tmp_path, journal):
    with till(tmp_path, WITH_LIBRARY) as device:
        place = device._driver.shown.linked.runtime.symbols["script_journal"]
        memory(device)[place : place + len(journal)] = journal
        device.press("Pay")
        if journal in (b"!", b"0=1:\x01"):
            assert device._driver.client.error
        else:
            assert device.sees("paid 100.")


def test_a_fault_on_the_device_shows_the_error_page(tmp_path):
    programs = PROGRAMS | {"TALLY": "MOVE list(&1), &2;"}
    with visit(tmp_path, TILL, WITH_LIBRARY, {"raise_faults": False}, **programs) as device:
        device.fill("Amount", "999")
        assert device.sees("Code 7: a subscript is out of range.")
        assert device.sees("Program TALLY, line 3")
        assert "TALLY.src:3:1: error: in program TALLY" in str(device.faults[0])
        device.press("Start again")
        assert device.sees("Amount")


@pytest.mark.parametrize("profile", [WITH_LIBRARY, WITHOUT_LIBRARY])
def test_a_refused_text_is_told_and_stops_actions(tmp_path, profile):
    with till(tmp_path, profile) as device:
        device.fill("Amount", "x")
        assert "Not a number" in device.text()
        for label in ("Double", "Pay"):
            device.press(label)
            assert device.sees("Not a number")
        device.fill("Amount", "1")
        device.press("Pay")
        assert device.sees("paid 101.")


def test_a_full_journal_costs_one_round_trip_and_loses_nothing(tmp_path):
    with till(tmp_path, WITH_LIBRARY, DOUBLE="ADD 1, #300;") as device:
        sent = set()
        for _ in range(JOURNAL_SIZE // 2 + 10):
            device.press("Double")
            sent.add(device.bytes_sent)
        assert len(sent) == 2
        device.press("Pay")
        assert device.sees(f"paid {100 + JOURNAL_SIZE // 2 + 10}.")


def test_the_device_gets_only_what_its_programs_read(tmp_path):
    with till(tmp_path, WITH_LIBRARY) as device:
        assert b"the secret" not in bytes(memory(device))
    reads_it = {"DOUBLE": "IF &1 = #301 THEN MOVE 'yes', &2;"}
    with till(tmp_path, WITH_LIBRARY, **reads_it) as device:
        assert b"the secret" in bytes(memory(device))
    with till(tmp_path, WITH_LIBRARY, TILL + "[program.DOUBLE]\non_device = false", **reads_it) as device:
        assert b"the secret" not in bytes(memory(device))


def test_the_server_takes_no_value_from_the_device(tmp_path):
    with till(tmp_path, WITH_LIBRARY) as device:
        place = bytes(memory(device)).index(GLOBALS[299].to_bytes(4) + b"\xc3100")
        memory(device)[place + 5 : place + 8] = b"999"
        enter(device, "5")
        assert device.sees("=1004")
        device.press("Pay")
        assert device.sees("paid 105.")


def test_a_post_processor_that_needs_the_server_runs_as_the_field_is_left(tmp_path):
    with till(tmp_path, WITH_LIBRARY, TALLY="MOVE &1, #300; NAVIGATE 'PAID';") as device:
        device.fill("Amount", "7")
        assert device.sees("paid 7.")


@pytest.fixture(scope="module")
def till_service(tmp_path_factory):
    return load_service(write_service(tmp_path_factory.mktemp("till"), TILL, **PROGRAMS))


@settings(max_examples=15)
@given(st.lists(st.sampled_from(["Double", "", "1", "2.5", "x", "-3"]), max_size=6))
def test_any_course_of_events_ends_alike(till_service, events):
    endings = []
    for profile in (WITH_LIBRARY, WITHOUT_LIBRARY):
        with Device(till_service, profile) as device:
            for event in [*events, "9"]:
                device.press(event) if event == "Double" else device.fill("Amount", event)
            shown = device.text()
            device.press("Pay")
            endings.append((shown, device.text()))
    assert endings[0] == endings[1]
