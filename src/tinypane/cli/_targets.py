"""What `tinypane run` was asked to run: its device, its link, and its faults in its own terms."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from tinypane.cli._main import UsageError
from tinypane.clients.links import InProcessLink, Link, TcpLink, split_host
from tinypane.source import Location, Problem, SourceError, read_bytes, read_source
from tinypane.wire.codes import Error
from tinypane.wire.devices import DESKTOP, PDA
from tinypane.wire.profile import Mode, Profile

if TYPE_CHECKING:
    from tinypane.clients.client import Client, Fault

ADDRESS = r"(?i)(cptps?)://([^/]+)(?:/(\d{1,10})?/?)?"
# For a program that names no device, by the bytes in its integers.
ROOMIEST_DEVICE = {2: PDA._replace(has_heap=True, libraries=DESKTOP.libraries), 4: DESKTOP}
# These arise before a page runs, so no instruction is to blame.
TRANSFER_ERRORS = {
    Error.MalformedHomeMenu,
    Error.MalformedCPTPMessage,
    Error.MalformedCVMPacket,
    Error.MalformedCVMProfile,
    Error.NetworkError,
    Error.UnexpectedCPTPMethodCode,
}

# The protocol has this one error for both causes.
PROFILE_HINT = "The server wants a valid --key, or has no page that fits this device. Its log says which."


class Target(NamedTuple):
    name: str
    profile: Profile
    link: Link
    host: str = ""
    service: int = 0
    packet: bytes | None = None  # of a lone program
    locate: Callable[[int], Location | None] = lambda address: None  # its line at an address
    warnings: Sequence[Problem] = ()
    service_faults: Sequence[SourceError] = ()  # grows during the run

    def problems(self, faults: Iterable[Fault]) -> list[Problem]:
        reported = [problem for fault in self.service_faults for problem in fault.problems]
        return list(dict.fromkeys([*self.warnings, *reported, *map(self._explain, faults)]))

    def explain_timeout(self, error: SourceError, client: Client) -> Problem:
        view = client.machine.view()
        host = client.machine.history()[view.history_position].host
        return Problem(error.problems[0].message, self._place(host, view.ip), "Allow more with --timeout.")

    def _explain(self, fault: Fault) -> Problem:
        if fault.error not in TRANSFER_ERRORS:
            return Problem(
                f"{fault.error.name} at address {fault.address}", self._place(fault.host, fault.address)
            )
        source = f" from {fault.host}" if fault.host else ""
        if fault.cause:
            return Problem(f"{fault.error.name}: no reply{source}: {fault.cause}", Location(self.name))
        hint = PROFILE_HINT if fault.error == Error.MalformedCVMProfile else ""
        return Problem(f"{fault.error.name}{source}", Location(self.name), hint)

    def _place(self, host: str, address: int) -> Location:
        return (None if host else self.locate(address)) or Location(self.name)


def is_service(name: str) -> bool:
    """Whether it is the source of a service, in one of the languages."""
    return "://" not in name and not name.lower().endswith((".cvm", ".cvmp"))


def open_target(arguments: argparse.Namespace, device: Profile | None, options: dict[str, object]) -> Target:
    name = arguments.target
    if "://" in name:
        return _remote(arguments, device or PDA)
    if is_service(name):
        return _local(name, device or PDA, options)
    return _source(name, device) if name.lower().endswith(".cvm") else _packet(name, device)


def _remote(arguments: argparse.Namespace, profile: Profile) -> Target:
    address = re.fullmatch(ADDRESS, arguments.target)
    try:
        if not address or int(address[3] or 0) >= 256**profile.mode.word:
            raise ValueError
        split_host(address[2])
    except ValueError:
        raise UsageError(f"{arguments.target!r} is not an address like cptp://host:60507/1") from None
    scheme, host, service = address.groups()
    tls = None
    if scheme.lower() == "cptps":
        import ssl

        try:
            tls = ssl.create_default_context(cafile=arguments.ca)
        except OSError as error:
            raise SourceError(
                f"cannot read a certificate from it: {error.strerror}", Location(arguments.ca)
            ) from None
    link = TcpLink(tls=tls, only_host=host if arguments.key else None)
    return Target(arguments.target, profile, link, host, int(service or 0))


def _local(name: str, profile: Profile, options: dict[str, object]) -> Target:
    from tinypane.languages import load_service
    from tinypane.server.local import LocalServer

    server = LocalServer([load_service(name, **options)])
    link = InProcessLink(server)
    return Target(name, profile, link, "127.0.0.1", server.first_service, service_faults=server.faults)


def _source(name: str, device: Profile | None) -> Target:
    from tinypane import asm

    def assemble(profile: Profile) -> asm.Program:
        return asm.assemble([source], mode=profile.mode, constants=asm.device_constants(profile))

    source = read_source(name)
    program = assemble(device or DESKTOP)
    if not device and program.packet.mode.word == 2:
        program = assemble(PDA)  # only now is it known which screen the program should see
    target = _program(name, program.encode(), device)
    return target._replace(locate=program.location_of, warnings=program.warnings)


def _packet(name: str, device: Profile | None) -> Target:
    return _program(name, read_bytes(name), device)


def _program(name: str, packet: bytes, device: Profile | None) -> Target:
    from tinypane.wire.packet import MalformedPacket, decode_packet

    try:
        mode = decode_packet(packet).mode
        profile = _suit(name, device, mode)
        decode_packet(packet, profile.mode, profile.memory)
    except MalformedPacket as error:
        # The client would refuse it too, but could not say why.
        raise SourceError(f"{Error.MalformedCVMPacket.name}: {error}", Location(name)) from None
    return Target(name, profile, TcpLink(), packet=packet)


def _suit(name: str, device: Profile | None, mode: Mode) -> Profile:
    """A device runs both the plain and the emulated mode of its width."""
    profile = device or ROOMIEST_DEVICE[mode.word]
    if profile.mode.word != mode.word:
        message = f"this is a {8 * mode.word}-bit program, and the device is {8 * profile.mode.word}-bit"
        hint = "Leave out --device, or assemble the program without its mode line for this device."
        raise SourceError.of([Problem(f"{Error.MalformedCVMPacket.name}: {message}", Location(name), hint)])
    return profile._replace(mode=mode)
