"""Real sockets: slow and rude peers, proxies, TLS, HTTP and draining."""

import asyncio
import select
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from ipaddress import ip_address

import httpx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from prometheus_client.parser import text_string_to_metric_families
from starlette.applications import Starlette
from starlette.routing import Mount

from tests.server.parts import Mirror, Running, Wire, ask_once, get, is_listening, mirrored, until
from tinypane.server import Peer, Server, _links, asgi_app
from tinypane.server._proxies import BINARY_SIGNATURE, Networks, http_peer, read_proxy_header
from tinypane.server.local import LocalServer
from tinypane.wire.codes import Error

TEXT_HEADER = b"PROXY TCP4 192.0.2.7 192.0.2.200 5000 60507\r\n"
ADDRESSES = ip_address("192.0.2.7").packed + ip_address("192.0.2.200").packed
BINARY_HEADER = BINARY_SIGNATURE + b"\x21\x11\x00\x10" + ADDRESSES + b"port" + b"\x04\x00\x01x"


@pytest.fixture(autouse=True)
def watch_closely(monkeypatch):
    monkeypatch.setattr(_links, "WATCH_SECONDS", 0.01)


@pytest.fixture(scope="module")
def certificate(needs, tmp_path_factory):
    path = str(tmp_path_factory.mktemp("tls") / "server.pem")
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext"
    words = [needs("openssl", "openssl"), *request.split(), "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*words, "-keyout", path, "-out", path], check=True, capture_output=True)
    return path


def fetch(running, path, **options):
    return httpx.get(f"http://127.0.0.1:{running.http_port}{path}", trust_env=False, verify=False, **options)


def test_garbage_is_refused_and_the_server_goes_on():
    with Running() as running, Wire(running.port) as wire:
        assert wire.ask(b"GET / HTTP/1.1\r\n\r\n").code == Error.MalformedCPTPMessage
        assert wire.ask() is None
        assert mirrored(ask_once(running.port, get()))["host"] == "127.0.0.1"


def test_requests_sent_at_once_are_all_answered_after_a_half_close():
    with Running() as running, Wire(running.port) as wire:
        session = wire.ask(get()).session
        wire.socket.sendall(get(session, bytes(1000)) * 50 + get()[:9])
        wire.socket.shutdown(socket.SHUT_WR)
        counts = []
        while data := wire.socket.recv(65536):
            wire.reader.feed(data)
            counts += [mirrored(reply)["count"] for reply in iter(wire.reader.next_message, None)]
        assert counts == list(range(2, 52))


@pytest.mark.parametrize(
    ("port", "start"), [("port", get(data=bytes(9999))[:50]), ("http_port", b"GET / HTTP/1.1\r\nA: ")]
)
def test_a_trickle_is_dropped_while_others_are_served(port, start):
    with Running(request_timeout=0.2) as running, Wire(getattr(running, port), first=start) as slow:
        for _ in range(500):
            if select.select([slow.socket], [], [], 0.02)[0]:
                break
            with suppress(ConnectionError):
                slow.socket.send(b"x")
            assert mirrored(ask_once(running.port, get()))
        assert running.server.counters.total("limit_request_timeout") == 1


def test_a_device_that_never_reads_is_dropped():
    with Running(request_timeout=0.2) as running, Wire(running.port) as deaf:
        request = get(deaf.ask(get()).session, bytes(10_000))
        with pytest.raises(ConnectionError):
            for _ in range(10_000):
                deaf.socket.sendall(request)
        assert running.server.counters.total("limit_request_timeout") == 1
        assert mirrored(ask_once(running.port, get()))


def test_a_silent_connection_is_closed():
    with Running(idle_timeout=0.05) as running:
        assert ask_once(running.port, b"") is None


@pytest.mark.parametrize(
    ("limit", "serves_others"), [("max_connections_per_peer", True), ("max_connections", False)]
)
def test_connections_are_limited(limit, serves_others):
    with Running(**{limit: 2}) as running:
        with Wire(running.port) as first, Wire(running.port) as second:
            assert first.ask(get()) and second.ask(get())
            assert ask_once(running.port, get()) is None
            assert bool(ask_once(running.port, get(), source="127.0.0.2")) == serves_others
        until(lambda: ask_once(running.port, get()))


def test_an_overdue_action_runs_on_while_its_device_is_told_to_try_again():
    with Running(action_timeout=0.1) as running, Wire(running.port) as wire:
        session = wire.ask(get()).session
        reply = wire.ask(get(session, b"sleep 0.5"))
        assert mirrored(reply) is None and b"sleep 0.5" in reply.packet
        assert mirrored(wire.ask(get(session)))["count"] == 3


def test_stopping_finishes_the_requests_that_have_begun():
    with ThreadPoolExecutor() as threads, Running() as running:
        idle, busy = Wire(running.port), Wire(running.port)
        assert idle.ask(get())
        request = get(busy.ask(get()).session, b"sleep 0.2")
        reply = threads.submit(busy.ask, request)
        until(lambda: running.server.counters.total("received_bytes") > 2 * len(get()))
    with idle, busy:
        assert mirrored(reply.result())["count"] == 2
        assert idle.ask() is None and not is_listening(running.port)


@pytest.mark.parametrize("header", [TEXT_HEADER, BINARY_HEADER])
def test_a_proxy_header_is_believed_only_from_a_listed_proxy(header):
    with Running(trusted_proxies=["127.0.0.1"], proxy_protocol=True) as running:
        seen = mirrored(ask_once(running.port, header + get()))
        assert (seen["address"], seen["host"]) == ("192.0.2.7", "192.0.2.200")
        assert ask_once(running.port, get()) is None
        assert ask_once(running.port, header + get(), source="127.0.0.2").code == Error.MalformedCPTPMessage
        assert mirrored(ask_once(running.port, get(), source="127.0.0.2"))["address"] == "127.0.0.2"


@given(st.sampled_from([TEXT_HEADER, BINARY_HEADER]), st.integers(0, 44), st.binary(max_size=3))
def test_a_damaged_proxy_header_gives_an_address_or_a_refusal(header, place, damage):
    stream = bytearray(header[:place] + damage + header[place + 1 :] + bytes(2**16))

    async def take(count):
        taken = bytes(stream[:count])
        del stream[:count]
        return taken

    try:
        peer = LocalServer.run(read_proxy_header(take, Peer("10.0.0.1")))
    except ValueError:
        return
    assert ip_address(peer.address) and peer.is_forwarded


@pytest.mark.parametrize(
    ("client", "headers", "address"),
    [
        ("10.0.0.1", {}, "10.0.0.1"),
        ("192.0.2.9", {"x-forwarded-for": "192.0.2.7"}, "192.0.2.9"),
        ("::ffff:10.0.0.1", {"x-forwarded-for": "127.0.0.1, 192.0.2.7:80, 10.0.0.2"}, "192.0.2.7"),
        ("10.0.0.1", {"forwarded": 'for=127.0.0.1, For="[2001:db8::1]:80";proto=https'}, "2001:db8::1"),
        ("10.0.0.1", {"x-real-ip": "127.0.0.1", "x-forwarded-for": "192.0.2.7"}, "192.0.2.7"),
        ("10.0.0.1", {"x-forwarded-for": "127.0.0.1, nonsense"}, None),
    ],
)
def test_forwarding_headers(client, headers, address):
    scope = {
        "client": (client, 1),
        "headers": [(name.encode(), text.encode()) for name, text in headers.items()],
    }
    peer = http_peer(scope, Networks(["10.0.0.0/8"]))
    assert (peer.address, peer.is_forwarded) == (address, bool(headers))


def test_tls_on_both_ports(certificate):
    tls = ssl.create_default_context(cafile=certificate)
    with Running(tls_cert=certificate, trusted_proxies=["127.0.0.2"], proxy_protocol=True) as running:
        assert mirrored(ask_once(running.port, get(), tls=tls))
        behind_proxy = ask_once(running.port, get(), tls=tls, source="127.0.0.2", first=TEXT_HEADER)
        assert mirrored(behind_proxy)["address"] == "192.0.2.7"
        assert httpx.get(
            f"https://127.0.0.1:{running.http_port}/healthz", verify=tls, trust_env=False
        ).is_success
        assert ask_once(running.port, get()) is None


def test_metrics():
    with Running(trusted_proxies=["127.0.0.1"], metrics_from=["127.0.0.1"]) as running:
        reply = ask_once(running.port, get())
        ask_once(running.port, b"garbage")
        families = text_string_to_metric_families(fetch(running, "/metrics").text)
        values = {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}
        assert values["tinypane_requests_total", "page"] == values["tinypane_requests_total", "refused"] == 1
        assert values["tinypane_sessions",] == values["tinypane_request_seconds_count",] == 1
        assert values["tinypane_sent_bytes_total",] == len(reply.encode()) + 7
        assert fetch(running, "/metrics", headers={"x-forwarded-for": "192.0.2.7"}).status_code == 403


def test_an_oversized_http_request_is_refused():
    with Running(max_message_bytes=1000) as running:
        assert fetch(running, "/healthz", headers={"padding": "x" * 1000}).status_code == 413


def test_the_app_can_be_mounted_in_another_site():
    site = Starlette(routes=[Mount("/panels", asgi_app(Server([Mirror()], "memory")))])

    async def visit():
        async with httpx.AsyncClient(transport=httpx.ASGITransport(site), base_url="http://site") as client:
            return await client.get("/panels/healthz")

    assert asyncio.run(visit()).text == "ok\n"
