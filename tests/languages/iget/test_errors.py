"""What is refused, and what stops a run. Each row is a program, and words from its one error."""

import pytest

from tinypane.languages.iget._runtime import faults

TOOLKITS = """lexical (T); lexical (U); inputevent In (T) [ int n; ] outputevent Out (T) [
  out: int n; in: int r; ]
lexical L (T) [ noexport: int hidden; void G () [] enum Secret = [S1]; public: int n;
  enum Open = [O1]; method M; $ ]
lexical K (T) [ $ ] lexical J (U) [ $ ] virtual V (T, U) [ int hidden; public: method M; $ ]
  virtual W (T) [ $ ]
instantiation V (T) [ L : L [ $ ] K : K [ $ ] default L; ]
agent A (int n) [ int hidden; void G () [] struct Secret []; public: int open; $ ] agent B () [ $ ]
struct P [ int x; ]; struct Q [ int x; ]; enum E = [E1]; enum F = [F1]; int Foo () [ return 1; ]
  void Nothing () []
"""


def rows(table):
    return [
        pytest.param(*row.rsplit(" => ", 1), id=row[:70])
        for row in table.strip().replace("\n  ", " ").split("\n")
    ]


AT_FILE_SCOPE = r"""
int 12_a; => expected a name
int _a; => expected a name
int agent; => expected a name
longword a = 5WL; => neither a number nor a name
int a = 99999999999999999999; => too large
string s = "open; => not closed
string s = "\q"; => not an escape
char c = 'ab'; => exactly one character
/* a /* b */ => never closed
int a[2 + 3]; => size of an array
int n = 1, a[n]; => size of an array
int a[]; => size of an array
int a[0]; => size of an array
int a[9999][9999]; => limit of 2,097,152
int a; real a; => already declared
local int a; extern int a; => declared local
extern int a; local int a; => declared extern
extern int a = 1; => initialised in the file that defines it
void v; => cannot be of type void
enum G = [E1]; => already declared
enum E = [X]; => already declared
enum G = [X = 1]; => expected ']'
struct R [ int x; ] r; => expected ';'
struct R; R r; => incomplete
struct R [ R r; ]; => incomplete
struct R [ int x, x; ]; => already declared
struct R [ struct S [ ]; ]; => expected a type
struct R [ void F (); ]; => expected ';'
struct P [ ]; => already declared
type string S1, S2; => expected ';'
type extern int X; => expected a type
Missing m; => type 'Missing' is not declared
real a = b, b; => variable 'b' is not declared
bool b[2] = [false, b[0]]; => variable 'b' is not declared
int a[2] = [1]; => needs 2 initial values
P p = [1, 2]; => needs 1 initial values
P p = ["a"]; => type int, but is given string
int a = [1]; => only an array or a structure
int Copy[2] (int a[2]) [ ] => cannot be written as an array
void X (void); => write ()
void X (string); => the name of the argument
int Foo (int a) [ return a; ] => already has a body
real Foo (); => different types
extern void X () [] => only a prototype can be extern
local void X () [] extern void X (); => declared local
void X (int a, int a) [] => already declared
int X () [ return; ] => must return a value
int X () [ return "a"; ] => the result needs
void X () [ return 1; ] => nothing here has a result
void X () { } => expected '['
int a; a = 1; => expected a declaration
int a; string s; a := s; => type int, but is given string
int a; a + 1 := a; => needs a variable
int a; a + 1: [ ] => needs a variable
E1: [ ] => not a variable
_c++[ int a; ]_c++ => _c++ hooks are not supported
_python[ x = 1 => never closed
headers [ extern [] ] => the name of a file
extern ["a.hh"] => inside headers
lexical X (Nowhere) [ $ ] => toolkit 'Nowhere' is not issued
lexical L (T) [ $ ] => already declared
lexical X (T) [ ] => expected 'constructor'
lexical X (T) [ destructor [] constructor [] ] => expected 'constructor'
lexical X (T) [ $ int late; ] => expected ']'
lexical X (T) [ int a; $ ] => both private and exported
lexical X (T) [ public: sharedid s; $ ] => its type sharedid cannot be
lexical X (T) [ public: daid d; $ ] => its type daid cannot be
lexical X (T) [ public: lexical::L(T)::Open o; $ ] => cannot be
lexical X (T) [ enum S = [One]; public: S s; $ ] => its type 'S' is private
lexical X (T) [ public: extern int a; $ ] => only at file scope
lexical X (T) [ void F (); public: void F () [] $ ] => public in one place
lexical X (T) [ method M; method M; $ ] => already issued
noexport lexical X (T) [ export: $ ] => cannot export
lexical::L(T)::Secret s; => private to lexical(T) L
lexical (T) L l; => an object is not allowed at file scope
virtual V v; => an object is not allowed at file scope
lexical X (T) [ lexical (T) L l; $ ] => not allowed in a lexical class
virtual X () [ $ ] => expected a toolkit
virtual V (T) [ $ ] => already declared
virtual X (T) [ noexport: $ ] => only in a lexical class
virtual X (T) [ eventhandler {me} [ (true) In [] ] $ ] => not allowed in a virtual class
instantiation V (T) [ S : L [ $ ] default S; ] => already has an instantiation
instantiation W (U) [ S : J [ $ ] default S; ] => does not list the toolkit U
instantiation W (T) [ S : J [ $ ] default S; ] => toolkit T has no class 'J'
instantiation W (T) [ S : L [ $ ] ] => exactly one default
instantiation W (T) [ S : L [ $ ] default X; ] => no scheme 'X'
instantiation W (T) [ S : L [ $ ] S : K [ $ ] default S; ] => already defined
instantiation W (T) [ S : L [ public: $ ] default S; ] => not allowed in an instantiation scheme
instantiation W (T) [ S : L [ method M; $ ] default S; ] => not allowed in an instantiation scheme
agent X [ $ ] => expected arguments in parentheses, or create if
agent X () create if (true) [ $ ] => not both
agent A () [ $ ] => already declared
agent X (int a); agent X (real a) [ $ ] => does not match its prototype
agent X create if ("a") [ $ ] => cannot be used as a condition
agent X () destroy if (done) [ bool done; $ ] => 'done' is not declared
agent X create if (true) [ $ ] daid d = create X(); => cannot be created by a statement
agent X (); daid d = create X(); => never defined
agent X () [ agent Y () [ $ ] $ ] daid d = create Y(); => agent class 'Y' is not declared
agent X () [ void F (); constructor [ F(); ] destructor [] ] => has no body
agent X () [ void Foo () [] int i = Foo(); $ ] => gives no value
agent X () [ struct P [ int x; ]; ::P a; P b = a; $ ] => type X::P, but is given P
agent X () [ int i = A::open; $ ] => not an agent class around this place
agent X () [ enum S = [One]; public: S s; $ ] => is private
agent X () [ method M; $ ] => not allowed in an agent class
agent X () [ _python[ ]_python $ ] => not allowed in an agent class
agent::A::Secret s; => private to agent A
daid d = {myagent}; => only inside a class
shared int; => built-in shared type
channel int of int; => expected a name
channel C of int; channel C of real; => already declared
struct R [ int* p; ]; shared R; => cannot be shared or sent
agent X create if (shcreate(P p, id, tid)) [ $ ] => not a shared type
agent X create if (message(P p, tid)) [ $ ] => no channel carries
string s; agent X create if (message(int n, ?s)) [ $ ] => cannot take int and string
#include "absent.gdd" => cannot find "absent.gdd"
#include => needs a file name
#include "main.gdd" => nested more than 40 deep
#if 1 => unterminated
#if 1 +* => cannot evaluate
#endif => misplaced
#ifdef => malformed
#define => malformed
#frobnicate => not a preprocessor directive
#error stop here => stop here
"""

