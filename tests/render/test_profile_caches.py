from tinypane import render, ui
from tinypane.render._profile_caches import DEFAULT_PROFILES
from tinypane.render._style import style_for
from tinypane.server import Server, Settings, asgi_app
from tinypane.wire.devices import PDA, WATCH


def test_a_mounted_server_sizes_the_caches_too():
    theme = ui.Theme()
    try:
        for profiles, is_kept in [(2, True), (1, False)]:
            asgi_app(Server([], "memory", Settings(cached_profiles=profiles)))
            first = style_for(PDA, theme)
            style_for(WATCH, theme)
            assert (style_for(PDA, theme) is first) == is_kept
    finally:
        render.set_cached_profiles(DEFAULT_PROFILES)
