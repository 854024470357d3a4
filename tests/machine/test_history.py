import pytest

from tests.machine.hosting import SMALL, ScriptedLink, page_reply, program, push, run, says, served
from tinypane.clients.headless import HeadlessClient
from tinypane.machine import Machine
from tinypane.wire.codes import Event


def packet_source(name, on_keys):
    """Subpages 0 to 4, each of which shows its name, and handlers for the keys 1, 2 and so on."""
    pages = "".join(f"page{number}: {says(f'{name} {number}')} loadcr listen jmp\n" for number in range(5))
    tests = "".join(f"loadep1 loadc {49 + number} loadcr key{number} je " for number in range(len(on_keys)))
    handlers = "".join(f"key{number}: {code}\n" for number, code in enumerate(on_keys))
    return f"""
        .data Bytes first "10.0.0.1" Bytes second "10.0.0.2" Bytes home "_home_"
        EventTable table [key_pressed, onKey]
        .code {pages} listen: loadc table seteventtableadr enableevents halt
        onKey: {tests} halt {handlers}"""


HOME = packet_source("home", ["loadc 3 loadcr page3 page", push("first", 7, 0) + "rcv"])
SESSIONS = {"10.0.0.1": 11, "10.0.0.2": 22}
KEYS = [
    "loadc 2 loadcr page2 page",
    push("first", 9, 4) + "rcv",
    "sidzero " + push("second", 5, 0) + "rcv",
    push("first", 6, 1) + "rcv",
    push("home", 0, 0) + "rcv",
]


def answer(host, request):
    source = packet_source(f"{request.service}.{request.page}", KEYS)
    return page_reply(source, SESSIONS[host], number=request.page, entry=f"page{request.subpage}")


class Browser(HeadlessClient):
    def _home_menu(self):
        return program(HOME).encode()


def test_the_reference_s_example_step_by_step():
    client = Browser(SMALL, link := ScriptedLink(answer))
    home0, home3 = ("_home_", 0, 0, 0, 0, 0), ("_home_", 0, 0, 0, 3, 0)
    start, turned, ninth = (("10.0.0.1", 11, 7, *rest) for rest in [(0, 0, 0), (0, 2, 0), (9, 4, 9)])
    other, sixth = ("10.0.0.2", 22, 5, 0, 0, 0), ("10.0.0.1", 11, 7, 6, 1, 6)
    whole = [home0, home3, start, turned, ninth, other]
    # The key; then the screen, the history, the position in it, and the request if one is made.
    steps = [
        ("Ctrl+H", "home 0", whole[:1], 0, None),
        ("1", "home 3", whole[:2], 1, None),
        ("2", "7.0 0", whole[:3], 2, ("10.0.0.1", 0, 7, 0, 0)),
        ("1", "7.0 2", whole[:4], 3, None),
        ("2", "7.9 4", whole[:5], 4, ("10.0.0.1", 11, 7, 9, 4)),
        ("3", "5.0 0", whole, 5, ("10.0.0.2", 0, 5, 0, 0)),
        ("Ctrl+B", "7.9 4", whole, 4, ("10.0.0.1", 11, 7, 9, 4)),
        ("Ctrl+B", "7.0 2", whole, 3, ("10.0.0.1", 11, 7, 0, 2)),
        ("Ctrl+B", "7.0 0", whole, 2, None),
        ("Ctrl+F", "7.0 2", whole, 3, None),
        ("4", "7.6 1", [*whole[:4], sixth], 4, ("10.0.0.1", 11, 7, 6, 1)),
    ]
    for key, text, history, position, request in steps:
        link.requests.clear()
        client.press(key)
        assert client.text() == text
        assert [visit[:6] for visit in client.machine.history()] == history
        assert client.machine.view().history_position == position
        assert [(host, *get[:4]) for host, get in link.requests] == ([request] if request else [])


@pytest.fixture
def client():
    client = Browser(SMALL, ScriptedLink(answer))
    client.play("<Ctrl+H>12")
    return client


def test_going_back_into_the_home_menu_loads_it_at_that_subpage(client):
    client.press("Ctrl+B")
    assert (client.text(), client.machine.view().session) == ("home 3", 0)


def test_the_ends_of_the_history_stop_it(client):
    client.play("<Ctrl+F>" + "<Ctrl+B>" * 5)
    assert (client.text(), len(client.link.requests)) == ("home 0", 1)


def test_reloading_asks_for_the_same_subpage_with_no_data(client):
    client.play("1<Ctrl+R>")
    assert (client.link.last[:4], client.link.last.data) == ((11, 7, 0, 2), b"")
    assert (client.text(), len(client.machine.history())) == ("7.0 2", 4)


def test_the_same_subpage_is_not_entered_twice(client):
    client.play("111")
    assert len(client.machine.history()) == 4


def test_a_page_can_link_to_the_home_menu(client):
    client.press("5")
    assert (client.text(), client.machine.view().session) == ("home 0", 0)


def test_a_full_history_forgets_its_oldest_entry():
    client = run(
        ".data Int n .code again: load n loadc 100 loadcr end je "
        "load n inc rdup store n loadcr again page end: halt"
    )
    assert [visit.subpage for visit in client.machine.history()] == list(range(37, 101))


def test_without_a_home_menu_home_starts_the_service_anew():
    machine = Machine(SMALL)
    machine.open("10.0.0.1", 3)
    machine.receive(page_reply("halt"))
    machine.run()
    machine.command(Event.menu_home)
    machine.run()
    assert machine.outbox[0] == machine.outbox[1]


def test_a_page_s_own_name_for_its_server_leads_over_the_same_link():
    def page(code):
        return page_reply(
            f'.data Bytes own "example.org" Bytes other "10.0.0.9" .code {code} loadc 2 loadc 0 rcv'
        )

    replies = [page("loadc own"), page("sidzero loadc own"), page("sidzero loadc other"), page_reply("halt")]
    client = served(*replies, host="127.0.0.1:5000", profile=SMALL._replace(has_dns=False))
    assert [host for host, _ in client.link.requests] == [*["127.0.0.1:5000"] * 3, "10.0.0.9"]


def test_memory_outlasts_a_packet():
    first = '.data Bytes host "10.0.0.1" .code loadc 1234 loadc 1000 storea ' + push("host", 1, 0) + "rcv"
    client = served(
        page_reply(first), page_reply("loadc 1000 loada loadc 2 loadc 12 loadc printInt lib halt")
    )
    assert client.text() == "1234"
