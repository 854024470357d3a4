"""The protocol and its sessions, with no socket."""

import subprocess
import sys
import time

import pytest

from tests.server.parts import Mirror, get, mirrored, parse
from tinypane import App
from tinypane.server import Peer, Settings, _connection
from tinypane.server._keys import issue_key
from tinypane.server.local import LocalServer
from tinypane.source import SourceError
from tinypane.wire import cptp
from tinypane.wire.codes import Error
from tinypane.wire.devices import DESKTOP, PDA, WATCH
from tinypane.wire.profile import Profile
from tinypane.wire.profile_codec import announce

HOME, ELSEWHERE = Peer("192.0.2.1", "192.0.2.200"), Peer("192.0.2.2")


def server_with(**settings):
    return LocalServer([Mirror()], settings=Settings(**settings))


def ask(server, data, peer=HOME):
    """On a connection of its own, as a plain client does."""
    return parse(server.connect(peer).exchange(data))


def test_a_session_goes_on_over_many_connections():
    server = server_with()
    first = ask(server, get())
    second = ask(
        server, get(first.session, b"typed", page=8, subpage=5, profile=DESKTOP._replace(language=2))
    )
    seen = mirrored(second)
    assert (second.session, second.word, seen["session"]) == (first.session, 4, mirrored(first)["session"])
    assert (seen["count"], seen["place"], seen["data"], seen["language"]) == (2, [8, 5], "typed", "de")
    assert (seen["host"], seen["address"]) == ("192.0.2.200", "192.0.2.1")
    assert ask(server, get()).session not in (0, first.session)


def test_pages_are_given_the_public_host():
    assert mirrored(ask(server_with(public_host="ui.example"), get()))["host"] == "ui.example"


def test_services_keep_their_numbers_and_the_rest_fill_the_gaps():
    server = LocalServer([Mirror("a"), Mirror("b", 2), Mirror("c")])
    assert [mirrored(ask(server, get(service=number)))["title"] for number in (1, 2, 3)] == ["a", "b", "c"]
    assert mirrored(ask(server, get(ask(server, get()).session, service=2)))["count"] == 1
    with pytest.raises(SourceError, match="'a' and 'b' are both service 2"):
        LocalServer([Mirror("a", 2), Mirror("b", 2)])


@pytest.mark.parametrize("number", [0, 99])
def test_service_zero_and_an_unknown_one_list_the_services(number):
    packet = ask(LocalServer([Mirror("Lights"), Mirror("Heating")]), get(service=number)).packet
    assert b"Lights" in packet and b"Heating" in packet


def test_an_expired_session_starts_again_without_its_data():
    server = server_with(session_timeout=0.01)
    old = ask(server, get()).session
    time.sleep(0.03)
    reply = ask(server, get(old, b"press", page=7))
    assert reply.session != old
    assert [mirrored(reply)[fact] for fact in ("count", "place", "data")] == [1, [0, 0], ""]


def test_a_bookmark_names_its_page():
    assert mirrored(ask(server_with(), get(page=3)))["place"] == [3, 0]


def test_a_known_profile_id_stands_for_its_items():
    server = server_with(profiles={1000: WATCH})
    assert mirrored(ask(server, get(profile=Profile(), profile_id=2)))["size"] == [250, 150]
    assert mirrored(ask(server, get(profile=Profile(width=60), profile_id=1000)))["size"] == [60, 19]


@pytest.mark.parametrize("profile_id", [0, 483721])
def test_a_profile_is_asked_for_once_in_a_session(profile_id):
    server, terse = server_with(), {"profile": Profile(language=2), "profile_id": profile_id}
    question = ask(server, get(page=3, **terse))
    assert question.session and question == cptp.ProfileQuestion(question.session, 2, b"")
    answer = cptp.ProfileAnswer(question.session, announce(WATCH, profile_id=profile_id)).encode()
    seen = mirrored(ask(server, answer))
    assert (seen["size"], seen["place"], seen["language"]) == ([50, 19], [3, 0], "de")
    assert mirrored(ask(server, get(question.session, **terse)))["count"] == 2
    assert ask(server, answer).code == Error.UnexpectedCPTPMethodCode


