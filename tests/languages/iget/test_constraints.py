"""Monitors and constraints."""

import pytest

CASES = {
    "file scope takes effect in text order": (
        "int v = 3; int A () [ return v = 4; ] int a = A(); v: [ say(v); ] int B () [ "
        "return v = 5; ] int b = B();",
        "v = 5;",
        "5 5",
    ),
    "a monitor locks all its variables": (
        'int a, b, *p = &b; a, b: [ a++; *p = 7; b [<-] "8"; say(a + b); ]',
        "a = 1; say(b);",
        "1 0",
    ),
    "mirror monitors": (
        "#define SAME(a,b) a: [b=a;] b: [a=b;]\nint i, j; SAME(i, j)",
        "i = 2; say(j); j = 3; say(i);",
        "2 3",
    ),
    "an aggregate notifies for each element": (
        "struct P [ int x, y[2]; ]; P p, q = [1, [2, 3]]; p: [ say(p.x + p.y[0] + p.y[1]); ] "
        'p.y[1]: [ say("last"); ]',
        "p = q;",
        "1 3 6 last",
    ),
    "a monitor follows an index and a pointer, but is not run by the move": (
        "int c[3], i, x, *p; c[i], *p: [ say(i); ]",
        "c[0] = 1; i = 2; c[0] = 1; c[2] = 1; x = 1; p = &x; i = 9; x = 1; p = nil; x = 1;",
        "0 2 9",
    ),
    "monitors, then constraints, then preconditions": (
        'int x, y; agent A create if (x) [ constructor [ say("agent"); ] destructor [] ]'
        'y := x; y: [ say("y"); ] x: [ say("x"); ]',
        "x = 1;",
        "x y agent",
    ),
    "only written variables count": (
        "int a, d, e; int F (int n) [ return a + n; ] e := F(d);",
        "a = 10; say(e); d = 1; say(e); e = 0; say(e);",
        "0 11 11",
    ),
    "an address in an argument counts": (
        "int c, n; int F (int* q) [ return *q; ] n := F(&c);",
        "c = 4; say(n);",
        "4",
    ),
    "a constraint on itself": ("int a = 1; a := a + 10;", "say(a); a = 35; say(a);", "11 45"),
    "a cycle is gone round once": ("int x, y; x := y + 1; y := x + 1;", "x = 10; say(x); say(y);", "12 11"),
    "a moving target": (
        "int t[3], i, v = 7; t[i] := v;",
        "v = 8; for (i = 0; i < 3; i++) ; v = 9; t[0]++; say(t[0]); say(t[1]); say(t[2]); i = 1; "
        "t[1] = 0; say(t[1]);",
        "9 8 8 9",
    ),
    "moving sources": (
        "int b[2] = [1, 2], j, k, *q = &j, y; y := b[*q];",
        "j = 1; say(y); b[0] = 5; say(y); q = &k; say(y); b[0] = 6; say(y);",
        "2 2 5 6",
    ),
    "a guarded nil pointer": (
        "int *p, x; bool big; big := p && *p > 5;",
        "p = &x; x = 6; if (big) say(x);",
        "6",
    ),
    "a constraint or precondition rests while it goes through nil": (
        "int a[2], c[2] = [5, 6], *p, *q, one = 1; a[*p] := c[*q];"
        "agent A create if (*q > 0) [ constructor [ say(0); ] destructor [] ]",
        "p = &one; say(a[1]); q = &one; say(a[1]);",
        "0 0 6",
    ),
    "side effects on sources are not notified": (
        'int i, j; i := j++; j: [ say("j"); ]',
        "j = 5; say(i); say(j);",
        "j 5 6",
    ),
    "a constraint that moves its own target": (
        "int t[3], i; int G () [ return ++i; ] t[i] := G();",
        "t[1] = 9; t[0] += 1; say(i); say(t[0]); say(t[1]);",
        "1 2 0",
    ),
    "assignments on the right": ("int a, b, c = 1; a := b = c;", "c = 2; say(a + b);", "4"),
    "aggregates": (
        "struct P [ int x, y; ]; P from, to; int n; to := from; from.y := n; to.y: [ "
        'say("" + to.x + to.y); ]',
        "from.x = 1; n = 2; to.x = 9; say(to.x);",
        "10 12 1",
    ),
    "the stack, whose uncovered entry is evaluated at once": (
        "int a, b = 1; a := 0; a := b; agent Cover (int n) [ a := n; $ ]",
        "daid low = create Cover(5), top = create Cover(6); b = 2; destroy low; say(a); destroy top; say(a);",
        "6 2",
    ),
    "an agent's constraint on a pointer ends with it": (
        "agent Line (int* y, int* x) [ *y := 2 * *x; *x: [ say(*x); ] $ ] int x = 1, y;",
        "daid line = create Line(&y, &x); x = 2; destroy line; x = 3; say(y); y = 0; say(y);",
        "2 4 0",
    ),
    "an agent made while solving joins in": (
        "int w, x, y, z; x := w; y := x; agent A create if (x == 1) [ z := y * 10; $ ]",
        "w = 1; say(z);",
        "10",
    ),
}


def test_other_faults_in_a_constraint_are_errors(programs):
    assert programs.error("int *p, y; int F () [ return *p; ] y := F();").startswith("nil pointer")
    assert programs.error("int t[2], i, y; y := t[i];", "i = 2;").startswith("index out of range")


@pytest.mark.parametrize("name", CASES)
def test_rule(programs, name):
    declarations, main, output = CASES[name]
    assert programs.run("\n" + declarations, main) == output