IN_AN_AGENT = r"""
lexical (T) Missing m; => toolkit T has no class 'Missing'
lexical (T) L l; => already declared
lexical (T) L m :parent=5; => the parent needs
lexical (U) J m :parent={l}; => belongs to toolkit T
virtual V w :scheme(T)=X; => no scheme 'X'
virtual W w :scheme(U)=nil; => does not list the toolkit
virtual V w :scheme(T)=nil; int n = {w}T.n; => its scheme is nil
method {l}.Missing [ ] => has no method 'Missing'
method {v}T.Missing [ ] => has no method 'Missing'
l: [ ] => variable 'l' is not declared
{l}.parent := nil; => can only be read
eventhandler {v} [ (true) In [] ] => needs a lexical object
eventhandler {l} [ ] => an event block
eventhandler {l} [ In [] ] => a condition in parentheses
eventhandler {l} [ (true) Out [] ] => no input event 'Out'
eventhandler {l} [ (true) In [ In.missing; ] ] => no field 'missing'
"""

IN_A_BLOCK = r"""
Foo(1); => takes 0 arguments
&Foo; => variable 'Foo' is not declared
Foo; => variable 'Foo' is not declared
Missing(); => function 'Missing' is not declared
i(); => function 'i' is not declared
printstr(true); => type string, but is given bool
i = Nothing(); => gives no value
[ int inner; ] inner = 1; => 'inner' is not declared
int j; int j; => already declared
i = "5"; => type int, but is given string
i = 'c'; => type int, but is given char
i = true; => type int, but is given bool
i = E1; => type int, but is given E
E e = 0; => type E, but is given int
E e = F1; => type E, but is given F
bool b = 1; => type bool, but is given int
i = nil; => given nil
E1 == F1; => cannot take E and F
E1 < E1; => cannot take E and E
E1 = E1; => not a variable
p == p; => cannot take P and P
t == t; => cannot take int[2] and int[2]
Q q = p; => type Q, but is given P
int u[3] = t; => type int[3], but is given int[2]
real* r = &i; => type real*, but is given int*
real* r = t; => type real*
int** q; q == &i; => cannot take int** and int*
&i + &i; => cannot take
&i + 0.5; => cannot take
5.5 % 2; => cannot take real and int
i %= 2.0; => cannot take
s - s; => cannot take string and string
s + true; => cannot take string and bool
s == 1; => cannot take string and int
-s; => takes a number
s++; => takes a number or a pointer
!1.5; => cannot be used as a condition
s && true; => cannot be used as a condition
if (s) ; => cannot be used as a condition
while (p) ; => cannot be used as a condition
*i; => needs a pointer
i[0]; => cannot be indexed
t[0.5]; => whole number
&s[0]; => has no address
p.y; => has no field 'y'
p->x; => needs a pointer
i.x; => has no fields
5 = i; => needs a variable
Foo()++; => needs a variable
int** q; new(*(q + 2), 3); => needs a variable
new(i, 3); => needs a pointer
release(i); => needs a pointer
case (p) [ p: ; ] => cannot match
case (i) [ "a": ; ] => cannot take int and string
case (i) [ ] => a list of values
break; => only in a loop or a case
case (i) [ 1: continue; ] => only in a loop
i := 1; => only at file or class scope
i: [ ] => only at file or class scope
struct R [ ]; => cannot be declared in a block
local int j; => cannot be declared in a block
lexical (T) L m; => cannot be declared in a block
virtual V w; => cannot be declared in a block
_c++ "int a;"; => _c++ hooks are not supported
_python[ x = 1 ]_python => only at file scope
t [<-] "[1, 2]"; => cannot cross a bridge
"x=" [<-] p; => cannot cross a bridge
"x=" [<-] &i; => cannot cross a bridge
sharedid h; h [<-] "1"; => cannot cross a bridge
"x=" [<-] {myagent}; => cannot cross a bridge
l = nil; => variable 'l' is not declared
{l} = nil; => needs a variable
{l}.parent = nil; => can only be read
{l}.myagent = nil; => can only be read
{l}.hidden; => private
{l}->G(); => private
{l}.missing; => has no variable 'missing'
{l}->Missing; => has no method
{l}T.n; => only a virtual object
{v}.hidden; => private
{v}U.n; => no instantiation
{i}.n; => braces hold an object
{missing}.n; => object 'missing' is not declared
objectid o = {l}; {o}.n; => has no members
objectid o = {v}; => type objectid
ref lexical (T) K k = {l}; => ref lexical(T) K
ref virtual W w = {v}; => ref virtual W
ref virtual V :scheme(T)=nil any; ref virtual V r = any; => is given ref virtual V :scheme(T)=nil
ref virtual V :scheme(T)=K k = {v}; => :scheme(T)=K
ref agent A a = create B(); => ref agent A, but is given ref agent B
ref agent A a; {a}.hidden; => private
ref agent A a; {a}->G(); => private
ref agent A a; a.open; => written in braces
create A(); => takes 1 argument
create A("a"); => argument 1 of 'A'
destroy i; => type daid
destroy {l}; => type daid
in(T).In({l}); => takes 2 arguments
in(T).In(i, 1); => type objectid
in(U).In({l}, 1); => no input event
out(T).Out(1, i); => type int*
sharedid h; shcreate(int p, &h, 0); => type int, but is given P
sharedid h; shcreate(P p, &h, 0); => not a shared type
sharedid h; shcreate(int 1, h, 0); => type sharedid*
sharedid h; shupdate(string h, &h, 0); => type string, but is given sharedid
sharedid h; shread(int &s, h); => type int*
shdestroy(i, 0); => type sharedid
shdestroy(nil); => takes 2 operands
Missing <- 1, 0; => channel 'Missing' is not declared
int <- s, 0; => type int, but is given string
"""

