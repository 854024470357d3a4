"""Each package imports only from the rows above its own."""

import ast
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "src" / "tinypane"
ROWS = [
    {"source", "caching"},
    {"vmgen"},
    {"wire", "fonts", "reactive"},
    {"asm", "machine", "menu"},
    {"ui"},
    {"render"},
    {"services"},
    {"languages"},
    {"server"},
    {"clients"},
    {"firmware", "studio", "testing"},
    {"cli"},
]
ROW_OF = {name: number for number, row in enumerate(ROWS) for name in row}


def imports(folder):
    for file in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file}: use absolute imports"
                yield from ((file, [*node.module.split("."), alias.name]) for alias in node.names)


def packages(folder):
    return sorted(path.parent.name for path in folder.glob("*/__init__.py"))


@pytest.mark.parametrize("package", packages(PACKAGE))
def test_a_package_imports_only_from_above(package):
    for file, (top, *rest) in imports(PACKAGE / package):
        if top == "tinypane" and rest and rest[0] not in (package, "__version__"):
            assert ROW_OF[rest[0]] < ROW_OF[package], f"{file} imports {rest[0]}"


def test_no_language_imports_another():
    languages = packages(PACKAGE / "languages")
    for language in languages:
        for file, name in imports(PACKAGE / "languages" / language):
            if name[:2] == ["tinypane", "languages"] and name[2:]:
                assert name[2] == language or name[2] not in languages, f"{file} imports {name[2]}"


@pytest.mark.parametrize("package", ["source", "vmgen"])
def test_the_generator_needs_only_the_standard_library(package):
    for file, (top, *_) in imports(PACKAGE / package):
        assert top == "tinypane" or top in sys.stdlib_module_names, f"{file} imports {top}"
