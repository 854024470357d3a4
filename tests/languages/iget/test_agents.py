import subprocess
import sys

import pytest


def loud(name):
    return f'constructor [ say("+{name}"); ] destructor [ say("-{name}"); ]'


CASES = {
    "each true assignment makes an instance": (
        f"bool go, other, *p = &go; agent A create if (go || other) [ {loud('A')} ]",
        "go = true; *p = true; other = false; go = false;",
        "+A +A +A",
    ),
    "the first agents start in text order, after all file scopes": (
        "int Late (); agent A create if (true) [ constructor [ say(Late()); ] destructor [] ]"
        "int late = 5; int Late () [ return late; ]",
        "say(6);",
        "5 6",
    ),
    "a global destroy precondition ends all": (
        f"bool stop; agent A () destroy if (stop) [ {loud('A')} ]",
        "create A(); create A(); stop = true; stop = true;",
        "+A +A -A -A",
    ),
    "a header variable ends one": (
        "agent A (int n) bool done; int twice = n * 2; destroy if (done) ["
        "public: void End () [ done = true; ] constructor [] destructor [ say(twice); ] ]",
        "ref agent A a = create A(1), b = create A(2); {b}->End(); say(0); destroy a;",
        "4 0 2",
    ),
    "a destroy precondition that holds from the start": (
        f"agent A () destroy if (true) [ {loud('A')} ]",
        "create A();",
        "+A -A",
    ),
    "destroying oneself in the constructor": (
        "agent A (int n) [ constructor [ destroy {myagent}; say({myagent}.n); ] destructor [ say(0); ] ]",
        "create A(1);",
        "0 1",
    ),
    "children start before the constructor, and die first, newest first": (
        f"agent P () [ agent A create if (true) [ agent C create if (true) [ {loud('C')} ] {loud('A')} ]"
        f"agent B create if (true) [ {loud('B')} ] {loud('P')} ]",
        "destroy create P();",
        "+C +A +B +P -B -C -A -P",
    ),
    "a parent's end cancels its children's preconditions": (
        "bool go; agent P (int n) [ agent C create if (go) [ constructor [ say(n); ] destructor [] ] $ ]",
        "daid first = create P(1); create P(2); go = true; destroy first; go = true;",
        "1 2 2",
    ),
    "the agent that runs create is the parent": (
        f"agent A () [ {loud('A')} ] agent B () [ {loud('B')} ] void Free () [ create B(); ]"
        "agent P () [ constructor [ create A(); Free(); ] destructor [] ]",
        "destroy create P();",
        "+A +B -A",
    ),
    "an agent that has ended hands new children to its parent": (
        f"agent A () [ {loud('A')} ] agent Step () [ constructor [ destroy {{myagent}}; "
        f"create A(); ] destructor [] ]",
        "create Step();",
        "+A",
    ),
    "scope resolution": (
        "int i = 1; struct T [ int n; ]; int F () [ return 10; ] agent X () [ int i = 2; "
        "struct T [ string s; ];"
        'int F () [ return 20; ] agent Y (int i) [ enum T = [One]; ::T a = [4]; X::T b = ["b"];'
        "constructor [ say(i + X::i + ::i + F() + X::F() + ::F() + a.n + b.s); ] destructor [] ]"
        "constructor [ create Y(3); ] destructor [] ]",
        "create X();",
        "60b",
    ),
    "references, daid and public types": (
        "agent A () [ int hidden = 5; public: int n; enum E = [On, Off]; struct S [ E e; ];"
        "int Peek (ref agent A other) [ return {other}.hidden; ] $ ]",
        "daid any = create A(); ref agent A a = any, none; {a}.n = 1; {a}->n++; "
        "agent::A::S s = [agent::A::Off];"
        "if (a == any && none == nil && s.e == agent::A.Off) say({a}.n + {a}->Peek(a));",
        "7",
    ),
    "prototypes and forward classes": (
        "agent B; ref agent B last; agent B (int n); agent A (int n) [ constructor [ "
        "last = create B(n); ] destructor [] ]"
        "agent B (int m) [ public: int k = m; constructor [ if (m) create A(m - 1); ] destructor [] ]",
        "create A(2); say({last}.k);",
        "2",
    ),
    "a monitor follows a reference": (
        "agent A () [ public: int n; $ ] ref agent A r; {r}.n: [ say({r}.n); ]",
        "ref agent A a = create A(), b = create A(); r = a; {a}.n = 1; r = b; {a}.n = 2; {b}.n = 3;",
        "1 3",
    ),
    "neither terminate nor going idle runs destructors": (
        f"agent A () [ {loud('A')} ]",
        "create A(); terminate;",
        "+A",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_rule(programs, name):
    declarations, main, output = CASES[name]
    assert programs.run(declarations, main) == output


def test_an_interrupt_runs_the_destructors(programs, capsys):
    with pytest.raises(KeyboardInterrupt):
        programs.run(f"agent A () [ {loud('A')} ]", 'create A(); _python "raise KeyboardInterrupt";')
    assert capsys.readouterr().out == "+A -A "


def test_agents_that_come_and_go_leave_nothing_behind(programs):
    path = programs.write("""
        lexical (T); inputevent E (T) [] lexical L (T) [ public: int n; method M; $ ]
        virtual V (T) [ public: int n; $ ] instantiation V (T) [ S : L [ {me}T.n := {me}.n; $ ] default S; ]
        int clock; bool stop; daid last;
        agent Home create if (true) [
          lexical (T) L lasting;
          agent Worker (daid before) destroy if (stop) [
            virtual V view; int history[3];
            {view}.n := clock; clock: [ ] method {lasting}.M [ ] eventhandler {lasting} [ (true) E [ ] ]
            agent Child create if (clock > 0) destroy if (shdestroy(id, tid)) [ $ ] $
          ]
          agent Round create if (message(int count, tid)) [
            constructor [ while (count--) [ last = create Worker(last); clock++; destroy last; ]
              destroy {myagent}; ]
            destructor []
          ] $
        ]""")
    # In a process of its own, since the count takes in whatever other tests left running.
    program = """import gc, sys; from tinypane.languages import iget
space = iget.start(sys.argv[1])
for count in (10, 10, 1000):
    space.send("int", count)
    gc.collect()
    print(len(gc.get_objects()))"""
    _, after_few, after_many = subprocess.check_output([sys.executable, "-c", program, path]).split()
    assert after_few == after_many


def test_the_recursion_limit_is_put_back(programs):
    before = sys.getrecursionlimit()
    programs.error("void F () [ F(); ]", "F();")
    assert sys.getrecursionlimit() == before
