"""The syntax tree. `at` is where an error in a node points, and is the node's name if it has one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from tinypane.languages.iget._syntax.tokens import Token


class ClassName(NamedTuple):
    at: Token
    category: str  # "agent", "lexical" or "virtual"
    toolkit: Token | None = None


class Name(NamedTuple):
    """`x`; `::x`, whose owner is the `::`; `Ancestor::x`; or `virtual::Class::x`."""

    at: Token
    owner: Token | ClassName | None = None


class Scheme(NamedTuple):
    """`:scheme(Toolkit)=name`, where the name may be nil."""

    toolkit: Token
    at: Token


class ReferenceType(NamedTuple):
    at: Token
    target: ClassName
    schemes: list[Scheme]


class Declarator(NamedTuple):
    at: Token
    base: Name | ReferenceType
    stars: int = 0
    sizes: tuple[int, ...] = ()
    initial: Expression | None = None


# Expressions


class Literal(NamedTuple):
    at: Token
    type: str
    value: object


class Braces(NamedTuple):
    """`{object}` or `{object}Toolkit`. With no target, `at` is `me` or `myagent`."""

    at: Token
    target: Expression | None
    toolkit: Token | None


class Index(NamedTuple):
    at: Token
    target: Expression
    subscript: Expression


class Member(NamedTuple):
    at: Token
    target: Expression
    is_arrow: bool


class Call(NamedTuple):
    at: Token
    function: Name | Member
    arguments: list[Expression]


class Create(NamedTuple):
    at: Token
    agent: Name
    arguments: list[Expression]


class Unary(NamedTuple):
    at: Token
    operand: Expression


class Increment(NamedTuple):
    at: Token
    target: Expression
    is_prefix: bool


class Binary(NamedTuple):
    at: Token
    left: Expression
    right: Expression


class Assign(NamedTuple):
    at: Token
    target: Expression
    value: Expression


class Initialiser(NamedTuple):
    at: Token
    items: list[Expression]


Expression: TypeAlias = (
    Literal
    | Name
    | Braces
    | Index
    | Member
    | Call
    | Create
    | Unary
    | Increment
    | Binary
    | Assign
    | Initialiser
)


# Statements


class Block(NamedTuple):
    at: Token
    statements: list[Statement]


class Variables(NamedTuple):
    at: Token
    declarators: list[Declarator]
    storage: str = ""  # "extern" or "local"


class Evaluate(NamedTuple):
    at: Token
    expressions: list[Expression]


class If(NamedTuple):
    at: Token
    branches: list[tuple[Expression, Statement]]
    otherwise: Statement | None


class Loop(NamedTuple):
    at: Token
    start: list[Expression]
    condition: Expression | None
    step: list[Expression]
    body: Statement


class Case(NamedTuple):
    at: Token
    subject: Expression
    branches: list[tuple[list[Expression], Statement]]
    otherwise: Statement | None


class Command(NamedTuple):
    """A keyword and its operands, such as return, new, destroy and shcreate."""

    at: Token
    operands: list[Expression]
    type: Name | None = None


class Send(NamedTuple):
    at: Token  # the channel
    value: Expression
    transaction: Expression


class PostEvent(NamedTuple):
    at: Token
    is_input: bool
    toolkit: Token
    arguments: list[Expression]


class HostStatement(NamedTuple):
    """`_python "code";`, or with a value the bridge `"code=" [<-] value;`."""

    at: Token
    code: str
    value: Expression | None = None


class BridgeIn(NamedTuple):
    at: Token
    target: Expression
    code: str


Statement: TypeAlias = (
    Block | Variables | Evaluate | If | Loop | Case | Command | Send | PostEvent | HostStatement | BridgeIn
)


# Declarations


class Enumeration(NamedTuple):
    at: Token
    constants: list[Token]


class Structure(NamedTuple):
    at: Token
    fields: list[Declarator] | None


class Synonym(NamedTuple):
    at: Token
    declarator: Declarator


class Function(NamedTuple):
    at: Token
    result: Declarator
    parameters: list[Declarator]
    body: Block | None
    storage: str


class Monitor(NamedTuple):
    at: Token
    targets: list[Expression]
    body: Block


class Constraint(NamedTuple):
    at: Token
    target: Expression
    value: Expression


class Hook(NamedTuple):
    at: Token
    code: str


class Export(NamedTuple):
    at: Token
    statement: Statement


class Headers(NamedTuple):
    at: Token
    declarations: list[Declaration]


class Toolkit(NamedTuple):
    at: Token


class Event(NamedTuple):
    at: Token
    is_input: bool
    toolkit: Token
    fields: list[Declarator]
    results: list[Declarator]


class Shared(NamedTuple):
    at: Token
    type: Name


class Channel(NamedTuple):
    at: Token
    type: Name


class Qualifier(NamedTuple):
    at: Token  # public, private, export or noexport


class MethodIssue(NamedTuple):
    at: Token


class MethodBody(NamedTuple):
    at: Token
    target: Braces
    body: Block


class EventBlock(NamedTuple):
    at: Token
    condition: Expression
    body: Block


class EventHandler(NamedTuple):
    at: Token
    target: Braces
    parts: list[Variables | EventBlock]


class Instance(NamedTuple):
    at: Token
    of: ClassName
    parents: list[tuple[Token | None, Expression]]  # each with its toolkit
    schemes: list[Scheme]


class Body(NamedTuple):
    members: list[Declaration]
    constructor: Block
    destructor: Block


class LexicalClass(NamedTuple):
    at: Token
    toolkit: Token
    is_exported: bool
    body: Body


class VirtualClass(NamedTuple):
    at: Token
    toolkits: list[Token]
    body: Body


class SchemeClass(NamedTuple):
    at: Token
    lexical: Token
    body: Body


class Instantiation(NamedTuple):
    at: Token
    toolkit: Token
    schemes: list[SchemeClass]
    default: Token


class Pattern(NamedTuple):
    """A name for a part of a message or shared event; with `?`, what that part must equal."""

    at: Token
    expected: Expression | None = None


class Arrival(NamedTuple):
    """The precondition shcreate, shupdate, shdestroy or message."""

    at: Token
    type: Name | None
    patterns: list[Pattern]


class Agent(NamedTuple):
    at: Token
    parameters: list[Declarator] | None = None
    creation: Expression | Arrival | None = None
    variables: tuple[Variables, ...] = ()
    destruction: Expression | Arrival | None = None
    body: Body | None = None


Declaration: TypeAlias = (
    Variables
    | Enumeration
    | Structure
    | Synonym
    | Function
    | Monitor
    | Constraint
    | Hook
    | Export
    | Headers
    | Toolkit
    | Event
    | Shared
    | Channel
    | Qualifier
    | MethodIssue
    | MethodBody
    | EventHandler
    | Instance
    | LexicalClass
    | VirtualClass
    | Instantiation
    | Agent
)


def walk(root: object) -> Iterator[object]:
    """A node and all that is inside it, in no order."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        if isinstance(node, tuple | list):
            waiting.extend(node)


def is_lvalue(node: Expression) -> bool:
    return isinstance(node, Name | Index | Member) or (isinstance(node, Unary) and node.at.value == "*")
