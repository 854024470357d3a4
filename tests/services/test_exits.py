"""A sys.exit() anywhere in an app is that app's fault: it is reported at its line, and ends nothing."""

import pytest

from tests.server.gateways.callers import AfricasTalking
from tests.server.parts import Process

APP = """\
import sys
from dataclasses import dataclass
from tinypane import App, ui

def leave(*_): sys.exit()
async def leave_later(*_): sys.exit()

@dataclass
class State:
    name: str = "Ada"

app = App("Exits", state=State)

@app.page
{}
"""
PAGES = {
    "page": "def home(state): leave()",
    "async page": "async def home(state): await leave_later()",
}
ACTIONS = {
    "action": "def home(state): return [ui.Button('Go', do=leave)]",
    "async action": "def home(state): return [ui.Button('Go', do=leave_later)]",
    "validator": "def home(state): return [ui.TextInput('Name', 'name', validate=leave), ui.Button('Go')]",
}


def write(folder, page):
    (folder / "app.py").write_text(APP.format(page))
    return folder / "app.py"


@pytest.mark.parametrize("place", PAGES)
@pytest.mark.parametrize("command", ["check", "run --headless --device pda", "run --headless --device ussd"])
def test_a_command_names_the_line_that_exits(tinypane, tmp_path, place, command):
    status, _, errors = tinypane(*command.split(), write(tmp_path, PAGES[place]))
    assert status == 1 and "SystemExit" in errors and "sys.exit()" in errors


@pytest.mark.parametrize("place", [*PAGES, *ACTIONS])
def test_the_server_outlives_an_exit(tmp_path, place):
    write(tmp_path, (PAGES | ACTIONS)[place])
    with Process(tmp_path, "app.py") as process:
        for _ in range(2):
            caller = AfricasTalking(process)
            screen, _ = caller.dial()
            if place in ACTIONS:
                screen, _ = caller.send("1")
            assert "wrong" in screen
        assert "SystemExit" in process.log()
