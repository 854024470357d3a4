import io
from ctypes import c_int32

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

EXPRESSIONS = [
    ("1 + 2 * 3 - 4", "3"),
    ("10 - (4 - 3) - 2 * (1 + 1) * 2", "1"),
    ("7 / 2", "3.5"),
    ("1 / 3", "0.33333334"),
    ("1 / 3.0L", "0.3333333333333333"),
    ("8 / 2 / 2", "2"),
    ("-7 % 3", "-1"),
    ("7 % -3", "1"),
    ("2147483647 + 1", "-2147483648"),
    ("2147483647 + 1L", "2147483648"),
    ("0W - 1", "4294967295"),
    ("0LW - 1", "18446744073709551615"),
    ("0x1F + .5 + 1e2 + 2.5e-1", "131.75"),
    ("0.1 + 0.2", "0.3"),
    ("- -+3", "3"),
    ('(printstr("<"), 1, 2)', "<2"),
    ("\"a\" + 1 + 2 + 'c' + 1.5", "a12c1.5"),
    ('1 + 2 + "a"', "3a"),
    (r'"q\"\x41\101\té" "!"', 'q"AA\té!'),
    (r'"kept\0lost"', "kept"),
    ('"what??!"', "what??!"),
    ('"abc"[1]', "b"),
    ('strtoint(" -12kg") + strtoint("kg") + strtolongint("5") + strtoword("1")', "-6"),
    ('strtoreal("2.5") + strtolongreal("1e1") + strtolongword("1")', "13.5"),
    ('"<" + realtostr(3.14159, 3, 2)', "<  3.14"),
]


@pytest.mark.parametrize(("expression", "text"), EXPRESSIONS)
def test_expression(programs, expression, text):
    assert programs.run(main=f"say({expression});") == text


@pytest.mark.parametrize(
    "truth",
    [
        "true || false && false",
        "(true ^ false) && !(true ^ true) && (1 ^ 0)",
        "!(false ^ false && false)",
        "1 < 2 == true",
        '"abc" < "abd" && "b" >= "a" && \'a\' != \'b\'',
        "2 == 2.0 && 1L <= 1W && 3 > 2",
        "0.5",
        "!nil && !0",
        "true || 1 / 0 > 0",
    ],
)
def test_condition(programs, truth):
    assert programs.run(main=f'if ({truth}) say("yes"); else say("no");') == "yes"


