from pathlib import Path

import pytest

SIGN_UP = Path(__file__).parents[2] / "examples/sign_up/app.py"


@pytest.mark.parametrize("libraries", ["", "libraries = []"])
def test_the_sign_up_form_is_small_and_runs_from_its_file(tinypane, tmp_path, libraries):
    device = tmp_path / "device.toml"
    device.write_text(f'based_on = "pda"\n{libraries}')
    status, output, _ = tinypane("build", SIGN_UP, "--device", device, "-o", tmp_path / "out")
    packet = tmp_path / "out/form.0.cvmp"
    assert status == 0 and f"{packet.stat().st_size:,}" in output
    assert packet.stat().st_size <= 1400
    assert tinypane("check", packet, "--device", device) == (0, f"ok on {device}\n", "")
    assert "Ada" in tinypane("run", packet, "--device", "pda", "--headless", "--keys", "Ada")[1]


def test_a_phone_has_no_packets(tinypane, tmp_path):
    assert tinypane("build", SIGN_UP, "--device", "ussd", "-o", tmp_path)[0] == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_app_runs_however_it_was_saved(tinypane, tmp_path, encoding):
    file = tmp_path / "app.py"
    file.write_text(
        SIGN_UP.read_text().replace("Sign up", "Café").rstrip(), encoding=encoding, newline="\r\n"
    )
    assert tinypane("run", file, "--headless")[1].startswith("Café\n")
