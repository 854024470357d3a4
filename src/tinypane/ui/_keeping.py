"""What a device with an object store may keep. docs/offline.md explains each class."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

# In the order of their codes, which devices hold. All but the first two outlive a session.
CANDIDACIES = (
    "session",
    "never",
    "checked",
    "unchecked",
    "required",
    "required-unchecked",
    "large",
    "large-unchecked",
)


class Catalogue(NamedTuple):
    """A service's control object."""

    names: Collection[str] | None = None  # of its pages, if they are known
    version: int = 0  # a new one has every kept page checked once, even those that are unchecked
    sweeps: bool = True  # each session checks the required page that was used least recently


def for_one_session(candidacy: str) -> str:
    """For a page that may hold a visitor's data."""
    return "never" if candidacy == "never" else "session"
