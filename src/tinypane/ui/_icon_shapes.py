"""The built-in icons, as outlines that the renderer snaps to each size's pixels.

Coordinates run from -10 to 10 around the centre, with y downwards; even ones fall on the pixels of the
smallest size. The strokes of an icon are separated by ";" and drawn in order:

    line X Y X Y …        a pen stroke through the points
    fill X Y X Y …        a polygon, with its edge
    ring X Y R            a circle
    disc X Y R            a filled circle
    arc X Y R FROM TO     part of a circle, in degrees clockwise from the right

A stroke that starts with "-" erases. After a "|" comes a plainer version for the smallest sizes.
"""

_PAGE_DOTS = "; ".join(f"disc {x} {y} 0" for x in (-4, 0, 4) for y in (2, 6))

ICON_SHAPES = {
    "check": "line -8 0 -4 4 6 -6",
    "cross": "line -6 -6 6 6; line -6 6 6 -6",
    "plus": "line -8 0 8 0; line 0 -8 0 8",
    "minus": "line -8 0 8 0",
    "arrow-up": "line 0 8 0 -8; line -8 0 0 -8 8 0",
    "arrow-down": "line 0 -8 0 8; line -8 0 0 8 8 0",
    "arrow-left": "line 8 0 -8 0; line 0 -8 -8 0 0 8",
    "arrow-right": "line -8 0 8 0; line 0 -8 8 0 0 8",
    "chevron-up": "line -8 4 0 -4 8 4",
    "chevron-down": "line -8 -4 0 4 8 -4",
    "chevron-left": "line 4 -8 -4 0 4 8",
    "chevron-right": "line -4 -8 4 0 -4 8",
    "menu": "line -8 -6 8 -6; line -8 0 8 0; line -8 6 8 6",
    "play": "fill -6 -8 8 0 -6 8",
    "pause": "fill -6 -8 -4 -8 -4 8 -6 8; fill 6 -8 4 -8 4 8 6 8",
    "stop": "fill -6 -6 6 -6 6 6 -6 6",
    "refresh": "arc 0 0 8 30 320; fill 8 -8 8 -2 2 -2",
    "home": "fill 0 -10 10 0 6 0 6 10 -6 10 -6 0 -10 0; -fill -1 5 1 5 1 10 -1 10"
    "| fill 0 -10 10 0 6 0 6 8 -6 8 -6 0 -10 0; -fill -2 4 2 4 2 8 -2 8",
    "settings": "disc 0 0 7; fill -1 -10 1 -10 1 10 -1 10; fill -10 -1 -10 1 10 1 10 -1;"
    "fill -8 -6 -6 -8 8 6 6 8; fill 8 -6 6 -8 -8 6 -6 8; -disc 0 0 3"
    "| fill -2 -10 2 -10 2 10 -2 10; fill -10 -2 -10 2 10 2 10 -2; fill -6 -6 6 -6 6 6 -6 6;"
    "line -8 -6 -6 -8 8 6 6 8 -8 -6; line 8 -6 6 -8 -8 6 -6 8 8 -6; -disc 0 0 4",
    "bell": "disc 0 -2 6; fill -6 -2 6 -2 6 4 8 6 -8 6 -6 4; line 0 -10 0 -8; line -2 10 2 10",
    "warning": "fill 0 -10 10 10 -10 10; -line 0 -2 0 2; -disc 0 6 0",
    "info": "disc 0 0 10; -line 0 -1 0 6; -disc 0 -5 0",
    "wifi": "arc 0 7 14 225 315; arc 0 7 8 225 315; disc 0 6 1"
    "| line -10 -2 -6 -6 6 -6 10 -2; line -6 2 -4 0 -2 -2 2 -2 6 2; fill -2 4 2 4 0 6",
    "signal": "line -9 8 -9 6; line -3 8 -3 2; line 3 8 3 -3; line 9 8 9 -8"
    "| line -6 8 -6 6; line -2 8 -2 2; line 2 8 2 -2; line 6 8 6 -6",
    "battery": "line -10 -6 8 -6 8 6 -10 6 -10 -6; line 10 -2 10 2; fill -6 -2 0 -2 0 2 -6 2",
    "bulb": "disc 0 -4 6; fill -4 0 4 0 2 4 -2 4; fill -2 8 2 8 2 9 -2 9",
    "power": "arc 0 2 8 -50 230; line 0 -10 0 0",
    "bolt": "fill 2 -10 -6 2 0 2 -2 10 6 -2 0 -2",
    "thermometer": "disc -2 6 4; fill -4 -8 -2 -10 0 -8 0 4 -4 4; -line -2 -7 -2 -2;"
    "line 4 -8 7 -8; line 4 -4 6 -4",
    "drop": "disc 0 4 6; fill 0 -10 5 0 -5 0",
    "flame": "disc 0 3 7; fill 0 -10 6 -1 0 2 -3 -3; fill -6 -4 -7 3 0 3; -fill 0 4 2 8 0 10 -2 8",
    "snowflake": "line 0 -10 0 10; line -10 0 10 0; line -4 -9 0 -5 4 -9; line -4 9 0 5 4 9;"
    "line -9 -4 -5 0 -9 4; line 9 -4 5 0 9 4",
    "sun": "disc 0 0 4; line 0 -10 0 -8; line 0 10 0 8; line -10 0 -8 0; line 10 0 8 0;"
    "line -7 -7 -6 -6; line 7 -7 6 -6; line -7 7 -6 6; line 7 7 6 6",
    "moon": "disc 0 0 9; -disc 6 -5 7",
    "cloud": "disc -6 2 4; disc 1 -2 5; disc 7 3 3; fill -6 2 7 2 7 6 -6 6",
    "rain": "disc -6 -1 4; disc 1 -5 5; disc 7 0 3; fill -6 -1 7 -1 7 3 -6 3;"
    "line -4 7 -5 10; line 1 7 0 10; line 6 7 5 10"
    "| fill -8 -4 -4 -4 -2 -8 4 -8 6 -4 10 -2 10 0 8 2 -8 2 -10 0 -10 -2;"
    "line -4 6 -4 8; line 0 8 0 10; line 4 6 4 8",
    "clock": "ring 0 0 10; line 0 -6 0 0 4 4",
    "calendar": "line -8 -8 8 -8 8 10 -8 10 -8 -8; fill -8 -8 8 -8 8 -4 -8 -4; line -4 -10 -4 -8;"
    f"line 4 -10 4 -8; {_PAGE_DOTS}",
    "lock": "arc 0 -6 4 180 360; line -4 -6 -4 0; line 4 -6 4 0; fill -8 -1 8 -1 8 10 -8 10; -line 0 4 0 6",
    "unlock": "arc 0 -6 4 180 360; line -4 -6 -4 0; fill -8 -1 8 -1 8 10 -8 10; -line 0 4 0 6",
    "user": "disc 0 -6 4; disc -4 7 4; disc 4 7 4; fill -4 3 4 3 8 7 8 10 -8 10 -8 7",
    "search": "ring -2 -2 6; line 3 3 9 9",
    "heart": "disc -5 -4 4; disc 5 -4 4; fill -8 0 -8 -3 8 -3 8 0 0 8"
    "| fill -10 -4 -6 -8 -4 -8 0 -4 4 -8 6 -8 10 -4 10 -2 0 8 -10 -2",
    "star": "fill 0 -10 2 -3 10 -3 4 2 6 9 0 5 -6 9 -4 2 -10 -3 -2 -3"
    "| fill 0 -10 2 -4 2 -2 10 -2 4 2 6 8 0 4 -6 8 -4 2 -10 -2 -2 -2 -2 -4",
    "mail": "line -10 -7 10 -7 10 7 -10 7 -10 -7; line -10 -6 0 2 10 -6",
    "edit": "fill -8 8 -8 4 4 -8 8 -4 -4 8; -line 0 -8 8 0",
    "trash": "line -8 -6 8 -6; line -2 -8 2 -8; fill -6 -2 6 -2 6 10 -6 10; -line -2 2 -2 6; -line 2 2 2 6",
    "pin": "disc 0 -3 7; fill -5 2 5 2 0 10; -disc 0 -3 2",
    "box": "line -8 -5 0 -9 8 -5 8 5 0 9 -8 5 -8 -5 0 -1 8 -5; line 0 -1 0 9"
    "| line -8 -4 -4 -8 4 -8 8 -4 8 8 -8 8 -8 -4 8 -4; fill -2 -8 2 -8 2 0 -2 0",
    "cart": "line -10 -8 -8 -8 -4 4; fill -6 -4 10 -4 8 4 -4 4; disc -3 9 1; disc 7 9 1"
    "| line -10 -8 -8 -8 -6 -4; fill -6 -4 10 -4 8 2 -4 2; fill -4 6 -2 6 -2 8 -4 8; fill 6 6 8 6 8 8 6 8",
    "train": "fill -4 -10 4 -10 8 -6 8 4 6 6 -6 6 -8 4 -8 -6; -fill -4 -6 4 -6 4 -2 -4 -2;"
    "-disc -4 2 0; -disc 4 2 0; line -4 8 -6 10; line 4 8 6 10",
    "bus": "fill -10 -6 8 -6 10 -2 10 4 -10 4; -fill -7 -3 -5 -3 -5 -1 -7 -1; -fill -1 -3 1 -3 1 -1 -1 -1;"
    "-fill 5 -3 7 -3 7 -1 5 -1; disc -5 6 2; disc 5 6 2"
    "| fill -10 -6 8 -6 10 -4 10 4 -10 4; -fill -8 -4 -4 -4 -4 -2 -8 -2; -fill 0 -4 2 -4 2 -2 0 -2;"
    "-fill 6 -4 8 -4 8 -2 6 -2; disc -6 6 2; disc 6 6 2",
}
ICON_NAMES = frozenset(ICON_SHAPES)
