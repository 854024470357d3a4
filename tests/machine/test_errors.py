"""Each of the twenty errors, its screen, its report, and the ways out of it."""

import pytest

from tests.machine.hosting import SMALL, ScriptedLink, page_reply, program, push, run, says, served, variable
from tinypane.clients.headless import HeadlessClient
from tinypane.machine import Machine, Status
from tinypane.wire import cptp
from tinypane.wire.codes import Error, Event
from tinypane.wire.devices import OLED, PDA, WATCH

ROOMY = SMALL._replace(width=250, has_dns=False)
# What comes before the instruction that fails, and that instruction.
FAULTS = {
    Error.DivisionByZero: (push(1, 0), "div"),
    Error.IllegalMemoryAddress: (push(2047), "loada"),
    Error.ImageLoadFailure: (push(0, 0, 8, 8, 0, "png"), "lib"),
    Error.InvalidScreenSection: (push(245, 0, 6, 1, 500), "screen2mem"),
    Error.NoDNSLookup: ("sidzero " + push("host", 1, 0), "rcv"),
    Error.RegisterStackOverflow: (push(*range(10)), "rdup"),
    Error.RegisterStackStaticOverflow: (push(*range(5)), "rect"),
    Error.RegisterStackUnderflow: (push(1), "add"),
    Error.StackOverflow: (push(1024), "addsp"),
    Error.StackUnderflow: ("", "pop"),
    Error.UnknownFont: (push(1, 12), "setfont"),
    Error.UnknownMouseFont: (push(3), "setmousefont"),
    Error.UnknownLibraryFunction: (push(16), "lib"),
    Error.UnknownOpcode: ("", ".raw [112#1]"),
}
BAD_REPLIES = {
    Error.MalformedCPTPMessage: bytes([cptp.CVMP, 0, 0, 0, 42, 4]),
    Error.MalformedCVMPacket: cptp.Page(42, 2, 0, 0, b"CVMP").encode(),
    Error.MalformedCVMProfile: cptp.Refusal(42, 2, Error.MalformedCVMProfile).encode(),
    Error.UnexpectedCPTPMethodCode: bytes([cptp.GET]),
    Error.NetworkError: b"",
}


def faulty(error):
    before, instruction = FAULTS[error]
    return f'.data Bytes host "example.org" .code {says("page")} {before} culprit: {instruction} halt'


def test_every_error_is_covered():
    assert {*FAULTS, *BAD_REPLIES, Error.MalformedHomeMenu} == set(Error)


@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.parametrize("error", FAULTS, ids=lambda error: error.name)
def test_an_instruction_s_error_is_shown_and_then_reported(error, fast):
    client = served(page_reply(faulty(error)), profile=ROOMY, fast=fast)
    assert (client.error, client.text()) == (error, f"CVM Error: {error.name}")
    client.press("a")
    assert len(client.link.requests) == 1
    client.command(Event.cvm_quit)
    session = 0 if error is Error.NoDNSLookup else 42
    assert client.link.last == cptp.ErrorReport(session, 2, error, program(faulty(error)).symbols["culprit"])


@pytest.mark.parametrize("error", BAD_REPLIES, ids=lambda error: error.name)
def test_a_bad_reply_is_shown_and_enter_asks_again(error):
    client = served(BAD_REPLIES[error], page_reply(says("fine") + "halt"), profile=ROOMY)
    assert (client.text(), client.link.closings) == (f"CVM Error: {error.name}", 1)
    client.press("Enter")
    reports = [request.code for _, request in client.link.requests if isinstance(request, cptp.ErrorReport)]
    assert reports == ([] if error is Error.NetworkError else [error])
    assert (client.error, client.text()) == (None, "fine")


def test_a_bad_home_menu_is_reported_to_nobody():
    machine = Machine(ROOMY, home_menu=lambda: b"cvmp")
    machine.command(Event.menu_home)
    assert (machine.run(), machine.screen.text()) == (Status.FAILED, "CVM Error: MalformedHomeMenu")
    machine.key(0xFF0D, True)
    assert (machine.run(), machine.outbox) == (Status.FAILED, [])


SECOND_TIME = """
.data Int runs
.code load runs inc rdup store runs loadc 1 loadcr fine jne
loadc fine settimerhandleadr loadc 1 settimerinterval pop
fine: halt
"""


@pytest.mark.parametrize("confirm", [lambda client: client.press("Enter"), lambda client: client.click(1, 1)])
def test_an_error_stops_the_timer_and_confirming_restarts_the_packet(confirm):
    link = ScriptedLink()
    client = run(SECOND_TIME, link=link)
    assert (client.error, client.machine.timer_due) == (Error.StackUnderflow, 0)
    confirm(client)
    assert (client.error, variable(client, "runs"), link.requests) == (None, 2, [])


def test_keys_from_before_an_error_do_not_confirm_it():
    client = run(
        ".data Int pad EventTable t [key_pressed, bad] "
        ".code loadc t seteventtableadr enableevents halt bad: pop"
    )
    client.machine.key(97, True)
    client.machine.key(0xFF0D, True)
    assert client.settle() is Status.FAILED


def test_a_builtin_that_does_nothing_leaves_the_error_which_is_reported_once():
    client = served(page_reply("pop"))
    for _ in range(2):
        client.press("Ctrl+B")
    assert client.error is Error.StackUnderflow
    assert [type(request) for _, request in client.link.requests] == [cptp.Get, cptp.ErrorReport]


def test_data_that_met_a_dead_link_is_sent_again():
    form = '.data Bytes host "10.0.0.1" Bytes name "Ada" .code ' + push("host", 3, 0, 4, "name") + "sendrcv"
    client = served(page_reply(form), b"", page_reply(says("thanks") + "halt"))
    assert client.error is Error.NetworkError
    client.press("Enter")
    assert (client.link.last.page, client.link.last.data, client.text()) == (3, b"\3Ada", "thanks")


def test_a_client_with_no_link_says_so():
    client = HeadlessClient(SMALL)
    client.open("10.0.0.1", 1)
    assert [(fault.error, fault.cause) for fault in client.faults] == [
        (Error.NetworkError, "this client has no link")
    ]


@pytest.mark.parametrize(
    ("profile", "text"),
    [
        (PDA, "CVM Error: RegisterStackStaticOverflow"),
        (OLED, "CVM Error:\nRegisterStackStaticOv\nerflow"),
        (WATCH, "Register"),
    ],
)
def test_the_message_fits_the_screen(profile, text):
    client = run(push(*range(5)) + "rect", profile)
    assert client.text() == text
    assert not any(piece.is_clipped for piece in client.screen.runs)


@pytest.mark.parametrize(
    ("code", "error"),
    [
        (push(4) + "new", Error.UnknownOpcode),
        (push(4) + "settimerinterval", Error.UnknownOpcode),
        (push(4) + "setmousefont", Error.UnknownOpcode),
        (push(1, 1, 1, "printInt") + "lib", Error.UnknownLibraryFunction),
        (push("fcHelvetica", 12) + "setfont", Error.UnknownFont),
        (push(2048) + "loada", Error.IllegalMemoryAddress),
    ],
)
def test_the_profile_is_enforced(code, error):
    assert run(code + " halt", WATCH).error is error
    assert run(code + " halt", PDA._replace(has_heap=True)).error is None
