"""A second client, which shares no code with tinypane and knows only plain CVM and CPTP.

It has no libraries, timer or heap, starts with dirty memory, has 10 registers, and opens one
connection for each request. Whatever the machine's definition calls an error fails an assertion.
It draws no pixels: it notes where each text was drawn.

    client = PlainClient(WATCH, port).open(service=1)
    client.press("Ada", TAB, ENTER)
    assert "Ada" in client.text()
"""

import operator
import random
import socket
from typing import NamedTuple

BACKSPACE, TAB, ENTER, LEFT, RIGHT, SHIFT_TAB = 0xFF08, 0xFF09, 0xFF0D, 0xFF51, 0xFF53, 0xFE20
REGISTERS, MAX_STEPS = 10, 500_000

# In the order of their opcodes, each with the number of registers that it pops; ! means exactly so many.
INSTRUCTIONS = """
    halt:0 add:2 addsp:1 aload1:2 aload2:2 aload4:2 and:2 astore1:3 astore2:3 astore4:3 bitmap!5 bitmapbg!5
    call:1 circle!3 circlefill!3 dec:1 decsp:0 disableevents:0 div:2 enableevents:0 free:1 getbp:0 hload:1
    hstore:2 inc:1 incsp:0 jmp:1 je:3 jne:3 jl:3 jle:3 lib:1 linehoriz!3 linevert!3 loada:1 loadc_0:0
    loadc_1:0 loadc_m1:0 loadc1:0 loadc2:0 loadc3:0 loadc4:0 loadcu1:0 loadcu2:0 loadcu3:0 loadep1:0
    loadep2:0 loadep3:0 loadr:1 mem2screen!5 mul:2 neg:1 new:1 newstackframe:1 not:1 oldstackframe:0 or:2
    page:2 pop:0 push:1 rcv:3 rdup:1 rect!4 rectfill!4 rem:2 ret:0 rempty:0 rskip:1 rswap:2 screen2mem!5
    sendrcv:5 setbgblue:1 setbgcolor:3 setbgcolor32:1 setbggreen:1 setbgred:1 setblue:1 setbp:1 setclip:4
    setcolor:3 setcolor32:1 seteventtableadr:1 setfont:2 setfont32:1 setfontcode:1 setfontsize:1 setgreen:1
    sethtextline:1 setlinewidth:1 setmousefont:1 setred:1 settimerhandleadr:1 settimerinterval:1
    setxtextline:1 shl:2 shr:2 shrs:2 sidzero:0 storea:2 storer:2 sub:2 testsetbits:2 text!2 textbg!2 textp!1
    textpbg!1 textpm!2 textpmbg!2 textm!3 textmbg!3 unsetbits:2 xor:2
""".split()  # noqa: SIM905
OPTIONAL = {"free", "hload", "hstore", "new", "lib", "settimerhandleadr", "settimerinterval"}
WIDE = {
    "aload4",
    "astore4",
    "loadc3",
    "loadc4",
    "loadcu2",
    "loadcu3",
    "setcolor32",
    "setbgcolor32",
    "setfont32",
}
FONT_SIZES = {1: [13], 2: [13], 3: [13], 4: [6, 8, 10, 13, 15, 20], 5: [13, 15], 6: [13]}
PURE = {
    **{"add": operator.add, "sub": operator.sub, "mul": operator.mul, "neg": operator.neg},
    **{"and": operator.and_, "or": operator.or_, "xor": operator.xor, "not": operator.invert},
    **{"inc": lambda a: a + 1, "dec": lambda a: a - 1},
    **{"div": lambda a, b: int(a / b), "rem": lambda a, b: a - int(a / b) * b},
    **{"loadc_0": lambda: 0, "loadc_1": lambda: 1, "loadc_m1": lambda: -1},
}
JUMPS = {"jmp": lambda: True, "je": operator.eq, "jne": operator.ne, "jl": operator.lt, "jle": operator.le}


class Device(NamedTuple):
    width: int
    height: int
    memory: int
    last_font: int
    mouse_buttons: int = 0
    mode: int = 0


WATCH = Device(50, 19, 2048, 1)
PDA = Device(250, 150, 65536, 23, mouse_buttons=3)


