"""Front ends that turn a source into a service. Each loads only when a file of its kind is used."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from tinypane.source import Location, SourceError

if TYPE_CHECKING:
    from tinypane.services.contract import Service

LANGUAGE_OF_SUFFIX = {
    ".py": "python",
    ".aui": "aui",
    ".fst": "menus",
    ".vis": "menus",
    ".bin": "menus",
    ".src": "tbol",
    ".tbol": "tbol",
    ".toml": "tbol",
    ".gdd": "iget",
}
# A folder's kind follows from the first of these that it holds.
FOLDER_SUFFIXES = [".vis", ".fst", ".bin", ".src", ".tbol", ".toml"]
FILE_SUFFIXES = (".py", ".aui", ".gdd")  # of the services that are named by their file


def load_service(path: str | Path, **options: Any) -> Service:
    service: Service = _language(Path(path)).load(Path(path), **options)
    return service


def run_alone(path: str | Path, **options: Any) -> bool:
    """Run a program that needs no screen, and print its output. False means that it is a service."""
    run = getattr(_language(Path(path)), "run_alone", None)
    return bool(run and run(Path(path), **options))


def _language(path: Path) -> ModuleType:
    return import_module(f"{__name__}.{language_of(path)}")


def language_of(path: Path) -> str:
    if not path.exists():
        raise SourceError("there is no such file or folder", Location(str(path)))
    suffix = path.suffix.lower()
    if path.is_dir():
        names = [file.name for file in path.iterdir()]
        held = {Path(name).suffix.lower() for name in names}
        suffix = next((suffix for suffix in FOLDER_SUFFIXES if suffix in held), "")
        is_project = suffix in ("", ".toml") and not any(name.lower() == "reception.toml" for name in names)
        if is_project and (apps := [name for name in names if name.endswith(FILE_SUFFIXES)]):
            hint = f"Name its file, such as {path / min(apps, key=lambda name: (name != 'app.py', name))}."
            raise SourceError("this folder is no service by itself", Location(str(path)), hint)
    if suffix not in LANGUAGE_OF_SUFFIX:
        hint = f"A service is a file that ends in {', '.join(LANGUAGE_OF_SUFFIX)}, or a folder of menu files."
        raise SourceError("this is no kind of service that tinypane knows", Location(str(path)), hint)
    return LANGUAGE_OF_SUFFIX[suffix]
