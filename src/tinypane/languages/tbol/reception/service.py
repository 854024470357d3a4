"""The reception system as a service."""

from __future__ import annotations

from tinypane.languages.tbol.reception.dialogue import Reception
from tinypane.languages.tbol.reception.host import Host
from tinypane.languages.tbol.reception.objects import Catalogue
from tinypane.languages.tbol.reception.survey import foreseen_faults
from tinypane.services.dialogue import DialogueService
from tinypane.source import Problem
from tinypane.wire.profile import Phone, Profile


class ReceptionService(DialogueService):
    def __init__(self, catalogue: Catalogue, host: Host) -> None:
        super().__init__(Reception(catalogue, host))
        self._catalogue = catalogue

    async def check(self, device: Profile | Phone) -> list[Problem]:
        return [*foreseen_faults(self._catalogue), *await super().check(device)]
