import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.languages.menus.calls import write
from tests.server.gateways.callers import CALLERS, AfricasTalking, Arkesel, Hubtel, Nalo, client
from tests.server.parts import Process, Running, until
from tinypane.languages import load_service
from tinypane.server import gateways
from tinypane.services.phone_words import SORRY
from tinypane.source import SourceError

BANK = {
    "root.vis": "DOWN pay 1 pay; DOWN note 2 note; DOWN list 3 list; DOWN speak 4 speak",
    "root": "Bank",
    "root_swa": "Benki",
    "pay.vis": "LOAD pay 9; MAP pay; UP 1 back",
    "pay": "Paid {{.pay}}",
    "note.vis": "HALT; INCMP noted *",
    "note": "Note?",
    "noted.vis": "LOAD noted 0; HALT",
    "list.vis": "HALT; INCMP _ 1",
    "list": "It’s long. " * 40,
    "speak.vis": "LOAD speak 0; HALT",
    "symbols.py": """
        from tinypane.menu import Result

        payments = []

        def before_paying(): ...

        def pay(call):
            payments.append(call.idempotency_key)
            before_paying()
            return len(payments)

        def noted(call): return f"{call.phone} wrote <{call.input}>"
        def speak(): return Result("Sawa", language="sw")
    """,
}
TOP = ("Bank\n1:pay\n2:note\n3:list\n4:speak", True)
every_gateway = pytest.mark.parametrize("caller_type", CALLERS)


@pytest.fixture
def service(tmp_path):
    return load_service(write(tmp_path, BANK))


@pytest.fixture
def symbols(service):
    return service.folder.symbols.function("pay").__globals__


@pytest.fixture
def server(service):
    with Running([service]) as running:
        yield running


def test_whole_conversations_across_a_restart(tmp_path):
    app = """
        from dataclasses import dataclass
        from tinypane import App, ui

        @dataclass
        class Guest:
            name: str = ""
            pin: str = ""

        app = App("Sign up", state=Guest)

        def refuse(guest):
            raise ValueError(f"no account has the PIN {guest.pin}")

        @app.page
        def form(guest):
            inputs = [ui.TextInput("Name", "name"), ui.TextInput("PIN", "pin", secret=True)]
            return [inputs, ui.Button("Send", go=thanks), ui.Button("Fail", do=refuse)]

        @app.page
        def thanks(guest):
            return [ui.Text(f"Thanks, {guest.name} at {app.visitor.phone}!")]
    """
    write(tmp_path, {"app.py": app, **{f"bank/{name}": text for name, text in BANK.items()}})
    with Process(tmp_path, "app.py", "bank", "--ussd-code", "*555#=2", "--log-level", "debug") as process:
        callers = [kind(process) for kind in CALLERS]
        banking = [kind(process) for kind in CALLERS]
        for caller, banker in zip(callers, banking, strict=True):
            assert caller.dial() == ("Name:\n00 Skip", True)
            assert caller.send("*A*d a#") == ("PIN:", True)
            caller.send("864209")
            assert caller.send("2")[0].startswith("Something went wrong")
            banker.code = "*555#"
            assert banker.dial("2") == ("Note?", True)
        assert "no account has the PIN ****" in process.log()
        assert "864209" not in process.log()
        process.kill()
        process.start()
        for caller, banker in zip(callers, banking, strict=True):
            assert caller.send("1") == ("Thanks, *A*d a# at 233200000001!", False)
            assert banker.send("{{.x}}") == ("233200000001 wrote <{{.x}}>", False)


@pytest.mark.parametrize("caller_type", [AfricasTalking, Hubtel])
def test_a_repeated_request_gets_the_same_answer_even_late(server, symbols, caller_type):
    caller = caller_type(server)
    assert caller.dial() == caller.repeat() == TOP
    assert caller.send("1") == caller.repeat() == ("Paid 1\n1:back", True)
    paying = caller.last
    assert caller.send("1") == TOP
    assert caller.repeat(paying) == ("Paid 1\n1:back", True)
    assert caller.send("1") == ("Paid 2\n1:back", True)
    assert len(set(symbols["payments"])) == 2
    assert caller.send("1") and caller.send("2") and caller.send("") == caller.repeat()


@every_gateway
def test_a_copy_that_arrives_while_the_first_runs_acts_once(server, symbols, caller_type):
    sessions = server.server.sessions
    symbols["before_paying"] = lambda: until(lambda: any(sessions._held.values()))
    caller = caller_type(server)
    caller.dial()
    caller.prepare("1")
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(lambda _: caller.repeat(), range(2))) == [("Paid 1\n1:back", True)] * 2
    assert caller.send("1") == TOP  # the same text, sent later, is a new reply


