"""What presenters need to keep a page current. An app with no live values never imports this."""

from tinypane.render._live import SILENT_SECONDS, Refresh, read_refresh, refresh_seconds
from tinypane.render._patch import ASK_AGAIN, NOTHING, HeldPage, Patch, resumed
from tinypane.render._runtime import GO_TO

__all__ = [
    "ASK_AGAIN",
    "GO_TO",
    "NOTHING",
    "SILENT_SECONDS",
    "HeldPage",
    "Patch",
    "Refresh",
    "read_refresh",
    "refresh_seconds",
    "resumed",
]
