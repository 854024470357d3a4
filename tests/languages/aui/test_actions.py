"""The server's side, driven by requests in the format that the language defines."""

import asyncio
import json
import threading

import pytest

from tests.languages.aui.files import FORM, TEXT, box, button, load, source
from tinypane.server.local import LocalServer
from tinypane.services.contract import MalformedData, PageRequest
from tinypane.ui import Visitor
from tinypane.wire.devices import DESKTOP, PDA

RAW = button("b", "loadc _svBuf rskip")  # a page with this may send anything
PAGES = "q { } r { }"


class Caller:
    def __init__(self, service, profile=PDA):
        self.service, self.profile, self.session = service, profile, {}

    def request(self, page=0, data=b""):
        return self.service.page(
            self.session, PageRequest(self.profile, Visitor(), "127.0.0.1", page, 0, data)
        )

    def get(self, page=0, data=b""):
        self.reply = LocalServer.run(self.request(page, data))
        self.session = json.loads(json.dumps(self.session))
        return self.session.get("notice") or self.session["page"]


def command(index):
    return b"\0" + index.to_bytes(2)


def test_only_the_first_matching_transition_runs(tmp_path, capsys):
    rules = """p: { print("start", pageNow, pageReq) }
        p, q: { print("on"); pageNext = _svcInst_r }
        ^, q: { print("bookmark") }
        *, ^: { print("lost", pageReq); pageNext = pageNow }
        *, q: { pageNext = 77 }
        r, *: { print("from r") }"""
    service = load(tmp_path, source(pages=PAGES, transitions=rules))
    caller = Caller(service)
    assert [caller.get(page) for page in (0, 0, 1, 9, 1, 0)] == [
        "p",
        "p",
        "r",
        "r",
        "There is no such page.",
        "p",
    ]
    assert Caller(service).get(1) == "q"
    assert capsys.readouterr().out.splitlines() == ["start -1 0", "on", "lost 9", "from r", "bookmark"]


@pytest.mark.parametrize("profile", [PDA, DESKTOP])
def test_variables_arrive_before_the_command_and_that_runs_before_the_transition(tmp_path, capsys, profile):
    commands = """show: { print(svcVarInt_get(n), svcVarStr_get("s")) }
        save: { svcVar_save(); svcVarInt_set(n, 1) }
        reset: { svcVar_reset() }"""
    text = source(
        RAW, variables='Int n = -5 String s = "a"', commands=commands, transitions='p, p: { print(".") }'
    )
    caller = Caller(load(tmp_path, text), profile)
    caller.get()
    number = (-300).to_bytes(profile.mode.word, signed=True)
    for data in [b"", b"\1" + number + b"\2\2\xc3\xa9", command(1) + b"\2\0\0\1z", b"", command(2), b""]:
        caller.get(0, data if data[:1] == b"\0" else command(0) + data)
    assert capsys.readouterr().out.split() == "-5 a . -300 é . . 1 z . . -300 z .".split()  # noqa: SIM905


def test_with_256_variables_an_index_takes_two_bytes(tmp_path):
    caller = Caller(load(tmp_path, source(RAW, variables=" ".join(f"Int v{n}" for n in range(256)))))
    caller.get()
    caller.get(0, b"\1\0\0\7")
    assert caller.session["current"]["v255"] == 7


@pytest.mark.parametrize("data", [b"\1", b"\1\5ab", b"\1\1\xff", b"\3\0", b"\0\0", b"\x63\0"])
def test_malformed_data_is_refused(tmp_path, data):
    caller = Caller(load(tmp_path, FORM))
    caller.get()
    with pytest.raises(MalformedData):
        caller.get(1, data)


def test_only_what_the_page_can_send_is_accepted(tmp_path, capsys):
    caller = Caller(load(tmp_path, FORM))
    caller.get()
    assert caller.get(1, b"\3\0\x09" + command(1)) == "p"  # no input edits that variable
    assert caller.get(1, b"\1\x64" + b"x" * 100) == "done"
    assert caller.get(0, command(1)) == "done"  # no button here sends that command
    assert caller.session["current"] == {"name": "x" * 80, "town": "where", "count": 0}
    assert capsys.readouterr().out == ""


