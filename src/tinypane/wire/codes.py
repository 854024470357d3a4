"""The numbers of events, errors and library functions.

Members are spelt as the assembler and the error screen spell them.
"""

from __future__ import annotations

from enum import IntEnum

from tinypane.wire.profile import Library

# In an event table this code is followed by the address of the table to search next.
PARENT_TABLE = 1
# An extension: the server has pushed bytes to the address in the first parameter; 0 if the link is lost.
PUSHED_EVENT = 128


class Event(IntEnum):
    cvm_quit = 2
    history_back = 3
    history_forward = 4
    history_reload = 5
    input_hostAdr = 6
    key_pressed = 7
    key_pressed_enter = 8
    key_pressed_escape = 9
    key_released = 10
    key_released_enter = 11
    key_released_escape = 12
    menu_bookmarks = 13
    menu_home = 14
    mouse_moved = 15
    mouse_pressed = 16
    mouse_pressed_left = 17
    mouse_released = 18
    mouse_released_left = 19

    @property
    def is_builtin(self) -> bool:
        """Whether the machine handles it by itself, whatever the event table says."""
        return self < Event.key_pressed or self in (Event.menu_bookmarks, Event.menu_home)


class Error(IntEnum):
    DivisionByZero = 1
    IllegalMemoryAddress = 2
    ImageLoadFailure = 3
    InvalidScreenSection = 4
    MalformedHomeMenu = 5
    MalformedCPTPMessage = 6
    MalformedCVMPacket = 7
    MalformedCVMProfile = 8
    NetworkError = 9
    NoDNSLookup = 10
    RegisterStackOverflow = 11
    RegisterStackStaticOverflow = 12
    RegisterStackUnderflow = 13
    StackOverflow = 14
    StackUnderflow = 15
    UnexpectedCPTPMethodCode = 16
    UnknownFont = 17
    UnknownMouseFont = 18
    UnknownLibraryFunction = 19
    UnknownOpcode = 20


class LibraryFunction(IntEnum):
    getDate = 1
    setDate = 2
    getTime = 3
    setTime = 4
    line = 5
    printInt = 6
    printIntBg = 7
    printKeyName = 8
    rectRound = 9
    rectRoundFill = 10
    triangle = 11
    trianglefill = 12
    pixmap = 13
    pixmapgz = 14
    png = 15
    tbol = 128  # an extension

    @property
    def library(self) -> Library:
        if self > LibraryFunction.png:
            return Library(self)  # an extension has the number of its only function
        if self < LibraryFunction.line:
            return Library.CORE_MISC
        return Library.VISUAL_MISC if self < LibraryFunction.pixmap else Library.VISUAL_IMAGE


class MouseButton(IntEnum):
    leftButton = 1
    middleButton = 2
    rightButton = 3
    wheelUp = 4
    wheelDown = 5
