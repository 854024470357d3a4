"""For each verb, programs and what they leave in &1, &2 and so on."""

from typing import NamedTuple


class Case(NamedTuple):
    verb: str
    body: str
    results: list[str]
    more: str = ""  # procedures
    dialect: str = "reference"


# Other programs that the cases name.
PROGRAMS = {
    "DOUBLE": "MOVE P1, &1; MULTIPLY 2, &1; MOVE P0, &2; MOVE 'lost', P1; EXIT 4;",
    "RELAY": "TRANSFER 'DOUBLE', P2; MOVE 'not reached', &1;",
    "FAR": "MOVE 'double', a; TRANSFER a, P1; MOVE 'not reached', &1;",
}

# These never need the server.
LOCAL = [
    Case(
        "ADD",
        "MOVE 1.25, &1; ADD '-3', &1; ADD 7, &2; MOVE 2.9, I1; ADD .5, I1; MOVE I1, &3;",
        ["-1.75", "7", "2"],
    ),
    Case(
        "ADD",
        "MOVE 32767, I1; ADD 1, I1; MOVE #1, &1; MOVE I1, &2; ADD 1, D1; MOVE #1, &3;",
        ["5", "32767", "0"],
    ),
    Case(
        "ADD",
        "ADD '$1,200.50', &1; MOVE #1, &2; ADD '3 pears', &3; MOVE #1, &4;",
        ["1200.5", "0", "3", "100"],
    ),
    Case(
        "AND",
        "MOVE 'abc', &1; AND 0xDFDF, &1; MOVE #1, &2; MOVE 300, I1; AND 15, I1; MOVE I1, &3;",
        ["ABc", "8", "12"],
    ),
    Case("AND", "MOVE 16, I1; AND 0x0F, I1; MOVE #1, &1; MOVE I1, &2;", ["7", "0"]),
    Case(
        "CLEAR",
        "MOVE 1, a; MOVE 2, b; MOVE 3, list(1); CLEAR pair; STRING &1, '<', a, b, list(1), '>';",
        ["<3>"],
    ),
    Case(
        "CLEAR",
        "MOVE 1, list(1); MOVE 2, list(2); MOVE 3, list(3); CLEAR list(2), list(4); "
        "STRING &1, list(1), list(2), list(3);",
        ["1"],
    ),
    Case(
        "DIVIDE",
        "MOVE 1, &1; DIVIDE 3, &1; MOVE -7.5, &2; DIVIDE 2, &2, &3;",
        ["0.3333333333333", "-3", "-1.5"],
    ),
    Case("DIVIDE", "MOVE 9, &1; DIVIDE 0, &1; MOVE #1, &2;", ["9", "25"]),
    Case(
        "DO", "IF 1 = 1 THEN DO MOVE 1, &1; MOVE 2, &2; END; ELSE DO MOVE 3, &1; MOVE 4, &3; END;", ["1", "2"]
    ),
    Case(
        "EDIT",
        "EDIT &1, '[%5.5s|%-4.4s|%3d]', 'pear', 'apricot', '7.9'; "
        "EDIT &2, '%c%1.2d %1.9f', 'xyz', 1234, '02.50';",
        ["[ pear|apri|  7]", "x12 2.5"],
    ),
    Case(
        "EDIT",
        "EDIT &1, '$%.2f, 100%%', 4.5; EDIT &2, '%04d|%7.2f', -5, 3.14159;",
        ["$4.50, 100%", "-005|   3.14"],
    ),
    Case("END_PROC", "inner; MOVE 'back', &2;", ["in", "back"], "PROC inner = MOVE 'in', &1; END_PROC"),
    Case("EXIT", "MOVE 1, &1; inner; MOVE 2, &1;", ["1"], "PROC inner = EXIT 0; END_PROC;"),
    Case("FILL", "FILL &1, '-=', 5; MOVE 'x', a; FILL a, 'y', 0; LENGTH a, &2;", ["-=-=-", "0"]),
    Case(
        "FORMAT",
        r"MAKE_FORMAT b, &1:2, &2::1, a:4:2; FORMAT 'AB\x03xyz\x00\x02no', b; STRING &3, a, '|';",
        ["AB", "xyz", "no  |"],
    ),
    Case(
        "FORMAT",
        "MAKE_FORMAT b, &1:3; MOVE 'abcde', &1; FORMAT &1, b, &2; FORMAT 'ab', b; MOVE #1, &3;",
        ["ab", "de", "16"],
    ),
    Case("GOTO", "again: ADD 1, &1; IF &1 < 10 THEN GOTO again; GOTO over; MOVE 0, &1; over:", ["10"]),
    Case(
        "GOTO_DEPENDING_ON",
        "WHILE I1 < 5 THEN DO GOTO_DEPENDING_ON I1, x, y, x; STRING &1, '-'; GOTO z; "
        "x: STRING &1, 'x'; GOTO z; y: STRING &1, 'y'; z: ADD 1, I1; END;",
        ["-xyx-"],
    ),
    Case(
        "IF",
        "IF 9 < 10 THEN MOVE 'a', &1; IF 'TO' < 'TOO' AND 'GG' < 'H' THEN MOVE 'b', &2; "
        "IF 1 > 2 THEN MOVE 0, &3; ELSE IF a = '\\x00' THEN MOVE 'c', &3;",
        ["a", "b", "c"],
    ),
    Case("IF", "IF 1 = 1 OR 1 = 2 AND 1 = 2 THEN MOVE 'tight', &1; ELSE MOVE 'in order', &1;", ["in order"]),
    Case(
        "IF",
        "IF 1 = 1 OR 1 = 2 AND 1 = 2 THEN MOVE 'tight', &1; ELSE MOVE 'in order', &1;",
        ["tight"],
        dialect="prodigy",
    ),
    Case(
        "INSTR", "INSTR 'banana', 'nan', &1; INSTR 'banana', 'x', &2; INSTR 'a', 'ab', &3;", ["3", "0", "0"]
    ),
    Case("LENGTH", "LENGTH 'café', &1; LENGTH a, &2; MOVE -120, I1; LENGTH I1, &3;", ["4", "0", "4"]),
    Case(
        "LINK", "MOVE 'kept', P1; LINK 'DOUBLE', 21, 'x'; MOVE #1, &3; MOVE P1, &4;", ["42", "2", "4", "kept"]
    ),
    Case(
        "LOOKUP",
        "MOVE 'a1bb2cc3a', a; LOOKUP 'c', a, 3, &1; LOOKUP '2', a, 3, &2; LOOKUP 'c', a, 3, 3, &3;",
        ["7", "0", "6"],
    ),
    Case("MAKE_FORMAT", "MOVE 2, I1; MAKE_FORMAT a, &1(I1):1, &1:2; FORMAT 'xyz', a;", ["yz", "x"]),
    Case(
        "MOVE",
        "MOVE 'p', list(1); MOVE 'q', list(4); MOVE list, other; STRING &1, other(1), other(4); "
        "MOVE '2.50', D1; MOVE D1, &2;",
        ["pq", "2.5"],
    ),
    Case(
        "MOVE",
        "MOVE 'AB', I1, ABS; MOVE I1, &1; ADD 1, I1; MOVE I1, &2, ABS; MOVE 0xFFFE, I2, ABS; MOVE I2, &3;",
        ["16706", "AC", "-2"],
    ),
    Case(
        "MULTIPLY",
        "MOVE 0.35, &1; MULTIPLY 12, &1; MOVE '.0000001', &2; MULTIPLY '-.0000001', &2;",
        ["4.2", "0"],
    ),
    Case(
        "OR", "MOVE 'ABC', &1; OR '  ', &1; MOVE 1, I1; MOVE 256, I2; OR I2, I1; MOVE I1, &2;", ["abC", "257"]
    ),
    Case(
        "POP",
        "PUSH 1; PUSH 2; POP &1; POP &2; MOVE 'kept', &3; POP &3; MOVE #1, &4;",
        ["2", "1", "kept", "19"],
    ),
    Case("PUSH", "MOVE 'x', a; PUSH a; PUSH b; MOVE 'y', a; POP a; LENGTH a, &1; POP &2;", ["0", "x"]),
    Case("REFRESH", "MOVE 'shown', &1; REFRESH; MOVE 'too', &2;", ["shown", "too"]),
    Case(
        "RELEASE",
        "SAVE 'n', a; RELEASE 'n'; MOVE #1, &1; RELEASE 'n'; MOVE #1, &2; RESTORE 'n', a; MOVE #1, &3;",
        ["0", "14", "14"],
    ),
    Case(
        "RESTORE",
        "MOVE 1, a; MOVE 2, b; SAVE 'n', pair; CLEAR pair; RESTORE 'n', &1; RESTORE 'n', pair; MOVE b, &3;",
        ["1", "2", "2"],
    ),
    Case(
        "RETURN",
        "MOVE 'mine', P1; inner 'x', 'y'; MOVE #1, &2; MOVE P1, &3;",
        ["2y", "9", "mine"],
        "PROC inner = STRING &1, P0, P2, P3; RETURN 9; MOVE 0, &1; END_PROC;",
    ),
    Case(
        "RETURN",
        "MOVE 1, &1; factorial 20;",
        ["2432902008176640000"],
        "PROC factorial = IF P1 < 2 THEN RETURN; MOVE P1, P2; SUBTRACT 1, P2; factorial P2; "
        "MULTIPLY P1, &1; END_PROC;",
    ),
    Case(
        "SAVE",
        "MOVE 1, a; SAVE 'n', a, b; MOVE 2, a; SAVE 'm', a; MOVE 3, a; SAVE 'n', a; "
        "MOVE 'kept', &2; RESTORE 'n', &1; RESTORE 'm', &3;",
        ["3", "kept", "2"],
    ),
    Case(
        "SORT",
        "MOVE 'b2', &1; MOVE 'c', &2; MOVE 'b1', &3; MOVE 'a9', &4; SORT &1, &4, 1;",
        ["a9", "b2", "b1", "c"],
    ),
    Case("STRING", "MOVE 'a', &1; STRING &1, 'b', &1;", ["aba"]),
    Case("STRING", "MOVE 'a', &1; STRING &1, 'b', &1;", ["ba"], dialect="prodigy"),
    Case(
        "SUBSTR",
        "SUBSTR 'naïve', &1, 3, 99; MOVE 'kept', &2; SUBSTR 'abc', &2, 4, 1; SUBSTR 'abc', &2, 1, 0;",
        ["ïve", "kept"],
    ),
    Case(
        "SUBTRACT",
        "SUBTRACT 0.25, &1; MOVE 5, &2; SUBTRACT 5.0, &2; MOVE -32768, I1; SUBTRACT 1, I1; MOVE #1, &3;",
        ["-0.25", "0", "6"],
    ),
    Case("SWAP", "MOVE 1, &1; MOVE 'two', &2; SWAP &1, &2;", ["two", "1"], dialect="prodigy"),
    Case("SYNC_RELEASE", "SYNC_RELEASE; MOVE 'on', &1;", ["on"]),
    Case(
        "TEST",
        "MOVE 'A', &1; TEST 0x01, &1; MOVE #1, &2; TEST 0x02, &1; MOVE #1, &3;",
        ["A", "8", "7"],
        dialect="prodigy",
    ),
    Case("TRANSFER", "LINK 'RELAY', 1, 8; MOVE #1, &3;", ["16", "1", "4"]),
    Case("UPPERCASE", "MOVE 'año 2z', &1; UPPERCASE &1;", ["AñO 2Z"]),
    Case(
        "WHILE",
        "WHILE I1 < 3 AND (a = b OR 1 = 2) THEN ADD 1, I1; MOVE I1, &1; WHILE 1 = 2 THEN MOVE 0, &1;",
        ["3"],
    ),
    Case("XOR", "MOVE 'ab', &1; MOVE 'YZ', &2; XOR &1, &2; XOR &2, &1; XOR &1, &2;", ["YZ", "ab"]),
]

