"""What can be told of a service's programs without running them."""

from __future__ import annotations

from collections.abc import Iterable

from tinypane.languages.tbol._compiler import Compiled, Operation
from tinypane.languages.tbol._keywords import spelling
from tinypane.languages.tbol._library import Library, object_id
from tinypane.languages.tbol.reception.attributes import parse_attributes
from tinypane.languages.tbol.reception.objects import Catalogue
from tinypane.source import Problem, SourceError

# For each verb that names an object: which operand does, and of what kind the object is.
_NAMING = {
    **dict.fromkeys(("LINK", "TRANSFER"), (0, "program")),
    **dict.fromkeys(("SET_FUNCTION", "SET_KEY"), (2, "program")),
    "DEFINE_FIELD": (5, "program"),
    **dict.fromkeys(("NAVIGATE", "ERROR"), (0, "page")),
    **dict.fromkeys(("OPEN_WINDOW", "OPEN_ERROR_WINDOW", "CLOSE_WINDOW"), (0, "window")),
}


def _named(operation: Operation) -> tuple[str, str]:
    """The kind and id of the object that a literal of the operation names, if one does."""
    index, kind = _NAMING.get(operation.name, (0, ""))
    name = "".join(operand for operand in operation.operands[index : index + 1] if isinstance(operand, str))
    return (kind, object_id(name)) if kind and name.strip(" \0") else ("", "")


def reachable_programs(library: Library, names: Iterable[str]) -> list[Compiled]:
    """Those, and all that they name in literals. Raises SourceError with the mistakes of them all."""
    programs, problems = [], []
    pending = [*dict.fromkeys(names)]
    seen = {*pending}
    for name in pending:  # it grows
        try:
            program = library.find(name)
        except SourceError as error:
            problems += error.problems
            continue
        programs += [program] if program else []
        for kind, named in map(_named, program.operations if program else ()):
            if kind == "program" and named not in seen:
                seen.add(named)
                pending.append(named)
    if problems:
        raise SourceError.of(dict.fromkeys(problems))
    return programs


def foreseen_faults(catalogue: Catalogue) -> list[Problem]:
    """Warnings of the statements that will fail if they are reached."""
    problems = []
    for operation in (operation for program in catalogue.programs for operation in program.operations):
        if message := _objection(catalogue, operation):
            problems.append(Problem(message, operation.token.location, is_warning=True))
    return problems


def _objection(catalogue: Catalogue, operation: Operation) -> str | None:
    match _named(operation):
        case "program", name if not catalogue.images.library.has(name):
            return f"there is no program {name!r}"
        case "page", name if name not in catalogue.pages and spelling(name) not in catalogue.keywords:
            return f"there is no page or keyword {name!r}"
        case "window", name if name not in catalogue.windows:
            return f"there is no window {name!r}"
    if operation.name == "SET_ATTRIBUTE" and isinstance(attributes := operation.operands[1], str):
        try:
            parse_attributes(attributes)
        except ValueError as error:
            return str(error)
    return None
