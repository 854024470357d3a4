import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from tinypane.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"In CI a skip fails: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def needs():
    """The path of a system program; without it the test skips, and says what to install."""

    def find(program, package):
        return shutil.which(program) or pytest.skip(f"needs {program}: apt-get install {package}")

    return find


@pytest.fixture
def tinypane(capsys):
    """Runs a command in this process, and gives its exit status, output and errors."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run


def pytest_make_parametrize_id(val):
    """Bytes are named by their length: they may hold a time, and all workers must find the same names."""
    return f"{len(val)}B" if isinstance(val, bytes) and not val.isascii() else None
