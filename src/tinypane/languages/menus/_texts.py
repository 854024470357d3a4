"""A folder's templates, labels and fixed values, in each of its languages."""

from __future__ import annotations

from collections.abc import Container
from pathlib import Path

from tinypane.menu import language_code
from tinypane.source import Location, Source, SourceError, read_source

LABEL_SUFFIX = "_menu"
VALUE_SUFFIX = ".txt"
# The gettext layout: two catalogues give names their text, and a third translates that text.
TEMPLATE_DOMAIN, LABEL_DOMAIN, TRANSLATION_DOMAIN = "x-vise", "x-vise_menu", "default"


class Texts:
    """Files are found in the folder's listing, so no name can lead outside it."""

    def __init__(self, folder: Path, nodes: Container[str]) -> None:
        self._files: dict[tuple[str, str | None], Path] = {}
        self._read: dict[Path, Source] = {}
        self._named: dict[str, dict[str, Source]] = {TEMPLATE_DOMAIN: {}, LABEL_DOMAIN: {}}
        self._translations: dict[str, dict[str, Source]] = {}
        for file in sorted(folder.iterdir()):
            if file.is_file():
                self._files[_name_and_language(file.name, nodes)] = file
        for pattern in ("*/*.po", "*/LC_MESSAGES/*.po", "locale/*/*.po", "locale/*/LC_MESSAGES/*.po"):
            for file in sorted(folder.glob(pattern)):
                self._add_catalogue(file)

    @property
    def languages(self) -> list[str]:
        return sorted({language for _, language in self._files if language}.union(self._translations))

    def template(self, node: str, language: str | None) -> Source | None:
        return self._find(node, language, self._named[TEMPLATE_DOMAIN].get(node))

    def label(self, name: str, language: str | None) -> str:
        found = self._find(name + LABEL_SUFFIX, language, self._named[LABEL_DOMAIN].get(name))
        return found.text if found else self.translated(name, language)

    def value(self, symbol: str, language: str | None) -> str | None:
        found = self._find(symbol + VALUE_SUFFIX, language)
        return found.text if found else None

    def translated(self, text: str, language: str | None) -> str:
        found = self._translations.get(language or "", {}).get(text)
        return found.text if found else text

    def _find(self, name: str, language: str | None, named: Source | None = None) -> Source | None:
        if language and (name, language) in self._files:
            return self._source(self._files[name, language])
        plain = self._source(self._files[name, None]) if (name, None) in self._files else named
        return plain and self._translations.get(language or "", {}).get(plain.text, plain)

    def _source(self, file: Path) -> Source:
        if file not in self._read:
            self._read[file] = read_source(file)
        return self._read[file]

    def _add_catalogue(self, file: Path) -> None:
        language = language_code(file.parents[file.parent.name == "LC_MESSAGES"].name)
        if file.stem in self._named:
            self._named[file.stem].update(_read_catalogue(file))
        elif file.stem == TRANSLATION_DOMAIN and language:
            self._translations.setdefault(language, {}).update(_read_catalogue(file))


def _name_and_language(file: str, nodes: Container[str]) -> tuple[str, str | None]:
    """Festive puts the language first, as in `sw:root`; vise puts it last, as in `root_swa`."""
    prefix, _, rest = file.partition(":")
    if rest and (language := language_code(prefix)):
        return rest, language
    value = VALUE_SUFFIX if file.endswith(VALUE_SUFFIX) else ""
    name, _, suffix = file.removesuffix(value).rpartition("_")
    is_text = name in nodes or name.startswith("_") or name.endswith((LABEL_SUFFIX, VALUE_SUFFIX))
    if is_text and not value and file not in nodes and (language := language_code(suffix)):
        return name, language
    return file, None


def _read_catalogue(file: Path) -> dict[str, Source]:
    import polib

    source = read_source(file)
    try:
        # The line break keeps polib from taking a short text for a file's name.
        entries = polib.pofile(source.text + "\n", encoding="utf-8").translated_entries()
    except (OSError, ValueError) as error:
        raise SourceError(f"this is no gettext catalogue: {error}", Location(source.name)) from None
    return {entry.msgid: Source(f"{file}, entry at line {entry.linenum}", entry.msgstr) for entry in entries}