def test_a_copy_that_reaches_another_server_acts_once(tmp_path):
    slow = BANK["symbols.py"].replace(
        "def before_paying(): ...", "def before_paying(): __import__('time').sleep(0.5)"
    )
    write(tmp_path, {**BANK, "symbols.py": slow})
    with Process(tmp_path, ".") as first, Process(tmp_path, ".") as second:
        caller, copy = Nalo(first), Nalo(second)
        caller.dial()
        caller.prepare("1")
        copy.last = caller.last
        with ThreadPoolExecutor() as pool:
            assert list(pool.map(Nalo.repeat, [caller, copy])) == [("Paid 1\n1:back", True)] * 2


def test_a_state_that_cannot_be_stored_ends_the_call_and_acts_once(service, symbols):
    runs = []
    symbols["pay"] = lambda call: runs.append(call.data.update(big="x" * 5000))
    with Running([service], max_state_bytes=4000) as server:
        caller = Hubtel(server)
        caller.dial()
        assert caller.send("1") == caller.repeat() == (SORRY, False)
    assert len(runs) == 1


def test_a_full_store_gives_an_apology(service):
    with Running([service], max_sessions=1) as server:
        caller = Hubtel(server)
        assert caller.dial() and caller.send("2") == ("Note?", True)
        assert Hubtel(server).dial() == (SORRY, False)


@every_gateway
def test_dialling_ahead_acts_once_and_stops_at_a_mistake(server, symbols, caller_type):
    caller = caller_type(server)
    assert caller.dial("1", "1", "2") == caller.repeat() == ("Note?", True)
    assert caller.send("a*b")[0].endswith("<a*b>")
    assert caller_type(server).dial("7", "1") == (f"Invalid choice.\n{TOP[0]}", True)
    assert len(symbols["payments"]) == 1


@pytest.mark.parametrize(
    ("settings", "lengths"),
    [
        ({}, [70, 70, 70, 52]),
        ({"ussd_simplify": True}, [160, 160, 160, 120]),
        ({"ussd_simplify": True, "ussd_limit": ["100", "hubtel=182"]}, [100, 100, 182, 100]),
    ],
)
def test_each_gateway_has_its_limit(service, settings, lengths):
    with Running([service], **settings) as server:
        for caller_type, length in zip(CALLERS, lengths, strict=True):
            assert length - 6 <= len(caller_type(server).dial("3")[0]) <= length


def test_a_function_that_overruns_gets_an_apology_and_is_not_run_again(service, symbols, caplog):
    release = threading.Event()
    symbols["before_paying"] = release.wait
    with Running([service], ussd_deadline=2) as server:
        caller = AfricasTalking(server)
        caller.dial()
        apology = ("Sorry, this is taking too long. Please try again later.", False)
        try:
            assert caller.send("1") == caller.repeat() == apology
            assert Hubtel(server).dial() == TOP
        finally:
            release.set()
        assert len(symbols["payments"]) == 1
    assert any("ussd_deadline" in str(vars(record)) for record in caplog.records)


def test_the_language_lasts_from_call_to_call_for_that_caller_only(server):
    assert AfricasTalking(server, "+254700000001").dial("4") == ("Sawa", False)
    assert Nalo(server, "254700000001").dial()[0].startswith("Benki")
    assert Nalo(server, "254700000002").dial() == TOP


@every_gateway
def test_a_dropped_caller_is_offered_to_resume(server, service, caller_type):
    assert caller_type(server).dial("2") and caller_type(server).dial() == TOP
    service.resume = 60
    offer = "Continue where you left off?\n1 Continue\n2 Start again"
    dropped = caller_type(server)
    dropped.dial("2")
    assert caller_type(server, "233200000002").dial() == TOP
    assert caller_type(server).dial() == (offer, True)
    caller = caller_type(server)
    assert caller.dial() == (offer, True)
    assert caller.send("3") == (f"Invalid choice.\n{offer}", True)
    assert caller.send("1") == ("Note?", True)
    assert dropped.send("late") == ("Sorry, this call has ended. Please dial again.", False)
    caller = caller_type(server)
    assert caller.dial() == (offer, True)
    assert caller.send("2") == TOP
    assert caller.send("2") and not caller.send("done")[1]
    assert caller_type(server).dial() == TOP


