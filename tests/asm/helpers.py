import pytest

from tinypane.asm import assemble
from tinypane.source import Source, SourceError
from tinypane.wire.instructions import BY_NAME


def program(text, **options):
    return assemble([Source("test.cvm", text)], **options)


def code(text, mode=".16Bit"):
    """The bytes of these instructions, without the halt that is put after them."""
    return program(f"{mode} .code {text}\n.code halt").packet.code[:-1]


def spelt(*parts):
    """Bytes from mnemonics and byte values."""
    return bytes(BY_NAME[part].opcode if isinstance(part, str) else part for part in parts)


def value(expression, mode=".32Bit"):
    return program(f"{mode} .const answer {expression}").symbols["answer"]


def refusal(text, **options):
    with pytest.raises(SourceError) as caught:
        program(text, **options)
    return caught.value.problems[0]
