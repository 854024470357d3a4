"""Strategies for every valid packet, the wasteful encodings included."""

from hypothesis import strategies as st

from tinypane.wire import packet as wire
from tinypane.wire.profile import Mode


def values(code, word):
    if code < wire.ZEROS:
        return st.binary(max_size=20) | st.text(max_size=12).map(str.encode)
    if code < wire.EVENT_TABLE:
        return st.integers(0, 255)
    if code == wire.EVENT_TABLE:
        address = st.integers(0, 300) | st.integers(0, min(2**31, 256**word) - 1)
        return st.lists(st.tuples(st.integers(1, 20) | st.integers(1, 255), address), max_size=4).map(tuple)
    if code < wire.ZERO_INT:
        half = 256 ** (code - wire.INT + 1) // 2
        return st.integers(-half, half - 1)
    if code == wire.STRING:
        texts = st.binary(max_size=8) | st.text(max_size=8).map(str.encode)
        return texts.map(wire.encode_string) | texts.map(lambda text: len(text).to_bytes(3) + text)
    return st.integers(0, 256 ** (code - wire.NAT + 1) - 1)


@st.composite
def packets(draw, code=None):
    mode = draw(st.sampled_from(Mode))
    word = mode.word
    codes = [number for number in wire.DECLARATION_NAMES if wire.is_declarable(number, mode)]
    declarations = [(n, draw(values(n, word))) for n in draw(st.lists(st.sampled_from(codes), max_size=5))]
    while declarations and not wire.declared_size(declarations[-1], word):
        declarations.pop()  # a reader stops before an empty last declaration
    gaps = st.just(0) | st.integers(0, 70).map(lambda words: words * word)
    instructions = draw(st.binary(max_size=60) if code is None else code)
    data_address = draw(gaps)
    code_address = data_address + sum(wire.declared_size(each, word) for each in declarations) + draw(gaps)
    stack_address = wire.align(code_address + len(instructions), word) + draw(gaps)
    packet = wire.Packet(mode, data_address, code_address, stack_address, declarations, instructions)
    plain = wire.plain_attributes(packet)
    unusual = mode | draw(st.integers(plain >> 4, word - 1)) << 4 | draw(st.sampled_from([0, 0, 0x44, 0x88]))
    return packet._replace(attributes=unusual) if unusual != plain and draw(st.booleans()) else packet