def test_a_device_with_no_screen_is_refused():
    link = server_with().connect()
    session = parse(link.exchange(get(profile=Profile()))).session
    refusal = parse(link.exchange(cptp.ProfileAnswer(session, announce(Profile())).encode()))
    assert refusal == (session, 2, Error.MalformedCVMProfile) and link.is_closed


def test_data_that_no_page_sends_is_refused_and_changes_nothing():
    server = server_with()
    session = ask(server, get()).session
    assert ask(server, get(session, b"malformed")).code == Error.MalformedCPTPMessage
    assert mirrored(ask(server, get(session)))["count"] == 2


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"raise it", "ValueError"), (b"keep 2000", "the limit is 1,000"), (b"keep-a-set", "plain")],
)
def test_a_failing_service_keeps_what_was_typed_and_commits_nothing(data, cause):
    server = server_with(max_state_bytes=1000)
    session = ask(server, get()).session
    reply = ask(server, get(session, data))
    assert reply.session == session and mirrored(reply) is None and data in reply.packet
    assert cause in str(server.faults.pop())
    assert mirrored(ask(server, get(session)))["count"] == 2


def test_a_reply_reports_its_fault():
    server = server_with()
    assert mirrored(ask(server, get(ask(server, get()).session, b"fault")))["count"] == 2
    assert [str(fault) for fault in server.faults] == ["error: a fault"]


def test_a_devices_errors_are_logged_but_cannot_flood_the_log(caplog):
    report = cptp.ErrorReport(5, 2, Error.DivisionByZero, 77).encode()
    assert server_with().connect(HOME).exchange(report * 500) == b""
    assert caplog.messages[0] == "a device reports an error peer=192.0.2.1 error=DivisionByZero address=77"
    assert len(caplog.messages) < 100


@pytest.mark.parametrize(("roaming", "count"), [(False, 1), (True, 2)])
def test_a_session_is_bound_to_its_address(roaming, count):
    server = server_with(roaming=roaming)
    session = ask(server, get()).session
    assert mirrored(ask(server, get(session), ELSEWHERE))["count"] == count
    assert mirrored(ask(server, get(session)))["count"] == count + 1


def test_a_session_with_a_key_follows_the_key_alone():
    server = server_with(roaming=True)
    hall, attic = (server.run(issue_key(server.store, name)) for name in ("hall", "attic"))
    session = ask(server, get(key=hall)).session
    seen = mirrored(ask(server, get(session, key=hall), ELSEWHERE))
    assert (seen["count"], seen["device"]) == (2, "hall")
    assert [mirrored(ask(server, get(session, key=key)))["count"] for key in (attic, None)] == [1, 1]


def test_only_a_valid_key_gets_in_when_one_is_required():
    server = server_with(require_key=True)
    key, link = server.run(issue_key(server.store, "hall")), server.connect()
    assert mirrored(parse(link.exchange(get(key=key))))
    for request in get(), get(service=0), get(key=bytes(16)), get(profile=Profile()):
        assert ask(server, request).code == Error.MalformedCVMProfile
    server.run(server.store.revoke_key("hall"))
    assert parse(link.exchange(get(key=key))).code == Error.MalformedCVMProfile


def test_a_guesser_learns_nothing_even_from_a_right_id(monkeypatch):
    monkeypatch.setattr(_connection, "LONGEST_GUESS_DELAY", 0.01)
    server = server_with(guesses_per_minute=3, roaming=True)
    neighbour = server.connect(ELSEWHERE)
    victim, own = ask(server, get()).session, parse(neighbour.exchange(get())).session
    guesses = [mirrored(ask(server, get(session), ELSEWHERE)) for session in (1, 2, 3, 4, victim)]
    assert [guess is None for guess in guesses] == [False, False, False, True, True]
    assert mirrored(ask(server, get(victim)))["count"] == 2
    assert mirrored(parse(neighbour.exchange(get(own))))["count"] == 2


