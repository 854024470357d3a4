"""The state machine: events, their tables, the timer, and what Init resets."""

import pytest

from tests.machine.hosting import SMALL, WIDE, inked, page_reply, program, push, run, says, served, variable
from tinypane.machine import Machine, State, Status
from tinypane.wire.codes import Error, Event

LISTEN = "loadc table seteventtableadr enableevents "
ORDINARY = [event for event in Event if not event.is_builtin]
RECORDER = f"""
.data
Int code Int first Int second Int third Int count
EventTable table [{", ".join(f"{event.name}, on{event.value}" for event in ORDINARY)}]
.code
{LISTEN} halt
{" ".join(f"on{event.value}: loadc {event.value} loadcr record jmp" for event in ORDINARY)}
record: store code loadep1 store first loadep2 store second loadep3 store third
load count inc store count halt
"""


def started(text, profile=SMALL):
    """A machine that has loaded the program and not yet run."""
    machine, assembled = Machine(profile), program(text, profile)
    machine.load(assembled.encode())
    return machine, assembled.symbols


@pytest.mark.parametrize(
    ("action", "event", "parameters"),
    [
        (lambda machine: machine.key(97, True), Event.key_pressed, [97]),
        (lambda machine: machine.key(97, False), Event.key_released, [97]),
        (lambda machine: machine.key(0xFF0D, True), Event.key_pressed_enter, []),
        (lambda machine: machine.key(0xFF0D, False), Event.key_released_enter, []),
        (lambda machine: machine.key(0xFF1B, True), Event.key_pressed_escape, []),
        (lambda machine: machine.key(0xFF1B, False), Event.key_released_escape, []),
        (lambda machine: machine.pointer(5, 6, 3), Event.mouse_moved, [5, 6, 3]),
        (lambda machine: machine.button(5, 6, 3, True), Event.mouse_pressed, [5, 6, 3]),
        (lambda machine: machine.button(5, 6, 2, False), Event.mouse_released, [5, 6, 2]),
        (lambda machine: machine.button(5, 6, 1, True), Event.mouse_pressed_left, [5, 6]),
        (lambda machine: machine.button(5, 6, 1, False), Event.mouse_released_left, [5, 6]),
    ],
)
def test_each_action_raises_one_event(action, event, parameters):
    client = run(RECORDER)
    action(client.machine)
    assert client.settle() is Status.IDLE
    assert (variable(client, "code"), variable(client, "count")) == (event, 1)
    assert [variable(client, name) for name in ("first", "second", "third")][: len(parameters)] == parameters


@pytest.mark.parametrize(("profile", "left", "euro_events"), [(SMALL, -175, 0), (WIDE, 0xFF51, 2)])
def test_key_codes_fit_the_mode(profile, left, euro_events):
    client = run(RECORDER, profile)
    client.press("€")
    assert variable(client, "count") == euro_events
    client.press("Left")
    assert variable(client, "first") == left


@pytest.mark.parametrize("buttons", [0, 1])
def test_a_button_that_the_device_lacks_raises_nothing(buttons):
    client = run(RECORDER, SMALL._replace(mouse_buttons=buttons))
    client.click(1, 1, buttons + 1)
    assert variable(client, "count") == 0


def test_events_wait_in_order_and_a_full_queue_drops_the_newest():
    client = run(RECORDER)
    for code in range(1, 200):
        client.machine.key(code, True)
    client.settle()
    assert (variable(client, "count"), variable(client, "first")) == (128, 128)


TABLES = """
.data
Int seen
EventTable parent [key_pressed, inParent, key_pressed_enter, inParent, key_released_enter, inParent]
EventTable table [key_pressed_enter, inChild, 1, parent]
.code
%s halt
inParent: load seen loadc 10 add store seen halt
inChild: load seen inc store seen halt
"""


@pytest.mark.parametrize(("key", "seen"), [("a", 10), ("Enter", 11), ("Escape", 0)])
def test_the_search_goes_on_in_the_parent_table(key, seen):
    client = run(TABLES % LISTEN)
    client.press(key)
    assert variable(client, "seen") == seen


