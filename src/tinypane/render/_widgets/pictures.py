"""Images, icons and QR codes."""

from __future__ import annotations

import os
from typing import Any

from tinypane import ui
from tinypane.caching import part_cache
from tinypane.render._area import Area, draw_lines, lays_out
from tinypane.render._blocks import Block, Layer, Mark, Shape, bitmap, fill, sequence
from tinypane.render._coat import Wallpaper
from tinypane.render._icons import icon_bits
from tinypane.render._pictures import LoadedPicture, Picture, fit_picture, load_picture, place_picture
from tinypane.render._style import BLACK, WHITE
from tinypane.render._typeset import wrap
from tinypane.source import Location, SourceError, quoted

QUIET_MODULES = 2  # the standard asks for 4, but scanners manage with 2, and screens are small


def _picture_marks(picture: Picture, x: int, y: int, tiled: tuple[int, int] | None = None) -> list[Mark]:
    marks: list[Mark] = []
    for layer in picture.layers:
        size = tiled or (layer.width, layer.height)
        detail = (*size, *layer.bitmap_size, layer.bits)
        marks.append((Layer.INK, layer.rgb, None, Shape.BITMAP, x + layer.x, y + layer.y, detail))
    return marks


def _loaded(source: Any, named_at: Location | None) -> LoadedPicture:
    try:
        return load_picture(source)
    except SourceError as error:
        problem = error.problems[0]
        name = f" {problem.location.file}" if problem.location else ""
        place = named_at if named_at and named_at.text else quoted(named_at)
        raise SourceError(f"the image{name}: {problem.message}", place, problem.hint) from None


def wallpaper_marks(
    wallpaper: Wallpaper, box: tuple[int, int, int, int], background: int, area: Area, layer: Layer
) -> list[Mark]:
    x, y, width, height = box
    source, style, location = wallpaper
    depth, most = area.style.profile.depth, area.picture_bytes
    picture = place_picture(
        _loaded(source, location), width, height, style, depth=depth, background=background, max_bytes=most
    )
    if picture is None:
        return []
    return [sequence(_picture_marks(picture, x, y, (width, height) if style == "tile" else None), layer)]


def captioned(widget: ui.Image | ui.QRCode | ui.Canvas, area: Area, block: Block) -> list[Block]:
    if not widget.caption:
        return [block]
    lines = area.paragraph(widget.caption, area.style.small, area.colors.muted, "center")
    block.is_label, lines[0].gap = True, area.style.halo
    return [block, *lines]


def room_for(widget: ui.Image | ui.QRCode | ui.Canvas, area: Area) -> int:
    """The height that leaves a line for the caption, if the screen can spare it."""
    style = area.style
    return area.height - (
        style.small.face.height + style.halo if widget.caption and not style.is_compact else 0
    )


@lays_out(ui.Image)
def image(widget: ui.Image, area: Area) -> list[Block] | None:
    if area.style.is_solo:
        return None
    source: Any = widget.source
    if isinstance(source, str | os.PathLike) and widget.origin:
        source = os.path.join(os.path.dirname(widget.origin.file), source)
    loaded = _loaded(source, widget.origin)
    depth = 1 if area.style.is_two_tone else area.style.profile.depth or 24
    picture = fit_picture(
        loaded,
        area.width,
        min(room_for(widget, area), area.drawing_height),
        depth=depth,
        background=area.backdrop,
        max_bytes=area.picture_bytes,
    )
    if picture is None:
        return None
    mark = sequence(_picture_marks(picture, (area.width - picture.width) // 2, 0))
    return captioned(widget, area, Block(picture.height, area.style.gap, [mark]))


@lays_out(ui.Icon)
def icon(widget: ui.Icon, area: Area) -> list[Block] | None:
    style = area.style
    if style.is_solo and widget.caption:
        return None
    size = 12 if style.line < 16 else 16 if style.line < 20 else 24
    if not widget.caption and size < style.line * 3 // 2 >= 24:
        size = 24 if style.line < 22 else 32
    indent = size + style.padding + 1
    color = area.ink(widget) if widget.disabled or style.is_two_tone else area.colors.link
    blocks: list[Block] = []
    for lines in area.fit(wrap(widget.caption, style.body, area.width - indent)):
        height = area.height if style.is_solo else max(size, sum(line.height for line in lines))
        block = Block(height, style.gap, draw_lines(lines, style.body, area.ink(widget), indent, 0, height))
        if not blocks:
            block.marks.append(
                bitmap(color, 0, (height - size) // 2, size, size, icon_bits(widget.name, size))
            )
        blocks.append(block)
    return blocks


@lays_out(ui.QRCode)
def qr_code(widget: ui.QRCode, area: Area) -> list[Block] | None:
    modules = _modules(widget.text)
    count = len(modules) + 2 * QUIET_MODULES
    scale = min(min(area.width, room_for(widget, area)) // count, max(4, area.style.line // 4))
    while scale and _bitmap_bytes(len(modules), scale) > area.picture_bytes:
        scale -= 1
    if not scale:
        return None
    side, inset = len(modules) * scale, QUIET_MODULES * scale
    left = (area.width - count * scale) // 2
    marks = [fill(Layer.INK, WHITE, left, 0, count * scale, count * scale)]
    for row, cells in enumerate(modules):
        # One row of pixels, which the device tiles downwards.
        pixels = sum(((1 << scale) - 1) << column * scale for column, is_dark in enumerate(cells) if is_dark)
        tile = side, scale, side, 1, pixels.to_bytes((side + 7) // 8, "little")
        marks.append((Layer.INK, BLACK, None, Shape.BITMAP, left + inset, inset + row * scale, tile))
    return captioned(widget, area, Block(count * scale, area.style.gap, [sequence(marks)]))


def _bitmap_bytes(modules: int, scale: int) -> int:
    return modules * ((modules * scale + 7) // 8 + 20)


@part_cache(128)
def _modules(text: str) -> tuple[bytes, ...]:
    import segno

    return tuple(map(bytes, segno.make_qr(text.encode(errors="replace"), error="l").matrix))
