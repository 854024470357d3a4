import pytest

from tests.languages.menus.calls import Call, write
from tinypane.languages import load_service


@pytest.fixture
def folder(tmp_path):
    """Writes a service's files, and gives its folder."""
    return lambda files: write(tmp_path, files)


@pytest.fixture
def dial(folder):
    return lambda files, limit=160: Call(load_service(folder(files)), limit)