class PlainClient:
    def __init__(self, device, port):
        self.device, self.port = device, port
        self.word = 4 if device.mode >= 2 else 2
        self.memory = bytearray(random.Random(1).randbytes(device.memory))
        self.session = self.service = self.received = 0
        self.requests = []  # the page, subpage and data of each
        self.packet_sizes = []

    def open(self, service=1):
        self.session, self.service = 0, service
        self.request(0, 0, b"")
        return self

    def press(self, *keys):
        """Each is a key code, or a text to type."""
        for key in (code for each in keys for code in (map(ord, each) if isinstance(each, str) else [each])):
            for event in (8, 11) if key == ENTER else (7, 10):
                self.event(event, key)

    def click(self, x, y):
        assert self.device.mouse_buttons
        self.event(17, x, y)
        self.event(19, x, y)

    def text(self):
        """What was drawn since the screen was cleared and has not been painted over, from the top."""
        return "\n".join(text for _, text in sorted(self.texts.items()))

    # The protocol

    def request(self, page, subpage, data):
        self.requests.append((page, subpage, data))
        device, word = self.device, self.word
        items = [(3, device.last_font, 2), (5, 0, 2), (8, device.memory - 1, word), (13, device.height, 2)]
        items += [(15, device.width, 2)] + [(9, device.mouse_buttons, 1)] * bool(device.mouse_buttons)
        fields = [(3, 1), (self.session, 4), (word, 1), (self.service, word), (page, word), (subpage, word)]
        fields += [(device.mode, 1), (0, 4), *(part for code, *value in items for part in ((code, 1), value))]
        fields += [(0, 1), (len(data), word)]
        with socket.create_connection(("127.0.0.1", self.port), timeout=20) as connection:
            connection.sendall(b"".join(number.to_bytes(size) for number, size in fields) + data)
            with connection.makefile("rb") as self.reply:
                method, self.session, length = self.receive(1), self.receive(4), self.receive(1)
                assert (method, length) == (1, word) and self.session, f"method {method}, not CVMP"
                _, entry = self.receive(word), self.receive(word)
                self.load_packet()
        self.start(entry)

    def receive(self, size, signed=False):
        data = self.reply.read(size)
        assert len(data) == size, "the reply is cut off"
        self.received += size
        return int.from_bytes(data, signed=signed)

    def load_packet(self):
        word, self.received = self.word, 0
        assert self.receive(4) == 0x63766D70
        attributes = self.receive(1)
        width = (attributes >> 4) + 1
        assert attributes & 15 == self.device.mode and width <= word
        address, code, self.stack_start, data_length, code_length = (self.receive(width) for _ in range(5))
        end = address + data_length
        assert address % word == code % word == self.stack_start % word == 0
        assert end <= code <= code + code_length <= self.stack_start < self.device.memory
        while address < end:
            data = self.receive_declaration(width)
            self.write(address, data)
            address += len(data) + -len(data) % word
        assert address == end
        self.write(code, self.receive(code_length).to_bytes(code_length))
        self.packet_sizes.append(self.received)

    def receive_declaration(self, width):
        code, word = self.receive(1), self.word
        assert 1 <= code <= (18 if self.device.mode & 1 else 9), f"declaration {code}"
        assert word == 4 or code not in (3, 4, 7, 8, 12, 13, 16, 17), f"declaration {code}"
        if code <= 4:
            return self.receive(size := self.receive(code)).to_bytes(size)
        if code <= 8:
            return bytes(self.receive(code - 4))
        if code == 9:
            table = b""
            while event := self.receive(1):
                table += event.to_bytes(word) + self.receive(width).to_bytes(word)
            return table + bytes(word)
        if code == 18:
            short = self.receive(1)
            size = short or self.receive(2)
            return size.to_bytes(1 if short else 3) + self.receive(size).to_bytes(size)
        number = self.receive(code - 9, signed=True) if code < 14 else self.receive(code - 14)
        return number.to_bytes(word, signed=True)

    # Memory

    def unsigned(self, number):
        return number % 256**self.word

    def read(self, address, size):
        address = self.unsigned(address)
        assert address + size <= self.device.memory, "IllegalMemoryAddress"
        return bytes(self.memory[address : address + size])

    def write(self, address, data):
        self.read(address, len(data))
        self.memory[self.unsigned(address) : self.unsigned(address) + len(data)] = data

    def load(self, address, size=None):
        return int.from_bytes(self.read(address, size or self.word), signed=size != 1)

    def store(self, address, number, size=None):
        self.write(address, (number % 256 ** (size or self.word)).to_bytes(size or self.word))

    def string(self, address):
        """The text, and the address after it."""
        start = address + (1 if self.load(address, 1) else 3)
        length = int.from_bytes(self.read(address, start - address))
        return self.read(start, length).decode(), start + length

    def move_stack(self, cells):
        self.sp += cells * self.word
        assert self.stack_start <= self.sp <= self.device.memory, "StackOverflow or StackUnderflow"

    def push(self, number):
        self.move_stack(1)
        self.store(self.sp - self.word, number)

    def pop(self):
        self.move_stack(-1)
        return self.load(self.sp)

    # Running

    def start(self, entry):
        self.sp, self.table, self.listens, self.parameters = self.stack_start, 0, False, ()
        self.font, self.left, self.texts = (1, 13), 0, {}
        self.run(entry)

    def event(self, code, *parameters):
        address, self.parameters = self.table * self.listens, parameters
        while address and (found := self.load(address)):
            if found == code:
                return self.run(self.load(address + self.word))
            address = self.load(address + self.word) if found == 1 else address + 2 * self.word

    def run(self, address):
        self.ip, self.bp, registers, sp = address, 0, [], self.sp
        for _ in range(MAX_STEPS):
            here = self.unsigned(self.ip)
            assert self.load(here, 1) < len(INSTRUCTIONS), f"UnknownOpcode at {here}"
            entry = INSTRUCTIONS[self.load(here, 1)]
            name, count, self.ip = entry[:-2], int(entry[-1]), here + 1
            assert name not in OPTIONAL and (self.word == 4 or name not in WIDE), f"no {name}, at {here}"
            assert len(registers) == count if "!" in entry else len(registers) >= count, f"{name} at {here}"
            operands = registers[len(registers) - count :]
            del registers[0 if name == "rempty" else len(registers) - count :]
            if name == "halt":
                assert self.sp == sp or not self.parameters, f"the handler at {address} moves the stack"
                return None
            if name == "page":
                return self.start(here + operands[1])
            if name in ("rcv", "sendrcv"):
                host, page, subpage, length, data = map(self.unsigned, [*operands, 0, 0][:5])
                assert self.string(host)[0] == "127.0.0.1"
                return (
                    self.request(page, subpage, self.read(data, length)) if self.session else self.open(page)
                )
            half = 256**self.word // 2
            registers += [(n + half) % (2 * half) - half for n in self.execute(name, here, operands) or ()]
            assert len(registers) <= REGISTERS, f"RegisterStackOverflow at {here}"
        raise AssertionError("the program does not halt")

    def execute(self, name, here, operands):
        if name in PURE:
            return [PURE[name](*operands)]
        if name in JUMPS:
            self.ip = here + operands[-1] if JUMPS[name](*operands[:-1]) else self.ip
            return None
        first, second, third = [*operands, None, None, None][:3]
        match name.rstrip("1234"), int(name[-1]) if name[-1].isdigit() else 0:
            case "loadc" | "loadcu" as kind, size:
                self.ip += size
                return [int.from_bytes(self.read(here + 1, size), signed=kind == "loadc")]
            case "loadep", number:
                return [self.parameters[number - 1]]
            case "aload", size:
                return [self.load(first + second * size, size)]
            case "astore", size:
                self.store(second + third * size, first, size)
            case "loada" | "loadr", _:
                return [self.load(first + self.bp * (name == "loadr"))]
            case "storea" | "storer", _:
                self.store(second + self.bp * (name == "storer"), first)
            case "shl" | "shr" | "shrs", _:
                shift = second % (8 * self.word)
                return [
                    first << shift
                    if name == "shl"
                    else (first if "rs" in name else self.unsigned(first)) >> shift
                ]
            case "testsetbits" | "unsetbits", _:
                old = self.load(first)
                self.store(first, old | second if name == "testsetbits" else old & second)
                return [old] * (name == "testsetbits")
            case "rdup" | "rswap", _:
                return [first, first] if name == "rdup" else [second, first]
            case "push", _:
                self.push(first)
            case "pop", _:
                return [self.pop()]
            case "addsp" | "incsp" | "decsp", _:
                self.move_stack({"incsp": 1, "decsp": -1}.get(name, first))
            case "call", _:
                self.push(self.ip)
                self.ip = here + first
            case "ret", _:
                self.ip = self.pop()
            case "newstackframe", _:
                self.push(self.bp)
                self.bp = self.sp - self.word * (2 + first)
            case "oldstackframe" | "setbp", _:
                self.bp = first if name == "setbp" else self.pop()
                self.read(self.bp, 1)
            case "getbp", _:
                return [self.bp]
            case "enableevents" | "disableevents", _:
                self.listens = name == "enableevents"
            case "seteventtableadr", _:
                self.table = first
            case "sidzero", _:
                self.session = 0
            case _:
                self.draw(name, operands)
        return None

    def draw(self, name, operands):
        assert name not in ("screen2mem", "mem2screen"), "this screen cannot be read back"
        assert name != "setmousefont" or self.device.mouse_buttons
        if name.startswith("setfont"):
            code, size = self.font
            number = operands[0]
            fonts = {"code": (number, size), "size": (code, number), "32": (number & 0xFFFF, number >> 16)}
            code, size = self.font = fonts.get(name.removeprefix("setfont"), tuple(operands))
            assert 1 <= code <= self.device.last_font, f"UnknownFont {code}"
            assert size in FONT_SIZES.get(code, [8, 10, 12, 14, 18, 24]), f"UnknownFont {code}, {size}"
        elif name == "setxtextline":
            self.left = operands[0]
        elif name.startswith("bitmap"):
            width, height = self.load(operands[4]), self.load(operands[4] + self.word)
            assert width > 0 and height > 0, "ImageLoadFailure"
            self.read(operands[4] + 2 * self.word, (width + 7) // 8 * height)
        elif name == "rectfill":
            x, y, width, height = operands
            for baseline, left in list(self.texts):
                # A narrow one is a cursor, which leaves the text readable.
                if x <= left < x + width and y < baseline <= y + height and width > 2:
                    del self.texts[baseline, left]
        elif name.startswith("text"):
            text, end = self.string(operands.pop() if "m" in name else self.ip)
            self.ip = self.ip if "m" in name else end
            self.texts[operands[-1], self.left if "p" in name else operands[0]] = text
