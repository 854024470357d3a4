"""An app: page functions over one state for each session."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from functools import cached_property, partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, overload
from zlib import crc32

from tinypane.caching import part_cache
from tinypane.source import Location, SourceError, blame, caller, origin, quoted, suggestion
from tinypane.ui._action import run_action
from tinypane.ui._blocking import resolve
from tinypane.ui._button import BACK, Button
from tinypane.ui._field_types import field_types
from tinypane.ui._input import Input
from tinypane.ui._keeping import CANDIDACIES, Catalogue, for_one_session
from tinypane.ui._page import Dialogue, Memory, Page, Recheck
from tinypane.ui._route import Destination, PageFunction, Parameters, Result, accepts, location_of
from tinypane.ui._state import STORABLE, StateCodec, Unstorable
from tinypane.ui._theme import Theme, parse_color
from tinypane.ui._trail import Routes, extended
from tinypane.ui._visitor import Visitor
from tinypane.ui._widget import flatten

if TYPE_CHECKING:
    from gettext import NullTranslations

    from tinypane.ui._broker import Broker
    from tinypane.ui._live import Derived, Live, LiveValue

T = TypeVar("T")
TaskFunction = TypeVar("TaskFunction", bound=Callable[[], object])

SHORTEST_PERIOD = 0.01  # seconds; a quicker task would only keep its worker busy


class Visit:
    def __init__(self, visitor: Visitor) -> None:
        self.visitor = visitor
        self.notices: list[str] = []
        self.knows_visitor = False  # the app's code has asked who it is


_visit: ContextVar[Visit] = ContextVar("visit")


def _current_visit() -> Visit:
    return _visit.get(None) or Visit(Visitor())


class App(Dialogue):
    """`state` is a dataclass with a default for every field; each session gets its own.

    `locales` is a gettext folder, which holds LANGUAGE/LC_MESSAGES/messages.mo. For `resume`
    seconds, a USSD caller who was cut off is offered to carry on.
    """

    def __init__(
        self,
        title: str,
        state: type | None = None,
        *,
        theme: Theme | None = None,
        locales: str | os.PathLike[str] | None = None,
        resume: float = 0,
    ) -> None:
        if not isinstance(title, str):
            raise SourceError(
                "an App takes its title first", caller(), 'Write App("Title", state=YourDataclass).'
            )
        if not (theme is None or isinstance(theme, Theme)):
            raise SourceError("theme= takes a ui.Theme", caller(), "Write theme=ui.Theme(dark=True).")
        self.title = title
        self.resume = resume
        self.state_class = state
        self.theme = theme or Theme()
        self.pages: dict[str, PageFunction[..., Any]] = {}
        self._location = origin()
        self._codec = StateCodec(state)
        self._fields = self._check_state_class(state)
        folder = os.path.dirname(self._location.file) if self._location else ""
        self._locales = os.path.abspath(os.path.join(folder, locales)) if locales else None
        if self._locales and not os.path.isdir(self._locales):
            hint = "The path starts at this file, and holds LANGUAGE/LC_MESSAGES/messages.mo."
            raise SourceError(f"locales= names no folder: {self._locales}", caller(), hint)
        self._routes = Routes(self.pages, state is not None, self._codec, self._location)
        parse_color(self.theme.accent)

    @overload
    def page(self, function: Callable[Parameters, Result]) -> PageFunction[Parameters, Result]: ...

    @overload
    def page(
        self, *, keep: str
    ) -> Callable[[Callable[Parameters, Result]], PageFunction[Parameters, Result]]: ...

    def page(self, function: Callable[..., Any] | None = None, *, keep: str | None = None) -> Any:
        """Add a page. The first is where a session starts. `keep` says how long a device may store it."""
        if keep not in (None, *CANDIDACIES):
            hint = suggestion(str(keep), CANDIDACIES) or f"Choose one of {', '.join(CANDIDACIES)}."
            raise SourceError(f"keep= cannot be {keep!r}", caller(), hint)
        if function is None:
            return partial(self.page, keep=keep)
        if not callable(function):
            raise SourceError(
                "a page has no path or title", caller(), "Write @app.page, with nothing after it."
            )
        page = PageFunction(function, keep)
        if page.name in self.pages:
            raise SourceError(f"there is already a page named {page.name!r}", caller(), "Rename one.")
        self.pages[page.name] = page
        return page

    def value(self, name: str, default: T) -> LiveValue[T]:
        """A value that all sessions share. A page that reads it is updated when it changes."""
        return self._live().value(name, default)

    def derived(self, compute: Callable[[], T]) -> Derived[T]:
        """A value that follows what the function makes of other values. Also a decorator."""
        from tinypane.ui._live import Derived

        self._live()
        return Derived(compute)

    def every(self, seconds: float) -> Callable[[TaskFunction], TaskFunction]:
        """Run a function at the start and then at this period, on one worker of the deployment."""
        if not (isinstance(seconds, int | float) and SHORTEST_PERIOD <= seconds < float("inf")):
            message = f"a task's period is a number of seconds, from {SHORTEST_PERIOD}"
            raise SourceError(message, caller(), "Write: @app.every(60)")

        def add(function: TaskFunction) -> TaskFunction:
            if not accepts(function):
                hint = "It belongs to no session; let it set an app.value."
                raise SourceError("a task takes no arguments", quoted(location_of(function)), hint)
            self._live().add_task(seconds, function)
            return function

        return add

    def mqtt(self, url: str) -> Broker:
        """A broker at mqtt://host:port or mqtts://user:password@host, to whose topics values can be bound."""
        from tinypane.ui._broker import Broker

        self._live().brokers.append(broker := Broker(url))
        return broker

    def _live(self) -> Live:
        if self.live is None:
            from tinypane.ui._live import Live

            self.live = Live(self.title, self._codec)
        return self.live

    @property
    def visitor(self) -> Visitor:
        """Who asks for the page that is being built, or the action that is running."""
        visit = _current_visit()
        visit.knows_visitor = True
        return visit.visitor

    def notify(self, text: object) -> None:
        """In an action: show a notice on the next page, until the next action."""
        _current_visit().notices.append(str(text))

    def gettext(self, text: str) -> str:
        return self.translate(text, _current_visit().visitor)

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        return _catalogue(self._locales, _current_visit().visitor.language).ngettext(singular, plural, count)

    def translate(self, text: str, visitor: Visitor) -> str:
        return _catalogue(self._locales, visitor.language).gettext(text) if self._locales and text else text

    async def show(self, memory: Memory, visitor: Visitor) -> Page:
        state = self._load(memory)
        place, destination = self._routes.whereabouts(memory)
        page, content = destination.page, self._build(destination, state, visitor)
        if type(content) is not list:
            content = await resolve(content)
        try:
            widgets = [*flatten(content)]
        except TypeError as error:
            if _came_from_user(error):
                raise
            raise SourceError(f"page {page.name!r}: {error}", quoted(page.location)) from None
        if not widgets:
            hint = 'Return a list, such as [ui.Text("Hello")].'
            raise SourceError(f"page {page.name!r} returns no widgets", quoted(page.location), hint)
        values = {name: getattr(state, name) for name in self._fields}
        return Page(
            widgets,
            values,
            page.name,
            place,
            self.theme,
            state,
            page.location,
            function=page.function,
            types=self._field_types,
        )

    @cached_property
    def _field_types(self) -> Mapping[str, tuple[type, ...]]:
        return field_types(self.state_class)

    def recheck(self, memory: Memory, visitor: Visitor, page: Page) -> Recheck | None:
        from tinypane.ui._likeness import Incomparable, Recorder

        recorder, theme = Recorder(), page.theme
        try:
            widgets = recorder.record(page.widgets)
            read_inputs = attrgetter(*recorder.fields) if recorder.fields else lambda state: None
            inputs = recorder.record(read_inputs(page.context))  # a page may set fields as it is built
        except (Incomparable, AttributeError):
            return None
        _, destination = self._routes.whereabouts(memory)

        async def is_same() -> bool:
            state = self._load(memory)
            content = self._build(destination, state, visitor)
            if type(content) is not list:
                content = await resolve(content)
            is_alike = widgets == content or widgets == [*flatten(content)]
            return is_alike and inputs == read_inputs(state) and theme is self.theme

        return is_same

    def _build(self, destination: Destination, state: Any, visitor: Visitor) -> Any:
        page, arguments, keywords = destination
        _visit.set(Visit(visitor))
        if state is None:
            return page.function(*arguments, **keywords)
        return page.function(state, *arguments, **keywords)

    async def act(
        self, memory: Memory, visitor: Visitor, page: Page, values: Mapping[str, Any], button: Button
    ) -> str | None:
        state = page.context
        for field, value in values.items():
            object.__setattr__(state, field, value)
        visit = Visit(visitor)
        _visit.set(visit)
        target, blamed = button.go, button.origin
        if button.do is not None:
            blamed = location_of(button.do) or blamed
            target = await run_action(button.do, state, blamed) or target
        trail = self._routes.followed(memory.get("trail") or [page.place], target, blamed)
        if state is not None:
            memory["state"] = self._store(state, blamed)
        memory["trail"] = trail
        if button.do is not None:
            memory["has_acted"] = True
        return " ".join(visit.notices) or None

    def revisit(self, memory: Memory, place: Any) -> None:
        memory["trail"] = extended(memory.get("trail", []), place)

    def entrances(self) -> Mapping[str, Memory]:
        leading = [None] if self.state_class else []
        first = self._routes.first_page()
        return {
            name: {"trail": [[name, [], {}]]}
            for name, page in self.pages.items()
            if page is first or accepts(page.function, *leading)
        }

    def destination(self, memory: Memory, button: Button) -> tuple[str, Memory] | None:
        if button.go is None or button.go is BACK:
            return None
        trail = self._routes.followed([], button.go, button.origin)
        return (trail[-1][0], {**memory, "trail": trail}) if button.do is None else None

    def candidacy(self, memory: Memory, page: Page) -> str:
        """A page is known to hold nothing of a session if any new session could be shown the same."""
        name, arguments, keywords = page.place
        declared = self.pages[name].keep
        is_personal = (
            arguments
            or keywords
            or _current_visit().knows_visitor
            or (memory.get("has_acted") and not declared)
            or (self.state_class and memory["state"] != self._default_state)
        )
        candidacy = declared or "checked"
        return for_one_session(candidacy) if is_personal else candidacy

    @cached_property
    def _default_state(self) -> dict[str, Any] | None:
        return self._store(self.state_class(), self._location) if self.state_class else None

    def catalogue(self) -> Catalogue:
        return Catalogue(self.pages, crc32(" ".join(self.pages).encode()))

    def ahead(self, memory: Memory, buttons: Iterable[Button]) -> list[Memory]:
        plain = (button for button in buttons if isinstance(button.go, PageFunction) and button.do is None)
        found = filter(None, (self.destination(memory, button) for button in plain))
        return [shown for name, shown in dict(found).items() if self.pages[name].keep != "never"]

    def inspect(self, inputs: Mapping[str, Input], buttons: Mapping[int, Button]) -> None:
        for field, widget in inputs.items():
            if field not in self._fields:
                if self.state_class is None:
                    hint = "Give the App a state: App(title, state=YourDataclass)."
                elif hasattr(self.state_class, field):
                    hint = f"Only what has a type is a field of a dataclass, as in {field}: str = ''."
                else:
                    hint = suggestion(field, self._fields) or f"It has: {', '.join(self._fields)}."
                raise SourceError(f"the state has no field {field!r}", quoted(widget.origin), hint)
        for button in buttons.values():
            if isinstance(button.do, PageFunction | Destination):
                raise SourceError("do= takes an action, not a page", quoted(button.origin), "Write go=.")
            if not (button.do is None or callable(button.do)):
                raise SourceError(
                    "do= takes a function", quoted(button.origin), "Pass it without calling it."
                )
            if not (button.go is None or button.go is BACK or isinstance(button.go, PageFunction | tuple)):
                fault = (
                    "Put @app.page above the function"
                    if callable(button.go)
                    else "Name its function, uncalled"
                )
                hint = f"{fault}; for arguments, write go=page.at(...)."
                raise SourceError("go= takes a page", quoted(button.origin), hint)

    def _check_state_class(self, state: type | None) -> list[str]:
        if state is None:
            return []
        if not (isinstance(state, type) and dataclasses.is_dataclass(state)):
            hint = (
                "Put @dataclass above the class."
                if isinstance(state, type)
                else "Pass the class, with no ()."
            )
            raise SourceError("state= takes a dataclass", quoted(self._location), hint)
        for field in dataclasses.fields(state):
            if field.init and field.default is field.default_factory:  # both are MISSING
                message = f"the field {field.name!r} of {state.__name__} has no default"
                raise SourceError(message, quoted(self._location), "A new session starts from the defaults.")
        return [field.name for field in dataclasses.fields(state)]

    def _load(self, memory: Memory) -> Any:
        if self.state_class is None:
            return None
        if "state" in memory:
            return self._codec.decode_fields(self.state_class, memory["state"])
        state = self.state_class()
        memory["state"] = self._store(state, self._location)
        return self._codec.decode_fields(self.state_class, memory["state"])

    def _store(self, state: Any, blamed: Location | None) -> dict[str, Any]:
        try:
            return self._codec.encode_fields(state)
        except Unstorable as error:
            message = f"the state cannot be stored: its field {error.path!r} holds {error.what}"
            raise SourceError(message, quoted(blamed), STORABLE) from None


def _came_from_user(error: Exception) -> bool:
    return blame(error).problems[0].location is not None


@part_cache(32)
def _catalogue(folder: str | None, language: str | None) -> NullTranslations:
    import gettext

    if not (folder and language):
        return gettext.NullTranslations()
    return gettext.translation("messages", folder, [language], fallback=True)