WHILE_RUNNING = r"""
t[2] = 1; => index out of range: 2 is not from 0 to 1
i = t[-1]; => index out of range
s[1]; => index out of range
s[0] = 'a'; => index out of range
int* q = t; q += 2; *q; => index out of range
int* q = &i; q[1]; => index out of range
int* q; *q = 1; => nil pointer
P* q; q->x; => nil pointer
int* q; [ int inner; q = &inner; ] *q; => dangling pointer: it points to a variable whose block has ended
int *q, *r; new(q, 2); r = q + 1; release(q); *r; => dangling pointer: it points to memory that was released
ref agent A a = create A(1); int* q = &{a}.open; destroy a; *q; => dangling pointer
int* q; new(q, 1); release(q); release(q); => second release
int* q; release(q); => bad release
int* q = &i; release(q); => bad release
int* q; new(q, 2); q++; release(q); => bad release
int* q; new(q, -1); => bad size
int* q; new(q, 2000000000); => limit reached: more than 5,000,000 elements
s = "x"; while (true) s += s; => limit reached: a string
1 / i; => division by zero
1 % i; => division by zero
i = 1e38 * 1e38 * 1e38 * 1e38 * 1e38 * 1e38 * 1e38 * 1e38 * 1e38; => overflow
daid d = create B(); destroy d; destroy d; => bad destroy: this B was already destroyed
destroy nil; => bad destroy
ref agent A a; {a}.open; => nil reference
ref agent A a = create A(1); destroy a; {a}.open; => stale reference: this A was destroyed
ref lexical (T) L r = {l}; destroy {myagent}; {r}.n; => stale reference
ref virtual V r = {v}; destroy {myagent}; {r}->M; => stale reference
daid d = create B(); ref agent A a = d; => wrong class
objectid o = {l}; ref lexical (T) K k = o; => wrong class
shdestroy(nil, 0); => bad sharedid
sharedid h; shcreate(int 1, &h, 0); shdestroy(h, 0); shupdate(int 2, h, 0); => bad sharedid
sharedid h; shcreate(int 1, &h, 0); shread(string &s, h); => of type int, and not string
"""

