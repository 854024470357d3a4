"""The Pane and Menu toolkits, which turn lexical objects into a page of widgets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from tinypane import ui
from tinypane.languages.iget._runtime.faults import over_limit
from tinypane.languages.iget._runtime.toolkit import Peer, Toolkit

# Objects that a toolkit holds, among them those whose agent ended without sending DestroyObject.
MAX_OBJECTS = 2_000
# Boxes in boxes; each is a frame or two of widgets, whose nesting is limited too.
MAX_BOX_DEPTH = 12
# A slider with a wider range moves in larger steps.
MAX_SLIDER_STEPS = 1_000

# What the buttons that are no object's stand for. Objects are numbered from 1.
SUBMIT, RESTART = 0, -1


def _text_input(peer: Peer, field: str) -> ui.Widget:
    return ui.TextInput(peer["label"], field, max_length=peer["maxLength"], secret=peer["isSecret"])


def _number_input(peer: Peer, field: str) -> ui.Widget:
    return ui.NumberInput(peer["label"], field, min=peer["minimum"], max=peer["maximum"])


def _slider(peer: Peer, field: str) -> ui.Widget:
    step = max(1, -((peer["minimum"] - peer["maximum"]) // MAX_SLIDER_STEPS))
    return ui.Slider(peer["label"], field, peer["minimum"], peer["maximum"], step=step)


def _toggle(peer: Peer, field: str) -> ui.Widget:
    return ui.Toggle(peer["label"], field)


def _choice(peer: Peer, field: str) -> ui.Widget:
    if not peer["options"]:
        return ui.Text(peer["label"])
    return ui.Choice(peer["label"], field, dict(enumerate(peer["options"].removesuffix("\n").split("\n"))))


class _Kind(NamedTuple):
    widget: Callable[[Peer, str], ui.Widget]
    method: str = ""  # notified when the user acts on it
    attribute: str = ""  # that the user edits


_WINDOWS, _BOXES = ("Window", "Screen"), ("Box", "Section")
_KINDS = {
    "Label": _Kind(lambda peer, _: ui.Text(peer["text"], style="strong" if peer["isStrong"] else "body")),
    "ProgressBar": _Kind(lambda peer, _: ui.Progress(peer["label"], peer["value"], peer["maximum"])),
    "Button": _Kind(
        lambda peer, _: ui.Button(peer["label"], do=peer.number, primary=peer["isPrimary"]), "Pressed"
    ),
    "TextField": _Kind(_text_input, "Changed", "text"),
    "NumberField": _Kind(_number_input, "Changed", "value"),
    "Slider": _Kind(_slider, "Changed", "value"),
    "CheckBox": _Kind(_toggle, "Changed", "isChecked"),
    "ListBox": _Kind(_choice, "Changed", "selected"),
    "Line": _Kind(lambda peer, _: ui.Text(peer["text"])),
    "Item": _Kind(lambda peer, _: ui.Button(peer["label"], do=peer.number), "Chosen"),
    "Prompt": _Kind(_text_input, "Answered", "text"),
    "NumberPrompt": _Kind(_number_input, "Answered", "value"),
    "YesNo": _Kind(_toggle, "Answered", "isChecked"),
    "Pick": _Kind(_choice, "Answered", "selected"),
}


class Screens(Toolkit):
    """A stack of windows. An object with no parent joins the window that is newest when it is made."""

    def __init__(self) -> None:
        self.notice = ""
        self._windows: dict[int, Peer] = {}
        self._objects: dict[int, Peer] = {}
        self._children: dict[int, dict[int, Peer]] = {0: {}}  # under 0, those outside all windows
        self._parents: dict[int, int] = {}

    def created(self, peer: Peer) -> None:
        if len(self._objects) >= MAX_OBJECTS:
            raise over_limit(f"a toolkit holds more than {MAX_OBJECTS:,} objects; is DestroyObject missing?")
        parent = peer.parent.number if peer.parent else next(reversed(self._windows), 0)
        if peer.kind in _WINDOWS:
            self._windows[peer.number] = peer
        elif parent in self._children:
            self._children[parent][peer.number], self._parents[peer.number] = peer, parent
        else:
            return
        self._objects[peer.number], self._children[peer.number] = peer, {}

    def output(self, event: str, arguments: dict[str, Any]) -> None:
        number = peer.number if (peer := arguments.get("object")) else None
        if event == "Notify":
            self.notice = arguments["text"]
        elif event == "RealizeObject" and number in self._windows:
            self._windows[number] = self._windows.pop(number)
        elif event == "DestroyObject" and number in self._objects:
            self._remove(number)

    def _remove(self, root: int) -> None:
        self._children.get(self._parents.get(root, -1), {}).pop(root, None)
        waiting = [root]
        while waiting:
            number = waiting.pop()
            waiting += self._children.pop(number)
            for table in (self._objects, self._windows, self._parents):
                table.pop(number, None)

    def _front(self) -> Peer | None:
        return next((window for window in reversed(self._windows.values()) if window["isVisible"]), None)

    def page(self) -> ui.Page | None:
        """None if there is nothing to show."""
        window, controls = self._front(), dict[int, Peer]()
        widgets = list(self._widgets(window.number if window else 0, controls, depth=0))
        if not window and not widgets:
            return None
        edited = {number: _KINDS[peer.kind].attribute for number, peer in controls.items()}
        values = {
            str(number): controls[number][attribute] for number, attribute in edited.items() if attribute
        }
        usable = [edited[number] for number, peer in controls.items() if peer["isEnabled"]]
        if usable and all(usable):  # inputs reach the server only with a press
            widgets.append(ui.Button("OK", do=SUBMIT))
        heading: list[ui.Widget] = [ui.Heading(window["title"])] if window and window["title"] else []
        notice = [ui.Notice(self.notice)] if self.notice else []
        return ui.Page([*heading, *notice, *widgets], values)

    def _widgets(self, parent: int, controls: dict[int, Peer], depth: int) -> Iterator[ui.Widget]:
        if depth > MAX_BOX_DEPTH:
            raise ValueError(f"objects are nested more than {MAX_BOX_DEPTH} deep")
        for number, peer in self._children[parent].items():
            is_known = peer.kind in _KINDS or peer.kind in _BOXES
            if is_known and not peer["isVisible"]:
                continue
            if kind := _KINDS.get(peer.kind):
                try:
                    widget = kind.widget(peer, str(number))
                except ValueError as error:
                    raise ValueError(f"the {peer.kind} {peer['label']!r}: {error}") from None
                if kind.method:
                    controls[number], widget.disabled = peer, not peer["isEnabled"]
                yield widget
            inside = list(self._widgets(number, controls, depth + 1)) if self._children[number] else []
            if peer.kind not in _BOXES:
                yield from inside
            elif peer.kind == "Box" and peer["isRow"]:
                yield ui.Row(*inside)
            else:
                yield ui.Card(*inside, title=peer["title"])

    def submit(self, values: Mapping[str, Any], button: ui.Button) -> None:
        """Hand over each changed input in the page's order, and then the press."""
        window = self._front()
        for field, value in values.items():
            if (peer := self._objects.get(int(field))) and value is not None:
                peer.set(_KINDS[peer.kind].attribute, value)
                peer.notify(_KINDS[peer.kind].method)
        if (pressed := self._objects.get(button.do)) and pressed["isEnabled"]:
            pressed.notify(_KINDS[pressed.kind].method)
        if window and window.handles("Submitted"):
            window.post("Submitted", button=button.label)