def test_the_offer_to_resume_expires(server, service):
    service.resume = 0.01
    Hubtel(server).dial("2")
    time.sleep(0.02)
    assert Hubtel(server).dial() == TOP


def test_requests_outside_a_call_run_nothing(server, symbols):
    assert Arkesel(server).send("1") == ("Sorry, this call has ended. Please dial again.", False)
    caller = Hubtel(server)
    caller.dial()
    caller.prepare("1")
    assert not caller.repeat({**caller.last, "Type": "Timeout"})[1]
    caller = AfricasTalking(server)
    caller.dial("2")
    assert caller.repeat({**caller.last, "text": "3*1"}) == ("Note?", True)
    assert symbols["payments"] == []


@every_gateway
def test_a_malformed_request_gets_400(server, caller_type):
    caller = caller_type(server)
    caller.dial()
    caller.prepare("2")
    optional = {"serviceCode", "userID", "USERID", "ServiceCode", "Sequence"}
    for name in caller.last.keys() - optional:
        response = caller.post({key: value for key, value in caller.last.items() if key != name})
        assert (response.status_code, name in response.text) == (400, True)
        if caller_type is not AfricasTalking:
            assert caller.post({**caller.last, name: ["2"]}).status_code == 400
    for body in [b"", b"{", b"[1]", b"\xff\xfe\x00", b"[" * 20_000, b"x" * 100_000, b"text=%ff"]:
        assert client.post(caller.url, content=body).status_code == 400
    assert caller.repeat() == ("Note?", True)


def test_half_a_character_gets_400(server):
    body = rb'{"sessionID": "1", "msisdn": "2", "newSession": true, "userData": "\ud800"}'
    assert client.post(Arkesel(server).url, content=body).status_code == 400


SECRET = {"ussd_secret": "open sesame"}
BEHIND_PROXY = {"ussd_allow": ["192.0.2.0/24"], "trusted_proxies": ["127.0.0.1"]}
FORWARDED = {"headers": {"X-Forwarded-For": "192.0.2.7"}}


@pytest.mark.parametrize(
    ("settings", "options", "status"),
    [
        ({}, {}, 200),
        ({}, {"headers": {"X-Forwarded-For": "127.0.0.1"}}, 403),
        ({}, {"headers": {"Forwarded": "for=192.0.2.7"}}, 403),
        ({}, {"headers": {"Origin": "https://example.org"}}, 403),
        (SECRET, {}, 403),
        (SECRET, {"params": {"secret": "öpen"}}, 403),
        (SECRET, {"params": {"secret": "open sesame"}, **FORWARDED}, 200),
        (SECRET, {"headers": {"Authorization": "Bearer open sesame"}}, 200),
        ({"ussd_allow": ["127.0.0.1"]}, {}, 200),
        ({"ussd_allow": ["192.0.2.0/24"]}, FORWARDED, 403),
        (BEHIND_PROXY, FORWARDED, 200),
        (BEHIND_PROXY, {}, 403),
        (BEHIND_PROXY | SECRET, FORWARDED, 403),
    ],
)
def test_who_gets_in(service, settings, options, status):
    with Running([service], **settings) as server:
        caller = Nalo(server, **options)
        assert caller.post(caller.request("", is_first=True)).status_code == status


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"ussd_limit": ["nallo=120"]}, "Did you mean 'nalo'"),
        ({"ussd_limit": ["5"]}, "no number from 40"),
        ({"ussd_code": ["abc"]}, "no USSD code"),
        ({"ussd_code": ["*1#=9"]}, "service 9"),
    ],
)
def test_a_faulty_setting_is_refused(service, settings, said):
    with pytest.raises(SourceError, match=said):
        gateways.routes(Running([service], **settings).server, None)


def test_adding_a_gateway(server, monkeypatch):
    class Plain(gateways.Gateway):
        name = "plain"

        def read(self, fields):
            return gateways.Hop(fields["id"], fields["from"], fields["text"], is_first=fields["new"])

        def write(self, fields, answer):
            return {"text": answer.text, "more": not answer.ends}

    url, fields = f"http://127.0.0.1:{server.http_port}/ussd/plain", {"id": "1", "from": "2", "new": True}
    assert client.post(url, json=fields).status_code == 404
    monkeypatch.setattr(gateways._routes, "_gateways", {})
    gateways.add_gateway(Plain())
    assert client.post(url, json={**fields, "text": "*1*2#"}).json() == {"text": "Note?", "more": True}