def test_new_sessions_are_limited_for_each_ipv6_subscriber():
    server = server_with(new_sessions_per_minute=2)
    addresses = ["2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:1::1"]
    replies = [ask(server, get(profile=PDA), Peer(address)) for address in addresses]
    assert [reply.session != 0 for reply in replies] == [True, True, False, True]


def test_a_run_in_one_process_imports_nothing_heavy():
    program = f"""
import sys, types
from tinypane.server.local import LocalServer
from tinypane.services.contract import PageReply
async def page(session, request):
    return PageReply(b"cvmp", 0)
link = LocalServer([types.SimpleNamespace(number=1, live=None, page=page)]).connect()
assert link.exchange({get()!r}).endswith(b"cvmp")
print(*{{"asyncio", "logging", "sqlite3", "ssl", "starlette"}} & set(sys.modules), end="")

@types.coroutine
def suspend():
    yield
async def needs_a_loop():
    await suspend()
    import asyncio
    await asyncio.sleep(0.001)
    return asyncio.get_running_loop()
assert LocalServer.run(needs_a_loop()) is LocalServer.run(needs_a_loop())
"""
    assert subprocess.check_output([sys.executable, "-c", program]) == b""


def test_only_profiles_that_are_new_count_against_their_limit():
    server = server_with(new_profiles_per_minute=2)
    narrow, wide, third = (get(profile=PDA._replace(width=width)) for width in (200, 300, 400))
    assert all(isinstance(ask(server, request), cptp.Page) for request in [narrow, wide] * 5)
    link = server.connect(HOME)
    assert link.exchange(third) == b"" and link.is_closed
    assert server.counters.total("limit_new_profiles") == 1
    assert mirrored(ask(server, third, ELSEWHERE)) and mirrored(ask(server, third))


def test_a_negotiated_profile_counts_too():
    server = server_with(new_profiles_per_minute=1)
    assert mirrored(ask(server, get()))
    question = ask(server, cptp.Get(0, 1, 0, 0, announce(Profile(mode=WATCH.mode), profile_id=777)).encode())
    link = server.connect(HOME)
    answer = cptp.ProfileAnswer(question.session, announce(WATCH._replace(width=99), profile_id=777))
    assert link.exchange(answer.encode()) == b"" and link.is_closed


def test_an_unknown_id_with_a_thorough_profile_needs_no_question():
    server, device = server_with(), WATCH._replace(registers=12)
    first = ask(server, cptp.Get(0, 1, 0, 0, announce(device, profile_id=777)).encode())
    only_id = announce(Profile(mode=WATCH.mode), profile_id=777)
    assert mirrored(ask(server, cptp.Get(first.session, 1, 0, 0, only_id).encode()))["count"] == 2
    vague = announce(device._replace(memory=None), profile_id=777)
    assert isinstance(ask(server, cptp.Get(0, 1, 0, 0, vague).encode()), cptp.ProfileQuestion)


def test_a_plain_client_that_sends_an_extension_method_is_refused():
    server = server_with()
    assert ask(server, cptp.Prefetch(0, 2).encode()).code == Error.UnexpectedCPTPMethodCode
    link = server.connect(HOME)
    session = parse(link.exchange(get(profile=WATCH))).session
    assert parse(link.exchange(cptp.Prefetch(session, 2).encode())).code == Error.UnexpectedCPTPMethodCode


def test_a_server_takes_an_app_as_it_is():
    app = App("Plain")
    app.page(lambda: ["Hello"])
    assert b"Hello" in ask(LocalServer([app]), get()).packet
    assert b"Hello" in ask(LocalServer({7: app}), get(service=7)).packet
