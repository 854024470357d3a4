"""`check` looks at a live page as it will be sent."""

import pytest

APP = """
from tinypane import App, ui

app = App("Queue")
serving = app.value("serving", 1)

@app.page
def board():
    return [ui.Text(f"Serving {serving.get()}"), ui.Button("Next", do=print)]
"""


@pytest.mark.parametrize(
    ("device", "warns"),
    [("memory = 600", True), ("memory = 4096", False), ("memory = 600\npush = false\ntimer = false", False)],
)
def test_a_page_with_no_room_to_be_live_is_named(tinypane, tmp_path, device, warns):
    (tmp_path / "app.py").write_text(APP)
    (tmp_path / "panel.toml").write_text(f'based_on = "oled"\n{device}\n')
    status, output, errors = tinypane("check", tmp_path / "app.py", "--device", tmp_path / "panel.toml")
    assert status == 0
    assert ("page 'board' has no room to keep itself current" in output + errors) == warns


def test_a_live_page_is_proved_in_full(tinypane, tmp_path):
    (tmp_path / "app.py").write_text(APP)
    status, output, errors = tinypane("check", tmp_path / "app.py")
    assert status == 0 and "warning" not in output + errors