@pytest.mark.parametrize("code", ["loadc table seteventtableadr", "enableevents", LISTEN + "disableevents"])
def test_events_need_a_table_and_enabling(code):
    client = run(TABLES % code)
    client.press("a")
    assert (variable(client, "seen"), client.error) == (0, None)


def test_a_table_that_is_its_own_parent_discards_the_event():
    client = run(f".data Int pad EventTable table [1, table] .code {LISTEN} halt")
    client.press("a")
    assert client.machine.view().state is State.WAIT


@pytest.mark.parametrize(
    "code",
    [
        "loadc 2047 seteventtableadr",
        "loadc 7 loadc 2046 storea loadc 2046 seteventtableadr",
        "loadc 1 loadc 2046 storea loadc 2046 seteventtableadr",
    ],
)
def test_a_table_that_leaves_memory_is_an_error(code):
    client = run(f"{code} enableevents halt")
    assert client.error is None
    client.press("a")
    assert client.error is Error.IllegalMemoryAddress


BUSY = f"""
.data Int pad EventTable table [key_pressed, onKey]
.code
{LISTEN} loadc onTick settimerhandleadr loadc 10 settimerinterval
loadc 5 push loadc 100 setbp loadc 11 loadc 22
spin: loadcr spin jmp
onKey: loadc 33 incsp rdup rskip rdup rskip halt
onTick: loadc 44 incsp halt
"""


def test_an_event_and_the_timer_nest_over_running_code_and_restore_it():
    machine, symbols = started(BUSY)
    assert machine.run(10_000) is Status.BUSY
    while machine.view().ip != symbols["spin"]:
        machine.run(1)
    before = machine.view()
    assert (before.state, before.registers, before.bp) == (State.EXECUTE, (11, 22), 100)

    machine.key(97, True)
    while (handling := machine.view()).registers != (33,):
        machine.run(1)
    assert (handling.state, handling.bp, handling.sp) == (State.EVENT_EXECUTE, 0, before.sp)

    machine.advance(10)
    machine.key(98, False)  # waits until both handlers are done
    machine.run(1)
    assert (machine.view().state, machine.view().registers) == (State.TIMER_EXECUTE, (44,))
    machine.run(2)
    assert machine.view()._replace(fuel=0) == handling._replace(fuel=0)
    machine.run(6)
    assert machine.view()._replace(fuel=0) == before._replace(fuel=0)


def test_the_timer_does_not_interrupt_itself():
    machine, symbols = started(BUSY)
    machine.run(10_000)
    machine.advance(10)
    machine.run(1)
    machine.advance(10)
    machine.run(1)
    assert (machine.view().state, machine.view().registers) == (State.TIMER_EXECUTE, (44,))
    machine.run(1)
    assert (machine.view().state, machine.view().ip) == (State.TIMER_EXECUTE, symbols["onTick"])


TICKING = """
.data Int ticks
.code loadc onTick settimerhandleadr loadc 30 settimerinterval %s halt
onTick: load ticks inc rdup store ticks loadc 5 loadcr done jl loadc 0 settimerinterval
done: halt
"""


def test_the_timer_wakes_a_waiting_machine_until_it_is_stopped():
    client = run(TICKING % "")
    client.advance(29)
    assert (variable(client, "ticks"), client.machine.timer_due) == (0, 1)
    client.advance(61)
    assert variable(client, "ticks") == 3
    client.advance(10_000)
    assert (variable(client, "ticks"), client.machine.timer_due) == (5, 0)


def test_a_loop_that_waits_for_the_timer_ends():
    client = run(TICKING % "again: load ticks loadc 2 loadcr again jl")
    assert variable(client, "ticks") == 2


def test_a_late_host_keeps_the_beat():
    client = run(TICKING % "")
    client.machine.advance(34)
    assert client.machine.timer_due == 26


