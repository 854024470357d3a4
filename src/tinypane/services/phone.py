"""Presents any dialogue to a phone. Each screen is a small program for the menu machine."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterable
from typing import NotRequired, TypedDict

from tinypane import menu, ui
from tinypane.menu import Instruction
from tinypane.services import phone_secrets
from tinypane.services.contract import Session, TextReply, TextRequest
from tinypane.services.conversation import CHANGED, Conversation
from tinypane.services.phone_form import Option, Question
from tinypane.services.phone_screens import EDIT, SKIP, Screens, Step
from tinypane.services.phone_words import SORRY, apology
from tinypane.source import Problem, SourceError, quoted
from tinypane.ui.parts import Section, Sheet
from tinypane.wire.profile import Phone


class Stretch(TypedDict):
    """One section of a long page, as far as the caller has paged through it."""

    section: list[int]
    first_number: int
    browsing: menu.Browsing
    has_options: bool


class Progress(TypedDict):
    """How far the caller has come on this page, and what the last screen offered."""

    asked: list[str]
    stretches: list[Stretch]
    asking: str | None
    skip: NotRequired[str]
    offered: dict[str, int]  # the options' keys, by selector


async def answer(dialogue: ui.Dialogue, session: Session, request: TextRequest) -> TextReply:
    conversation = Conversation(dialogue, session, request.visitor)
    presenter = _Presenter(conversation, request.phone)
    try:
        notices = await presenter.run(request.reply) if request.reply is not None else []
        reply = await presenter.show(notices)
    except SourceError as fault:
        reply = apology(conversation.translate(SORRY), request.phone, fault)
    return reply._replace(fault=phone_secrets.masked(session, reply.fault))


def check(conversation: Conversation, sheet: Sheet, phone: Phone) -> list[Problem]:
    """Warns of characters that shrink a page's screens. Raises SourceError if one cannot be shown."""
    screens = Screens(sheet, phone, conversation.translate)
    fields = [question.widget.field for question in screens.questions]
    contents = [screens.step(fields[:count]).content for count in range(len(fields) + 1)]
    for content in contents:
        menu.open_page(content, menu.first_page(), phone)
    char = menu.first_outside("".join(row for content in contents for row in content.rows))
    if not char:
        return []
    limit = menu.measure(char, phone.characters).limit
    message = (
        f"page {sheet.page.name!r}: {char!r} is outside GSM-7, so its screen holds only {limit} characters"
    )
    return [Problem(message, quoted(sheet.page.location), is_warning=True)]


class _ScreenProgram(menu.Program):
    """Waits for one of the selectors, and hands it over. The machine pages, and refuses all else."""

    def __init__(
        self,
        selectors: Iterable[str],
        take: Callable[[str], Awaitable[None]],
        translate: Callable[[str], str],
    ) -> None:
        routes = [Instruction("INCMP", "taken", selector=selector) for selector in selectors]
        nodes = {
            "root": [Instruction("HALT"), *routes],
            "taken": [Instruction("LOAD", symbol="take"), Instruction("HALT")],
        }
        super().__init__(menu.VISE, nodes)
        self._take = take
        self._translate = translate

    def template(self, node: str, language: str | None) -> None:
        return None

    async def call(self, call: menu.Call) -> menu.Result:
        await self._take(call.input)
        return menu.Result()

    def phrase(self, english: str, language: str | None) -> str:
        return self._translate(english)


