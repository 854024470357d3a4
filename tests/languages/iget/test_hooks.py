import pytest

CASES = {
    "bridges in both directions": (
        '_python[ import math ]_python longreal sqrt (real num) [ "num=" [<-] num; longreal r; '
        'r [<-] "math.sqrt(num)"; return r; ]',
        "say(sqrt(6.25));",
        "2.5",
    ),
    "hooks share their names, and none with the program": (
        "int a = 1; _python[ a = 10 ]_python _python[ ]_python int b; "
        "_python[\n    def f():\n        return a + 1\n]_python",
        '_python "a += 5;"; b [<-] "f()"; say(a + b);',
        "17",
    ),
    "the preprocessor leaves hooks alone": (
        '\n#define N 2\n_python[\n# define nothing, it\'s /* a comment\nN = "7 // N"\n]_python',
        'string s; s [<-] "N"; say(s + N);',
        "7 // N2",
    ),
    "all simple types": (
        "enum Day = [Mon, Tue]; struct S [ Day d; ]; S s;",
        'bool b; char c; word w; real r; "day" [<-] Mon; '
        's.d [<-] "Day.Tue if day == Mon else Mon"; b [<-] "2 > 1";'
        'c [<-] "chr(65)"; w [<-] "-1"; r [<-] "3"; if (b && s.d == Tue) say("" + c + w + r);',
        "A42949672953",
    ),
    "an objectid is a number": (
        "lexical (T); lexical L (T) [ $ ] agent A () [ lexical (T) L l; constructor [ objectid o; int n;"
        '"x=" [<-] o; n [<-] "x"; "x=" [<-] {l}; o [<-] "x"; if (o == {l}) say(n); ] destructor [] ]',
        "create A();",
        "-1",
    ),
    "exported statements": (
        """int total; total: [ say(total); ]
_python[
def add(amount):
    for _ in range(2):
]_python
export [ int n; n [<-] "amount"; total += n; ]
export "seen=" [<-] total;
export _python "seen += 1";
_python[
    return seen
]_python""",
        'int r; r [<-] "add(5)"; say(r);',
        "5 10 11",
    ),
    "an exported statement outside a function runs at once": ("export say(1);", "say(2);", "1 2"),
    "terminate passes through Python": (
        "_python[\ndef f():\n    try:\n]_python export terminate; "
        "_python[\n    except Exception: print('caught')\n]_python",
        'say(1); _python "f()"; say(2);',
        "1",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_rule(programs, name):
    declarations, main, output = CASES[name]
    assert programs.run(declarations, main) == output


@pytest.mark.parametrize(
    ("text", "main", "line", "message"),
    [
        ("_python[\nx = 1\ndef f(:\n]_python", None, 3, "in this Python code"),
        ("_python[\n\nreturn 1\n]_python", None, 3, "'return' outside function"),
        ("_python[\ndef f():\n    return 1 / 0\n]_python", '_python "f()";', 3, "ZeroDivisionError"),
        ("\n", 'int n; n [<-] "missing";', 3, "NameError"),
        ("", '_python "raise SystemExit(3)";', 2, "SystemExit"),
        ("", "int n; n [<-] \"'text'\";", 2, "bad value from Python: 'text' is not a value of type int"),
        ("", 'objectid o; o [<-] "4";', 2, "no living object"),
    ],
)
def test_a_fault_in_python_points_to_its_line(programs, text, main, line, message):
    [problem] = programs.problems(text, main)
    assert (problem.location.line, message in problem.message) == (line, True), problem
