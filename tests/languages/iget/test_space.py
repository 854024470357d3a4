"""The shared space and channels."""

import pytest

from tinypane.languages import iget

RECORDS = """
enum Rank = [Low, High]; struct Record [ string name; Rank rank; int marks[2]; ]; shared Record;
  channel Notes of string;
agent View create if (shcreate(Record record, id, tid)) destroy if (shdestroy(?id, last)) [
  agent Update create if ((shupdate(Record newer, ?id, tid))) [
    constructor [ printstr(record.name + ">" + newer.name + newer.marks[1] + " ");
      destroy {myagent}; ] destructor []
  ]
  constructor [ printstr("+" + record.name + tid + " "); ] destructor [
    printstr("-" + record.name + last + " "); ]
]
"""


def test_the_sender_hears_its_own_events_afterwards(programs):
    main = """Record a = ["a", Low, [0, 0]], b = ["b", High, [1, 2]]; sharedid x, y, n;
        shcreate(Record a, &x, 1); shcreate(Record b, &y, 2); shcreate(int 3.9, &n, 0);
        shupdate(Record b, x, 0); shupdate(Record a, &y, 0); shdestroy(y, 7);
        int i, *p = &i; shread(int p, n); shread(Record &a, x); say(a.name + i);"""
    assert programs.run(RECORDS, main) == "b3 +a1 +b2 a>b2 b>a0 -b7"


def test_messages_that_python_does_not_take_come_back(programs):
    def ear(name, pattern):
        return (
            f'agent {name} create if (message({pattern})) [ constructor [ say("{name}" + v); ] '
            f"destructor [] ]"
        )

    ears = ear("A", "Query v, ?mine") + ear("B", "string v, tid") + ear("C", "int v, tid")
    main = 'Query <- "x", 5; Query<-"y", 6; string <- "z", 5; int<--1, 0;'
    assert programs.run("channel Query of string; int mine = 5;" + ears, main) == "Ax Bx By Bz C-1"


def test_the_application_changes_the_space(programs, capsys):
    space = iget.start(programs.write(RECORDS))
    key = space.create("Record", {"name": "a", "rank": "High"}, 4)
    space.update(key, {"marks": [1, 9]})
    assert (space.ids("Record"), space.read(key)) == ([key], {"name": "a", "rank": "High", "marks": [1, 9]})
    space.destroy(key, 5)
    assert capsys.readouterr().out == "+a4 a>a9 -a5 "


def test_the_application_hears_the_dialogue(programs, capsys):
    heard = []

    def application(space):
        for listen in (space.on_create, space.on_update, space.on_destroy):
            listen("int")(lambda *event: heard.append(event))
        space.on_message("Notes")(
            lambda text, transaction: space.send("Notes", text.upper(), transaction + 1)
        )

    echo = "agent E create if (message(Notes n, tid)) [ constructor [ printstr(n + tid); ] destructor [] ]"
    main = 'sharedid s; shcreate(int 1, &s, 7); shupdate(int 2, s, 8); shdestroy(s, 9); Notes <- "hi", 1;'
    iget.start(programs.write(RECORDS + echo, main), application=application)
    assert (heard, capsys.readouterr().out) == ([(1, 1, 7), (2, 1, 8), (2, 1, 9)], "HI2")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda space: space.create("Recrod", {}), "Did you mean 'Record'"),
        (lambda space: space.create("Record", {"age": 1}), "no field 'age'"),
        (lambda space: space.create("Record", {"marks": [1]}), r"not a value of type int\[2\]"),
        (lambda space: space.update(5, 1), "no shared object"),
        (lambda space: space.send("Notes", 5), "not a value of type string"),
        (lambda space: space.send("int", float("nan")), "too large"),
    ],
)
def test_a_wrong_call_is_refused_and_does_no_harm(programs, capsys, call, cause):
    space = iget.start(programs.write(RECORDS))
    with pytest.raises(ValueError, match=cause):
        call(space)
    space.create("Record", {"name": "ok"})
    assert capsys.readouterr().out == "+ok0 "
