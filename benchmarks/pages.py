"""The bytes of each example's first page on each device, beside a PNG and gzipped HTML."""

import gzip
import html
import io
from pathlib import Path
from typing import NamedTuple

from tinypane import ui
from tinypane.languages import load_service
from tinypane.server.local import LocalServer
from tinypane.services.conversation import Conversation
from tinypane.testing import Device
from tinypane.ui.parts import Cells, Entries, Input, Typed
from tinypane.wire.devices import DEVICES
from tinypane.wire.profile import Profile

EXAMPLES = Path(__file__).parent.parent / "examples"
SOURCES = [
    *sorted(EXAMPLES.glob("*/app.py")),
    *(
        EXAMPLES / name
        for name in ("meeting_room/meeting_room.aui", "savings_group", "orchard", "ferry/ferry.gdd")
    ),
]


class Sizes(NamedTuple):
    packet: int  # all that the device receives for its first screen, with nothing in its store
    png: int  # of that one screenful, which cannot be typed into
    html: int | None  # of the whole page, with no style sheet and no script


def as_html(widgets, sheet):
    for widget in widgets:
        label = html.escape(getattr(widget, "label", ""))
        if isinstance(widget, ui.Heading | ui.Text):
            tag = "h1" if isinstance(widget, ui.Heading) else "p"
            yield f"<{tag}>{html.escape(widget.text)}</{tag}>"
        elif isinstance(widget, ui.Button):
            key = "" if widget.disabled else sheet.key(widget)
            yield f'<button name="do" value="{key}">{label}</button>'
        elif isinstance(widget, ui.Choice):
            options = "".join(f"<option>{html.escape(option)}" for option in widget.labels)
            yield f'<label>{label} <select name="{widget.field}">{options}</select></label>'
        elif isinstance(widget, Input):
            kind = (
                "text"
                if isinstance(widget, Typed)
                else "range"
                if isinstance(widget, ui.Slider)
                else "checkbox"
            )
            value = html.escape(sheet.text(widget))
            yield f'<label>{label} <input type="{kind}" name="{widget.field}" value="{value}"></label>'
        elif isinstance(widget, Cells):
            rows = (
                "<tr>" + "".join(f"<td>{html.escape(cell)}" for cell in row)
                for row in [widget.columns, *widget.rows]
            )
            yield f"<table>{''.join(rows)}</table>"
        else:
            tag = "nav" if isinstance(widget, Entries) else "div"
            yield f"<{tag}>{''.join(as_html(widget.fallback(), sheet))}</{tag}>"


def html_bytes(service):
    """None for a service that has no widgets to write as HTML."""
    if not hasattr(service, "dialogue"):
        return None
    sheet = LocalServer.run(Conversation(service.dialogue, {}, ui.Visitor()).sheet())
    body = "".join(as_html(sheet.widgets, sheet))
    title = html.escape(service.title)
    page = f'<!doctype html><meta charset="utf-8"><title>{title}</title><form method="post">{body}</form>'
    return len(gzip.compress(page.encode(), mtime=0))


def measure():
    """Sizes by example, and then by device."""
    results = {}
    for source in SOURCES:
        service, sizes = load_service(source), {}
        markup = html_bytes(service)
        for name, profile in DEVICES.items():
            if isinstance(profile, Profile):
                with Device(service, name) as device, io.BytesIO() as png:
                    screen = device.screenshot()
                    screen = (
                        screen.convert("1")
                        if profile.depth == 1
                        else screen.quantize(len(screen.getcolors(256)))
                    )
                    screen.save(png, "png", optimize=True)
                    sizes[name] = Sizes(device.bytes_received, png.tell(), markup)
        results[source.relative_to(EXAMPLES).parts[0]] = sizes
    return results


def main():
    results = measure()
    names = list(next(iter(results.values())))
    print(f"| Bytes received / PNG | {' | '.join(names)} | gzipped HTML |\n|---|{'--:|' * (len(names) + 1)}")
    for example, sizes in results.items():
        cells = [f"{size.packet:,} / {size.png:,}" for size in sizes.values()]
        print(f"| {example} | {' | '.join(cells)} | {sizes[names[0]].html or '-'} |")


if __name__ == "__main__":
    main()
