"""The app that the tests with real processes serve. Each step leaves its idempotency key in a file."""

import os
import time
from dataclasses import dataclass

from tinypane import App, ui


@dataclass
class Tally:
    count: int = 0
    note: str = ""


app = App("Counter", state=Tally)


def step(tally):
    with open("steps.txt", "a") as steps:
        print(app.visitor.idempotency_key, file=steps)
    tally.count += 1


def step_when_let(tally):
    step(tally)
    while not os.path.exists("go"):
        time.sleep(0.01)


@app.page
def counter(tally):
    return [
        ui.Text(f"Count {tally.count}; {app.visitor.device or 'no key'}"),
        ui.Button("Step", do=step),
        ui.Button("Block", do=step_when_let),
        ui.TextInput("Note", "note"),
    ]
