"""What each command does where no program has said otherwise."""

from __future__ import annotations

from tinypane.languages.tbol._library import object_id
from tinypane.languages.tbol._system import Event, Function, Status
from tinypane.languages.tbol.reception.objects import Call, Catalogue, Field
from tinypane.languages.tbol.reception.state import State, Task


def is_offered(catalogue: Catalogue, state: State, function: Function) -> bool:
    status, _, filter_call = state.functions.get(str(function.value), [0, 0, []])
    if status & Status.DISABLE:
        return False
    return bool(status and filter_call) or bool(default_tasks(catalogue, state, function))


def default_tasks(
    catalogue: Catalogue, state: State, number: int, slot: int = 0, field: int = 0
) -> list[Task]:
    """None at all if the function makes no sense here. A slot and a field say what was pressed."""
    page, keywords = catalogue.pages[state.page], catalogue.keywords.values()
    elements = [
        catalogue.elements[state.table[each - 1]["element"]] for each in ([slot] if slot else state.slots)
    ]
    match number:
        case Function.NEXT | Function.BACK | Function.FIRST | Function.LAST if page.page_set:
            here, count = page.page_set.index(state.page), len(page.page_set)
            there = {
                Function.NEXT: here + 1,
                Function.BACK: here - 1,
                Function.FIRST: 0,
                Function.LAST: count - 1,
            }[Function(number)]
            return [["page", page.page_set[there]]] if 0 <= there < count else []
        case Function.PATH if state.path:
            return [["follow_path"]]
        case Function.PREVIOUS_MENU:
            earlier = [menu for menu in state.menus if menu != state.page]
            return [["page", earlier[-1]]] if earlier else default_tasks(catalogue, state, Function.GUIDE)
        case Function.ACTION:
            return _commit(catalogue, state, slot, field)
        case Function.HELP:
            windows = [
                state.fields(catalogue, slot)[field].help if field else "",
                *(element.help for element in elements),
                "" if state.window else page.help,
            ]
            return [["open_window", window] for window in windows if window][:1] or [["finder", "help"]]
        case Function.BYE if catalogue.logoff not in ("", state.page):
            return [["page", catalogue.logoff]]
        case Function.BYE | Function.LOGOFF:
            return [["log_off"]]
        case Function.LOOK:
            return [["page", element.look] for element in elements if element.look][:1]
        case Function.NAVIGATION if (target := object_id(state.system("NAVIGATE_OBJ_ID"))) in catalogue.pages:
            return [["page", target]]
        case Function.CLOSE if state.window:
            return [["close_window"]]
        case Function.JUMP | Function.INDEX | Function.VIEWPATH if keywords:
            return [["finder", Function(number).name.lower()]]
        case Function.DIRECTORY if any(keyword.category for keyword in keywords):
            return [["finder", "directory"]]
        case Function.GUIDE if any(keyword.guide for keyword in keywords):
            return [["finder", "guide"]]
    return []


def commit_calls(
    catalogue: Catalogue, state: State, slot: int, field: Field | None
) -> list[tuple[Call, int]]:
    """The post-processors of the pressed field, of its partition or of all, and of the page; with slots."""
    calls: list[tuple[Call, int]] = [(field.post_processor, slot)] if field else []
    for each in [slot] if slot else state.slots:
        element = catalogue.elements[state.table[each - 1]["element"]]
        calls += [(call, each) for call in element.post_processors]
    if not state.window:
        calls.append((catalogue.pages[state.page].post_processor, 0))
    return [(call, where) for call, where in calls if call]


def _commit(catalogue: Catalogue, state: State, slot: int, number: int) -> list[Task]:
    field = state.fields(catalogue, slot)[number] if number else None
    tasks: list[Task] = []
    for call, where in commit_calls(catalogue, state, slot, field):
        tasks += [["run", call, where, Event.POST_PROCESSOR, number], ["judge", None, True]]
    if field and field.window:
        tasks.append(["open_window", field.window])
    if field and field.navigate:
        tasks.append(["go", field.navigate])
    return tasks
