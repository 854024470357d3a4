"""The short outputs: labels, code generation functions and peephole rules."""

from __future__ import annotations

from tinypane.vmgen._model import Definition, Description, Instruction


def labels(description: Description) -> list[str]:
    return description.render(lambda definition: [f"INST_ADDR({definition.name}),"])


def generators(description: Description) -> list[str]:
    return description.render(_generator)


def peephole_rules(description: Description) -> list[str]:
    return description.render(_peephole_rule)


def _generator(instruction: Definition) -> list[str]:
    if not isinstance(instruction, Instruction):
        return []
    parameters = "".join(f", {item.type.c_type} {item.name}" for item in instruction.immediates)
    return [
        f"void gen_{instruction.name}(Inst **ctp{parameters})",
        "{",
        f"  gen_inst(ctp, vm_prim[{instruction.opcode}]);",
        *(f"  genarg_{item.type.prefix}(ctp, {item.name});" for item in instruction.immediates),
        "}",
    ]


def _peephole_rule(combined: Definition) -> list[str]:
    if isinstance(combined, Instruction) or not combined.prefix:
        return []
    row = ", ".join(f"{each.opcode:4}" for each in (combined.prefix, combined.parts[-1], combined))
    return [f"{{ {row}}}, /* {combined.name} */"]
