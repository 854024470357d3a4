"""Compiles samples.py to assembler, in each of the ways in which people write the same thing."""

import ast
from itertools import count
from typing import NamedTuple

from benchmarks.superinstructions.samples import ARRAY_LENGTH

ELEMENT_SIZES = {"bytes": 1, "halves": 2, "words": 4}
OPERATORS = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.FloorDiv: "div", ast.Mod: "rem"},
    **{ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor", ast.LShift: "shl", ast.RShift: "shrs"},
}
# comparison: (its jump, whether the operands change places, its opposite)
COMPARISONS = {
    ast.Eq: ("je", False, ast.NotEq),
    ast.NotEq: ("jne", False, ast.Eq),
    ast.Lt: ("jl", False, ast.GtE),
    ast.LtE: ("jle", False, ast.Gt),
    ast.Gt: ("jl", True, ast.LtE),
    ast.GtE: ("jle", True, ast.Lt),
}


class Style(NamedTuple):
    tests_last: bool  # a loop's condition comes after its body
    counts_with_inc: bool  # `inc` and `dec`, not `loadc 1 add`
    keeps_stored: bool  # `rdup store x`, not `store x load x`


def compile_sample(module: ast.Module, name: str, style: Style) -> str:
    """A program that leaves the sample's result in `answer`."""
    arrays = {node.value.id for node in ast.walk(module) if isinstance(node, ast.Subscript)}
    writer = _Writer(style)
    writer.emit(".32Bit", ".data", "Int answer")
    writer.emit(*(f"Bytes {array} {ARRAY_LENGTH * _size(array)}" for array in sorted(arrays)))
    writer.emit(".code", "incsp", f"fcall f_{name}", "pop", "store answer", "halt")
    for function in module.body:
        if isinstance(function, ast.FunctionDef):
            writer.function(function)
    return "\n".join(writer.lines)


def _size(array: str) -> int:
    return ELEMENT_SIZES[array.partition("_")[0]]


class _Writer:
    def __init__(self, style: Style) -> None:
        self.style = style
        self.lines: list[str] = []
        self.labels = (f"label{number}" for number in count())

    def emit(self, *lines: str) -> None:
        for line in lines:
            if self.style.keeps_stored and self.lines[-1:] == [line.replace("load ", "store ", 1)] != [line]:
                self.lines.insert(-1, "rdup")
            else:
                self.lines.append(line)

    def function(self, function: ast.FunctionDef) -> None:
        parameters = [argument.arg for argument in function.args.args]
        names = (node for node in ast.walk(function) if isinstance(node, ast.Name))
        variables = sorted({name.id for name in names if isinstance(name.ctx, ast.Store)} - {*parameters})
        self.emit(f".fct f_{function.name} ({', '.join(f'Int v_{name}' for name in parameters)}) Int {{")
        self.emit(*(f"Int v_{name}" for name in variables))
        self.statements(function.body)
        self.emit("}")

    def statements(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            match statement:
                case ast.Assign(targets, value):
                    for target in targets:
                        self.assign(target, value)
                case ast.AugAssign(target, operator, value):
                    self.assign(target, ast.BinOp(target, operator, value))
                case ast.Return(value):
                    self.value(value)
                    self.emit("retstore", "return")
                case ast.Expr(value):
                    self.call(value)
                    self.emit("decsp")
                case ast.If(test, body, otherwise):
                    self.choice(test, body, otherwise)
                case ast.While(test, body):
                    self.loop(test, body)
                case ast.For(counter, ast.Call(_, [*first, limit]), body):
                    self.assign(counter, first[0] if first else ast.Constant(0))
                    step = ast.AugAssign(counter, ast.Add(), ast.Constant(1))
                    self.loop(ast.Compare(counter, [ast.Lt()], [limit]), [*body, step])
                case _:
                    raise NotImplementedError(ast.unparse(statement))

    def choice(self, test: ast.expr, body: list[ast.stmt], otherwise: list[ast.stmt]) -> None:
        skipped, end = next(self.labels), next(self.labels)
        self.jump(test, False, skipped)
        self.statements(body)
        self.emit(*[f"loadcr {end} jmp"] * bool(otherwise), f"{skipped}:")
        self.statements(otherwise)
        self.emit(f"{end}:")

    def loop(self, test: ast.expr, body: list[ast.stmt]) -> None:
        top, end = next(self.labels), next(self.labels)
        if self.style.tests_last:
            self.jump(test, False, end)
            self.emit(f"{top}:")
            self.statements(body)
            self.jump(test, True, top)
        else:
            self.emit(f"{top}:")
            self.jump(test, False, end)
            self.statements(body)
            self.emit(f"loadcr {top} jmp")
        self.emit(f"{end}:")

    def jump(self, test: ast.expr, when: bool, label: str) -> None:
        match test:
            case ast.Compare(left, [comparison], [right]):
                kind = type(comparison) if when else COMPARISONS[type(comparison)][2]
                mnemonic, is_swapped, _ = COMPARISONS[kind]
                for operand in (right, left) if is_swapped else (left, right):
                    self.value(operand)
                self.emit(f"loadcr {label} {mnemonic}")
            case ast.BoolOp(operator, [*earlier, last]):
                decisive, passed = isinstance(operator, ast.Or), next(self.labels)
                for each in earlier:
                    self.jump(each, decisive, label if decisive == when else passed)
                self.jump(last, when, label)
                self.emit(f"{passed}:")
            case _:
                raise NotImplementedError(ast.unparse(test))

    def assign(self, target: ast.expr, value: ast.expr) -> None:
        self.value(value)
        if isinstance(target, ast.Subscript):
            self.element(target, "astore")
        else:
            self.emit(f"store v_{target.id}")

    def element(self, element: ast.Subscript, access: str) -> None:
        self.emit(f"loadc {element.value.id}")
        self.value(element.slice)
        self.emit(f"{access}{_size(element.value.id)}")

    def call(self, call: ast.Call) -> None:
        self.emit("incsp")
        for argument in call.args:
            self.value(argument)
            self.emit("push")
        self.emit(f"fcall f_{call.func.id}")

    def value(self, node: ast.expr) -> None:
        match node:
            case ast.Constant(number):
                self.emit(f"loadc {number}")
            case ast.Name(name):
                self.emit(f"load v_{name}")
            case ast.Subscript():
                self.element(node, "aload")
            case ast.Call():
                self.call(node)
                self.emit("pop")
            case ast.BinOp(left, ast.Add(), ast.Call() as right):
                # The first operand waits on the memory stack, since recursion would fill the registers.
                if isinstance(left, ast.Call):
                    self.call(left)
                    self.call(right)
                    self.emit("pop", "pop")
                else:
                    self.value(right)
                    self.value(left)
                self.emit("add")
            case ast.BinOp(left, ast.Add() | ast.Sub(), ast.Constant(1)) if self.style.counts_with_inc:
                self.value(left)
                self.emit("inc" if isinstance(node.op, ast.Add) else "dec")
            case ast.BinOp(left, operator, right):
                self.value(left)
                self.value(right)
                self.emit(OPERATORS[type(operator)])
            case _:
                raise NotImplementedError(ast.unparse(node))
