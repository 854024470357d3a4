"""Lexical and virtual classes, events, and toolkits written in Python."""

import pytest

from tinypane.languages import iget

CLASSES = """
lexical (A); lexical (B); lexical (A);
inputevent Key (A) [ string key; int count; ]
inputevent Other (A) [ ]
outputevent Measure (A) [ out: objectid of_; string text; in: int width; ]
export lexical Lamp (A) [
  public: bool on; string text; enum Hue = [Red, Blue]; Hue hue; method Hit;
  noexport: int hits; objectid Self () [ return {me}; ]
  method {me}.Hit [ hits++; ] $
]
noexport lexical Bell (B) [ int rings; public: bool on; method Hit; $ ]
lexical Horn (A) [ public: int volume = 11; $ ]
virtual Switch (A, B) [
  public: bool On; method Flipped; method Gone; enum Mode = [Soft, Hard];
  constructor [] destructor [ {me}->Gone; ]
]
#define MAP(T) {me}T.on := {me}.On; {me}T.on: [ {me}.On = {me}T.on; ] method {me}T.Hit [ {me}->Flipped; ]
instantiation Switch (A) [ Lamp : Lamp [ MAP(A) $ ] Horn : Horn [ $ ] default Lamp; ]
instantiation Switch (B) [ default Bell; Bell : Bell [ MAP(B) $ ] ]
"""

CASES = {
    "attributes, functions and built-in attributes": (
        "lexical (A) Lamp top; lexical (A) Lamp lamp :parent={top}; "
        "lexical::Lamp(A)::Hue hue = lexical(A)::Lamp::Blue;",
        "{lamp}.hue = hue; "
        "if ({lamp}.parent == {top}->Self() && {top}.parent == nil && {top}.myagent == {myagent}"
        " && {lamp}.hue == lexical(A)::Lamp.Blue) say(1);",
        "1",
    ),
    "a method's bodies run in order, the class's first": (
        "lexical (A) Lamp lamp; method {lamp}.Hit [ say({lamp}.hits); ] method {lamp}.Hit [ say(0); ]",
        "{lamp}->Hit; {lamp}->Hit;",
        "1 0 2 0",
    ),
    "a body ends with the agent that registered it": (
        "lexical (A) Lamp lamp; agent Ear () [ method {Main::lamp}.Hit [ say(1); ] $ ]",
        "daid ear = create Ear(); {lamp}->Hit; destroy ear; {lamp}->Hit;",
        "1",
    ),
    "lexical references": (
        "lexical (A) Lamp lamp; type ref lexical (A) Lamp Ref; struct S [ Ref r[1]; ]; objectid id = {lamp};",
        'S s = [[id]]; {s.r[0]}.text = "t"; Ref* p = &s.r[0]; if ({*p} == {lamp} && *p == id) '
        "say({lamp}.text);",
        "t",
    ),
    "an object and a variable share a name": (
        'string lamp = "v"; lexical (A) Lamp lamp;',
        "{lamp}.text = lamp; say({lamp}.text);",
        "v",
    ),
    "a virtual attribute reaches each toolkit, and notifies once": (
        "virtual Switch s; {s}.On: [ say(1); ]",
        "{s}.On = true; if ({s}A.on && {s}B.on) say(2); {s}A.on = false; if ({s}.On) say(3);",
        "1 2 3",
    ),
    "virtual bodies run before later lexical ones": (
        'virtual Switch s; method {s}A.Hit [ say("lexical"); ] method {s}.Flipped [ say("virtual"); ]',
        "{s}A->Hit; {s}B->Hit;",
        "virtual lexical virtual",
    ),
    "schemes and parents": (
        "lexical (A) Lamp top; virtual Switch s :scheme(A)=Horn :parent(A)={top}; "
        "virtual Switch t :parent={s};",
        "if ({s}A.parent == {top} && {t}A.parent == {s}A && {t}B.parent == {s}B) say({s}A.volume);",
        "11",
    ),
    "virtual references go from specific to general": (
        "virtual Switch s :scheme(A)=Horn; type ref virtual Switch :scheme(A)=nil :scheme(B)=nil Any;",
        "ref virtual Switch :scheme(A)=Horn horn = {s}; Any any = horn; "
        "virtual::Switch::Mode m = virtual::Switch::Hard;"
        "{any}.On = true; if ({horn}B.on && any == horn) say({horn}A.volume);",
        "11",
    ),
    "objects die with their agent": (
        "agent Owner () [ virtual Switch s; method {s}.Gone [ say(2); ] constructor [] "
        "destructor [ say(1); ] ]",
        "destroy create Owner();",
        "1 2",
    ),
    "events are queued, and all ready blocks run in order": (
        "lexical (A) Lamp lamp; eventhandler {lamp} [ int seen; (true) Key [ say(Key.key + ++seen); ]"
        '(Key.count > 1) Key [ say("many"); ] (seen == 1) Key [ say("second"); ] ] '
        'eventhandler {lamp} [ (true) Key [ say("."); ] ]',
        'in(A).Key({lamp}, "a", 1); in(A).Key({lamp}, "b", 2); say("first");',
        "first a1 . b2 many second .",
    ),
    "a held event waits and holds up no other": (
        "virtual Switch s; bool ready; eventhandler {s}A [ (ready) Key [ say(Key.key); ] (true) "
        "Other [ say(0); ready = true; ] ]",
        'in(A).Key({s}A, "a", 1); in(A).Key({s}A, "b", 1); in(A).Other({s}A);',
        "0 a b",
    ),
    "an event with no block is dropped": (
        "lexical (A) Lamp lamp; agent Late () [ eventhandler {lamp} [ (true) Key [ say(Key.key); ] ] $ ]"
        'eventhandler {lamp} [ (true) Other [ create Late(); in(A).Key({lamp}, "b", 1); ] ]',
        'in(A).Key({lamp}, "a", 1); in(A).Other({lamp});',
        "b",
    ),
    "an absent toolkit is harmless": (
        "lexical (A) Lamp lamp;",
        'int w = 5; out(A).Measure({lamp}, "x", &w); say(w);',
        "0",
    ),
}


