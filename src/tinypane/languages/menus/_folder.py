"""A folder's code, texts and functions, as one program for the machine."""

from __future__ import annotations

from pathlib import Path

from tinypane import menu
from tinypane.languages.menus._code import read_code
from tinypane.languages.menus._symbols import FILE, Symbols, run_function
from tinypane.languages.menus._texts import Texts
from tinypane.services import phone_words as words
from tinypane.source import Source, SourceError, suggestion

# The file that holds each of tinypane's own phrases, where a service words or translates it.
PHRASE_FILES = {
    menu.MORE.label: "_more",
    menu.BACK.label: "_back",
    menu.INVALID: "_invalid",
    menu.GOODBYE: "_goodbye",
    words.SORRY: "_sorry",
    words.TOO_SLOW: "_slow",
    words.RESUME: "_resume",
    words.REPLY: "_reply",
    words.SEND: "_send",
    words.START_AGAIN: "_again",
}


class Folder(menu.Program):
    def __init__(self, path: Path, dialect: str | None = None, flags: Path | None = None) -> None:
        self.code = code = read_code(path, dialect, flags)
        super().__init__(code.dialect, code.nodes, code.flags)
        folder = path if path.is_dir() else path.parent
        self.root = code.root
        self.texts = Texts(folder, code.nodes)
        self.symbols = Symbols(folder)
        setting = self.symbols.setting
        self.title = setting("TITLE", (str,), folder.resolve().name)
        language = setting("LANGUAGE", (str,), "")
        self.language = menu.language_code(language)
        if language and not self.language:
            raise self.symbols.refusal(
                "LANGUAGE", f"cannot be {language!r}", 'Write a code, such as "sw" or "swa".'
            )
        self.separator = setting("SEPARATOR", (str,), None)
        self.resume = setting("RESUME", (float, int), 0.0)
        self.secret_nodes = frozenset[str](setting("SECRET_NODES", (set, frozenset, list, tuple), ()))
        if unknown := self.secret_nodes - code.nodes.keys():  # a slip here would show a PIN
            node = min(map(str, unknown))
            raise self.symbols.refusal(
                "SECRET_NODES", f"names {node!r}, which is no node", suggestion(node, code.nodes)
            )
        self._templates: dict[Source, menu.Template] = {}

    def template(self, node: str, language: str | None) -> menu.Template | None:
        source = self.texts.template(node, language)
        if source and source not in self._templates:
            self._templates[source] = menu.Template(source, trims=not self.dialect.is_vise)
        return self._templates[source] if source else None

    def label(self, name: str, language: str | None) -> str:
        return self._trimmed(self.texts.label(name, language))

    def phrase(self, english: str, language: str | None) -> str:
        own = self.texts.template(PHRASE_FILES.get(english, ""), language)
        return own.text.strip() if own else self.texts.translated(english, language)

    def defines(self, symbol: str) -> bool:
        return bool(self.symbols.function(symbol)) or self.texts.value(symbol, None) is not None

    async def call(self, call: menu.Call) -> menu.Result:
        if function := self.symbols.function(call.symbol):
            return await run_function(function, call)
        value = self.texts.value(call.symbol, call.language)
        if value is None:
            raise undefined(call.symbol)
        return menu.Result(self._trimmed(value))

    def _trimmed(self, text: str) -> str:
        return text if self.dialect.is_vise else text.strip()


def undefined(symbol: str) -> SourceError:
    hint = f"Write def {symbol}(call) in {FILE}, or put its text in {symbol}.txt."
    return SourceError(f"the symbol {symbol!r} has no function", hint=hint)
