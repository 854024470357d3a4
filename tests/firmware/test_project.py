import subprocess

import pytest

from tinypane.firmware._join import Joiner

STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-ffreestanding"]
M0 = ["-mcpu=cortex-m0", "-mthumb"]
# All that the sketch uses of Arduino's core.
ARDUINO = """
#include <stdint.h>
enum { LOW, INPUT_PULLUP };
struct {
    void begin(long) {}
    int read() { return -1; }
    void write(uint8_t) {}
} Serial;
unsigned long millis() { static unsigned long now; return now++; }
int digitalRead(uint8_t) { return 1; }
void pinMode(uint8_t, uint8_t) {}
"""


@pytest.fixture
def written(tinypane, tmp_path):
    def write(device, *words):
        assert tinypane("firmware", tmp_path / "out", "--device", device, *words)[0] == 0
        return tmp_path / "out"

    return write


@pytest.mark.parametrize("device", ["watch", "oled", "tft", "epaper", "pda", "desktop"])
def test_the_files_compile_alone_as_c99_and_as_cpp(written, needs, device):
    compiler, folder = needs("arm-none-eabi-gcc", "gcc-arm-none-eabi"), written(device)
    depth = "-fsyntax-only" if device in ("pda", "desktop") else "-c"  # all the fonts take seconds
    level = "-O2" if device == "oled" else "-O0"  # some warnings come only from the optimiser
    for language in (["-std=c99", depth, level], ["-x", "c++", "-std=c++11", "-fsyntax-only"]):
        subprocess.run([compiler, *M0, *STRICT, *language, "tinypane.c", "example.c"], cwd=folder, check=True)


def test_they_hold_only_what_the_device_needs_with_its_notices(written):
    small = (written("oled") / "tinypane.c").read_text()
    assert "Public domain font" in small and "MIT License" in small
    assert not any(
        word in small for word in ["Adobe", "tbol_execute", "tp_heap_new(tp_", "image_png", "tp_dialog "]
    )
    larger = (written("tft") / "tinypane.c").read_text()
    assert "Adobe Systems" in larger and "tbol_execute" in larger and "image_png" not in larger


def test_a_device_of_ones_own_gets_its_size(written, tmp_path):
    (tmp_path / "my*panel.toml").write_text('based_on = "oled"\nsize = "96x64"\n')
    assert "#define TP_DEVICE_WIDTH 96\n" in (written(tmp_path / "my*panel.toml") / "tinypane.h").read_text()


@pytest.mark.parametrize("left_out", [["push"], ["store"], ["timer"], ["push", "store", "timer"]])
def test_a_module_can_be_left_out(written, needs, tmp_path, left_out):
    whole = len((written("oled") / "tinypane.c").read_text())
    (tmp_path / "lean.toml").write_text(
        'based_on = "oled"\n' + "".join(f"{key} = false\n" for key in left_out)
    )
    (tmp_path / "out" / "example.c").unlink()
    folder = written(tmp_path / "lean.toml")
    assert len((folder / "tinypane.c").read_text()) < whole
    command = [needs("arm-none-eabi-gcc", "gcc-arm-none-eabi"), *M0, *STRICT, "-std=c99", "-c"]
    subprocess.run([*command, "tinypane.c", "example.c"], cwd=folder, check=True)


def test_the_arduino_library_has_its_layout_and_its_sketch_compiles(written, needs):
    folder = written("oled", "--arduino")
    assert "name=tinypane" in (folder / "library.properties").read_text()
    sketch = ARDUINO + (folder / "examples" / "SerialPane" / "SerialPane.ino").read_text()
    command = [needs("arm-none-eabi-gcc", "gcc-arm-none-eabi"), *STRICT, "-std=c++11", "-fsyntax-only"]
    subprocess.run([*command, "-I", folder / "src", "-x", "c++", "-"], input=sketch, text=True, check=True)


def test_the_sketch_lends_the_buffers_that_its_device_announces(written, needs, tmp_path):
    (tmp_path / "rich.toml").write_text('based_on = "oled"\nheap = true\nlibraries = ["visual_image"]\n')
    folder = written(tmp_path / "rich.toml", "--arduino")
    sketch = ARDUINO + (folder / "examples" / "SerialPane" / "SerialPane.ino").read_text()
    sketch += "int main() { setup(); loop(); return !(device.heap.size && device.scratch.size); }"
    command = [needs("g++", "g++"), "-Isrc", "-x", "c++", "src/tinypane.c", "-"]
    subprocess.run(command, input=sketch, text=True, cwd=folder, check=True)
    subprocess.run(folder / "a.out", check=True)


def test_a_second_run_keeps_the_example_that_was_filled_in(written):
    (written("oled") / "example.c").write_text("mine")
    assert (written("oled") / "example.c").read_text() == "mine"


@pytest.mark.parametrize(("device", "complaint"), [("ussd", "needs no firmware"), ("olde", "'oled'")])
def test_a_wrong_device_is_a_wrong_call(tinypane, tmp_path, device, complaint):
    status, _, errors = tinypane("firmware", tmp_path / "out", "--device", device)
    assert status == 2 and complaint in errors and not (tmp_path / "out").exists()


def test_a_device_that_the_client_cannot_be_gets_no_firmware(tinypane, tmp_path):
    (tmp_path / "few.toml").write_text('based_on = "oled"\nregisters = 4\n')
    status, _, errors = tinypane("firmware", tmp_path / "out", "--device", tmp_path / "few.toml")
    assert status == 1 and "6 registers" in errors and not (tmp_path / "out").exists()


def test_joining_decides_only_the_conditions_that_it_knows():
    text = "#define BOTH (ON && OFF)\n#if ON && !BOTH\na\n#else\nb\n#endif\n"
    text += "#if OTHER || OFF\nc\n#if OFF\nd\n#endif\n#endif\n"
    joined = Joiner({"x.i": text}, {"ON": 1, "OFF": 0}).take("x.i")
    assert joined == "#define BOTH (ON && OFF)\na\n#if OTHER || OFF\nc\n#endif\n"
