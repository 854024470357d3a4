import socketserver
import threading

import pytest

from tests.languages.tbol.programs import problems, program, run, write
from tinypane.source import SourceError

HANDLERS = """
import asyncio

def on_sum(message):
    return sum(map(int, message.words))

async def on_slow(message):
    await asyncio.sleep(5)

def on_message(message):
    return f"{message.text} {message.headers}" if message.headers else None
"""


@pytest.fixture
def folder(tmp_path):
    write(
        tmp_path,
        {
            "inside/Sub/DOS.TXT": "één\r\ntwee\r\n\x1a".encode("cp437"),
            "secret": "hidden",
            "handlers.py": HANDLERS,
        },
    )
    return tmp_path / "inside"


@pytest.mark.parametrize(
    "name",
    [
        "../secret",
        r"..\\secret",
        "sub/../../secret",
        "{outside}/secret",
        r"C:\\secret",
        "link",
        "door/secret",
        "door/new",
        "dangling",
        "sub",
        ".",
        "",
        r"a\x00b",
    ],
)
def test_file_verbs_stay_inside_their_folder(tmp_path, folder, name):
    (folder / "link").symlink_to(tmp_path / "secret")
    (folder / "dangling").symlink_to(tmp_path / "new")
    (folder / "door").symlink_to(tmp_path)
    body = f"""MOVE '{name.format(outside=tmp_path)}', a; OPEN a, INPUT; MOVE #1, &1; READ a, &4;
        OPEN a, OUTPUT; MOVE #1, &2; WRITE a, 'x'; CLOSE; DELETE a; MOVE #1, &3;"""
    assert run(tmp_path, body, files=folder) == ["101"] * 3
    assert (tmp_path / "secret").read_text() == "hidden"
    assert not (tmp_path / "new").exists()


def test_a_dos_file_is_read_by_its_name_in_any_case(tmp_path, folder):
    body = r"""MOVE 'sub\\dos.txt', a; OPEN a, INPUT; READ a, &1; READ a, &2;
        READ a, b; MOVE #1, &3; WRITE a, 1; MOVE #1, &4;"""
    assert run(tmp_path, body, files=folder) == ["één", "twee", "18", "13"]


def test_text_is_written_in_lines_and_the_printer_only_adds(tmp_path, folder):
    for _ in range(2):
        run(tmp_path, "OPEN 'PRINTER', OUTPUT; WRITE 'PRINTER', '5 €';", files=folder)
    assert (folder / "PRINTER").read_bytes() == "5 €\r\n".encode() * 2


@pytest.mark.parametrize(
    ("sending", "results"),
    [
        ("SEND 'Sum 1 2', RESPONSE", ["0", "3"]),
        ("SEND 'SLOW', TIMEOUT(0.05)", ["2"]),
        ("SEND 'unanswered'", ["2"]),
        ("MOVE 'd', SYS_FM0_TXDID; SEND 'other'", ["0", "other {'FM0_TXDID': 'd'}"]),
    ],
)
def test_messages_reach_handlers(tmp_path, folder, sending, results):
    body = f"{sending}; poll: RECEIVE #4, &2; IF #1 = 21 THEN GOTO poll; MOVE #1, &1;"
    assert run(tmp_path, body, handlers=tmp_path / "handlers.py") == results


def test_a_failing_handler_is_reported_at_both_lines(tmp_path, folder):
    [sender, handler] = problems(tmp_path, program("SEND 'SUM x';"), handlers=tmp_path / "handlers.py")
    assert sender == (3, "in program TRIAL: the host could not answer (code 22)")
    assert handler[0] == 5
    assert handler[1].startswith("ValueError")


@pytest.fixture
def shouter():
    """The address of a host that answers a line in capitals, and what it has heard."""
    heard = []

    class Shout(socketserver.StreamRequestHandler):
        def handle(self):
            heard.append(self.rfile.readline())
            self.wfile.write(heard[-1].upper())

    with socketserver.TCPServer(("127.0.0.1", 0), Shout) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"127.0.0.1:{server.server_address[1]}", heard
        server.shutdown()


def test_connect_sends_messages_to_a_listed_host_until_disconnect(tmp_path, shouter):
    body = """CONNECT '555-0100'; MOVE #6, &1; SEND 'hello', a; RECEIVE a, &2;
        DISCONNECT; SEND 'again'; MOVE #1, &3;"""
    assert run(tmp_path, body, allowed_hosts=[f"555-0100={shouter[0]}"]) == ["1", "HELLO", "14"]


def test_connect_reaches_no_other_host(tmp_path, shouter):
    address, heard = shouter
    assert run(tmp_path, f"CONNECT '{address}'; MOVE #1, &1; SEND 'hello';") == ["101"]
    assert not heard


@pytest.mark.parametrize(
    "options",
    [
        {"allowed_hosts": ["no port"]},
        {"files": "no/such/folder"},
        {"dialect": "other"},
        {"handlers": "absent.py"},
    ],
)
def test_bad_options_are_refused(tmp_path, options):
    with pytest.raises(SourceError):
        run(tmp_path, "EXIT;", **options)
