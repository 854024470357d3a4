"""A profile in the C client's terms, for the hosts that are not Python: browsers and firmware."""

from __future__ import annotations

from typing import Any, NamedTuple

from tinypane.machine._native import ffi
from tinypane.machine._setup import Setup
from tinypane.wire.profile import Profile


class Description(NamedTuple):
    members: dict[str, int | str | None]  # of tp_profile, in their order
    buffers: dict[str, int]  # the sizes of tp_setup's, but for the fast interpreter's cache


def describe(profile: Profile) -> Description:
    """Raises SourceError for a profile that tp_init would refuse, since such a host cannot say why."""
    setup = Setup(profile, fast=False, key=None, profile_id=0)
    setup.connect(setup.struct.display, fill=lambda *_: None)
    setup.start()
    members = {
        name: _plain(getattr(setup.struct.profile, name)) for name, _ in ffi.typeof("tp_profile").fields
    }
    buffers = {
        name: getattr(setup.struct, name).size
        for name, field in ffi.typeof("tp_setup").fields
        if field.type is ffi.typeof("tp_buffer") and name != "cache"
    }
    return Description(members, buffers)


def _plain(value: Any) -> int | str | None:
    if isinstance(value, int):
        return value
    return ffi.string(value).decode() if value else None
