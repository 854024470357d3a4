"""The screen in a terminal, with its keys and mouse."""

from tinypane.clients.terminal._terminal import Terminal

__all__ = ["Terminal"]
