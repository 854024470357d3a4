"""A page as a series of screens: one for each typed input, then one with all that can be chosen."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from itertools import count
from typing import NamedTuple

from tinypane import ui
from tinypane.menu import BACK, GOODBYE, MORE, Content, Entry, fits, speller
from tinypane.services.phone_form import Line, Option, Question, lines_of
from tinypane.services.phone_words import REPLY
from tinypane.ui.parts import Sheet
from tinypane.wire.profile import Phone

# Many handsets cannot send an empty reply, and hardly any value needs to be typed like this.
SKIP = EDIT = "00"
# Where no line offers to skip, 00 is an answer. No handset can send this, but a test looks ahead with it.
UNSEEN_SKIP = "\x1b"
BACK_FROM_NUMBER = "000"  # where 0 may well be the answer
SHORT_VALUE = 24  # a value up to this long is quoted in the line that keeps it


class Step(NamedTuple):
    content: Content
    question: Question | None = None
    options: dict[str, Option] = {}  # noqa: RUF012 - by selector
    skip: str = UNSEEN_SKIP


class Screens:
    def __init__(self, sheet: Sheet, phone: Phone, translate: Callable[[str], str], notice: str = "") -> None:
        self.sheet = sheet
        self.lines = lines_of(sheet, translate)
        self.questions = [line for line in self.lines if isinstance(line, Question)]
        self._phone = phone
        self._translate = translate
        self._respell = speller(phone)
        self._notice = notice.splitlines()

    def step(self, asked: Container[str], first_number: int = 1) -> Step:
        """The screen that follows once these fields have been asked for."""
        question = next((line for line in self.questions if line.widget.field not in asked), None)
        return self._asking(question) if question else self._choosing(first_number)

    def _asking(self, question: Question) -> Step:
        widget = question.widget
        place = self.lines.index(question)
        since = range(place - len(_after_last_question(self.lines[:place])), place)
        lead = [
            line for at in since if isinstance(line := self.lines[at], str) and not self._names_a_choice(at)
        ]
        error = self.sheet.errors.get(widget.field)
        prompt = [question.prompt or f"{self._translate(REPLY)}:"]
        if question.value and not error and not question.is_secret:
            is_short = len(question.value) <= SHORT_VALUE
            prompt.append(f"{SKIP} {self._translate('Keep')}" + f" {question.value}" * is_short)
            lead += [] if is_short else [str(question)]
        elif self._is_worth_skipping(question):
            prompt.append(f"{SKIP} {self._translate('Skip')}")
        # The prompt and its line are one row, so that paging does not part them.
        rows = [*lead, "\n".join(prompt)]
        content = self._content([error, *rows], [error, rows[-1]]) if error else self._content(rows)
        if isinstance(widget, ui.NumberInput | ui.Slider):
            content = content._replace(back=content.back._replace(selector=BACK_FROM_NUMBER))
        return Step(content, question, skip=SKIP if prompt[1:] else UNSEEN_SKIP)

    def _is_worth_skipping(self, question: Question) -> bool:
        is_optional = not question.is_secret and not getattr(question.widget, "required", True)
        has_way_out = any(not button.validate for button in self.sheet.buttons.values())
        return has_way_out or (is_optional and question.widget.field not in self.sheet.errors)

    def _choosing(self, first_number: int) -> Step:
        sheet = self.sheet
        selectors = (str(number) for number in count(first_number) if str(number) != MORE.selector)
        options: dict[str, Option] = {}
        whole, unseen = [], []  # the page with its answers, and just what no question has shown
        seen = len(self.lines) - len(_after_last_question(self.lines))
        for number, line in enumerate(self.lines):
            if isinstance(line, Option):
                options[selector := next(selectors)] = line
                whole.append(str(Entry(selector, line.label + line.state)))
            else:
                whole.append(str(line))
            if number >= seen or isinstance(line, Option) or self._names_a_choice(number):
                unseen.append(whole[-1])
        errors = [
            f"{sheet.inputs[field].label}: {text}"
            for field, text in sheet.errors.items()
            if field in sheet.inputs
        ]
        edit = [f"{EDIT} {self._translate('Edit')}"] if self.questions and options else []
        goodbye = [self._translate(GOODBYE)]
        content = self._content(
            [*errors, *whole, *edit] or goodbye, [*errors, *unseen, *edit] or whole or goodbye
        )
        has_later = sheet.next_section is not None
        return Step(content._replace(has_later=has_later, is_final=not options), options=options)

    def _names_a_choice(self, number: int) -> bool:
        following = self.lines[number + 1] if number + 1 < len(self.lines) else None
        is_text = isinstance(self.lines[number], str)
        return is_text and isinstance(following, Option) and isinstance(following.widget, ui.Choice)

    def _content(self, *versions: Sequence[str]) -> Content:
        """The first version that fits one screen, or else the last."""
        for version in versions:
            rows = [self._respell(row) for row in [*self._notice, *version]]
            if fits("\n".join(rows), self._phone.characters):
                break
        more, back = (
            entry._replace(label=self._respell(self._translate(entry.label))) for entry in (MORE, BACK)
        )
        return Content(rows, more=more, back=back, has_earlier=self.sheet.section.list >= 0)


def _after_last_question(lines: list[Line]) -> list[Line]:
    last = max((number for number, line in enumerate(lines) if isinstance(line, Question)), default=-1)
    return lines[last + 1 :]
