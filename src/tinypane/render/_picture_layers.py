"""Separates a picture into one-colour bitmaps, which any device can draw without a library."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, cast

if TYPE_CHECKING:
    from PIL.Image import Image

Rgb = tuple[int, int, int]

# What a layer adds to a packet besides its bits: colour, rectangle, address and bitmap header.
LAYER_BYTES = 32
SOLID = b"\x01"
# Down to this depth a screen is taken to show greys.
MAX_GREY_DEPTH = 4
# A picture is a drawing, which dithering would only speckle, if its commonest colours cover this much.
DRAWING_COLOURS, DRAWING_SHARE = 8, 0.75
# In a drawing, colours closer than this in each channel count as one.
DISTINCT_COLOURS = 40
# The palette is chosen from a sample, since that takes time by the pixel.
SAMPLE_SIDE = 64


class Layer(NamedTuple):
    """A rectangle of the picture, to be tiled with an XBM bitmap of `bitmap_size` in one colour."""

    rgb: int
    x: int
    y: int
    width: int
    height: int
    bits: bytes

    @property
    def bitmap_size(self) -> tuple[int, int]:
        return (1, 1) if self.bits == SOLID else (self.width, self.height)


class Picture(NamedTuple):
    """Its layers are drawn in order, on the background that it was made for."""

    width: int
    height: int
    layers: tuple[Layer, ...]

    @property
    def cost(self) -> int:
        """The most bytes that it adds to a packet."""
        return sum(LAYER_BYTES + len(layer.bits) for layer in self.layers)


def separate(image: Image, colours: int, depth: int | None, background: int, *, is_tile: bool) -> Picture:
    """An RGBA image in at most this many colours. A tile's layers stay uncropped, to repeat in step."""
    from PIL import Image

    paper = cast(Rgb, tuple(background.to_bytes(3)))
    alpha = image.getchannel("A")
    flat = Image.new("RGB", image.size, paper)
    flat.paste(image, mask=alpha)
    has_holes = alpha.getextrema()[0] == 0
    if depth and depth <= MAX_GREY_DEPTH:
        indexed, palette = _in_greys(flat, min(colours, 1 << depth))
    else:
        indexed, palette = _in_colours(flat, colours, paper if has_holes else None)
    nearest = min(range(len(palette)), key=lambda index: _difference(palette[index], paper))
    if has_holes or depth == 1:
        palette[nearest] = paper
        indexed.paste(nearest, mask=alpha.point([255] + [0] * 255))

    counts = indexed.histogram()
    used = sorted((index for index in range(len(palette)) if counts[index]), key=lambda index: -counts[index])
    # One colour needs no bitmap: the background if the picture has it, else a fill under the rest.
    layers = []
    if palette[nearest] == paper and (counts[nearest] or depth == 1):
        used = [index for index in used if index != nearest]
    else:
        layers.append(Layer(int.from_bytes(palette[used.pop(0)]), 0, 0, *image.size, SOLID))
    indices = Image.frombytes("L", image.size, indexed.tobytes())
    for index in used:
        mask = indices.point([255 * (value == index) for value in range(256)], "1")
        left, top, right, bottom = box = (not is_tile and mask.getbbox()) or (0, 0, *image.size)
        width, height = right - left, bottom - top
        bits = SOLID if counts[index] == width * height else mask.crop(box).tobytes("raw", "1;R")
        layers.append(Layer(int.from_bytes(palette[index]), left, top, width, height, bits))
    return Picture(*image.size, tuple(layers))


def _difference(one: Rgb, other: Rgb) -> int:
    return max(abs(a - b) for a, b in zip(one, other, strict=True))


def _mapped(image: Image, palette: list[Rgb], *, is_dithered: bool) -> Image:
    from PIL import Image

    holder = Image.new("P", (1, 1))
    holder.putpalette([channel for colour in palette for channel in colour])
    return image.quantize(
        palette=holder, dither=Image.Dither.FLOYDSTEINBERG if is_dithered else Image.Dither.NONE
    )


def _in_greys(image: Image, count: int) -> tuple[Image, list[Rgb]]:
    palette = [(grey, grey, grey) for grey in (255 * step // (count - 1) for step in range(count))]
    return _mapped(image.convert("L").convert("RGB"), palette, is_dithered=True), palette


def _in_colours(image: Image, count: int, paper: Rgb | None) -> tuple[Image, list[Rgb]]:
    """With an adaptive palette, which includes `paper` if that is given."""
    from PIL import Image

    if image.getcolors(count):
        indexed = image.quantize(count)
        return indexed, _palette_of(indexed)
    sample = image.resize(
        (min(image.width, SAMPLE_SIDE), min(image.height, SAMPLE_SIDE)), Image.Resampling.NEAREST
    )
    pixels = sample.width * sample.height
    commonest = sorted(cast("list[tuple[int, Rgb]]", sample.getcolors(pixels)), reverse=True)
    palette = [paper] if paper else []
    is_drawing = sum(times for times, colour in commonest[:DRAWING_COLOURS]) >= DRAWING_SHARE * pixels
    if is_drawing:
        for _, colour in commonest:
            if len(palette) < count and all(_difference(colour, had) > DISTINCT_COLOURS for had in palette):
                palette.append(colour)
    elif count == 2 and not paper:
        # Two average colours could not be mixed into the light and dark parts.
        tones = sorted(_palette_of(sample.quantize(16)), key=sum)
        palette = [tones[0], tones[-1]]
    else:
        palette += _palette_of(
            sample.quantize(count - len(palette), Image.Quantize.MAXCOVERAGE, kmeans=pixels // 50)
        )
    return _mapped(image, palette, is_dithered=not is_drawing), palette


def _palette_of(indexed: Image) -> list[Rgb]:
    channels = indexed.getpalette() or []
    return list(zip(channels[::3], channels[1::3], channels[2::3], strict=True))
