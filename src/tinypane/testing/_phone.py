"""The test driver's phone: it sends only what a caller could type."""

from __future__ import annotations

from collections.abc import Iterator

from tinypane.clients.phone import PhoneClient
from tinypane.server.local import LocalServer
from tinypane.services import phone_words as words
from tinypane.services.contract import Service, TextReply
from tinypane.source import SourceError
from tinypane.wire.profile import Phone

MAX_SCREENS = 20_000  # of one page; its list may be endless
TOGGLE_WORDS = {"True": "on", "False": "off"}


class PhoneDriver:
    def __init__(self, service: Service, phone: Phone, number: str | None = None) -> None:
        self._server = LocalServer([service])  # for its tasks
        self.client = PhoneClient(service, phone, number)
        self.client.faults = self._server.faults
        self._unsent: str | None = None  # a menu service's reply, until "Send" is pressed
        LocalServer.run(self.client.dial())

    @property
    def faults(self) -> list[SourceError]:
        return self.client.faults

    def fill(self, label: str, text: str) -> None:
        for replies, screen in self._screens():
            if screen.question is None or not _same(screen.question, label):
                continue
            if "skip" not in screen.keys:
                self._unsent = text
                return
            if "more" not in screen.keys:
                if text in screen.keys.values():
                    raise AssertionError(
                        f"a phone cannot enter {text!r} here, where it is a key:\n{screen.text}"
                    )
                self._send(*replies, text)
                return
        if not (self._switch(label, text) or self._pick(label, text)):
            raise AssertionError(f"there is no input {label!r}; {self._offer()}")

    def _switch(self, label: str, text: str) -> bool:
        lines = {
            state: f"{label.rstrip(': ')}: {self._translated(word)}" for state, word in TOGGLE_WORDS.items()
        }
        if text not in lines or not any(map(self.sees, lines.values())):
            return False
        if not self.sees(lines[text]):
            for replies, screen in self._screens():
                for selector, offered in screen.choices.items():
                    if _same(offered, label) and not screen.groups.get(selector):
                        self._send(*replies, selector)
                        return True
        return self.sees(lines[text])

    def _pick(self, label: str, option: str) -> bool:
        for replies, screen in self._screens():
            for selector, group in screen.groups.items():
                if _same(group, label) and _same(screen.choices[selector], option):
                    self._send(*replies, selector)
                    return True
        return False

    def press(self, label: str) -> None:
        unsent, self._unsent = self._unsent, None
        now = self.client.screen
        is_offered = any(_same(offered, label) for offered in now.choices.values())
        # These two are buttons where a menu service runs on a device with pixels.
        if (
            label == self._translated(words.SEND)
            and now.question
            and "skip" not in now.keys
            and not is_offered
        ):
            self._send(unsent or "")
            return
        for replies, screen in self._screens():
            for selector, offered in screen.choices.items():
                if _same(offered, label) and not screen.ends:
                    self._send(*replies, selector)
                    return
            if screen.ends and label == self._translated(words.START_AGAIN):
                LocalServer.run(self.client.dial())
                return
        raise AssertionError(f"there is nothing to press named {label!r}; {self._offer()}")

    def sees(self, text: str) -> bool:
        wanted, tail = _spaced(text), ""
        for _, screen in self._screens():
            body = _spaced(_without_browse_lines(screen))
            # A page may end between two words, or inside a very long one.
            if any(wanted in shown for shown in (_spaced(screen.text), f"{tail} {body}", tail + body)):
                return True
            tail = f"{tail} {body}"[-len(wanted) :]
        return False

    def text(self) -> str:
        return self.client.screen.text

    def close(self) -> None:
        self._server.close()

    def _translated(self, english: str) -> str:
        return self.client.service.translate(english, self.client.session)

    def _send(self, *replies: str) -> None:
        for reply in replies:
            LocalServer.run(self.client.send(reply))

    def _screens(self) -> Iterator[tuple[list[str], TextReply]]:
        """Every screen of this page, with the replies that lead there, found on a twin of the phone."""
        twin, replies = self.client.twin(), list[str]()

        def send(reply: str) -> TextReply:
            replies.append(reply)
            return LocalServer.run(twin.send(reply))

        screen = twin.screen
        while "back" in screen.keys and len(replies) < MAX_SCREENS:
            yield replies, screen
            screen = send(screen.keys["back"])
        roles = ["more", "skip", "edit"]
        while len(replies) < MAX_SCREENS:
            yield replies, screen
            role = next((role for role in roles if role in screen.keys), None)
            if role is None or screen.ends:
                return
            if role == "edit":  # back to the first question, once
                roles.remove(role)
            screen = send(screen.keys[role])

    def _offer(self) -> str:
        inputs: dict[str | None, None] = {}
        labels: dict[str, None] = {}
        for _, screen in self._screens():
            inputs[screen.question] = None
            labels.update(dict.fromkeys(screen.choices.values()))
        inputs.pop(None, None)
        return f"the page has the inputs {list(inputs)} and offers {list(labels)}. It shows:\n{self.text()}"


def _same(offered: str, label: str) -> bool:
    return _spaced(offered) == _spaced(label)


def _spaced(text: str) -> str:
    return " ".join(text.split())


def _without_browse_lines(screen: TextReply) -> str:
    return screen.text.rsplit("\n", len(screen.keys.keys() & {"more", "back"}))[0]
