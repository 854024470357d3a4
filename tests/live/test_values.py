"""Values, derived values and tasks in one process."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import pytest

from tests.server.parts import until
from tinypane import App, ui
from tinypane.source import SourceError
from tinypane.testing import Device


def counting(seconds):
    app = App("Counter")
    count = app.value("count", 0)
    app.every(seconds)(lambda: count.set(count.get() + 1))
    app.page(lambda: [ui.Text(f"Count {count}.")])
    return app, count


def test_a_value_needs_no_server():
    app = App("Values")
    days = app.value("days", [])
    held = days.get()
    held.append(date(2030, 1, 2))
    assert days.get() == []
    days.set(held)
    assert app.value("days", None).get() == [date(2030, 1, 2)]


@pytest.mark.parametrize(
    ("held", "message"),
    [(print, "cannot hold a value of type builtin"), ("x" * 2**18, "the limit is")],
    ids=["function", "large"],
)
def test_what_cannot_be_shared_is_refused_and_the_value_stays(held, message):
    value = App("Values").value("value", 1)
    with pytest.raises(SourceError, match=message) as caught:
        value.set(held)
    assert "test_values.py" in str(caught.value) and value.get() == 1


def test_a_derived_value_is_computed_once_for_each_change():
    app, runs = App("Values"), []
    celsius = app.value("celsius", 20)
    fahrenheit = app.derived(lambda: celsius.get() * 9 // 5 + 32)
    both = app.derived(lambda: runs.append(None) or f"{celsius} is {fahrenheit}")
    app.page(lambda: [ui.Text(both.get())])
    with Device(app, "oled") as device:
        celsius.set(100)
        celsius.set(100)
        assert device.sees("100 is 212")
    assert len(runs) == 2


def test_a_derived_value_fails_its_readers_and_not_the_writer():
    app = App("Values")
    count = app.value("count", 1)
    share = app.derived(lambda: 6 // count.get())
    count.set(0)
    with pytest.raises(ZeroDivisionError):
        share.get()
    count.set(2)
    assert share.get() == 3


def test_any_thread_may_write():
    app = App("Values")
    parts = [app.value(f"part {number}", 0) for number in range(4)]
    total = app.derived(lambda: sum(part.get() for part in parts))
    app.page(lambda: [ui.Text(f"Total {total}")])
    with Device(app, "tft") as device, ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda part: [part.set(number) for number in range(301)], parts))
        assert device.sees("Total 1200")


def test_one_device_s_action_shows_on_another():
    app = App("Values")
    votes = app.value("votes", 0)
    app.page(lambda: [ui.Text(f"Votes: {votes}"), ui.Button("Vote", do=lambda: votes.set(votes.get() + 1))])
    with Device(app, "ussd") as phone, Device(app, "epaper") as panel:
        phone.press("Vote")
        assert panel.sees("Votes: 1")


def test_a_task_runs_at_the_start_and_then_by_the_device_s_clock_once_for_all_devices():
    app, count = counting(60)
    with Device(app, "oled") as first, Device(app, "tft") as second:
        assert first.sees("Count 1.")
        second.wait(185)
        assert first.sees("Count 4.") and second.sees("Count 4.")
    assert count.get() == 4


def test_a_task_runs_by_itself_until_its_device_is_closed():
    app, count = counting(0.01)
    with Device(app, "tft"):
        until(lambda: count.get() > 3)
    time.sleep(0.05)  # for a run that was under way
    last = count.get()
    time.sleep(0.05)
    assert count.get() == last


def test_a_failing_task_is_reported_and_goes_on():
    app, count = counting(60)

    @app.every(60)
    async def read_sensor():
        raise OSError("unplugged")

    with Device(app, "tft", raise_faults=False) as device:
        device.wait(125)
        assert count.get() == 3
        assert ["OSError: unplugged" in str(fault) for fault in device.faults] == [True] * 3


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), "60", print])
def test_a_period_is_a_number_of_seconds(seconds):
    with pytest.raises(SourceError, match="a task's period"):
        App("Tasks").every(seconds)


def test_a_task_takes_no_state():
    with pytest.raises(SourceError, match="takes no arguments"):
        App("Tasks").every(1)(lambda state: None)


def test_run_shows_what_the_tasks_did(tmp_path):
    (tmp_path / "app.py").write_text(
        "from tinypane import App, ui\napp = App('Clock')\nticks = app.value('ticks', 0)\n"
        "app.every(60)(lambda: ticks.set(ticks.get() + 1))\napp.page(lambda: [ui.Text(f'Ticks: {ticks}')])\n"
    )
    words = ["run", tmp_path / "app.py", "--device", "oled", "--headless", "--keys", "<Wait:130000>"]
    result = subprocess.run([sys.executable, "-m", "tinypane", *words], capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, "Ticks: 3\n", "")


def test_an_app_without_values_loads_nothing_for_them():
    app = Path(__file__).parents[2] / "examples" / "sign_up" / "app.py"
    program = f"""
import sys
from tinypane.testing import Device
assert Device({str(app)!r}, "tft").sees("Sign up")
parts = "asyncio", "tinypane.reactive", "tinypane.ui._live", "tinypane.server.live", "tinypane.render._patch"
print(*set(parts) & set(sys.modules), end="")
"""
    assert subprocess.check_output([sys.executable, "-c", program]) == b""
