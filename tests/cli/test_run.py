import socket
import ssl
import subprocess
import sys

import pytest
from PIL import Image

from tests.clients.scripted_server import scripted_server
from tests.machine.hosting import page_reply, program, says
from tinypane.wire import cptp
from tinypane.wire.codes import Error

SIZE = ".code loadc _cvmScreenWidth loadc 2 loadc 12 loadc printInt lib halt"
KEY_NAMES = """.16Bit
.data Int x EventTable table [key_pressed, onKey, key_pressed_enter, onEnter, key_released_escape, onEscape]
.code loadc table seteventtableadr enableevents halt
onKey: loadep1 loadc 2 loadcr line_ call loadc printKeyName lib halt
onEnter: loadc 2 loadcr line_ call text "entered" halt
onEscape: loadc 2 loadcr line_ call text "escaped" halt
line_: load x loadc 14 add rdup store x ret
"""


@pytest.fixture
def run(tinypane, tmp_path):
    def run(content, *words, name="program.cvm"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tinypane("run", tmp_path / name, "--headless", *words)

    return run


@pytest.mark.parametrize(
    ("mode", "words", "width"),
    [
        (".16Bit", [], 250),
        (".16BitEmu", [], 250),
        (".32Bit", [], 640),
        ("", [], 640),
        ("", ["--device", "pda"], 250),
        (".32BitEmu", ["--device", "desktop"], 640),
    ],
)
def test_a_program_runs_on_a_device_that_suits_it(run, mode, words, width):
    assert run(f"{mode}\n{SIZE}", *words) == (0, f"{width}\n", "")


def test_a_packet_runs_and_its_screen_is_saved(run, tmp_path):
    packet = program(says("hello") + "halt").encode()
    assert run(packet, "--device", "oled", "--screenshot", tmp_path / "s.png", name="p.cvmp") == (
        0,
        "hello\n",
        "",
    )
    image = Image.open(tmp_path / "s.png")
    assert (image.size, image.convert("L").getextrema()) == ((128, 64), (0, 255))


def test_keys_are_played(run):
    status, screen, _ = run(KEY_NAMES, "--keys", "A<Shift+Tab><Enter><Escape><less>")
    assert (status, screen.split()) == (0, ["A", "ISO_Left_Tab", "entered", "escaped", "less"])


@pytest.mark.parametrize(("keys", "ticks"), [("", "10\n"), ("<Wait:3500>", "3\n")])
def test_a_lone_program_s_timer_runs_for_a_while(run, keys, ticks):
    source = """.data Int n .code loadc tick settimerhandleadr loadc 1000 settimerinterval halt
        tick: load n inc rdup store n loadc 2 loadc 12 loadc printIntBg lib halt"""
    assert run(source, "--keys", keys) == (0, ticks, "")


def test_an_error_names_itself_its_address_and_its_line(run):
    status, screen, errors = run(".code\nloadc 1 loadc 0\n  div\nhalt")
    assert (status, screen) == (1, "CVM Error: DivisionByZero\n")
    assert "program.cvm:3:3: error: DivisionByZero at address 2" in errors


def test_a_program_that_never_halts_ends_at_the_timeout(run):
    status, _, errors = run(".code\nspin: loadcr spin jmp", "--timeout", "2")
    assert status == 1 and "program.cvm:2" in errors and "timed out" in errors


def test_an_app_that_never_returns_ends_at_the_timeout(run):
    status, _, errors = run("while True: pass", "--timeout", "0.01", name="app.py")
    assert status == 1 and "timed out" in errors


@pytest.mark.parametrize(
    ("content", "words", "cause"),
    [
        (b"PNG", [], "not a packet"),
        (program("halt halt").encode()[:-1], [], "MalformedCVMPacket"),
        (program("halt").encode(), ["--device", "desktop"], "16-bit program, and the device is 32-bit"),
    ],
)
def test_a_packet_that_cannot_run_says_why(run, content, words, cause):
    status, _, errors = run(content, *words, name="p.cvmp")
    assert status == 1 and cause in errors


@pytest.mark.parametrize(
    "words",
    [["--keys", "<Nope>"], ["--device", "wach"], ["--timeout", "0"], ["--key", "12"], ["--device", "ussd"]],
)
def test_a_wrong_call(run, words):
    assert run(SIZE, *words)[0] == 2


@pytest.mark.parametrize(
    "address", ["http://127.0.0.1/1", "cptp:///1", "cptp://127.0.0.1:x", "cptp://127.0.0.1/65536"]
)
def test_a_wrong_address(tinypane, address):
    assert tinypane("run", address, "--headless")[0] == 2


def test_a_server_s_page_and_a_bookmark_of_it(tinypane, tmp_path):
    with scripted_server(*[page_reply(says("served") + "halt")] * 2) as (host, requests):
        common = ["--headless", "--cache", tmp_path / "cache", "--keys"]
        assert tinypane("run", f"cptp://{host}/7", *common, "<Ctrl+O><Enter><Escape>") == (0, "served\n", "")
        assert tinypane("run", "cptp://_home_", *common, "<Ctrl+O><Down><Enter>") == (0, "served\n", "")
    assert [request.service for request in requests] == [7, 7]


def test_the_server_hears_of_an_error_in_its_page(tinypane):
    with scripted_server(page_reply("pop")) as (host, requests):
        status, _, errors = tinypane("run", f"cptp://{host}/1", "--headless")
    assert status == 1 and "StackUnderflow at address 0" in errors
    assert requests[1:] == [cptp.ErrorReport(42, 2, Error.StackUnderflow, 0)]


def test_cptps_needs_a_trusted_certificate_and_carries_the_key(tinypane, tmp_path, needs):
    certificate, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    words = ["req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=test"]
    words += ["-addext", "subjectAltName=IP:127.0.0.1"]
    command = [needs("openssl", "openssl"), *words, "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(certificate, key)
    with scripted_server(*[page_reply(says("secret") + "halt")] * 2, tls=tls) as (host, requests):
        common = ["run", f"cptps://{host}/1", "--headless", "--key", "ab" * 16, "--keys", "<Ctrl+R>"]
        status, _, errors = tinypane(*common)
        assert status == 1 and "CERTIFICATE_VERIFY_FAILED" in errors
        assert tinypane(*common, "--ca", certificate) == (0, "secret\n", "")
    assert [request.announcement.key for request in requests] == [b"\xab" * 16] * 2


def test_no_server(tinypane):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, _, errors = tinypane("run", f"cptp://127.0.0.1:{deaf.getsockname()[1]}/1", "--headless")
    assert status == 1 and "NetworkError" in errors and "refused" in errors


def test_running_loads_no_heavy_library(tmp_path):
    (tmp_path / "p.cvm").write_text(SIZE)
    script = "import sys; from tinypane.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "run", tmp_path / "p.cvm", "--headless"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "_cffi_backend" in loaded and not {"cffi", "pycparser", "PIL", "asyncio", "socket"} & set(loaded)


def test_a_screenshot_puts_a_lone_tbol_program_on_a_screen(run, tmp_path):
    source = "PROGRAM lone; PROC main = MOVE 'hello', &1; END_PROC"
    assert run(source, name="lone.src") == (0, "&1=hello\n", "")
    status, screen, _ = run(source, "--screenshot", tmp_path / "s.png", name="lone.src")
    assert status == 0 and "hello" in screen and (tmp_path / "s.png").exists()


def test_a_program_that_runs_alone_says_that_it_has_no_trace(tinypane, tmp_path):
    (tmp_path / "one.src").write_text("PROGRAM ONE; PROC main = MOVE 1, &1; END_PROC;")
    status, output, errors = tinypane("run", tmp_path / "one.src", "--headless", "--trace")
    assert (status, output) == (0, "&1=1\n") and "nothing to trace" in errors
