import subprocess
import sys


def test_the_starter_app_passes_its_own_test_and_check(tinypane, tmp_path):
    folder = tmp_path / 'my "shed"'
    assert tinypane("new", folder)[0] == 0
    assert tinypane("check", folder / "app.py")[0] == 0
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=folder, capture_output=True, text=True)
    assert "7 passed" in done.stdout


def test_it_overwrites_nothing(tinypane, tmp_path):
    (tmp_path / "test_app.py").write_text("mine")
    status, _, errors = tinypane("new", tmp_path)
    assert (status, "already there" in errors) == (1, True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]
