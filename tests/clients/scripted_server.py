"""A CPTP server on a real socket, which does only what a test tells it to."""

import socket
import threading
from contextlib import contextmanager, suppress

from tinypane.wire import cptp


@contextmanager
def scripted_server(*replies, closes=False, tls=None):
    """Gives its address and the requests that it gets. None as a reply is silence."""
    requests, waiting = [], list(replies)

    def converse(connection):
        reader = cptp.RequestReader()
        while data := connection.recv(4096):
            reader.feed(data)
            while request := reader.next_message():
                requests.append(request)
                if isinstance(request, cptp.Get) and (reply := waiting.pop(0)) is not None:
                    connection.sendall(reply)
                if closes:
                    return

    def secured(connection):
        return tls.wrap_socket(connection, server_side=True) if tls else connection

    def serve():
        with suppress(OSError):
            while True:
                with listener.accept()[0] as plain, suppress(OSError), secured(plain) as connection:
                    converse(connection)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        try:
            yield f"127.0.0.1:{listener.getsockname()[1]}", requests
        finally:
            # The connections are served in turn, so this one's end means that all were read.
            with socket.create_connection(listener.getsockname(), 5) as last:
                last.shutdown(socket.SHUT_WR)
                while last.recv(4096):
                    pass
            listener.shutdown(socket.SHUT_RDWR)
            thread.join(5)
