"""Served by real processes. Its task notes each run in a file."""

import os
import time

from tinypane import App, ui

app = App("Shared")
votes = app.value("votes", 0)


@app.every(0.2)
def note():
    with open("runs.txt", "a") as runs:
        print(os.getpid(), time.time(), file=runs)


@app.every(3600)
def hourly():
    with open("hourly.txt", "a") as runs:
        print("ran", file=runs)


@app.page
def start():
    return [ui.Text(f"Votes: {votes}."), ui.Button("Vote", do=lambda: votes.set(votes.get() + 1))]