def agent(members, main):
    return f"{CLASSES} agent Main create if (true) [ {members} constructor [ {main} ] destructor [] ]"


@pytest.mark.parametrize("name", CASES)
def test_rule(programs, name):
    members, main, output = CASES[name]
    assert programs.run(agent(members, main)) == output


def test_the_stages_of_a_virtual_instance(programs):
    def body(name):
        return f'int n = Note("{name}"); constructor [ say("+{name}"); ] destructor [ say("-{name}"); ]'

    text = f"""int Note (string s) [ say(s); return 0; ] lexical (T);
        noexport lexical L (T) [ {body("L")} ] virtual V (T) [ {body("V")} ]
        instantiation V (T) [ S : L [ {body("S")} ] default S; ]
        agent A () [ virtual V v; virtual V pure :scheme(T)=nil; $ ]"""
    assert programs.run(text, "destroy create A();") == "V +V L +L S +S V +V -V -S -L -V"


def test_a_lexical_class_handles_its_own_events(programs):
    text = """lexical (T); inputevent Turn (T) [ int by; ]
        noexport lexical Dial (T) [ public: int at; method Turned;
          eventhandler {me} [ (true) Turn [ at += Turn.by; {me}->Turned; ] ] $ ]
        agent A create if (true) [ lexical (T) Dial d; method {d}.Turned [ say({d}.at); ]
          constructor [ in(T).Turn({d}, 3); ] destructor [] ]"""
    assert programs.run(text) == "3"


class Recorder(iget.Toolkit):
    def __init__(self):
        self.peers, self.changes = [], []

    def created(self, peer):
        self.peers.append(peer)

    def changed(self, peer, attribute):
        self.changes.append((attribute, peer[attribute]))

    def output(self, event, arguments):
        arguments["of_"].notify("Hit")
        return {"width": len(arguments["text"])}


def test_a_toolkit_in_python(programs, capsys):
    members = """virtual Switch s; method {s}.Flipped [ printstr("flipped "); ] {s}B.on: [
      printstr("bell "); ]
        eventhandler {s}A [ (true) Key [ printstr(Key.key); {s}A.hits = 0; ] ]"""
    main = 'int w; out(A).Measure({s}A, "four", &w); printstr(w + " "); {s}A.hue = lexical(A)::Lamp::Blue;'
    toolkit = Recorder()
    iget.start(programs.write(agent(members, main)), toolkits={"A": lambda: toolkit})
    [lamp] = toolkit.peers
    lamp.set("on", True)
    lamp.post("Key", key="k")
    assert capsys.readouterr().out == "4 flipped bell k"
    assert toolkit.changes == [("on", False), ("hue", "Blue"), ("on", True)]
    with pytest.raises(ValueError, match="'Green' is not a value of type Lamp"):
        lamp.set("hue", "Green")


def test_a_hook_adds_a_third_toolkit_to_the_library(programs, capsys):
    text = """
lexical (Speech);
#define VIRTUAL_TOOLKITS Pane, Menu, Speech
#include "virtual.gdd"
_python[
from tinypane.languages.iget import Toolkit
class Speech(Toolkit):
    def changed(self, peer, attribute):
        print(peer.kind, peer[attribute])
attach_toolkit("Speech", Speech())
]_python
lexical Phrase (Speech) [ public: string words; $ ]
instantiation Message (Speech) [ Phrase : Phrase [ {me}Speech.words := {me}.Text; $ ] default Phrase; ]
agent A create if (true) [ virtual Message m; constructor [ {m}.Text = "hello"; ] destructor [] ]"""
    iget.start(programs.write(text))
    assert capsys.readouterr().out == "Phrase \nPhrase hello\n"
