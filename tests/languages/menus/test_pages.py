from tests.languages.menus.test_vise import CATCHING
from tinypane.testing import Device


def test_a_failing_function_is_reported_and_leaves_the_screen_as_it_was(folder):
    with Device(folder(CATCHING), "pda", raise_faults=False) as device:
        device.press("pay")
        assert device.sees("Something went wrong")
        assert device.sees("Top")
        assert "no funds" in str(device.faults[0])


def test_a_failure_that_the_catch_node_takes_is_still_reported_without_the_reply(folder):
    files = {
        "root.vis": "HALT; LOAD pay 0; MOVE _",
        "_catch.vis": "HALT",
        "symbols.py": "def pay(call): return int(call.input)",
    }
    with Device(folder(files), "pda", raise_faults=False) as device:
        device.fill("Reply", "12a4")
        device.press("Send")
        assert device.sees("error pay:0")
        assert "base 10: '****'" in str(device.faults[0])
        device.press("Start again")
        assert device.sees("Reply")


def test_a_long_menu_and_a_long_sink_fit_the_watch(folder):
    entries = "; ".join(f'DOWN list {number} "E{number}"' for number in range(1, 61))
    files = {
        "root.fst": entries,
        "list.fst": 'LOAD rows 0; MAP rows; NEXT 8 "On"; UP 0 "Up"',
        "list": "{{.rows}}",
        "symbols.py": "def rows(): return [f'row {number}' for number in range(200)]",
    }
    with Device(folder(files), "watch") as device:
        device.press("E55")
        assert device.sees("row 199")
        assert not device.sees("On")
