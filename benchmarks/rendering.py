"""How long pages take to produce: beside Pillow's PNG, and a long list beside a short one."""

import io
import time
from dataclasses import dataclass
from itertools import count

from PIL import Image, ImageDraw, ImageFont

from tinypane import App, ui
from tinypane.services.contract import PageRequest
from tinypane.services.dialogue import DialogueService
from tinypane.wire.devices import DEVICES

ROUNDS, CALLS = 7, 100
REQUEST = PageRequest(DEVICES["tft"], ui.Visitor(), "127.0.0.1")


@dataclass
class Guest:
    name: str = ""
    news: bool = False


def best_seconds(*jobs):
    """The jobs take turns, so that a busy moment falls on all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(ROUNDS):
        for index, job in enumerate(jobs):
            began = time.process_time()
            for _ in range(CALLS):
                job()
            best[index] = min(best[index], (time.process_time() - began) / CALLS)
    return best


def producer(page):
    """A job that answers a new session's first request."""
    app = App("Benchmark", state=Guest)
    app.page(page)
    service = DialogueService(app)

    def produce():
        try:
            service.page({}, REQUEST).send(None)
        except StopIteration as done:
            assert done.value.fault is None, done.value.fault

    return produce


def pillow_form(texts, mode="RGB", **options):
    """With Pillow's own bitmap font, as tinypane's fonts are bitmaps too."""
    font = ImageFont.load_default_imagefont()

    def draw():
        screen = Image.new(mode, (320, 240), (241, 243, 246))
        pen = ImageDraw.Draw(screen)
        pen.rectangle((0, 0, 319, 30), (37, 99, 235))
        pen.rounded_rectangle((11, 80, 308, 115), 5, (255, 255, 255), (204, 206, 211))
        pen.rounded_rectangle((270, 132, 308, 151), 10, (168, 171, 177))
        pen.ellipse((272, 134, 287, 149), (255, 255, 255))
        pen.rounded_rectangle((11, 168, 98, 203), 5, (37, 99, 235))
        for y, text in zip(
            (9, 40, 64, 135, 180), ("Sign up", next(texts), "Name", "Newsletter", "Send"), strict=True
        ):
            pen.text((11, y), text, (22, 28, 38), font)
        screen.save(io.BytesIO(), "png", **options)

    return draw


def form_with(texts, **style):
    def form(guest):
        return [
            ui.Heading("Sign up"),
            ui.Text(next(texts), **style),
            ui.TextInput("Name", "name", max_length=40),
            ui.Toggle("Newsletter", "news"),
            ui.Button("Send", go=ui.BACK),
        ]

    return producer(form)


def list_of(length, visits):
    rows = range(length)

    def rows_page(guest):
        visit = next(visits)  # new rows each time, so that no cache can answer
        return [ui.Menu(rows, label=lambda row: f"Row {row} of visit {visit}", do=print)]

    return producer(rows_page)


def measure():
    """Our seconds and the peer's, by the work and the peer."""
    texts = (f"You are visitor {number}" for number in count())
    visits = count()
    # New digits are written into a kept packet. New letters in a centred line mean a new layout.
    words = (text.translate(str.maketrans("0123456789", "abcdeijlmw")) for text in texts)
    line, laid_out, pillow, tuned = best_seconds(
        form_with(texts),
        form_with(words, align="center"),
        pillow_form(texts),
        pillow_form(texts, "P", compress_level=1),
    )
    return {
        ("Page with a fresh line", "Pillow and PNG"): (line, pillow),
        ("Page with a fresh line", "Pillow, tuned"): (line, tuned),
        ("Page laid out afresh", "Pillow and PNG"): (laid_out, pillow),
        ("First screen of 100,000 rows", "100 rows"): best_seconds(
            list_of(100_000, visits), list_of(100, visits)
        ),
    }


if __name__ == "__main__":
    for (what, peer), (ours, theirs) in measure().items():
        print(f"{what:30}{ours * 1e6:8.0f} µs   {peer:16}{theirs * 1e6:8.0f} µs{ours / theirs:7.2f}")
