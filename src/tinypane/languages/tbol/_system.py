"""The names and numbers that the reception system gives to programs."""

from __future__ import annotations

import re
from enum import IntEnum

from tinypane.languages.tbol._runtime import FIELDS, GLOBALS, Operand, Variable

# Programs copy one of these to get the names below. They need not exist as files.
SYSTEM_FILES = ("TBOL.SYS", "XXCGTSYS")


class Code(IntEnum):
    """What verbs report in #1."""

    OK = 0
    HARDWARE = 1
    TIMEOUT = 2
    PAST_EOF = 3
    OVERFLOW = 5
    UNDERFLOW = 6
    ZERO = 7
    NOT_ZERO = 8
    NOT_OPEN = 13
    NOT_FOUND = 14
    BAD_LENGTH = 16
    EOF = 18
    STACK_EMPTY = 19
    STACK_FULL = 20
    NOT_ARRIVED = 21
    DIVIDE_BY_ZERO = 25
    ALREADY_OPEN = 26
    NOT_A_NUMBER = 100
    REFUSED = 101


class Function(IntEnum):
    """What the visitor can ask for on any page. The last three have no recorded number."""

    HELP = 6
    NAVIGATION = 10
    NEXT = 12
    BACK = 13
    PATH = 14
    JUMP = 15
    ACTION = 16
    BYE = 20
    VIEWPATH = 22
    GUIDE = 24
    DIRECTORY = 32
    INDEX = 33
    LOGOFF = 43
    LOOK = 44
    PREVIOUS_MENU = 48
    FIRST = 201
    LAST = 202
    CLOSE = 203


class Status(IntEnum):
    """The bits of SET_FUNCTION's second operand."""

    NORMAL = 0
    DISABLE = 16
    FILTER = 32
    FILTER_ON = 64


class Event(IntEnum):
    """Why a program runs, as #2 tells it."""

    INITIALIZER = 1
    SELECTOR = 2
    POST_PROCESSOR = 3
    FILTER = 4


# The system's globals, from #1.
_GLOBAL_NAMES = """
    RTN_CODE API_EVENT LOGICAL_KEY LAST_MSG_ID TONE_PULSE LINE_STATUS KEYWORD AUTOMATIC_UPPERCASE
    SCROLL_INCREMENT CURRENT_FIELD DATE TIME CURRENT_PAGE SELECTED_OBJ_ID NAVIGATE_OBJ_ID CURSOR_ROW
    CURSOR_COL PATH TTX_PHONE TOTAL_PAGES PAGE_NUMBER BASE_OBJ_ID WINDOW_ID PATH_PTR KEYWORDS
    CURRENT_CURSOR_POS CURRENT_BACKGROUND_COLOR CURRENT_FOREGROUND_COLOR HARDWARE_STATUS NOCOMM
    UM_DIA_HEADER UM_MESSAGE_TEXT CA_ERROR_TRACK_INFO ASSISANT_CURRENT_INFO SCREEN_DATA_TABLE AD_LIST
    CURRENT_KEYWORD PREVIOUS_KEYWORD GUIDE PREVIOUS_MENU PREVIOUS_SEEN_MENU SCAN_LIST SCAN_LIST_POINTER
    PATH_NAME NAVIGATE_KEYWORD KEYWORD_TABLE KEYWORD_DISP KEYWORD_TABLE_ENTRY_LENGTH KEYWORD_LENGTH
    EXT_TABLE DATA_COLLECT FM0_TXHDR FM0_TXDID FM0_TXRID FM4_TXHDR FM4_TXUSEID FM4_TXCORID FM64_TXHDR
    FM64_TXDATA FM0_RXHDR FM4_RXHDR FM4_RXUSEID FM4_RXCORID FM64_RXHDR FM64_RXDATA SURROGATE LEAVE RETURN
    INT_REGS TTX_HELP_ID SELECTOR_DATA SELECTOR_PATH LOGICAL_EVENT USER_ID HELP_APPL HELP_HUB_APPL_PTO
    ACCESS_KEY_OBJ_ID WORD_WRAP MESSAGING_STATUS VERSION LEADER_AD_ID BAUD_RATE COM_PORT OBJ_HEADER
    SESSION_STATUS
"""
SYS = dict(zip(_GLOBAL_NAMES.split(), GLOBALS, strict=False))  # the key of each
RETURN_CODE = Variable(SYS["RTN_CODE"])

# Names that every program knows, unless it declares them itself.
NAMES: dict[str, Operand] = {
    **{f"SYS_{name}": Variable(number) for name, number in SYS.items()},
    **{f"RET_{code.name}": str(code.value) for code in Code},
    "SYS_RETURN_CODE": RETURN_CODE,
    "SYS_CONNECT_STATUS": Variable(SYS["LINE_STATUS"]),
    **{f"RDA{index}": Variable(number) for index, number in enumerate(FIELDS)},
    "RDA_FIRST": Variable(FIELDS[0]),
    "RDA_LAST": Variable(FIELDS[-1]),
}

# These are common words, so they count only in the verbs that take them, or once a program has
# copied a system file. Elsewhere one is more likely a variable that was never declared.
KEYWORDS: dict[str, Operand] = {
    **{name: str(member.value) for kind in (Function, Status) for name, member in kind.__members__.items()},
    "MENU": str(Function.PREVIOUS_MENU.value),
    "EXIT": str(Function.BYE.value),
    "ENABLE": str(Status.NORMAL.value),
    **{"INPUT": "r", "OUTPUT": "w", "I/O": "r+", "I_O": "r+", "APPEND": "a", "BINARY": "r+b"},
}

NOT_VALID = "Not valid"


def circumstances(event: int, field: int) -> dict[int, str]:
    """The globals that are set before a program runs for an event, by key."""
    return {
        SYS["RTN_CODE"]: "0",
        SYS["API_EVENT"]: str(int(event)),
        SYS["CURRENT_FIELD"]: str(field),
    }


def refusal(code: str, plain: str = "") -> str | None:
    """What a return code tells the visitor: None if all is well, `plain` if it is only a number."""
    if code in ("", "0"):
        return None
    return plain if re.fullmatch(r" *[-+$]*[0-9.,]+ *", code) else code
