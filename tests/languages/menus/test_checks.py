import pytest

from tinypane.languages import load_service
from tinypane.server.local import LocalServer
from tinypane.source import SourceError
from tinypane.wire.devices import DEVICES

SOUND = {
    "root.fst": 'LOAD name 20; DOWN hello 1 "Greet"',
    "root": "Top",
    "hello.fst": "MAP name; HALT",
    "hello": "Hello {{.name}}",
    "name.txt": "Ada",
}


@pytest.fixture
def check(folder):
    def run(files, device="ussd"):
        return [
            str(problem) for problem in LocalServer.run(load_service(folder(files)).check(DEVICES[device]))
        ]

    return run


def test_a_sound_service_has_no_findings(check):
    assert check(SOUND) == []


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"spare.fst": "HALT"}, "spare.fst: warning: node 'spare' is unreachable"),
        ({"hello.fst": "MAP name; HALT; MOVE helo"}, "hello.fst:3:1: error: missing node 'helo'"),
        ({"hello.fst": "MAP name"}, "error: dead end: the code of 'hello' runs out"),
        ({"hello.fst": "MAP name; HALT; INCMP * ."}, "warning: dead end: no reply leaves 'hello'"),
        (
            {"hello.fst": 'MAP name; MOUT 1 "x"; HALT'},
            "error: dead end: choosing '1' in 'hello' leads nowhere",
        ),
        ({"hello.fst": "HALT", "hello": "Hi"}, "root.fst:1:1: error: orphaned LOAD: 'name' is never mapped"),
        ({"hello.fst": "MAP name; MAP age; HALT"}, "error: orphaned MAP: no LOAD of 'age'"),
        ({"sw:hello": "Habari"}, "sw:hello does not use 'name'"),
        ({"root": "{{.name}}"}, "root:1:1: error: 'name' is not mapped"),
        ({"hello.fst": "LOAD age 2; CROAK 8; MAP name; HALT"}, "error: the symbol 'age' has no function"),
        (
            {"hello.fst": "MAP name; MOVE more", "more.fst": "MOVE hello"},
            "loops without HALT: hello -> more -> hello",
        ),
        (
            {"hello.fst": "MAP name; MOVE more", "more.fst": "MOVE _"},
            "loops without HALT: hello -> more -> hello",
        ),
        (
            {"hello": "x" * 141 + "{{.name}}"},
            "error: the screen of 'hello' can overflow: up to 161 characters of 160",
        ),
        ({"hello_amh": "ሰ" * 51 + "{{.name}}"}, "in amh: up to 71 characters of 70, as 'ሰ' is outside GSM-7"),
        ({"Greet_menu_swa": "x" * 155}, "warning: the screen of 'root' can overflow in swa"),
        (
            {"root.fst": 'LOAD name 0; DOWN hello 1 "Greet"', "hello.fst": "MAP name; MSEP; HALT"},
            "the sink 'name' cannot share a screen of 'hello' with MSEP",
        ),
    ],
)
def test_each_fault_is_found_once(check, files, said):
    [finding] = check({**SOUND, **files})
    assert said in finding


def test_a_device_with_pixels_cannot_overflow(check):
    assert check({**SOUND, "root": "x" * 500}, "watch") == []


def test_what_deployed_vise_services_live_with_is_a_warning(check):
    code = "LOAD spare 0; LOAD name 200; MAP name; MOUT a 1; MOUT b 1; HALT; INCMP gone 1"
    findings = check({"root.vis": code, "root": "{{.name}}", "name.txt": "", "spare.txt": ""})
    assert len(findings) == 4
    assert all(": warning: " in finding for finding in findings)


def test_a_load_is_no_orphan_if_it_sets_flags_or_says_farewell(check):
    files = {"root.vis": "LOAD test 0; CATCH bye 8 1; CATCH bye 8 0", "bye.vis": "LOAD bye 0; HALT"}
    assert check({**files, "symbols.py": "def test(): ...\ndef bye(): ..."}) == []


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("SECRET_NODES = {'helo'}", "'helo', which is no node(?s:.*)Did you mean 'hello'"),
        ("LANGUAGE = 'french'", "LANGUAGE cannot be 'french'"),
        ("RESUME = '5'", "RESUME must be"),
    ],
)
def test_a_setting_that_could_have_no_effect_is_refused_at_its_line(check, setting, message):
    with pytest.raises(SourceError, match=f"symbols.py:2: error: .*{message}"):
        check({**SOUND, "symbols.py": f"TITLE = 'Top'\n{setting}"})


def test_a_setting_may_be_none_as_its_default_is(check):
    assert check({**SOUND, "symbols.py": "LANGUAGE = SECRET_NODES = None"}) == []


def test_a_missing_template_is_not_said_to_lack_a_symbol(check):
    findings = check({name: text for name, text in SOUND.items() if name != "hello"})
    assert any("no template uses 'name'" in each and "a file named hello" in each for each in findings)
