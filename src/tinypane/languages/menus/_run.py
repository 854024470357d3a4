"""One request's use of the machine, whatever the device."""

from __future__ import annotations

from typing import Any

from tinypane import menu, ui
from tinypane.languages.menus._folder import Folder
from tinypane.languages.menus._symbols import FIRST
from tinypane.services import phone_secrets
from tinypane.source import SourceError


class Run:
    """Keeps "menu", "replies" and "lasting" in `memory`. A caller's next call begins with "lasting"."""

    def __init__(self, folder: Folder, memory: dict[str, Any], visitor: ui.Visitor) -> None:
        self.folder = folder
        self.memory = memory
        key = f"{visitor.session}-{memory.get('replies', 0)}"
        caller = menu.Call(phone=visitor.phone, session=visitor.session, idempotency_key=key)
        self.machine = menu.Machine(folder, memory.get("menu") or menu.new_state(), caller)
        self.is_under_way = self.machine.can_continue
        if not self.is_under_way:
            lasting = memory.get("lasting", {})
            language = lasting.get("language") or menu.language_code(visitor.language or "")
            self.machine.state = menu.new_state(lasting.get("flags", ()), language)

    @property
    def is_secret(self) -> bool:
        return self.machine.node in self.folder.secret_nodes

    @property
    def takes_text(self) -> bool:
        """Whether the screen waits for something other than one of its menu's entries."""
        machine = self.machine
        routes = machine.routes()
        shown = {line.get("selector") for line in machine.state["menu"]}
        if routes.pop(menu.WILDCARD, None) not in (None, menu.STAY, menu.CATCH_NODE):
            return True
        if any(key not in shown and goal not in (menu.NEXT, menu.PREVIOUS) for key, goal in routes.items()):
            return True
        reads_input = any(line.name in ("LOAD", "RELOAD") for line in machine.awaited())
        has_entries = any(line["name"] == "MOUT" for line in machine.state["menu"])
        return not machine.is_final and (reads_input or not (has_entries or routes))

    @property
    def fault(self) -> SourceError | None:
        return SourceError.of(self.machine.problems) if self.machine.problems else None

    async def advance(self, reply: str | None) -> None:
        """Take a reply. Without a call under way, one begins, and the reply is not for it."""
        if not self.is_under_way:
            await self.start()
        elif reply is not None:
            # A service need not say which replies are secret, so all that are typed freely count.
            if self.is_secret or (len(reply) > 2 and self.takes_text):
                phone_secrets.remember(self.memory, reply)
            await self.machine.answer(reply)
            self._keep()

    async def start(self) -> None:
        if not self.folder.dialect.is_vise:
            self.machine.state["flags"] = []
        await self.machine.start(FIRST if self.folder.symbols.function(FIRST) else None)
        self._keep()

    def _keep(self) -> None:
        self.memory["menu"] = self.machine.state
        self.memory["replies"] = self.memory.get("replies", 0) + 1
        self.remember_caller()

    def remember_caller(self) -> None:
        self.memory["lasting"] = {
            "flags": self.machine.user_flags(),
            "language": self.machine.state["language"],
        }
