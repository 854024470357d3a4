"""The two outputs that walk over generated code: the disassembler and the profiler."""

from __future__ import annotations

from tinypane.vmgen._c_text import immediate_cells, print_item
from tinypane.vmgen._model import STREAM, Definition, Description, Instruction, Item, Type


def disassembler(description: Description) -> list[str]:
    return description.render(_disassemble)


def profiler(description: Description) -> list[str]:
    return description.render(_profile)


def _disassemble(definition: Definition) -> list[str]:
    lines = [f'  fputs("{definition.name}", vm_out);']
    place = 0
    for item in _immediates(definition):
        declaration, load = f"{item.type.c_type} {item.name};", item.load(immediate_cells(item, place))
        lines.append(f"  {{ {declaration} {load} {print_item(item.name, item.type.prefix)} }}")
        place += item.type.cells
    return _step(definition, lines, "goto _endif_;")


def _profile(definition: Definition) -> list[str]:
    ending = "return;" if definition.ends_block else "goto _endif_;"
    return _step(definition, [f'  add_inst(b, "{definition.name}");'], ending)


def _step(definition: Definition, lines: list[str], ending: str) -> list[str]:
    length = 1 + definition.stream_cells
    return [f"if (VM_IS_INST(*ip, {definition.opcode})) {{", *lines, f"  ip += {length};", f"  {ending}", "}"]


def _immediates(definition: Definition) -> list[Item]:
    """What follows the opcode. A superinstruction shows plain cells, as wrappers expect."""
    if isinstance(definition, Instruction):
        return definition.immediates
    cell = Type(STREAM.cell, STREAM.cell, 1, STREAM)
    return [Item(f"_IP{place}", cell, STREAM) for place in range(definition.stream_cells)]
