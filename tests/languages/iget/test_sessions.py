"""Programs as services: the two toolkits, and sessions that move."""

import json
from pathlib import Path

import pytest

from tinypane import ui
from tinypane.caching import Limits
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import InProcessLink
from tinypane.languages import iget
from tinypane.languages.iget import _sessions
from tinypane.server.local import LocalServer
from tinypane.source import SourceError
from tinypane.testing import Device
from tinypane.wire.devices import DEVICES

COUNTER = """
#include "pane.gdd"
_python[
import os
presses = []
def ticket():
    with open(os.path.join(os.path.dirname(__file__), "calls"), "a") as calls:
        calls.write("x")
    presses.append(1)
    space.send("int", len(presses))
    return os.urandom(8).hex()
]_python
void Deep () [ Deep(); ]
agent Ever () [ daid next = create Ever(); $ ]
agent Counter create if (true) [
  lexical (Pane) Window window; lexical (Pane) Label label;
  lexical (Pane) Button add; lexical (Pane) Button deep; lexical (Pane) Button ever;
    lexical (Pane) Button spin;
  int count, heard; string tickets;
  {label}.text := "Count " + count + "/" + heard + " " + tickets;
  agent Ear create if (message(int n, tid)) [ constructor [ heard = n; destroy {myagent}; ] destructor [] ]
  method {add}.Pressed [ string t; t [<-] "ticket()"; tickets = t; count++; printstr("+"); ]
  method {deep}.Pressed [ count = 99; Deep(); ]
  method {ever}.Pressed [ create Ever(); ]
  method {spin}.Pressed [ while (true) ; ]
  constructor [ {add}.label = "Add"; {deep}.label = "Deep"; {ever}.label = "Ever"; {spin}.label = "Spin"; ]
  destructor []
]
"""


class Visit:
    """One session, whose state passes through JSON to whichever service is asked."""

    def __init__(self):
        self.stored = "{}"

    def text(self, service, press=None):
        memory, dialogue, visitor = json.loads(self.stored), service.dialogue, ui.Visitor()
        page = LocalServer.run(dialogue.show(memory, visitor))
        if press:
            button = next(each for each in page.widgets if getattr(each, "label", "") == press)
            LocalServer.run(dialogue.act(memory, visitor, page, {}, button))
            page = LocalServer.run(dialogue.show(memory, visitor))
        self.stored = json.dumps(memory)
        return " ".join(each.text for each in page.widgets if isinstance(each, ui.Text))


def test_a_session_moves_between_workers_and_no_bridge_runs_twice(programs, capsys):
    path, visit = programs.write(COUNTER), Visit()
    workers = [iget.load(path), iget.load(path)]
    for number in range(1, 6):
        shown = visit.text(workers[number % 2], "Add")
        assert shown.startswith(f"Count {number}/{number} ")
    assert visit.text(iget.load(path)) == shown
    assert (path.with_name("calls").read_text(), capsys.readouterr().out) == ("x" * 5, "+" * 5)


def test_a_device_carries_on_after_its_server_restarts(programs, tmp_path):
    path, store = programs.write(COUNTER), f"sqlite:///{tmp_path}/store.db"
    link = InProcessLink(LocalServer([iget.load(path)], store))
    client = HeadlessClient(DEVICES["pda"], link)
    client.open("127.0.0.1", link.server.first_service)
    client.play("<Enter><Enter>")
    link.server = LocalServer([iget.load(path)], store)
    link.close()
    client.play("<Enter>")
    assert "Count 3/3" in client.text()
    client.close()


def test_a_third_toolkit_is_rebuilt_and_its_input_replayed(programs):
    dials = []

    class Dials(iget.Toolkit):
        def created(self, peer):
            dials.append(self.is_replaying)
            peer.set("at", len(dials) * 10)

    path = programs.write("""#include "pane.gdd"
        lexical (Dials); lexical Dial (Dials) [ public: int at; $ ]
        agent A create if (true) [ lexical (Dials) Dial d; lexical (Pane) Label l; {l}.text := {d}.at; $ ]""")
    visit = Visit()
    assert [visit.text(iget.load(path, toolkits={"Dials": Dials})) for _ in range(2)] == ["10", "10"]
    assert dials == [False, True]


