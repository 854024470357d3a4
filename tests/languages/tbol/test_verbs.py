import re
from pathlib import Path

import pytest

from tests.languages.tbol.programs import program, write
from tests.languages.tbol.services import WITH_LIBRARY, WITHOUT_LIBRARY, traffic, visit
from tests.languages.tbol.verb_cases import LOCAL, PROGRAMS, REMOTE, SCREEN
from tinypane.languages.tbol._runtime import Stop, Verb
from tinypane.languages.tbol._verbs import SIGNATURES

BOTH = pytest.mark.parametrize("profile", [WITH_LIBRARY, WITHOUT_LIBRARY], ids=["device", "server"])

OBJECTS = """
commands = ["Next", "Help"]
[host]
handlers = "handlers.py"
files = "."
collect = "usage"
[page.ONE]
set = "BOTH"
content = [
    { field = 20 },
    { field = 21, label = "Run", attributes = "ACTION", post_processor = "RUN" },
    { field = 22, label = "Box", attributes = "INPUT", value = "kept" },
]
[page.TWO]
set = "BOTH"
content = "second page"
[window.NOTE]
content = ["a note", { field = 1, label = "Done", attributes = "ACTION", post_processor = "DONE" }]
[data.MOTTO]
text = "be brief"
"""
HELPERS = {
    "RUN": "LINK 'TRIAL'; STRING &20, '[', &1, '|', &2, '|', &3, '|', &4, ']';",
    "DONE": "MOVE 'closed', #300; CLOSE_WINDOW; MOVE 'not reached', #300;",
    "VETO": "EXIT 99;",
    **PROGRAMS,
}


def opened(folder, case, profile):
    echo = "def on_echo(message):\n    return message.words[0]\n"
    write(folder, {"trial.src": program(case.body, more=case.more), "handlers.py": echo})
    return visit(folder, OBJECTS, profile, {"dialect": case.dialect}, **HELPERS)


@BOTH
@pytest.mark.parametrize("case", LOCAL + REMOTE, ids=lambda case: case.verb)
def test_a_verb_gives_its_results(tmp_path, case, profile):
    with opened(tmp_path, case, profile) as device:
        before = traffic(device)
        device.press("Run")
        assert f"[{'|'.join([*case.results, '', '', ''][:4])}]" in device.text()
        assert (traffic(device) == before) == (case in LOCAL and profile is WITH_LIBRARY)


@BOTH
@pytest.mark.parametrize("case", SCREEN, ids=lambda case: case.verb)
def test_a_verb_acts_on_the_screen(tmp_path, case, profile):
    with opened(tmp_path, case, profile) as device:
        device.press("Run")
        for step in case.results:
            match step.split(" ", 1):
                case ["press", label]:
                    device.press(label)
                case ["keys", keys]:
                    device.keys(keys)
                case ["logged", text]:
                    assert text in (tmp_path / "usage").read_text()
                case [verdict, text]:
                    assert device.sees(text) == (verdict == "sees"), device.text()


def test_every_verb_has_a_case():
    assert {case.verb for case in LOCAL + REMOTE + SCREEN} == {*SIGNATURES, "IF", "WHILE", "DO", "END_PROC"}
    assert sum(not signature.is_prodigy for signature in SIGNATURES.values()) + 4 == 60


def test_the_compiler_and_the_run_time_number_things_alike():
    header = (Path(__file__).parents[3] / "client" / "tbol_runtime.h").read_text()
    verbs, reasons = (
        re.findall(r"TBOL_(\w+)", body) for body in re.findall(r"typedef enum \{(.*?)\}", header, re.S)[:2]
    )
    assert verbs == [verb.name for verb in Verb]
    assert reasons == ["NOT_STOPPED", *(f"STOP_{stop.name}" for stop in Stop)]


@pytest.mark.parametrize(("device", "has_it"), [("oled", False), ("epaper", False), ("tft", True)])
def test_only_a_firmware_that_announces_the_library_holds_any_of_it(tmp_path, tinypane, device, has_it):
    assert tinypane("firmware", tmp_path, "--device", device)[0] == 0
    assert ("tbol_" in (tmp_path / "tinypane.c").read_text()) == has_it