@pytest.mark.parametrize("way", ["", "key", "timer"])
def test_page_goes_through_init_from_every_running_state(way):
    client = run(f"""
        .data Int kept EventTable table [key_pressed, turn]
        .code {LISTEN} loadc turn settimerhandleadr loadc 50 settimerinterval
        {push(9, 9, 9)} setcolor {push(8, 8, 8)} setbgcolor {push(4, 10)} setfont {push(34)} setmousefont
        {push(0, 0, 9, 9)} rectfill {push(50, 50, 1, 1)} setclip {push(7)} store kept incsp {push(64)} setbp
        {"halt" if way else ""}
        turn: loadc 3 loadcr next page
        next: {push(0, 20, 2, 1)} rectfill halt""")
    if way:
        client.press("a") if way == "key" else client.advance(50)
    view = client.machine.view()
    assert (view.state, view.bp, view.color, view.background) == (State.WAIT, 0, 0, 0xFFFFFF)
    assert (view.font_code, view.font_size, view.pointer_shape, client.machine.timer_due) == (1, 13, 132, 0)
    assert view.sp == client.stack_address
    assert (inked(client), variable(client, "kept")) == ({(0, 20), (1, 20)}, 7)
    client.press("a")
    assert [visit.subpage for visit in client.machine.history()] == [0, 3]


@pytest.mark.parametrize("way", ["", "key", "timer"])
def test_rcv_goes_to_the_server_from_every_running_state(way):
    first = f"""
        .data Bytes host "10.0.0.1" EventTable table [key_pressed, ask]
        .code {LISTEN} loadc ask settimerhandleadr loadc 50 settimerinterval {"halt" if way else ""}
        ask: loadc host loadc 4 loadc 2 rcv"""
    client = served(page_reply(first), page_reply(says("second") + "halt"))
    if way:
        client.press("a") if way == "key" else client.advance(50)
    assert (client.text(), client.link.last[:4]) == ("second", (42, 1, 4, 2))
    assert (client.machine.view().state, client.machine.timer_due) == (State.WAIT, 0)


def test_escape_gives_up_a_request_and_other_keys_are_discarded():
    machine, _ = started(f"""
        .data Bytes host "10.0.0.1" EventTable table [key_pressed, draw]
        .code {LISTEN} loadc draw settimerhandleadr loadc 5 settimerinterval loadc host loadc 1 loadc 0 rcv
        draw: {says("ran")} halt""")
    assert machine.run() is Status.FETCHING
    machine.key(97, True)
    assert machine.run() is Status.FETCHING
    machine.key(0xFF1B, True)
    assert (machine.run(), machine.has_abandoned) == (Status.IDLE, True)
    machine.key(97, True)
    machine.advance(100)
    machine.receive(page_reply(says("late") + "halt"))
    assert (machine.run(), machine.screen.text()) == (Status.IDLE, "")


@pytest.mark.parametrize("code", ["halt", "spin: loadcr spin jmp", "loadc 1 loadc 0 div"])
def test_quitting_works_in_every_state_and_is_final(code):
    machine, _ = started(code)
    machine.run(10_000)
    machine.command(Event.cvm_quit)
    assert machine.run() is Status.OFF
    machine.command(Event.history_reload)
    assert machine.run() is Status.OFF


def test_a_handler_that_never_halts_cannot_trap_the_user():
    machine, _ = started(
        f".data Int pad EventTable table [key_pressed, spin] .code {LISTEN} halt spin: loadcr spin jmp"
    )
    machine.run()
    machine.key(97, True)
    assert machine.run(1000) is Status.BUSY
    machine.command(Event.history_reload)
    assert machine.run() is Status.IDLE


def test_a_page_that_turns_for_ever_still_runs_out_of_fuel():
    machine, _ = started("again: loadc 1 loadcr again page")
    assert machine.run(100_000) is Status.BUSY


def test_a_host_can_call_a_routine_of_the_loaded_packet():
    client = run(".data Int value .code halt double: load value rdup add store value halt")
    client.machine.write(client.symbols["value"], (21).to_bytes(2))
    client.machine.start_at(client.symbols["double"])
    client.settle()
    assert variable(client, "value") == 42
