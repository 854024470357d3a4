import asyncio
import shutil
import sys
from pathlib import Path

import pytest

from tinypane.studio._project import Project
from tinypane.testing import Device

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def bytecode_is_written_again(monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", sys.dont_write_bytecode)


@pytest.mark.parametrize(
    "name", ["savings_group", "meeting_room/meeting_room.aui", "orchard", "ferry/ferry.gdd"]
)
def test_each_language_loads_twice_and_draws_the_same(name, tmp_path):
    folder = name.partition("/")[0]
    shutil.copytree(EXAMPLES / folder, tmp_path / folder)
    project = Project(tmp_path / name, {})
    first, second = (Device(project.load(), "pda").text() for _ in range(2))
    assert first == second != ""


def test_a_lone_program_is_assembled_for_each_device(tmp_path):
    (tmp_path / "hello.cvm").write_text('.code\nloadc 2 loadc 12 text "Hello" halt\n')
    service = Project(tmp_path / "hello.cvm", {}).load()
    assert [Device(service, device).text() for device in ("watch", "desktop")] == ["Hello"] * 2


def test_only_sources_cause_a_reload(tmp_path):
    app = Project(
        tmp_path / "shop" / "main.src", {"include_dirs": [tmp_path / "lib"], "files": tmp_path / "shop/out"}
    )
    sources = ["shop/main.src", "shop/parts/logo.PNG", "other.def"]
    others = ["shop/log", "shop/rows.csv", "shop/app.db", "shop/.venv/x.py", "shop/out/made.src"]
    assert [name for name in sources + others if app.is_source(tmp_path / name)] == sources
    assert Project(tmp_path, {}).is_source(tmp_path / "root_menu")


@pytest.mark.parametrize("is_missed", [False, True])
def test_a_folder_that_is_removed_and_made_again_is_still_watched(tmp_path, is_missed):
    app = tmp_path / "shop" / "app.py"

    async def follow():
        saves = Project(app, {}).saves()

        async def is_noticed():
            return any([await anext(saves) for _ in range(3)])

        await anext(saves)
        shutil.rmtree(app.parent)
        if is_missed:
            assert await is_noticed()
        app.parent.mkdir()
        app.write_text("first")
        assert await is_noticed() and not await is_noticed()
        app.write_text("second")
        assert await is_noticed()

    app.parent.mkdir()
    app.touch()
    asyncio.run(follow())