def test_the_dialogue_in_the_manual(programs):
    manual = (Path(__file__).parents[3] / "docs" / "iget.md").read_text(encoding="utf-8")
    with Device(programs.write(manual.split("```iget")[1].split("```")[0])) as device:
        device.fill("Name", "Ada")
        device.press("OK")
        assert device.sees("Hello, Ada")


def test_sessions_are_apart_and_outlive_the_cache(programs, monkeypatch):
    monkeypatch.setattr("tinypane.caching._limits", Limits(cached_dialogues=1))
    service, first, second = iget.load(programs.write(COUNTER)), Visit(), Visit()
    for visit in (first, second, first):
        visit.text(service, "Add")
    assert (first.text(service)[:9], second.text(service)[:9]) == ("Count 2/2", "Count 1/1")


def test_a_press_that_was_never_stored_is_forgotten(programs):
    service, visit = iget.load(programs.write(COUNTER)), Visit()
    visit.text(service, "Add")
    before = visit.stored
    visit.text(service, "Add")
    visit.stored = before
    assert visit.text(service).startswith("Count 1/1")


def test_an_edited_program_starts_its_sessions_again(programs):
    visit = Visit()
    visit.text(iget.load(programs.write(COUNTER)), "Add")
    assert visit.text(iget.load(programs.write(COUNTER.replace("count++", "count += 2")))) == "Count 0/0 "


@pytest.mark.parametrize(
    ("button", "words"), [("Deep", "1,000 deep"), ("Ever", "1,000 deep"), ("Spin", "processor")]
)
def test_a_runaway_press_is_undone_and_harms_no_one(programs, monkeypatch, button, words):
    seconds = 0.3 if button == "Spin" else 60  # so that a slow machine meets the same limit first
    monkeypatch.setattr(_sessions, "SESSION", _sessions.SESSION._replace(seconds=seconds))
    service, visit, other = iget.load(programs.write(COUNTER)), Visit(), Visit()
    shown = visit.text(service, "Add"), other.text(service, "Add")
    with pytest.raises(SourceError, match=rf"main.gdd:\d+:\d+: error: limit reached.*{words}"):
        visit.text(service, button)
    assert (visit.text(service), other.text(service)) == shown


def test_a_session_at_its_limit_offers_to_start_again(programs, monkeypatch):
    monkeypatch.setattr(_sessions, "MAX_JOURNAL", 200)
    service, visit = iget.load(programs.write(COUNTER)), Visit()
    shown = [visit.text(service, "Add") for _ in range(3)]
    assert shown[-1] == "This session has reached its limit."
    assert visit.text(service, "Start again") == "Count 0/0 "


def test_the_application_reaches_a_session_between_requests(programs):
    spaces, path, visit = [], programs.write(COUNTER), Visit()
    service = iget.load(path, application=spaces.append)
    visit.text(service)
    spaces[0].send("int", 7)
    assert visit.text(service) == visit.text(iget.load(path)) == "Count 0/7 "


FORM = """
headers [
#include "virtual.gdd"
extern ["virtual.hh"]
]
agent Form create if (true) [
  virtual Container page; virtual Group group :parent={page};
  virtual TextEntry name :parent={group}; virtual Valuator size :parent={group} :scheme(Pane)=Slider;
  virtual Selector hue :parent={page}; virtual Toggle more :parent={page}; virtual Message hidden;
  string log;
  method {name}.Changed [ log += "n"; ] method {size}.Changed [ log += "s"; ]
  method {hue}.Selected [ log += "h"; ] method {more}.Switched [ log += "m"; ]
  agent More create if ({more}.State) destroy if (!{more}.State) [
    virtual Container page; virtual Message text; virtual Button close;
    {text}.Text := {name}.Text + " " + {size}.Value + " " + {hue}.Choice + " " + log;
    method {close}.Pressed [ {more}.State = false; {Form::page}->Notify("Closed"); ]
    constructor [ {close}.Label = "Close"; ] destructor []
  ]
  constructor [
    {page}.Title = "Form"; {name}.Label = "Name"; {size}.Label = "Size"; {size}.Maximum = 5;
      {more}.Label = "More";
    {hue}.Label = "Hue"; {hue}.Options = "Red\\nBlue"; {hidden}.Text = "Hidden"; {hidden}.Visible = false;
  ]
  destructor []
]
"""