WITHOUT_END = r"""
int X (int n) [ return X(n + 1); ] int n = X(0); => nested more than 20,000 deep
agent Y (); agent X () [ daid y = create Y(); $ ] agent Y () [ daid x = create X(); $ ]
  daid d = create X(); => nested more than 200 deep
bool a = true, b; b := a; agent X create if (b) [ constructor [ a = !a; a = true; ]
  destructor [] ] => nested more than 200 deep
bool go = true; agent X create if (go) [ constructor [ destroy {myagent}; go = true; ]
  destructor [] ] => nested more than 200 deep
_python[ def f(): ]_python export [ _python "f()"; ] _python[ f() ]_python => nested more than 200 deep
export while (true) create B(); => more than 300 agents
export while (true) int <- 1, 0; => more than 300 messages
agent X create if (message(int n, t)) [ constructor [ int <- n, 0; destroy {myagent}; ]
  destructor [] ] export int <- 1, 0; => 300 events
"""


def in_agent(members="", main=""):
    objects = "lexical (T) L l; virtual V v; int i, t[2]; string s; P p;"
    return f"{TOOLKITS} agent X create if (true) [ {objects} {members} constructor [ {main} ] destructor [] ]"


def test_the_frame_around_the_rows_is_sound(programs):
    assert programs.run(in_agent(main="say(1);")) == "1"


