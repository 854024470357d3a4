"""Reading a screen on which texts stand side by side."""

from __future__ import annotations

from collections.abc import Iterator

from tinypane.machine import Run, merge_runs


def in_columns(runs: list[Run]) -> str:
    """Each phrase followed by the one just below it, however they are aligned."""
    columns: list[list[Run]] = []
    for phrase in _phrases(runs):
        above = (column for column in columns if _is_just_above(column[-1], phrase))
        if column := next(above, None):
            column.append(phrase)
        else:
            columns.append([phrase])
    return "\n".join(phrase.text for column in columns for phrase in column)


def _phrases(runs: list[Run]) -> Iterator[Run]:
    """Glyphs that were sent as bitmaps have no spaces drawn between their words."""
    for phrase, *rest in merge_runs(runs):
        for run in rest:
            if run.x - phrase.x - phrase.width <= max(phrase.height, run.height) // 2:
                phrase = phrase._replace(text=f"{phrase.text} {run.text}", width=run.x + run.width - phrase.x)
            else:
                yield phrase
                phrase = run
        yield phrase


def _is_just_above(upper: Run, lower: Run) -> bool:
    is_in_line = upper.x < lower.x + lower.width and lower.x < upper.x + upper.width
    return is_in_line and 0 < lower.y - upper.y <= 2 * max(upper.height, lower.height)
