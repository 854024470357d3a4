"""A profile as the C client's tp_setup, with the memory that goes with it."""

from __future__ import annotations

from typing import Any

from tinypane.machine._native import allocate, ffi, lib
from tinypane.source import SourceError
from tinypane.wire.profile import MAX_REGISTERS, Library, Profile

# By the bytes in an integer: what a profile with "unlimited" memory gets, and the size of the heap.
DEFAULT_MEMORY = {2: 2**16, 4: 2**24}
HEAP_BYTES = {2: 3 * 2**15, 4: 5 * 2**22}  # with the heap's own byte for each integer: 64 KB and 16 MB
IMAGE_SCRATCH_BYTES = 104 * 1024  # TP_IMAGE_SCRATCH_BYTES
MAX_PIXELS = 2**26  # more than an 8K screen; the framebuffer takes 8 bytes for each
DEVICE_KEY_BYTES = 16
MAX_OBJECT_RAM = 2**16 - 1  # its size is announced in two bytes

_LIBRARY_BITS: dict[int, int] = {
    Library.CORE_MISC: lib.TP_CORE_MISC,
    Library.VISUAL_MISC: lib.TP_VISUAL_MISC,
    Library.VISUAL_IMAGE: lib.TP_VISUAL_IMAGE,
    Library.TBOL: lib.TP_TBOL,
}


class Setup:
    """Owns everything that the structure points to, for as long as it lives."""

    def __init__(self, profile: Profile, *, fast: bool, key: bytes | None, profile_id: int) -> None:
        if profile.width * profile.height > MAX_PIXELS:
            raise SourceError(f"a screen of more than {MAX_PIXELS:,} pixels cannot be simulated")
        if key is not None and len(key) != DEVICE_KEY_BYTES:
            raise ValueError(f"a device key has {DEVICE_KEY_BYTES} bytes")
        self._owned: list[Any] = []
        self.struct = setup = ffi.new("tp_setup *")
        self._describe(profile)
        setup.profile.id = profile_id
        if key:
            setup.profile.device_key = self.own(ffi.new("uint8_t[]", key))

        word = profile.mode.word
        self._lend(setup.memory, profile.memory or DEFAULT_MEMORY[word])
        self._lend(setup.scratch, max(IMAGE_SCRATCH_BYTES, 3 * profile.width * profile.height))
        if profile.has_heap:
            self._lend(setup.heap, HEAP_BYTES[word])
        if profile.has_store:
            self._lend(setup.objects, min(setup.memory.size, MAX_OBJECT_RAM))
        if fast:
            self._lend(setup.cache, lib.tp_cache_size())

    def start(self) -> Any:
        """A new tp_machine. The display must be there by now. Raises SourceError."""
        machine = lib.tp_init(self.own(allocate(lib.tp_state_size())), lib.tp_state_size(), self.struct)
        if not machine:
            hint = "It needs 6 registers, memory that its mode can address, and for points its size in mm."
            raise SourceError("the client cannot be this device", hint=hint)
        return machine

    def own(self, value: Any) -> Any:
        self._owned.append(value)
        return value

    def connect(self, struct: Any, **functions: Any) -> None:
        """Make Python functions the callbacks of these names."""
        for name, function in functions.items():
            setattr(struct, name, self.own(ffi.callback(ffi.typeof(getattr(struct, name)), function)))

    def _lend(self, buffer: Any, size: int) -> None:
        buffer.bytes = ffi.cast("uint8_t *", self.own(allocate(size)))
        buffer.size = size

    def _describe(self, profile: Profile) -> None:
        target = self.struct.profile
        for name in (
            "mode",
            "mouse_buttons",
            "width",
            "height",
            "width_mm",
            "height_mm",
            "measure",
            "language",
        ):
            setattr(target, name, getattr(profile, name))
        target.registers = profile.registers or MAX_REGISTERS
        target.key_code_set = profile.key_code_set or 0
        target.depth = profile.depth or 0
        target.input = profile.input or 0
        target.fonts = sum(1 << code for code in profile.fonts if code < 32)
        target.libraries = sum(_LIBRARY_BITS.get(library, 0) for library in profile.libraries)
        target.features = (
            lib.TP_HAS_KEYBOARD * (profile.key_code_set is not None)
            | lib.TP_HAS_TIMER * profile.has_timer
            | lib.TP_HAS_DNS * profile.has_dns
            | lib.TP_HAS_AUDIO * profile.has_audio
            | lib.TP_IS_SLOW * profile.is_slow
            | lib.TP_HAS_PUSH * profile.has_push
            | lib.TP_HAS_STORE * profile.has_store
        )
        if profile.character_blocks != Profile().character_blocks:
            names = ", ".join(profile.character_blocks).encode("ascii")
            target.character_blocks = self.own(ffi.new("char[]", names))
