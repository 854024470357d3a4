"""The services, the store and the limits that all of a process's connections share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import TYPE_CHECKING

from tinypane.caching import Limits, set_limits
from tinypane.server._connection import Peer
from tinypane.server._counters import Counters
from tinypane.server._rates import Novelties, Rate, peer_group
from tinypane.server._replies import KeptReplies
from tinypane.server._sessions import Sessions
from tinypane.server._settings import Settings
from tinypane.server.stores import Store, StoreFull, StoreUnavailable, open_store
from tinypane.services.contract import Service
from tinypane.source import SourceError
from tinypane.ui import Dialogue
from tinypane.wire.devices import KNOWN_PROFILES

if TYPE_CHECKING:
    from tinypane.server._links import Links
    from tinypane.server.live.deployment import Deployment
    from tinypane.ui.live import Live
    from tinypane.wire.profile import Profile

LOG_LINES_PER_MINUTE = 60  # that one peer can cause, so that it cannot fill the disk
HIGHEST_SERVICE = 0xFFFF  # a 16-bit device can ask for no more

Services = Iterable[Service | Dialogue] | Mapping[int, Service | Dialogue]  # an App is a dialogue


class Server:
    def __init__(
        self,
        services: Services,
        store: Store | str | None = None,
        settings: Settings | None = None,
        counters: Counters | None = None,
    ) -> None:
        self.settings = settings = settings or Settings()
        self.store = store if isinstance(store, Store) else open_store(store or settings.store)
        self.counters = counters or Counters()
        self.sessions = Sessions(self.store, settings)
        self.replies = KeptReplies(self.sessions, settings.cached_replies)
        self.known_profiles = {**KNOWN_PROFILES, **settings.profiles}
        self.new_sessions = Rate(settings.new_sessions_per_minute, settings.max_peers)
        self.guesses = Rate(settings.guesses_per_minute, settings.max_peers)
        self.new_profiles: Novelties[Profile] = Novelties(
            Rate(settings.new_profiles_per_minute, settings.max_peers), settings.cached_profiles
        )
        self._log_lines = Rate(LOG_LINES_PER_MINUTE, settings.max_peers)
        self._links: Links | None = None
        self.deployments: dict[Live, Deployment] = {}
        self.replace_services(services)

    def replace_services(self, services: Services) -> None:
        """Serve these from the next request on. Sessions stay."""
        if isinstance(services, Mapping):
            self.services = {number: _as_service(each) for number, each in services.items()}
        else:
            self.services = number_services([*map(_as_service, services)])
        self.replies.clear()
        self._directory: Service | None = self.services.get(0)
        self.must_deploy = bool(self.deployments or any(each.live for each in self.services.values()))

    def size_caches(self) -> None:
        """They belong to the process, so only a server that takes requests sets them."""
        set_limits(Limits(*(getattr(self.settings, name) for name in Limits._fields)))

    async def deploy(self) -> None:
        """Start the live apps among the services, and stop those that were replaced."""
        from tinypane.server.live.deployment import Deployment

        self.must_deploy = False
        numbers = {service.live: number for number, service in self.services.items() if service.live}
        for live in self.deployments.keys() - numbers.keys():
            await self.deployments.pop(live).stop()
        for live in numbers.keys() - self.deployments.keys():
            self.deployments[live] = Deployment(self, numbers[live], live)
        for deployment in list(self.deployments.values()):
            await deployment.ready()

    async def undeploy(self) -> None:
        while self.deployments:
            await self.deployments.popitem()[1].stop()

    def service(self, number: int) -> Service:
        """Service 0 lists the others, and stands in for a number that is not served."""
        if found := self.services.get(number):
            return found
        if self._directory is None:
            from tinypane.services.directory import directory_service

            titles = {number: service.title for number, service in self.services.items()}
            self._directory = directory_service(titles)
        return self._directory

    @property
    def links(self) -> Links:
        """Runs the protocol over any transport, within the limits on connections and time."""
        if self._links is None:
            from tinypane.server._links import Links

            self._links = Links(self)
        return self._links

    def log(self, level: str, message: str, peer: Peer | None = None, **facts: object) -> None:
        if peer is None or self._log_lines.allows(peer_group(peer.address)):
            from tinypane.server._log import log

            log(level, message, peer=peer and peer.address, **facts)

    def report_fault(self, fault: SourceError, peer: Peer, service: int) -> None:
        """Tell the service's author what went wrong in it."""
        for problem in fault.problems:
            self.log("error", problem.message, peer, service=service, at=problem.location, hint=problem.hint)

    def report_limit(self, limit: str, peer: Peer) -> None:
        self.counters.add(f"limit_{limit}")
        self.log("debug" if limit == "idle" else "warning", "a limit was reached", peer, limit=limit)

    def report_store_error(self, error: StoreUnavailable, peer: Peer) -> None:
        self.counters.add("limit_sessions" if isinstance(error, StoreFull) else "store_errors")
        self.log("error", "the store cannot serve a request", peer, cause=error)


def _as_service(served: Service | Dialogue) -> Service:
    if not isinstance(served, Dialogue):
        return served
    from tinypane.services.dialogue import DialogueService

    return DialogueService(served)


def number_services(services: Sequence[Service], first: Service | None = None) -> dict[int, Service]:
    """`first` is service 1. Any other keeps the number that its source names, or takes the lowest free."""
    named: dict[int, Service] = {1: first} if first else {}
    for service in services:
        if service.number is None or (first and service.number == 1):
            continue
        if not 1 <= service.number <= HIGHEST_SERVICE:
            raise SourceError(f"the number of {service.title!r} must be from 1 to {HIGHEST_SERVICE:,}")
        if other := named.get(service.number):
            message = f"{other.title!r} and {service.title!r} are both service {service.number}"
            raise SourceError(message, hint="Give one of them another number.")
        named[service.number] = service
    numbers = {id(service): number for number, service in named.items()}
    free = (number for number in count(1) if number not in named)
    return {numbers.get(id(service)) or next(free): service for service in services}
