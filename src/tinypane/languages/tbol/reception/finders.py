"""The system's own windows: Jump, Index, Directory, Guide, Viewpath and Help."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from tinypane import ui
from tinypane.languages.tbol._keywords import MAX_KEYWORD_LENGTH, Keywords, spelling
from tinypane.languages.tbol._system import Function
from tinypane.languages.tbol.reception.functions import is_offered
from tinypane.languages.tbol.reception.objects import Catalogue
from tinypane.languages.tbol.reception.state import State, Task

KEYWORD_FIELD = "keyword"
MAX_PATH = 20

_COMMAND_HELP = {
    "Next": "shows the next page of a set.",
    "Back": "shows the page before.",
    "Path": "steps through your own list of keywords.",
    "Menu": "returns to the last menu.",
    "Action": "sends what you have filled in.",
    "Jump": "finds a page by its keyword.",
    "Exit": "ends your visit.",
}


def _button(label: str, *task: Any, disabled: bool = False) -> ui.Button:
    return ui.Button(label, do=task, primary=False, validate=False, disabled=disabled)


class Finders:
    """Each window is a method, which `state.finder` names together with its arguments."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._keywords = Keywords(catalogue.keywords)

    def window(self, state: State) -> ui.Widget:
        kind, *arguments = state.finder
        title, *content = getattr(self, f"_{kind}")(state, *arguments)
        return ui.Dialog(title, content, _button("Close", "finder"))

    def act(self, state: State, task: Task, typed: str) -> Task | None:
        """Does what concerns only these windows, and gives whatever is left to the station."""
        match task:
            case ["look_up"] if word := self._keywords.match(typed):
                return ["go", self._catalogue.keywords[word].page]
            case ["look_up"]:
                state.finder = ["near", spelling(typed)] if typed.strip() else ["index"]
            case ["turn_index"]:
                state.finder = ["index", self._keywords.table_of(typed)]
            case ["change_path", word, place]:
                state.path = [other for other in state.path if other != word]
                if place is not None:
                    state.path.insert(place, word)
                state.finder = ["viewpath"]
            case _:
                return task
        return None

    def _menu(self, words: Iterable[str], is_described: bool = False) -> ui.Menu:
        keywords = [self._catalogue.keywords[word] for word in words]
        labels = [
            f"{each.word}: {each.about}" if is_described and each.about else each.word for each in keywords
        ]
        return ui.Menu(
            [_button(label, "go", each.page) for label, each in zip(labels, keywords, strict=True)]
        )

    def _keyword_box(self, label: str, task: str) -> ui.Widget:
        box = ui.TextInput(label, KEYWORD_FIELD, max_length=MAX_KEYWORD_LENGTH)
        return ui.Row(box, ui.Button("Go", do=(task,)))

    def _jump(self, state: State) -> list[Any]:
        others = (Function.INDEX, Function.DIRECTORY, Function.GUIDE, Function.VIEWPATH)
        offered = [each for each in others if is_offered(self._catalogue, state, each)]
        buttons = [_button(each.name.title(), "function", each.value) for each in offered]
        return ["Jump", self._keyword_box("Keyword", "look_up"), ui.Row(buttons)]

    def _near(self, state: State, typed: str) -> list[Any]:
        near = self._menu(self._keywords.near(typed))
        return [
            "Jump",
            f"There is no keyword {typed}. These are near:",
            near,
            _button("Try again", "finder", "jump"),
        ]

    def _index(self, state: State, number: int | None = None) -> list[Any]:
        tables = self._keywords.tables
        number = self._keywords.table_of(state.system("CURRENT_KEYWORD")) if number is None else number
        earlier = _button("Earlier", "finder", "index", number - 1, disabled=number == 0)
        later = _button("Later", "finder", "index", number + 1, disabled=number == len(tables) - 1)
        turning = [ui.Row(earlier, later), self._keyword_box("From", "turn_index")] if len(tables) > 1 else []
        return ["Index", self._menu(tables[number]), turning]

    def _directory(self, state: State, category: str = "") -> list[Any]:
        keywords = self._catalogue.keywords
        if category:
            words = sorted(word for word, keyword in keywords.items() if keyword.category == category)
            return [category, self._menu(words, is_described=True), _button("Up", "finder", "directory")]
        categories = sorted({keyword.category for keyword in keywords.values()} - {""})
        return ["Directory", ui.Menu([_button(name, "finder", "directory", name) for name in categories])]

    def _guide(self, state: State, *place: str) -> list[Any]:
        depth = len(place)
        inside = [
            each
            for each in self._catalogue.keywords.values()
            if each.guide and (*each.guide[:depth],) == place
        ]
        parts = sorted({each.guide[depth] for each in inside if len(each.guide) > depth})
        here = sorted(each.word for each in inside if len(each.guide) == depth)
        return [
            place[-1] if place else "Guide",
            parts and ui.Menu([_button(part, "finder", "guide", *place, part) for part in parts]),
            here and self._menu(here, is_described=True),
            place and _button("Up", "finder", "guide", *place[:-1]),
        ]

    def _viewpath(self, state: State) -> list[Any]:
        word = self._catalogue.pages[state.page].keyword
        can_add = word and word not in state.path and len(state.path) < MAX_PATH
        changes = [
            can_add and _button(f"Add {word}", "change_path", word, len(state.path)),
            state.path and _button("Change", "finder", "rearrange"),
        ]
        return [
            "Your path",
            self._menu(state.path) if state.path else "It is empty.",
            any(changes) and ui.Row(changes),
        ]

    def _rearrange(self, state: State, word: str = "") -> list[Any]:
        if not word:
            return [
                "Change which?",
                ui.Menu([_button(each, "finder", "rearrange", each) for each in state.path]),
            ]
        place = state.path.index(word)
        earlier = _button("Earlier", "change_path", word, place - 1, disabled=place == 0)
        later = _button("Later", "change_path", word, place + 1, disabled=place == len(state.path) - 1)
        return [word, ui.Row(earlier, later, _button("Remove", "change_path", word, None))]

    def _help(self, state: State) -> list[Any]:
        commands = [name for name in self._catalogue.commands if name in _COMMAND_HELP]
        return ["Help", "\n".join(f"{name} {_COMMAND_HELP[name]}" for name in commands)]
