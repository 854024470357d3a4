"""Fits a picture to a device's screen, depth and memory."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from tinypane.caching import Shelf
from tinypane.render._picture_files import Original, read_picture
from tinypane.render._picture_layers import Layer, Picture, separate

if TYPE_CHECKING:
    from PIL.Image import Image

__all__ = ["Layer", "LoadedPicture", "Picture", "fit_picture", "load_picture", "place_picture"]

# Each colour but one is a bitmap of its own, so more than this costs more than it shows.
COLOUR_STEPS = (16, 8, 6, 4)
SHRINK_STEP = 0.85
STEPS_IN_COLOUR = 7  # down to about a third of the size
# A picture shrunk until its longer side is below this says less than its caption.
MIN_USEFUL_SIDE = 16
# A photograph is first reduced to no less than this, so that each further size of it is quick.
WORKING_SIDE = 1024
CACHE_ENTRY_BYTES = 512  # about what a key and its tuples take

Style = Literal["scale", "original", "tile"]


class LoadedPicture(NamedTuple):
    original: Original
    width: int
    height: int


_cache: Shelf[Picture] = Shelf(lambda limits: limits.picture_cache_bytes)


def _keep(key: Hashable, picture: Picture) -> Picture:
    return _cache.put(key, picture, CACHE_ENTRY_BYTES + picture.cost)


def load_picture(source: object) -> LoadedPicture:
    """From a path, a file's bytes or a Pillow image. SourceError if it is damaged or past the limits."""
    original = read_picture(source)
    # A picture with no layers records that this content is sound, and its size.
    known = _cache.get(original.digest) or _keep(original.digest, Picture(*original.decoded().size, ()))
    return LoadedPicture(original, known.width, known.height)


def fit_picture(
    picture: LoadedPicture,
    max_width: int,
    max_height: int,
    *,
    depth: int | None,
    background: int,
    max_bytes: int,
) -> Picture | None:
    """The best version within this box and cost, in proportion and never enlarged; None if none is useful."""
    if max_width < 1 or max_height < 1:
        return None
    attempts = _shrinking(picture, min(1, max_width / picture.width, max_height / picture.height))
    return _first_affordable(picture, attempts, "scale", depth, background, max_bytes)


def place_picture(
    picture: LoadedPicture,
    width: int,
    height: int,
    style: Style,
    *,
    depth: int | None,
    background: int,
    max_bytes: int,
) -> Picture | None:
    """The best version for an area of exactly this size; None if even two colours cost too much.

    "scale" stretches it over the area, and "original" cuts off what lies outside. So does "tile", whose
    result is one tile: draw each of its layers over the whole area, and `bitmap` repeats it.
    """
    if width < 1 or height < 1:
        return None
    if style != "scale":
        width, height = min(width, picture.width), min(height, picture.height)
    attempts = ((width, height, colours) for colours in (*COLOUR_STEPS, 2))
    return _first_affordable(picture, attempts, style, depth, background, max_bytes)


def _shrinking(picture: LoadedPicture, largest: float) -> Iterator[tuple[int, int, int]]:
    """Width, height and colours, from the best: fewer colours, then smaller, and at last two colours."""
    longest = max(picture.width, picture.height)
    sizes, scale = [], largest
    while round(longest * scale) >= min(MIN_USEFUL_SIDE, longest):
        sizes.append((max(1, round(picture.width * scale)), max(1, round(picture.height * scale))))
        scale *= SHRINK_STEP
    yield from ((*size, colours) for size in sizes[:1] for colours in COLOUR_STEPS)
    yield from ((*size, COLOUR_STEPS[-1]) for size in sizes[1:STEPS_IN_COLOUR])
    yield from ((*size, 2) for size in sizes)


def _first_affordable(
    picture: LoadedPicture,
    attempts: Iterator[tuple[int, int, int]],
    style: Style,
    depth: int | None,
    background: int,
    max_bytes: int,
) -> Picture | None:
    """Each attempt is cached, so that a budget which differs from page to page costs no new work."""

    @cache
    def decoded() -> Image:
        image = picture.original.decoded()
        return image.reduce(max(1, max(image.size) // WORKING_SIDE)) if style == "scale" else image

    sized = cache(lambda width, height: _sized(decoded(), width, height, style))
    for width, height, colours in attempts:
        colours = min(colours, 1 << (depth or 24))
        key = picture.original.digest, width, height, colours, style, depth, background
        made = _cache.get(key) or _keep(
            key, separate(sized(width, height), colours, depth, background, is_tile=style == "tile")
        )
        if made.cost <= max_bytes:
            return made
    return None


def _sized(image: Image, width: int, height: int, style: Style) -> Image:
    from PIL.Image import Resampling

    if style == "scale":
        is_enlarged = width >= image.width and height >= image.height
        is_pixel_art = is_enlarged and image.getcolors(COLOUR_STEPS[0])
        return image.resize((width, height), Resampling.NEAREST if is_pixel_art else Resampling.HAMMING)
    image = image.crop((0, 0, width, height))
    # The bits of a one-row tile could be taken for the solid one.
    return image.resize((width, 2), Resampling.NEAREST) if style == "tile" and height == 1 else image
