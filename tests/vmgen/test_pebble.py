"""The example language, built as its Makefile builds it."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples" / "pebble"
OURS = f"{sys.executable} -m tinypane vmgen"
RESULTS = {
    "fibonacci": "0 1 1 2 3 5 8 13 21 34 55 89 144 233 377",
    "primes": "2 3 5 7 11 13 17 19 23 29",
    "harmonic": "7381/2520",
}


@pytest.fixture(scope="module")
def build(needs, tmp_path_factory):
    needs("cc", "gcc")

    def make(generator, options):
        folder = tmp_path_factory.mktemp("pebble")
        shutil.copytree(EXAMPLE, folder, dirs_exist_ok=True)
        words = ["-sB", "CFLAGS=-Wall -Werror -Wno-unused-but-set-variable", f"OPTIONS={options}"]
        subprocess.run([needs("make", "make"), *words, f"VMGEN={generator}"], cwd=folder, check=True)
        return lambda *words: subprocess.run(["./pebble", *words], cwd=folder, capture_output=True, text=True)

    return make


@pytest.fixture(scope="module", params=["-DCACHE_TOP", "-DSWITCH"])
def options(request):
    return request.param


@pytest.fixture(scope="module")
def pebble(build, options):
    return build(OURS, options)


def test_the_programs_print_their_results(pebble):
    assert {name: " ".join(pebble(f"{name}.pebble").stdout.split()) for name in RESULTS} == RESULTS


def test_the_tools(pebble):
    assert "   7 copy_number_subtract _IP0=1\n" in pebble("-d", "fibonacci.pebble").stdout
    assert "add_fractions q1=1/1 q2=1/2 --  q=3/2\n" in pebble("-t", "harmonic.pebble").stdout
    assert "       10 add add_fractions jump\n" in pebble("-p", "harmonic.pebble").stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("drop", "is empty"),
        ("to f f end f", "is full"),
        ("1 0 %", "by zero"),
        ("if", "missing"),
        ("x", "unknown"),
    ],
)
def test_a_faulty_program_is_told_why(pebble, tmp_path, text, message):
    (tmp_path / "faulty").write_text(text)
    done = pebble(tmp_path / "faulty")
    assert (done.returncode, message in done.stderr) == (1, True)


def test_gnu_vmgen_builds_the_same_language(build, needs, options, pebble):
    theirs = build(needs("vmgen", "gforth"), options)
    for name in RESULTS:
        for flags in ([], ["-d"], ["-t"], ["-p"]):
            assert pebble(*flags, f"{name}.pebble").stdout == theirs(*flags, f"{name}.pebble").stdout != ""
