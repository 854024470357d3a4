"""The I-GET language: agents, constraints and virtual objects. See docs/iget.md."""

from tinypane.languages.iget._entry import load, run_alone, start
from tinypane.languages.iget._runtime.space import Space
from tinypane.languages.iget._runtime.toolkit import Peer, Toolkit

__all__ = ["Peer", "Space", "Toolkit", "load", "run_alone", "start"]