class _Presenter:
    def __init__(self, conversation: Conversation, phone: Phone) -> None:
        self.conversation = conversation
        self.phone = phone

    @property
    def progress(self) -> Progress:
        """Kept in the conversation's view, so that it begins afresh after each action."""
        view = self.conversation.view
        if "phone" not in view:
            view["phone"] = Progress(asked=[], stretches=[_stretch(Section())], asking=None, offered={})
            view.pop("section", None)
        progress: Progress = view["phone"]
        return progress

    @property
    def stretch(self) -> Stretch:
        return self.progress["stretches"][-1]

    async def screens(self) -> Screens:
        conversation = self.conversation
        conversation.turn_to(Section(*self.stretch["section"]))
        # A notice goes above whichever screen is next, so the sheet must not place it.
        notice = conversation.view.pop("notice", None)
        try:
            sheet = await conversation.sheet()
        finally:
            if notice:
                conversation.view["notice"] = notice
        if list(sheet.section) != self.stretch["section"]:  # the list has shrunk
            self.progress["stretches"] = [_stretch(sheet.section)]
        return Screens(sheet, self.phone, conversation.translate, notice[0] if notice else "")

    async def show(self, notices: list[str]) -> TextReply:
        screens = await self.screens()
        step, progress = self._step(screens), self.progress
        is_final = step.content.is_final and not any(
            part["has_options"] for part in progress["stretches"][:-1]
        )
        content = step.content._replace(is_final=is_final)
        screen = menu.open_page(content, self.stretch["browsing"], self.phone, notices)
        progress["asking"] = step.question.widget.identity if step.question else None
        progress["skip"] = step.skip
        progress["offered"] = {selector: option.key for selector, option in step.options.items()}
        self.stretch["has_options"] = bool(step.options)
        keys = {"skip": step.skip} if step.question else {"edit": EDIT} if progress["asked"] else {}
        return TextReply(
            screen.text,
            screen.ends,
            asks_secret=bool(step.question and step.question.is_secret),
            fault=self.conversation.fault or screens.sheet.page.fault,
            question=step.question.widget.label if step.question else None,
            choices={selector: option.label for selector, option in step.options.items()},
            groups={
                selector: option.widget.label
                for selector, option in step.options.items()
                if isinstance(option.widget, ui.Choice)
            },
            keys=screen.keys | keys,
            is_refusal=bool(notices) or self._has_objected(step),
        )

    def _has_objected(self, step: Step) -> bool:
        view = self.conversation.view
        errors = view.get("errors", {})
        is_wrong = step.question.widget.field in errors if step.question else bool(errors)
        return is_wrong or bool(view.get("notice", ["", False])[1])

    async def run(self, reply: str) -> list[str]:
        """Let the machine take a reply to the last screen; returns its notices."""
        if "phone" not in self.conversation.view:
            await self.show([])
        progress, browsing = self.progress, self.stretch["browsing"]
        selectors = [*progress["offered"], *self._ways_out()]
        if progress["asking"]:
            # An answer counts once its question has been seen.
            selectors += [progress.get("skip", SKIP)] if browsing.get("next") else [menu.WILDCARD]
        elif progress["asked"]:
            selectors.append(EDIT)
        program = _ScreenProgram(selectors, self._take, self.conversation.translate)
        machine = menu.Machine(program, menu.new_state())
        await machine.start()
        machine.state["browsing"] = browsing
        await machine.answer(reply)
        if machine.node == program.root:
            self.stretch["browsing"] = machine.state["browsing"]
        return machine.state["notices"]

    def _step(self, screens: Screens) -> Step:
        return screens.step(self.progress["asked"], self.stretch["first_number"])

    def _ways_out(self) -> dict[str, int]:
        """The browse selectors that lead out of this section, with their direction."""
        browsing = self.stretch["browsing"]
        more, back = browsing.get("more"), browsing.get("back")
        ways = {more: 1} if more and not browsing.get("next") else {}
        return ways | ({back: -1} if back and len(browsing["starts"]) == 1 else {})

    async def _take(self, reply: str) -> None:
        self.conversation.view.pop("notice", None)
        screens = await self.screens()
        progress, step = self.progress, self._step(screens)
        if direction := self._ways_out().get(reply):
            self._leave_section(screens.sheet, direction)
        elif progress["asking"] != (step.question and step.question.widget.identity):
            self.conversation.tell(CHANGED)
            self.stretch["browsing"] = menu.first_page()
        elif step.question and reply == step.skip:
            self.stretch["browsing"] = menu.first_page()
            progress["asked"].append(step.question.widget.field)
        elif step.question:
            await self._enter(screens.sheet, step.question, reply)
        elif reply == EDIT:
            progress["asked"], progress["stretches"] = [], [_stretch(Section())]
        else:
            key = progress["offered"][reply]
            twins = [selector for selector, option in step.options.items() if option.key == key]
            option = step.options[reply if reply in twins else twins[0]] if twins else Option("", key)
            await self._choose(screens.sheet, option)

    def _leave_section(self, sheet: Sheet, direction: int) -> None:
        stretches = self.progress["stretches"]
        if direction < 0:
            del stretches[max(1, len(stretches) - 1) :]
        elif sheet.next_section:
            following = max(map(int, self.progress["offered"]), default=self.stretch["first_number"] - 1) + 1
            stretches.append(_stretch(sheet.next_section, following))

    async def _enter(self, sheet: Sheet, question: Question, reply: str) -> None:
        conversation, widget = self.conversation, question.widget
        self.stretch["browsing"] = menu.first_page()
        if question.is_secret:
            phone_secrets.remember(conversation.session, reply)
        conversation.enter(sheet, widget, reply)
        objection = conversation.objection(sheet, widget, reply)
        objection = objection or conversation.run_scripts(sheet).get(widget.field)
        if objection:
            conversation.view.setdefault("errors", {})[widget.field] = objection
            return
        conversation.view.get("errors", {}).pop(widget.field, None)
        if any(script.settle for script in sheet.scripts) and not await self._settle(sheet, widget.field):
            return
        self.progress["asked"].append(widget.field)

    async def _settle(self, sheet: Sheet, field: str) -> bool:
        """Let the page act on an answer at once. False if that is refused, or leads to another page."""
        progress = self.progress
        await self.conversation.settle(sheet)
        after = await self.conversation.sheet()
        if (after.page.place, [*after.inputs]) != (sheet.page.place, [*sheet.inputs]):
            return False
        self.conversation.view["phone"] = progress
        return after.page.focus != field

    async def _choose(self, sheet: Sheet, option: Option) -> None:
        conversation, progress = self.conversation, self.progress
        if option.widget:
            conversation.enter(sheet, option.widget, option.text)
            return
        await conversation.press(sheet, option.key)
        # After a refusal, ask again for just the inputs that were wrong.
        errors = conversation.view.get("errors", {})
        progress["asked"] = [field for field in progress["asked"] if field not in errors]
        progress["stretches"] = [_stretch(Section())]


def _stretch(section: Section, first_number: int = 1) -> Stretch:
    return Stretch(
        section=list(section), first_number=first_number, browsing=menu.first_page(), has_options=False
    )
