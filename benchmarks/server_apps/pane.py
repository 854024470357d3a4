"""The sign-up form in tinypane. WORK says what is new in every request."""

import os
from dataclasses import dataclass
from itertools import count

from tinypane import App, ui

WORK = os.environ.get("WORK")
visits = count(100_000)


@dataclass
class Guest:
    name: str = ""
    news: bool = False
    sent: int = 0


app = App("Sign up", state=Guest)


def send(guest):
    guest.sent += 1


@app.page
def form(guest):
    return [
        ui.Heading(f"Sign up, visitor {next(visits)}" if WORK == "new text" else "Sign up"),
        ui.TextInput("Name", "name", max_length=40),
        ui.Toggle("Newsletter", "news"),
        ui.Button(f"Send {next(visits)}" if WORK == "new layout" else "Send", do=send),
    ]
