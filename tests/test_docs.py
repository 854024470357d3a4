"""The docs' code runs, their commands work, and their links lead somewhere."""

import itertools
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from scripts import command_reference
from tinypane import App
from tinypane.cli._main import build_parser
from tinypane.testing import Device

ROOT = Path(__file__).parent.parent
PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("examples/*/*.md")]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NAMED = re.compile(r"(?:#|//|\{) ?([\w/-]+\.\w+)\b")  # a block that starts with its file's name is saved
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def commands(block):
    """Each command's words, and the output that follows it."""
    for found in re.finditer(
        r"^(\$ )?((?:tinypane|python) .*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", " "), re.M
    ):
        yield shlex.split(found[2], comments=True), found[3] if found[1] else ""
        if not found[1]:
            yield from commands(found[3])


def ends_by_itself(words):
    return words[0] not in ("serve", "studio") and (words[0] != "run" or "--headless" in words)


def has_its_files(words):
    """Otherwise it is a pattern, for the reader's own files or server."""
    inputs = [word for before, word in itertools.pairwise(words) if before not in ("-o", "--screenshot")]
    return all(Path(word).exists() for word in inputs if re.fullmatch(r"[\w:./-]*(\.[a-z]+|/\w+)", word))


@each_page
def test_its_code_and_commands_run(page, tmp_path, monkeypatch, tinypane):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    for folder in ("examples", "benchmarks"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    for number, (language, block) in enumerate(BLOCK.findall(page.read_text(encoding="utf-8"))):
        named = NAMED.match(block)
        file = tmp_path / (named[1] if named else f"block{number}.py")
        if language not in ("sh", "console"):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(block, encoding="utf-8")
        if language == "python":
            app = runpy.run_path(str(file)).get("app")
            if isinstance(app, App) and app.pages:
                with Device(app, "tft") as device:
                    assert device.text()
        for (program, *words), output in commands(block) if language in ("sh", "console") else ():
            if words[:2] == ["-m", "pytest"]:
                subprocess.run([sys.executable, *words], check=True)
            elif program == "tinypane" and not {"|", ">", "..."} & set(words):
                build_parser().parse_args(words)
                if ends_by_itself(words) and has_its_files(words):
                    status, printed, errors = tinypane(*words)
                    assert status == 0, errors
                    assert all(line in printed + errors for line in output.splitlines() if "..." not in line)


@each_page
def test_its_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", BLOCK.sub("", page.read_text("utf-8"))
    ):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_command_reference_is_current():
    assert command_reference.PAGE.read_text("utf-8") == command_reference.page(), (
        "python -m scripts.command_reference"
    )


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []
