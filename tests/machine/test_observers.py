import re

import pytest

COUNTER = """.16Bit
.data
Int i 0
EventTable events [key_pressed, pressed]
.code
again:
  load i inc store i
  load i loadc 1000 loadcr again jl
  loadc events seteventtableadr enableevents
  halt
pressed:
  loadep1 loadc 20 text "a\\nb"
  halt
"""


@pytest.fixture
def run(tinypane, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run_program(text, *words):
        (tmp_path / "p.cvm").write_text(text)
        status, _, errors = tinypane("run", "p.cvm", "--headless", *words)
        return status, [" ".join(line.split()) for line in errors.splitlines()]

    return run_program


def test_a_trace_has_each_instruction_with_its_registers_and_line(run):
    status, lines = run(COUNTER, "--trace", "--keys", "A")
    assert (status, len(lines)) == (0, 1 + 10 * 1000 + 4 + 4)
    assert re.fullmatch(
        r"\d+ jl \d+ 0 \[1, 1000, -\d+\] p\.cvm:8: load i loadc 1000 loadcr again jl", lines[10]
    )
    assert re.fullmatch(r'\d+ text "a\\nb" \d+ 0 \[65, 20\] p\.cvm:12: .*', lines[-2])


def test_a_trace_ends_with_the_instruction_that_failed(run):
    status, lines = run(".code loadc 1 .raw [200#1]", "--trace")
    assert (status, lines[2].split()[:3]) == (1, ["1", ".raw", "200"])
    assert "UnknownOpcode at address 1" in lines[3]


def test_a_profile_counts_exactly(run):
    status, lines = run(COUNTER, "--profile")
    assert (status, lines[0]) == (0, "10,004 instructions ran.")
    assert "2,000 20.0% loada" in lines
    assert "5,000 50.0% p.cvm:7: load i inc store i" in lines
    assert "5,000 50.0% loadc loada inc loadc storea loadc" in lines


@pytest.mark.parametrize("flag", ["--trace", "--profile"])
def test_a_program_that_never_halts_is_still_reported(run, flag):
    status, lines = run(".code\nagain: loadcr again jmp", flag, "--timeout", "2")
    assert status == 1
    assert any("p.cvm:2: again" in line for line in lines)
    assert any("timed out" in line for line in lines)


def test_both_follow_a_service_from_page_to_page(tinypane, tmp_path):
    app = tmp_path / "app.py"
    app.write_text(
        "from tinypane import App, ui\napp = App('A')\n"
        "@app.page\ndef first():\n    return [ui.Button('On', go=second)]\n"
        "@app.page\ndef second():\n    return [ui.Text('Arrived')]\n"
    )
    status, printed, errors = tinypane("run", app, "--headless", "--keys", "<Enter>", "--trace", "--profile")
    trace, total = re.match(r"(?s).*?\n(.*\n)([\d,]+) instructions ran", errors).groups()
    assert (status, "Arrived" in printed) == (0, True)
    assert trace.count("\n") == int(total.replace(",", ""))