def test_a_repeated_request_gets_the_same_packet_and_runs_once(tmp_path, capsys):
    caller = Caller(load(tmp_path, FORM))
    caller.get()
    data = command(0x8001) + b"\1\3Ada" + command(1)
    caller.get(1, data)
    first = caller.reply
    caller.get(1, data)
    assert (caller.reply, capsys.readouterr().out) == (first, "sent Ada where\n")


@pytest.mark.parametrize(
    ("code", "printed"),
    [
        ('print({"}": 7 // 2}["}"], \'{\')', "3 {"),
        ("\n  # a } and a ' and %%\n  print('''}\n%%''')  # {\n", "}\n%%"),
        ("\nif True:\n\tprint(f'{1:>{2}}')\n", "1"),
        ("a = 1\n     print(a)", "1"),
        ("a = 2\n  print(a)\n", "2"),
        ("for a in 'x':\n    print(a)\n", "x"),
        ("print(twice(2)); return\n", "4"),
        ("global total; total += 1; print([total for _ in 'a'])", "[1]"),
        ("import asyncio; print(await asyncio.sleep(0, 'slept'))", "slept"),
        ("", ""),
    ],
)
def test_python_is_taken_as_it_is_written(tmp_path, capsys, code, printed):
    shared = "total = 0\n\ndef twice(n):\n    return 2 * n\n"
    caller = Caller(
        load(tmp_path, source(transitions=f"p: {{ {code} }} // '\n/* }} */ *, *: {{}}", shared=shared))
    )
    caller.get()
    assert (caller.reply.fault, capsys.readouterr().out.strip()) == (None, printed)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("raise SystemExit", "SystemExit"),
        ("svcVarInt_set(n, 'x')", "cannot hold a str"),
        ("svcVarInt_set(n, 2**31)", "32 bits"),
        ("svcVarStr_set(s, 'x' * 70000)", "65,535"),
        ("pageNext = 'q'", "pageNext is a number"),
    ],
)
def test_a_fault_points_to_its_line_and_changes_no_variable(tmp_path, code, message):
    rules = f"p, q: {{\n  svcVarInt_set(n, 9); svcVar_save(); {code}\n}}"
    caller = Caller(load(tmp_path, source(variables="Int n String s", pages=PAGES, transitions=rules)))
    caller.get()
    assert "went wrong" in caller.get(1)
    [problem] = caller.reply.fault.problems
    assert message in problem.message
    assert code in problem.location.text
    assert caller.session["current"]["n"] == caller.session["saved"]["n"] == 0


def test_a_page_that_cannot_be_shown_leaves_the_visitor_on_the_last_one(tmp_path):
    caller = Caller(load(tmp_path, source(variables="Int n", pages="q { fg = 1 / n; }")))
    caller.get()
    assert "went wrong" in caller.get(1)
    assert "division by zero" in str(caller.reply.fault)
    assert caller.get(0) == "p"


def test_a_blocking_action_holds_up_no_other_session(tmp_path, monkeypatch):
    monkeypatch.setattr(threading, "meeting", threading.Barrier(2, timeout=20), raising=False)
    rules = "p: { import threading; number = threading.meeting.wait(); svcVarInt_set(n, number) }"
    service = load(tmp_path, source(variables="Int n", transitions=rules))
    callers = [Caller(service), Caller(service)]

    async def together():
        return await asyncio.gather(*(caller.request() for caller in callers))

    assert [reply.fault for reply in asyncio.run(together())] == [None, None]
    assert {caller.session["current"]["n"] for caller in callers} == {0, 1}


def test_a_session_outlives_an_edit_of_the_file(tmp_path):
    caller = Caller(load(tmp_path, source(box("i", "s", variable="s"), variables="String s Int n")))
    caller.get()
    caller.get(0, b"\1\2ok")
    caller.service = load(tmp_path, source(TEXT, variables='String n = "new" String s').replace("p {", "z {"))
    assert caller.get() == "z"
    assert caller.session["current"] == {"n": "new", "s": "ok"}
