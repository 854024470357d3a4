"""A call to a service, whose state passes through JSON between replies as it does in a store."""

import json
from textwrap import dedent

from tinypane.clients.phone import PhoneClient
from tinypane.menu import fits
from tinypane.server.local import LocalServer
from tinypane.wire.profile import Phone


def write(folder, files):
    """In menu code, `; ` stands for a line break."""
    for name, text in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(text, bytes):
            path.write_bytes(text)
        elif path.suffix in (".vis", ".fst"):
            path.write_text(text.replace("; ", "\n"), encoding="utf-8")
        else:
            path.write_text(dedent(text) if path.suffix in (".py", ".po") else text, encoding="utf-8")
    return folder


class Call:
    def __init__(self, service, limit=160, simplifies=False):
        self.client = PhoneClient(service, Phone(limit, simplifies=simplifies), "+254711000111")
        self.again()

    def again(self):
        return LocalServer.run(self.client.dial()).text

    def send(self, *replies):
        for reply in replies:
            assert not self.ends
            self.client.session = json.loads(json.dumps(self.client.session))
            LocalServer.run(self.client.send(reply))
            assert fits(self.text, self.client.phone.characters)
        return self.text

    def pages(self, more="98"):
        found = [self.text]
        while "more" in self.client.screen.keys:
            found.append(self.send(more))
        return found

    @property
    def text(self):
        return self.client.screen.text

    @property
    def ends(self):
        return self.client.screen.ends

    @property
    def faults(self):
        return "\n".join(map(str, self.client.faults))
