"""Mistakes in an app's page that would show only once a button is pressed, for `check` to report."""

from __future__ import annotations

from collections.abc import Iterator

from tinypane.source import Problem, quoted
from tinypane.ui._action import unfit_parameters
from tinypane.ui._sheet import Sheet


def findings(sheet: Sheet) -> Iterator[Problem]:
    page = sheet.page
    if sheet.inputs and not sheet.buttons and sheet.is_whole:
        message = f"page {page.name!r} has inputs and no button, so what is entered is never stored"
        yield Problem(message, quoted(page.location), is_warning=True)
    for field, widget in sheet.inputs.items():
        declared = page.types.get(field, ())
        if declared and widget.suits and not any(kind.__name__ in widget.suits for kind in declared):
            message = (
                f"this {type(widget).__name__} stores a value of type {widget.suits[0]} in {field!r}, "
                f"which is declared as {declared[0].__name__}"
            )
            yield Problem(
                message, quoted(widget.origin), "Use another input, or change the field.", is_warning=True
            )
    for button in sheet.buttons.values():
        if button.do and (error := unfit_parameters(button.do, page.context is not None, button.origin)):
            yield from error.problems