_WRITTEN = "OPEN 'f', OUTPUT; WRITE 'f', 'one'; WRITE 'f', 'two'; CLOSE 'f';"

# These need the server, but no other page or window. The host answers ECHO, and has a folder.
REMOTE = [
    Case(
        "CANCEL",
        "SEND 'ECHO x', a; CANCEL a; MOVE #1, &1; RECEIVE a, &3; MOVE #1, &2;",
        ["0", "2"],
        dialect="prodigy",
    ),
    Case(
        "CLOSE",
        "OPEN 'f', OUTPUT; OPEN 'g', OUTPUT; CLOSE 'f'; WRITE 'f', 1; MOVE #1, &1; CLOSE; "
        "WRITE 'g', 1; MOVE #1, &2;",
        ["13", "13"],
    ),
    Case("CONNECT", "CONNECT '555-0100'; MOVE #1, &1; MOVE SYS_CONNECT_STATUS, &2;", ["101", "0"]),
    Case("DELETE", f"{_WRITTEN} DELETE 'F'; MOVE #1, &1; OPEN 'f', INPUT; MOVE #1, &2;", ["0", "14"]),
    Case("DISCONNECT", "MOVE 1, #6; DISCONNECT; MOVE SYS_LINE_STATUS, &1;", ["0"]),
    Case("FETCH", "FETCH 'DOUBLE'; MOVE #1, &1; FETCH 'NOTHING', a; MOVE #1, &2;", ["0", "14"]),
    Case("LINK", "MOVE 'double', a; LINK a, 4; MOVE #1, &3;", ["8", "1", "4"]),
    Case("NOTE", f"{_WRITTEN} OPEN 'f', INPUT; NOTE 'f', &1; READ 'f', a; NOTE 'f', &2;", ["1", "6"]),
    Case(
        "OPEN",
        f"{_WRITTEN} OPEN 'f', APPEND; OPEN 'f', INPUT; MOVE #1, &1; WRITE 'f', 3; CLOSE; "
        "OPEN 'f', I/O; POINT 'f', 11; READ 'f', &2;",
        ["26", "3"],
    ),
    Case(
        "POINT",
        f"{_WRITTEN} OPEN 'f', INPUT; POINT 'f', 7; READ 'f', &1; POINT 'f', 99; MOVE #1, &2;",
        ["wo", "3"],
    ),
    Case(
        "READ",
        f"{_WRITTEN} OPEN 'f', INPUT; READ 'f', &1, 2; READ 'f', &2; READ 'f', &3; READ 'f', a; MOVE #1, &4;",
        ["on", "e", "two", "18"],
    ),
    Case(
        "RECEIVE",
        "SEND 'ECHO one', a; SEND 'ECHO two', b; RECEIVE b, &1; RECEIVE a, &2; RECEIVE 77, a; MOVE #1, &3;",
        ["two", "one", "21"],
    ),
    Case(
        "SEND",
        "SEND 'ECHO pear', RESPONSE:5; RECEIVE SYS_LAST_MSG_ID, &1; "
        "SEND 'UNHEARD', TIMEOUT(2), PRIORITY; MOVE #1, &2;",
        ["pear", "14"],
    ),
    Case("START", "START 'job'; STOP 'job'; MOVE #1, &1;", ["0"], dialect="prodigy"),
    Case("STOP", "STOP 'job'; MOVE #1, &1;", ["14"], dialect="prodigy"),
    Case("TRANSFER", "LINK 'FAR', 5; MOVE #1, &3;", ["10", "1", "4"]),
    Case("WAIT", "MOVE 1, &1; WAIT; WAIT 0.01; MOVE 2, &2;", ["1", "2"]),
    Case(
        "WRITE",
        "OPEN 'f', BINARY; WRITE 'f', 'abcdef', 4; POINT 'f', 2; WRITE 'f', 0xE9; POINT 'f', 1; "
        "READ 'f', &1, 9;",
        ["aécd"],
    ),
]

