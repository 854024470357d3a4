import io

import pytest

from tests.languages.menus.calls import write


@pytest.fixture
def service(tmp_path):
    return write(
        tmp_path,
        {
            "root.fst": "HALT; INCMP fail broken; INCMP * echo",
            "root": "Say",
            "echo.fst": "LOAD echo 0; MAP echo; HALT",
            "echo": "[{{.echo}}]",
            "symbols.py": "def echo(call): return call.input",
        },
    )


def test_headless_each_enter_sends_a_reply(tinypane, service):
    def run(keys):
        return tinypane("run", service, "--device", "ussd", "--headless", "--keys", keys)

    assert run("unsent") == (0, "Say\n", "")
    assert run("ax<BackSpace><Tab> <less>é\x1b<Enter>late<Enter>") == (0, "[a <é\\x1b]\n", "")
    status, screen, errors = run("fail<Enter>")
    assert (status, screen[:5]) == (1, "Sorry")
    assert "root.fst:2:1: error: there is no node 'broken'" in errors


def test_in_the_terminal_each_screen_has_its_count(tinypane, service, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("hi\r\n"))
    shown = "Say\n--- 3/160 GSM-7 ---\n> \n[hi]\n--- 6/160 GSM-7, call ended ---\n"
    assert tinypane("run", service, "--device", "ussd") == (0, shown, "")
    assert tinypane("run", service, "--device", "ussd")[0] == 0  # the input has run out