@pytest.mark.parametrize(("text", "words"), rows(AT_FILE_SCOPE))
def test_refused_at_file_scope(programs, text, words):
    assert words in programs.error(TOOLKITS + text)


@pytest.mark.parametrize(("text", "words"), rows(IN_AN_AGENT))
def test_refused_in_an_agent(programs, text, words):
    assert words in programs.error(in_agent(members=text))


@pytest.mark.parametrize(("text", "words"), rows(IN_A_BLOCK))
def test_refused_in_a_block(programs, capsys, text, words):
    assert words in programs.error(in_agent(main='printstr("ran");' + text))
    assert not capsys.readouterr().out


@pytest.mark.parametrize(("text", "words"), rows(WHILE_RUNNING))
def test_a_named_error_at_its_line(programs, text, words):
    [problem] = programs.problems(in_agent(main=f"\n{text}\n"))
    assert (words in problem.message, problem.location.text) == (True, text), problem


@pytest.mark.parametrize(("text", "words"), rows(WITHOUT_END))
def test_what_has_no_end_stops_at_a_limit(programs, monkeypatch, text, words):
    if "20,000" not in words:
        limits = faults.ALONE._replace(depth=200, agents=300, waiting=300, events=300)
        monkeypatch.setattr("tinypane.languages.iget._entry.ALONE", limits)
    [problem] = programs.problems(TOOLKITS + text)
    assert problem.message.startswith("limit reached") and words in problem.message


def test_a_run_time_error_points_into_a_long_statement(programs, tinypane):
    path = programs.write(
        "int t[2];\nint F (int i) [ return 1 +\n  t[0] + t[i]; ]", 'printstr("so far"); F(5);'
    )
    status, output, errors = tinypane("run", path, "--headless")
    assert (status, output) == (1, "so far")
    assert "main.gdd:3:11: error: index out of range" in errors


def test_several_type_errors_in_one_run_and_none_that_only_follows(programs):
    text = 'Missing m;\nint a = "x";\nvoid F () [\n m = 1; a = 2;\n if (nope) a = true;\n]'
    assert [problem.location[1:3] for problem in programs.problems(text)] == [(1, 1), (2, 9), (5, 6), (5, 14)]


def test_several_syntax_errors_in_one_run(programs):
    text = "int a\nvoid F () [\n a = ;\n for (a = 0; a < ; a++) [ a = 1; ]\n a = 2;\n t[a + ] = 1;\n]\nint 5;"
    assert [problem.location.line for problem in programs.problems(text)] == [1, 3, 4, 6, 8]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("int a = " + "(" * 5000, "nested more than 64 deep"),
        ("int a = " + "-+" * 5000, "nested more than 64 deep"),
        ("void F () " + "[" * 5000, "nested more than 64 deep"),
        ("agent A () [" * 5000, "nested more than 64 deep"),
        ("int a = 1" + " + 1" * 5000 + ";", "500 operators in a row"),
        ("int " + "*" * 5000 + "a;", "nested more than 64 deep"),
        ("void F () [" + "while (true) " * 30 + "; ]", "nested too deeply"),
        ("real a = 1" + " / 1" * 400 + ";", "nested too deeply"),
        ("#define M(x) x\n" + "M(" * 150 + ")" * 150, "macros are nested"),
    ],
    ids=range(9),
)
def test_deep_nesting_is_refused(programs, text, words):
    assert words in programs.error(text)


def test_macros_that_double_are_stopped(programs, monkeypatch):
    monkeypatch.setattr("tinypane.languages.iget._syntax.preprocessor.MAX_TOKENS", 5000)
    macros = "".join(f"#define M{n} M{n + 1} M{n + 1}\n" for n in range(40))
    assert "limit of 5,000 tokens" in programs.error(macros + "M0")
