"""Finding out which device asks: from its request, from its session, or by asking it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from tinypane.wire.cptp import Get, ProfileAnswer
from tinypane.wire.profile import Profile
from tinypane.wire.profile_codec import (
    Announcement,
    MalformedProfile,
    decode_profile,
    encode_profile,
    is_complete,
)

if TYPE_CHECKING:
    from tinypane.server._server import Server

Notes = dict[str, Any]  # a session's, in which this keeps "profile" and "asked"


class Negotiation:
    """One connection's. An answer may come on another, to another worker, so the rest is in the session."""

    def __init__(self, server: Server) -> None:
        self.profile: Profile | None = None  # what the latest announcement was found to mean
        self._server = server
        self._announcement: Announcement | None = None
        self._stands_alone = False  # it means the same in any session

    def hear(self, announcement: Announcement) -> None:
        if announcement is self._announcement:
            return
        known = self._server.known_profiles.get(announcement.profile_id)
        profile = self._server.new_profiles.known(announcement.applied_to(known))
        self._announcement = announcement
        self._stands_alone = is_complete(profile) and bool(known or not announcement.profile_id)
        self.profile = profile if self._stands_alone else None

    def forget(self) -> None:
        self.profile = self._announcement = None

    def settle(self, notes: Notes, request: Get) -> Profile | None:
        """None if the device must be asked. The request then waits in the notes."""
        announcement = request.announcement
        if not self._stands_alone:
            self.profile = _recalled(notes, announcement)
        if self.profile:
            return self.profile
        profile = announcement.applied_to()
        if announcement.is_thorough and is_complete(profile):
            self._agree(notes, announcement, profile)
        else:
            place = [request.page, request.subpage, request.data.hex()]
            notes["asked"] = {"request": place, "profile": encode_profile(profile).hex()}
        return self.profile

    def finish(self, notes: Notes, answer: ProfileAnswer) -> tuple[Get, Profile] | None:
        """The request that has waited for this answer, if one has."""
        asked = notes.pop("asked", None)
        if asked is None:
            return None
        announcement = answer.announcement
        known = self._server.known_profiles.get(announcement.profile_id)
        profile = announcement.applied_to(known or _stored(asked["profile"]))
        if not is_complete(profile):
            raise MalformedProfile("the profile gives no size of a screen")
        self._agree(notes, announcement, profile)
        page, subpage, data = asked["request"]
        request = Get(answer.session, notes["service"], page, subpage, announcement, bytes.fromhex(data))
        return request, profile

    def _agree(self, notes: Notes, announcement: Announcement, profile: Profile) -> None:
        self.profile = profile
        notes["profile"] = [announcement.profile_id, encode_profile(profile).hex()]


def _recalled(notes: Notes, announcement: Announcement) -> Profile | None:
    """What an earlier negotiation in this session found the announcement to mean."""
    profile_id, stored = notes.get("profile", (None, ""))
    if profile_id != announcement.profile_id:
        return None
    profile = announcement.applied_to(_stored(stored))
    return profile if is_complete(profile) else None


def _stored(text: str) -> Profile:
    return decode_profile(bytes.fromhex(text))
