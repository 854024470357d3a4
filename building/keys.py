"""Writes key_table.h, which client/key_names.c includes."""

from __future__ import annotations

from tinypane.fonts.c_tables import c_array
from tinypane.wire import keys


def key_table() -> str:
    # Where a key has several names, X11 gives the first.
    names: dict[int, str] = {}
    for name, code in keys.KEY_CODES.items():
        names.setdefault(code, name)
    return (
        "/* Written by building/keys.py from X.Org's keysymdef.h; see fonts/licences/x11-names.txt. */\n"
        + c_array("uint32_t", "tp_key_codes", list(names))
        + c_array("char", "tp_key_names", "".join(f"{name}\0" for name in names.values()).encode())
    )