# For these, `results` is what the visitor then does and sees.
SCREEN = [
    Case("CLOSE_WINDOW", "OPEN_WINDOW 'NOTE'; MOVE #300, &1;", ["press Done", "sees [closed|||]"]),
    Case(
        "DEFINE_FIELD",
        "DEFINE_FIELD a, 1, 1, 8, 1; MOVE 'fresh', &1(a); SET_CURSOR a;",
        ["keys <Enter>ly<Enter>", "sees freshly"],
    ),
    Case("ERASE", "ERASE &22; MOVE 1, &1;", ["sees [1|||]", "misses kept"], dialect="prodigy"),
    Case("ERROR", "ERROR 'TWO';", ["sees second page"]),
    Case("FETCH", "FETCH 'MOTTO', &1;", ["sees [be brief|||]"]),
    Case("KILL", "FETCH 'TWO'; KILL 'TWO'; MOVE #1, &1;", ["sees [0|||]"], dialect="prodigy"),
    Case("NAVIGATE", "NAVIGATE 'two'; NAVIGATE 'ONE';", ["sees second page"]),
    Case("NAVIGATE", "NAVIGATE LAST;", ["sees second page"], dialect="prodigy"),
    Case("OPEN_ERROR_WINDOW", "MOVE 7, #1; OPEN_ERROR_WINDOW;", ["sees Error 7"], dialect="prodigy"),
    Case(
        "OPEN_WINDOW",
        "MOVE 'p', P1; OPEN_WINDOW 'NOTE'; MOVE P1, &1;",
        ["sees a note", "press Close", "sees [p|||]"],
    ),
    Case("PURGE_CACHE", "FETCH 'TWO'; PURGE_CACHE; MOVE #1, &1;", ["sees [0|||]"], dialect="prodigy"),
    Case("SET_ATTRIBUTE", "SET_ATTRIBUTE 22, 'PASSWORD';", ["sees ****", "misses kept"]),
    Case("SET_CURSOR", "SET_CURSOR 22;", ["keys <Enter>!<Enter>", "sees kept!"]),
    Case("SET_FUNCTION", "SET_FUNCTION NEXT, FILTER, 'VETO';", ["press Next", "misses second page"]),
    Case("SET_KEY", "SET_KEY NEXT, FILTER, 'VETO';", ["press Next", "misses second page"], dialect="prodigy"),
    Case("SOUND", "SOUND 440, 2; SOUND;", ['logged ["sound", 440, 2], ["sound", 440, 2]']),
    Case("TRIGGER_FUNCTION", "TRIGGER_FUNCTION NEXT;", ["sees second page"]),
]
