"""The app of benchmarks/live.py. Its button changes the number that every device shows."""

from tinypane import App, ui

app = App("Live")
count = app.value("count", 100)


@app.page
def board():
    return [
        ui.Heading("Queue"),
        ui.Text(f"Now serving {count}", style="large"),
        ui.Button("Next", do=lambda: count.set(count.get() + 1)),
    ]