CASES = {
    "defaults": (
        "enum E=[A, B]; E e; longreal r; bool b; char c; string s; daid d; objectid o; sharedid h; "
        "word w[2];",
        'if (e == A && !b && d == nil && o == nil && h == nil) say("" + r + w[1] + "<" + c + s + ">");',
        "00< >",
    ),
    "conversions on assignment": (
        "",
        "int i = -3.9, n = 123456789; word w = -1; string s = 2.5; real r = 16777217; n /= 10;"
        "say(i); say(w); say(s); say(r); say(n); s = 'c'; s += 1; say(s);",
        "-3 4294967295 2.5 16777216 12345678 c1",
    ),
    "assignment operators, on locals and on globals": (
        "int g[1] = [7], k;",
        "int a, b; a = b = 7; a += b -= 2; a *= 2; a %= 7; g[k++] *= 3; say(a); say(b); say(g[0]); say(k);",
        "3 5 21 1",
    ),
    "increments": (
        "int g, t[2]; int Inc (int* i) [ return ++*i; ]",
        "int j = 1; say(j++-++j); say(g--); say(--g); say(t[1]++); say(Inc(&t[1])); real r; r++; say(r);",
        "-2 0 -2 0 2 1",
    ),
    "aggregates are copied": (
        "struct P [ int x; int y[2] ]; type int Two[2]; Two Swap (int a[2]) [ "
        "Two b = [a[1], a[0]]; return b; ]"
        "P Make () [ P p = [1, [2, 3],]; return p; ] real A[1][1] = [[1.5]]; real B[2][1][1] = [A, A];",
        "P a = Make(), b = a; b.y = Swap(b.y); say(a.y[0]); say(b.y[0]); say(Make().y[1]); say(B[1][0][0]);",
        "2 3 3 1.5",
    ),
    "pointers": (
        "int a[4] = [1, 2, 3, -1]; int Sum (int* p) [ int s; while (*p != -1) s += *p++; return s; ]",
        "int *p = &a[1], **q = &p, *all[2] = [a, p + 1]; say(Sum(a)); say(p[-1]); say((*q)[1]); say(*all[1]);"
        "p -= 1; if (p == all[0] && p == &a[0] && p != nil && p != all[1]) say(**q);",
        "6 1 3 3 1",
    ),
    "a list on the heap": (
        "struct Node; type Node* Link; struct Node [ int value; Link next; ];",
        "Link head, node; int i; for (i = 0; i < 3; i++) [ new(node, 1); node->value = i; "
        "(*node).next = head;"
        "head = node; ] while (head) [ say(head->value); node = head; head = head->next; release(node); ]",
        "2 1 0",
    ),
    "both forms of new": (
        "",
        "int** p; new p(2); new(p[0], 3); new p[1](1); p[0][2] = 4; say(p[0][2] + *p[1]);",
        "4",
    ),
    "strings by index": (
        "",
        "string s = \"cat\"; int n; s[0] = 'b'; while (s[n] != '\\0') n++; say(s + n);",
        "bat3",
    ),
    "prototypes and recursion": (
        "bool Odd (int n); bool Even (int k) [ return k == 0 || Odd(k - 1); ]"
        "bool Odd (int m) [ return m != 0 && Even(m - 1); ] local void H () []; local void H (); void H ();",
        'if (Even(10000)) say("even");',
        "even",
    ),
    "arguments are values": (
        "void F (int a, int* b) [ int* p = &a; *p = 9; *b = a; return; ]",
        "int x = 1, y; F(x, &y); say(x); say(y);",
        "1 9",
    ),
    "block scopes": ("int x = 1;", "int x = x + 1; [ int x = 3; say(x); say(::x); ] say(x);", "3 1 2"),
    "loops": (
        "",
        "int i, j; for (i = 0, j = 9; ; i++, j--) [ if (i == 1) continue; else if (i == 3) break; "
        "say(i + j * 10); ]"
        "while (true) [ for (;;) break; if (++i < 5) continue; break; ] say(i);",
        "90 72 5",
    ),
    "case": (
        'void K (string s) [ case (s) [ "a", "b": say(1); "b": say(2); break; "b", "c": [ '
        "say(3); ] else say(0); ] ]",
        'K("a"); K("b"); K("c"); K("d");',
        "1 1 2 3 0",
    ),
    "case labels are tried in order, up to a match": (
        "",
        "int i; case (1) [ i++, i++, i++: say(i); i - 1: say(9); ]",
        "2 9",
    ),
    "continue passes through cases": (
        "",
        "int i; for (i = 0; i < 4; i++) [ case (i) [ 1, 2: case (i) [ 1: continue; 2: break; ] ] say(i); ]",
        "0 2 3",
    ),
    "terminate": ("", "say(1); terminate; say(2);", "1"),
    "a product is no declaration": ("int a, b; struct T []; T* t;", "a * b; T * u; if (u == t) say(a);", "0"),
    "one name in all name spaces": (
        "lexical (N); int N = 1; int N () [ return 2; ] struct N [ int N; ]; channel N of int; agent N;"
        "virtual N (N) [ $ ] lexical N (N) [ public: int N = 3; method N; $ ]"
        "agent N () [ lexical (N) N N; constructor [ N M = [4]; say(N + N() + {N}.N + M.N); ] "
        "destructor [] ]",
        "create N();",
        "10",
    ),
    "storage may be qualified later": ("int a = 1; local int a; int b; extern int b;;", "say(a + b);", "1"),
    "comments nest": ("/* a /* b */ c */ // d /*\n", 'say("/* e */");', "/* e */"),
    "Python's names are free": (
        "int def, None, run, Cell, größe = 2;",
        "int lambda = größe; say(lambda);",
        "2",
    ),
    "long rows": (
        "int a = 1;",
        f"say({' + '.join(['a'] * 400)});" + "if (a == 0) a++; else " * 300 + "say(a);",
        "400 1",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_construct(programs, name):
    declarations, main, output = CASES[name]
    assert programs.run(declarations, main) == output


SUMS = st.recursive(
    st.integers(-(2**31) + 1, 2**31 - 1).map(lambda number: f"({number})"),
    lambda inner: st.builds(
        str.format, st.sampled_from(["{}{}{}", "({}{}{})"]), inner, st.sampled_from("+-*"), inner
    ),
)


@settings(suppress_health_check=list(HealthCheck))
@given(SUMS)
def test_int_arithmetic_wraps_as_in_c(programs, expression):
    assert programs.run(main=f"say({expression});") == str(c_int32(eval(expression)).value)


def test_reading(programs, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("1 2\n\n3 4 1.5 2.5 xword\n"))
    numbers = "readint() + readword() + readlongint() + readlongword() + readreal() + readlongreal()"
    assert programs.run(main=f"say({numbers}); say(readchar()); say(readstr());") == "14 x word"
    assert programs.error(main="readint();") == "no input: the standard input has ended"


def test_a_missing_return_value_is_a_warning(programs, tinypane):
    path = programs.write("int F () [ ]", "printstr(F() + F());")
    status, output, errors = tinypane("run", path, "--headless")
    assert (status, output, errors.count("main.gdd:1:10: warning: the function ended without")) == (0, "0", 1)
