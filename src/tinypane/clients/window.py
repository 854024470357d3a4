"""The screen in a window, enlarged by a whole number. It needs pygame-ce."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import pygame

from tinypane.clients.interactive import Button, Input, Key, Move, stroke
from tinypane.clients.keys import builtin_event
from tinypane.machine import Screen
from tinypane.source import Problem, SourceError
from tinypane.wire.codes import Event, MouseButton

COMFORTABLE_WIDTH = 800
MAX_SCALE = 8
DESKTOP_SHARE = 0.9  # the rest is for the window's frame and the task bar
BORDER_COLOR = "#1d2027"
KEY_DELAY, KEY_INTERVAL = 400, 35  # milliseconds until a held key repeats, and between repeats

KEY_NAMES = {
    pygame.K_BACKSPACE: "BackSpace",
    pygame.K_TAB: "Tab",
    pygame.K_RETURN: "Return",
    pygame.K_KP_ENTER: "Return",
    pygame.K_ESCAPE: "Escape",
    pygame.K_HOME: "Home",
    pygame.K_END: "End",
    pygame.K_LEFT: "Left",
    pygame.K_UP: "Up",
    pygame.K_RIGHT: "Right",
    pygame.K_DOWN: "Down",
    pygame.K_PAGEUP: "Prior",
    pygame.K_PAGEDOWN: "Next",
    pygame.K_DELETE: "Delete",
}


class Window:
    def __init__(self, title: str, width: int, height: int, scale: int | None = None) -> None:
        self._size = width, height
        try:
            pygame.display.init()
            if pygame.display.get_driver() == "offscreen" and "SDL_VIDEODRIVER" not in os.environ:
                raise pygame.error("there is no display")  # SDL's last resort, which nobody could see
            room = [int(side * DESKTOP_SHARE) for side in pygame.display.get_desktop_sizes()[0]]
            scale = scale or self._scale_within(min(room[0], COMFORTABLE_WIDTH), room[1], MAX_SCALE)
            self._surface = pygame.display.set_mode((width * scale, height * scale), pygame.RESIZABLE)
        except pygame.error as error:
            pygame.display.quit()
            raise SourceError(
                f"cannot open a window: {error}", hint="Use --terminal or --headless."
            ) from None
        pygame.display.set_caption(title)
        pygame.key.set_repeat(KEY_DELAY, KEY_INTERVAL)
        self._shown: int | None = None
        self._held: dict[int, str] = {}
        self._reported: set[Problem] = set()

    def close(self) -> None:
        pygame.display.quit()

    def report(self, problems: list[Problem]) -> None:
        for problem in problems:
            if problem not in self._reported:
                self._reported.add(problem)
                print(problem, file=sys.stderr)

    def show(self, screen: Screen) -> None:
        if screen.changes == self._shown:
            return
        self._shown = screen.changes
        area = self._area()
        picture = pygame.image.frombuffer(screen.pixels, self._size, "RGBX")
        self._surface.fill(BORDER_COLOR)
        self._surface.blit(pygame.transform.scale(picture, area.size), area)
        pygame.display.flip()

    def read(self, timeout: float) -> Iterator[Input]:
        first = [pygame.event.wait(round(1000 * timeout))] if timeout else []
        for event in first + pygame.event.get():
            if event.type == pygame.QUIT:
                yield Event.cvm_quit
            elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
                self._surface, self._shown = pygame.display.get_surface() or self._surface, None
            elif event.type == pygame.TEXTINPUT:
                for character in event.text:
                    yield from stroke(character)
            elif event.type == pygame.KEYDOWN:
                yield from self._key_down(event.key, event.mod)
            elif event.type == pygame.KEYUP and event.key in self._held:
                yield Key(self._held.pop(event.key), False)
            elif event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
                if event.button <= max(MouseButton):  # pygame numbers them as X11 does, the wheel too
                    yield Button(*self._place(event.pos), event.button, event.type == pygame.MOUSEBUTTONDOWN)
            elif event.type == pygame.MOUSEMOTION:
                held = next((number for number, is_held in enumerate(event.buttons, 1) if is_held), 0)
                yield Move(*self._place(event.pos), held)

    def _key_down(self, key: int, modifiers: int) -> Iterator[Input]:
        # Windows reports AltGr as Ctrl and Alt.
        if modifiers & pygame.KMOD_CTRL and not modifiers & pygame.KMOD_ALT:
            if builtin := builtin_event(f"Ctrl+{pygame.key.name(key)}"):
                yield builtin
        elif name := KEY_NAMES.get(key):
            self._held[key] = "Shift+Tab" if name == "Tab" and modifiers & pygame.KMOD_SHIFT else name
            yield Key(self._held[key], True)

    def _scale_within(self, width: int, height: int, most: int = sys.maxsize) -> int:
        return max(1, min(width // self._size[0], height // self._size[1], most))

    def _area(self) -> pygame.Rect:
        scale = self._scale_within(*self._surface.get_size())
        area = pygame.Rect(0, 0, self._size[0] * scale, self._size[1] * scale)
        area.center = self._surface.get_rect().center
        return area

    def _place(self, position: tuple[int, int]) -> tuple[int, int]:
        area = self._area()
        scale = area.width // self._size[0]
        return (position[0] - area.x) // scale, (position[1] - area.y) // scale
