"""A lone assembler program or packet, as a service that answers every request with it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tinypane import asm
from tinypane.services.contract import PageReply, PageRequest, Service, Session, TextReply, TextRequest
from tinypane.source import Location, Problem, SourceError, read_bytes, read_source
from tinypane.wire.devices import PDA
from tinypane.wire.packet import MalformedPacket, decode_packet
from tinypane.wire.profile import Phone, Profile


class ProgramService(Service):
    def __init__(self, path: Path) -> None:
        self.title = path.name
        self._path = path
        self._content = read_source(path) if path.suffix.lower() == ".cvm" else read_bytes(path)

    def _reply(self, profile: Profile) -> PageReply:
        packet = self._content
        if not isinstance(packet, bytes):
            packet = asm.assemble(
                [packet], mode=profile.mode, constants=asm.device_constants(profile)
            ).encode()
        try:
            return PageReply(packet, decode_packet(packet, profile.mode, profile.memory).code_address)
        except MalformedPacket as error:
            message = f"it does not suit the {profile.width}×{profile.height} device: {error}"
            raise SourceError(message, Location(str(self._path))) from None

    async def page(self, session: Session, request: PageRequest) -> PageReply:
        return self._reply(request.profile)

    async def text(self, session: Session, request: TextRequest) -> TextReply:
        return TextReply("A phone cannot run a program that draws.", ends=True)

    async def build(self, profile: Profile, host: str) -> dict[str, Sequence[bytes]]:
        return {self._path.stem: [self._reply(profile).packet]}

    async def check(self, device: Profile | Phone) -> list[Problem]:
        return asm.check_file(self._path, device if isinstance(device, Profile) else PDA)