@pytest.mark.parametrize("name", ["pda", "ussd"])
def test_every_virtual_class(programs, name):
    with Device(programs.write(FORM), name) as device:
        assert not device.sees("Hidden")
        device.fill("Name", "Ada")
        device.fill("Size", 3)
        if name == "ussd":
            device.press("Blue")
            device.press("More")
        else:
            device.fill("Hue", "Blue")
            device.fill("More", True)
        device.press("OK")
        assert device.sees("Ada 3 1 nshm")
        device.press("Close")
        assert device.sees("Closed") and device.sees("Form")


WINDOWS = """
#include "pane.gdd"
agent Popup (string title) [
  lexical (Pane) Window window; lexical (Pane) ProgressBar bar; lexical (Pane) Button close;
  method {close}.Pressed [ if (title == "Tidy") out(Pane).DestroyObject({window}); destroy {myagent}; ]
  constructor [ {window}.title = title; {close}.label = "Close"; ] destructor []
]
agent Home create if (true) [
  lexical (Pane) Window window; lexical (Pane) Button open;
  eventhandler {window} [ (true) Submitted [ create Popup(Submitted.button); {open}.label = "Careless"; ] ]
  constructor [ {open}.label = "Tidy"; ] destructor []
]
"""


@pytest.mark.parametrize("name", ["pda", "ussd"])
def test_a_lexical_window_stays_until_the_toolkit_is_told(programs, name):
    with Device(programs.write(WINDOWS), name) as device:
        for label in ("Tidy", "Close", "Careless", "Close"):
            device.press(label)
        assert device.sees("Careless") and device.sees("Close")


def test_each_kind_of_device_gets_its_own_toolkit(programs):
    path = programs.write("""#include "virtual.gdd"
        agent A create if (true) [ lexical (Pane) Label a; lexical (Menu) Line b;
          constructor [ {a}.text = "pixels"; {b}.text = "phone"; ] destructor [] ]""")
    assert (Device(path, "watch").text(), Device(path, "ussd").text()) == ("pixels", "phone")


def test_what_a_session_prints_cannot_steer_the_terminal(programs, capsys):
    Visit().text(iget.load(programs.write(WINDOWS, r'printstr("\033[2J\n");')))
    assert capsys.readouterr().out == "\\x1b[2J\n"


def test_the_commands_take_a_dialogue(programs, tinypane):
    path = programs.write(WINDOWS)
    assert tinypane("check", path)[0] == 0
    status, output, _ = tinypane("run", path, "--headless", "--keys", "<Enter>")
    assert (status, "Close" in output) == (0, True)
    status, _, errors = tinypane("check", programs.write('int a = "x";\nint b = c;'))
    assert (status, errors.count("error:")) == (1, 2)


HOARDER = """
#include "pane.gdd"
string kept[1000];
agent Hoarder create if (true) [
  lexical (Pane) Window window;
  lexical (Pane) Label label :parent={window};
  constructor [
    string long = "x";
    int i;
    for (i = 0; i < 13; i++) long = long + long;
    for (i = 0; i < 1000; i++) [ STATEMENT ]
    {label}.text = "Done";
  ]
  destructor []
]
"""


@pytest.mark.parametrize("statement", ["kept[i] = long + i;", "kept[i] = long; kept[i][0] = 'y';"])
def test_a_sessions_strings_are_limited_in_all(programs, statement):
    with pytest.raises(SourceError, match=r"main.gdd:\d+:\d+: error: limit reached.*characters in all"):
        Visit().text(iget.load(programs.write(HOARDER.replace("STATEMENT", statement))))


@pytest.mark.parametrize("statement", ["kept[0] = long + i;", "kept[i] = long;"])
def test_strings_that_are_dropped_or_shared_do_not_add_up(programs, statement):
    assert "Done" in Visit().text(iget.load(programs.write(HOARDER.replace("STATEMENT", statement))))


def test_an_object_that_cannot_be_shown_is_named(programs):
    path = programs.write("""#include "virtual.gdd"
      agent A create if (true) [
        virtual TextEntry code;
        constructor [ {code}.Label = "Code"; {code}.MaxLength = 0; ] destructor [] ]""")
    with pytest.raises(SourceError, match="the TextField 'Code': max_length must be"):
        Device(path)
