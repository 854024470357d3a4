"""The client compiles with any choice of modules, and announces only what it was built with."""

import subprocess

import pytest

from building import CLIENT, GENERATED
from tinypane.fonts.c_tables import font_tables
from tinypane.wire import cptp
from tinypane.wire.devices import OLED

MODULES = [
    *["WIDE", "HEAP", "TIMER", "MOUSE", "POINTS", "HOSTS", "BOOKMARKS", "HOST_ENTRY", "WATCH"],
    *["LIBRARY_CORE", "LIBRARY_VISUAL", "LIBRARY_IMAGE", "LIBRARY_TBOL", "PUSH", "STORE"],
]
FILES_OF_MODULE = {"LIBRARY_VISUAL": "key_names", "LIBRARY_IMAGE": "image", "LIBRARY_TBOL": "tbol"}
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-ffreestanding"]

# A host that allows everything, and prints its first request.
GENEROUS_HOST = """
#include <stdio.h>
static void fill(void *context, const tp_box *box, tp_color color) {}
static void send(void *context, const uint8_t *bytes, uint32_t length) { fwrite(bytes, 1, length, stdout); }
int main(void) {
    static uint8_t memory[4096], heap[64];
    static int64_t state[TP_STATE_BYTES / 8 + 1];
    static const tp_setup setup = {
        .profile = {.registers = 99, .mouse_buttons = 3, .features = TP_HAS_TIMER, .libraries = 255,
                    .depth = 1, .input = TP_INPUT_ENCODER, .width = 128, .height = 64, .fonts = ~0u},
        .memory = {memory, sizeof memory}, .heap = {heap, sizeof heap},
        .display = {.fill = fill}, .link = {.send = send}};
    tp_open(tp_init(state, sizeof state, &setup), "", 1);
}
"""


@pytest.fixture(scope="module")
def compile_joined(tmp_path_factory):
    """Compiles all the sources as one, with these modules and font 1."""
    folder = tmp_path_factory.mktemp("joined")
    (folder / "font_tables.h").write_text(font_tables([1]))

    def run(compiler, modules, *flags, more=""):
        unused = ("fast", *(name for module, name in FILES_OF_MODULE.items() if module not in modules))
        # The interpreter comes last, as its macros have short names.
        names = sorted(
            (file.name for file in CLIENT.glob("*.c")), key=lambda name: (name == "compact.c", name)
        )
        lines = ["#define TP_INTERNAL static", "#define TP_MODULES 0"]
        lines += [f"#define TP_{module} {int(module in modules)}" for module in MODULES]
        lines += [f'#include "{name}"' for name in names if not name.startswith(unused)]
        (folder / "joined.c").write_text("\n".join([*lines, more]))
        command = [compiler, f"-I{folder}", f"-I{CLIENT}", f"-I{GENERATED}", *flags, folder / "joined.c"]
        done = subprocess.run(command, capture_output=True, text=True)
        assert not (done.returncode or done.stderr), done.stderr

    return run


def choices():
    yield "none", []
    yield "all", MODULES
    for module in MODULES:
        needing_hosts = ["BOOKMARKS", "HOST_ENTRY"]
        yield f"only {module}", [module, *["HOSTS"] * (module in needing_hosts)]
        left_out = [module, *needing_hosts * (module == "HOSTS")]
        yield f"without {module}", [other for other in MODULES if other not in left_out]


@pytest.mark.parametrize("modules", [pytest.param(modules, id=name) for name, modules in choices()])
def test_any_choice_of_modules_is_clean_c99(modules, compile_joined, needs):
    compile_joined(needs("clang", "clang"), modules, "-std=c99", "-fsyntax-only", *STRICT)


@pytest.mark.parametrize("modules", [[], MODULES], ids=["none", "all"])
@pytest.mark.parametrize("language", [["-std=c99"], ["-std=c++11", "-x", "c++"]], ids=["c", "c++"])
def test_it_is_clean_for_a_microcontroller(modules, language, compile_joined, needs):
    compiler = needs("arm-none-eabi-gcc", "gcc-arm-none-eabi")
    compile_joined(compiler, modules, *language, "-mcpu=cortex-m0", "-fsyntax-only", *STRICT)


def test_what_was_compiled_out_is_not_announced(compile_joined, needs, tmp_path):
    compile_joined(needs("clang", "clang"), ["TIMER"], "-o", tmp_path / "host", more=GENEROUS_HOST)
    reader = cptp.RequestReader()
    reader.feed(subprocess.run(tmp_path / "host", capture_output=True, check=True).stdout)
    assert reader.next_message().announcement.applied_to() == OLED._replace(has_push=False, has_store=False)
