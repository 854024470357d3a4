import pytest

from tinypane import caching, fonts, ui
from tinypane.caching import Limits, Shelf
from tinypane.render._style import style_for
from tinypane.server import Server, Settings, asgi_app
from tinypane.wire.devices import PDA, WATCH


@pytest.fixture(autouse=True)
def usual_limits_afterwards():
    yield
    caching.set_limits(Limits())


@pytest.mark.parametrize("room", [1, 2])
def test_a_mounted_server_sizes_the_caches_too(room):
    asgi_app(Server([], "memory", Settings(cached_profiles=room, cached_parts=room)))
    theme, face = ui.Theme(), fonts.face(1, 13)
    style, glyph = style_for(PDA, theme), fonts.fallback_glyph("ế", face)
    style_for(WATCH, theme)
    fonts.fallback_glyph("ệ", face)
    assert (style_for(PDA, theme) is style) == (fonts.fallback_glyph("ế", face) is glyph) == (room == 2)


def test_a_shelf_forgets_the_least_recently_used_by_weight():
    caching.set_limits(Limits(page_cache_bytes=10))
    shelf = Shelf(lambda limits: limits.page_cache_bytes)
    for key, weight in [("old", 4), ("unused", 4), ("unused", 4)]:
        shelf.put(key, key.upper(), weight)
    assert shelf.get("old") == "OLD"
    shelf.put("new", "NEW", 6)
    assert [shelf.take(key) for key in ("old", "unused", "new", "new")] == ["OLD", None, "NEW", None]
    assert shelf.put("huge", "HUGE", 11) == "HUGE" and shelf.get("huge") is None
