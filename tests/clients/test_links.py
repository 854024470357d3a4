from contextlib import closing

import pytest

from tests.clients.scripted_server import scripted_server
from tests.machine.hosting import SMALL, page_reply, says
from tinypane.clients.headless import HeadlessClient, Unsettled
from tinypane.clients.keys import split_keys
from tinypane.clients.links import InProcessLink, TcpLink, split_host
from tinypane.server.local import LocalServer
from tinypane.services.contract import PageReply, Service
from tinypane.source import SourceError
from tinypane.wire import cptp
from tinypane.wire.codes import Error


def linking(words, code="", host="127.0.0.1"):
    return page_reply(f"""
        .data Bytes host "{host}" EventTable table [key_pressed, onward]
        .code {says(words)} loadc table seteventtableadr enableevents halt
        onward: {code} loadc host loadc 2 loadc 0 rcv""")


@pytest.mark.parametrize("closes", [False, True])
def test_a_session_goes_on_whether_or_not_the_server_keeps_the_connection(closes):
    replies = [linking(f"page {number}") for number in range(20)]
    with (
        scripted_server(*replies, closes=closes) as (host, requests),
        closing(HeadlessClient(SMALL, TcpLink())) as client,
    ):
        client.open(host, 1)
        client.type("x" * 19)
    assert (client.text(), len(requests)) == ("page 19", 20)
    assert client.bytes_received == sum(map(len, replies))
    assert client.bytes_sent == sum(len(request.encode()) for request in requests)


def test_a_link_to_another_service_of_the_same_server_keeps_the_port():
    replies = linking("list", "sidzero"), linking("chosen")
    with scripted_server(*replies) as (host, requests), closing(HeadlessClient(SMALL, TcpLink())) as client:
        client.open(host, 0)
        client.press("x")
    assert (client.text(), requests[1][:2]) == ("chosen", (0, 2))


def test_a_link_that_is_confined_to_one_server_reaches_no_other():
    with (
        scripted_server(linking("other")) as (other, stolen),
        scripted_server(linking("own", "sidzero", other)) as (host, _),
    ):
        client = HeadlessClient(SMALL, TcpLink(only_host=host), key=bytes(16))
        client.open(host, 1)
        client.press("x")
    assert (client.error, stolen) == (Error.NetworkError, [])


def test_a_silent_server_is_given_up():
    with scripted_server(None) as (host, _), closing(HeadlessClient(SMALL, TcpLink())) as client:
        client.timeout = 0.05
        with pytest.raises(Unsettled, match="the server has not answered"):
            client.open(host, 1)


class Counter(Service):
    title = "Counter"
    text = build = check = None

    async def page(self, session, request):
        session["count"] = session.get("count", 0) + 1
        reader = cptp.ReplyReader()
        reader.feed(linking(f"visit {session['count']}"))
        page = reader.next_message()
        return PageReply(page.packet, page.entry)


def test_clients_of_a_server_in_this_process_each_have_a_session():
    server = LocalServer([Counter()])
    clients = [HeadlessClient(SMALL, InProcessLink(server)) for _ in range(3)]
    for presses, client in enumerate(clients):
        client.open("127.0.0.1", server.first_service)
        client.type("x" * presses)
    assert [client.text() for client in clients] == ["visit 1", "visit 2", "visit 3"]


@pytest.mark.parametrize(
    ("host", "parts"),
    [("a", ("a", 60507)), ("a:9", ("a", 9)), ("[::1]:9", ("::1", 9)), ("::1", ("::1", 60507))],
)
def test_hosts(host, parts):
    assert split_host(host) == parts


@pytest.mark.parametrize("host", ["", ":9", "a:0", "a:65536", "a:x", "a:²"])
def test_what_is_no_host(host):
    with pytest.raises(ValueError, match="not a host"):
        split_host(host)


def test_key_scripts():
    assert split_keys("a <Shift+Tab>1<2<ctrl+b><Click:3,4>é") == [
        *"a ",
        "Shift+Tab",
        *"1<2",
        "ctrl+b",
        "Click:3,4",
        "é",
    ]
    with pytest.raises(SourceError, match="Did you mean 'Enter'"):
        split_keys("<Entr>")
