"""What each verb takes, and who carries it out."""

from __future__ import annotations

from typing import NamedTuple


class Signature(NamedTuple):
    """`operands` has a word for each. One that ends in ! is written, one in ? may be left out, and
    one in *N stands for up to N of its kind."""

    operands: str
    needs_server: bool = False
    is_prodigy: bool = False

    @property
    def words(self) -> list[str]:
        words = []
        for word in self.operands.split():
            name, _, times = word.partition("*")
            words += [f"{name}?"] * int(times) if times else [word]
        return words

    def usage(self, verb: str) -> str:
        parts = []
        for word in self.operands.replace("!", "").split():
            name = word.rstrip("?").partition("*")[0]
            parts.append(f"[{name}...]" if "*" in word else f"[{name}]" if "?" in word else name)
        return f"Write {' '.join([verb, ', '.join(parts)]).strip()};"


def _on_server(operands: str = "", is_prodigy: bool = False) -> Signature:
    return Signature(operands, True, is_prodigy)


SIGNATURES = {
    "ADD": Signature("number total!"),
    "AND": Signature("bits field!"),
    "CLEAR": Signature("first! last!?"),
    "DIVIDE": Signature("divisor number! remainder!?"),
    "EDIT": Signature("result! mask source*8"),
    "EXIT": Signature("code?"),
    "FILL": Signature("result! pattern length"),
    "FORMAT": Signature("source map rest!?"),
    "GOTO": Signature("label"),
    "GOTO_DEPENDING_ON": Signature("index label label*254"),
    "INSTR": Signature("text pattern position!"),
    "LENGTH": Signature("text length!"),
    "LINK": Signature("program parameter*8"),
    "LOOKUP": Signature("key table record_length start? position!"),
    "MAKE_FORMAT": Signature("map! field:length field:length*254"),
    "MOVE": Signature("source destination! ABS?"),
    "MULTIPLY": Signature("factor number!"),
    "OR": Signature("bits field!"),
    "POP": Signature("field!"),
    "PUSH": Signature("value"),
    "REFRESH": Signature(""),
    "RELEASE": Signature("block"),
    "RESTORE": Signature("block first!"),
    "RETURN": Signature("code?"),
    "SAVE": Signature("block first! last!?"),
    "SORT": Signature("first! last! key_length"),
    "STRING": Signature("result! text*254"),
    "SUBSTR": Signature("text result! start length"),
    "SUBTRACT": Signature("number total!"),
    "SWAP": Signature("field! field!", is_prodigy=True),
    "SYNC_RELEASE": Signature("name?"),
    "TEST": Signature("bits field", is_prodigy=True),
    "TRANSFER": Signature("program parameter*8"),
    "UPPERCASE": Signature("text!"),
    "XOR": Signature("bits field!"),
    "CLOSE": _on_server("file?"),
    "CLOSE_WINDOW": _on_server("window?"),
    "CONNECT": _on_server("host"),
    "DEFINE_FIELD": _on_server("name! row column width height program? state?"),
    "DELETE": _on_server("file"),
    "DISCONNECT": _on_server(),
    "ERROR": _on_server("page"),
    "FETCH": _on_server("object field!?"),
    "NAVIGATE": _on_server("page parameter?"),
    "NOTE": _on_server("file position!"),
    "OPEN": _on_server("file mode"),
    "OPEN_WINDOW": _on_server("window"),
    "POINT": _on_server("file position"),
    "READ": _on_server("file field! length?"),
    "RECEIVE": _on_server("id field!"),
    "SEND": _on_server("message option*4"),
    "SET_ATTRIBUTE": _on_server("field attributes"),
    "SET_CURSOR": _on_server("field?"),
    "SET_FUNCTION": _on_server("function status program? state?"),
    "SOUND": _on_server("pitch? duration?"),
    "TRIGGER_FUNCTION": _on_server("function"),
    "WAIT": _on_server("seconds?"),
    "WRITE": _on_server("file text length?"),
    "CANCEL": _on_server("id?", is_prodigy=True),
    "ERASE": _on_server("field?", is_prodigy=True),
    "KILL": _on_server("object?", is_prodigy=True),
    "OPEN_ERROR_WINDOW": _on_server("window? parameter?", is_prodigy=True),
    "PURGE_CACHE": _on_server(is_prodigy=True),
    "SET_KEY": _on_server("function status program", is_prodigy=True),
    "START": _on_server("name?", is_prodigy=True),
    "STOP": _on_server("name?", is_prodigy=True),
}
