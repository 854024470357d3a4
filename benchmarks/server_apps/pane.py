"""The sign-up form in tinypane. With FRESH set, its heading is new in every request."""

import os
from dataclasses import dataclass
from itertools import count

from tinypane import App, ui

visits = count(100_000) if os.environ.get("FRESH") else None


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
        ui.Heading(f"Sign up, visitor {next(visits)}" if visits else "Sign up"),
        ui.TextInput("Name", "name", max_length=40),
        ui.Toggle("Newsletter", "news"),
        ui.Button("Send", do=send),
    ]
