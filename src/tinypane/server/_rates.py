"""How often each peer may do something."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable
from time import monotonic
from typing import Generic, TypeVar

Thing = TypeVar("Thing", bound=Hashable)

BURST_SECONDS = 60


def peer_group(address: str | None) -> str:
    """What limits count as one peer. An IPv6 subscriber has a whole /64 to choose addresses from."""
    if not address or ":" not in address:
        return address or ""
    from ipaddress import IPv6Network

    try:
        return str(IPv6Network((address.partition("%")[0], 64), strict=False))
    except ValueError:
        return address


class Rate:
    """A peer may spend a minute's allowance at once, and then goes on at the steady rate."""

    def __init__(self, per_minute: int, max_peers: int) -> None:
        self._cost = BURST_SECONDS / per_minute if per_minute else 0
        self._max_peers = max_peers
        self._paid_off: OrderedDict[str, float] = OrderedDict()  # when each peer's allowance is whole again

    def wait(self, peer: str) -> float:
        """The seconds until this peer may do it again."""
        paid_off = self._paid_off.get(peer)
        return max(0, paid_off + self._cost - BURST_SECONDS - monotonic()) if paid_off else 0

    def spend(self, peer: str) -> None:
        if self._cost:
            now = monotonic()
            self._paid_off[peer] = max(now, self._paid_off.pop(peer, now)) + self._cost
            while len(self._paid_off) > self._max_peers or next(iter(self._paid_off.values())) < now:
                self._paid_off.popitem(last=False)

    def allows(self, peer: str) -> bool:
        """Spend, if there is anything left."""
        if self.wait(peer):
            return False
        self.spend(peer)
        return True


class Novelties(Generic[Thing]):
    """A rate for bringing things that no peer has brought lately."""

    def __init__(self, rate: Rate, remembered: int) -> None:
        self._rate = rate
        self._remembered = remembered
        self._recent: OrderedDict[Thing, Thing] = OrderedDict()

    def known(self, thing: Thing) -> Thing:
        """Its equal among the recent ones, if any: one object is quicker to compare, and takes less room."""
        return self._recent.get(thing, thing)

    def book(self, thing: Thing, peer: str, longest_wait: float) -> float | None:
        """The seconds until this peer's turn with it. None, and no turn, if that is too long."""
        if thing in self._recent:
            self._recent.move_to_end(thing)
            return 0
        if (wait := self._rate.wait(peer)) > longest_wait:
            return None
        self._rate.spend(peer)
        self._recent[thing] = thing
        if len(self._recent) > self._remembered:
            self._recent.popitem(last=False)
        return wait
