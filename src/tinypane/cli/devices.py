from __future__ import annotations

import argparse
import sys
from typing import TYPE_CHECKING

from tinypane.cli._main import UsageError
from tinypane.cli.serve import STORE, add_option, read_option
from tinypane.source import SourceError, printable, suggestion

if TYPE_CHECKING:
    from tinypane.server.stores import Store

EXAMPLE = "tinypane devices add kitchen-panel"

ACTIONS = {
    "add": "issue a key, and print it once",
    "list": "print each device that has a key, and when it got it",
    "revoke": "refuse a device's key from its next request on",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    for action, meaning in ACTIONS.items():
        command = actions.add_parser(action, help=meaning, description=meaning)
        if action != "list":
            command.add_argument("name", metavar="NAME", help="the device, as pages will see it")
        add_option(command, STORE)


def run(arguments: argparse.Namespace) -> int:
    import asyncio

    from tinypane.server.stores import MemoryStore, open_store

    store = open_store(read_option(STORE, arguments))
    if isinstance(store, MemoryStore):
        raise UsageError("the memory store keeps no keys: use SQLite or Redis")
    asyncio.run(_act(store, arguments.action, getattr(arguments, "name", "")))
    return 0


async def _act(store: Store, action: str, name: str) -> None:
    from time import gmtime, strftime

    from tinypane.server._keys import issue_key
    from tinypane.server.stores import StoreUnavailable

    try:
        if action == "add":
            print((await issue_key(store, name)).hex(), flush=True)
            print(f"That is the key of {name!r}. It cannot be shown again.", file=sys.stderr)
        elif action == "list":
            keys = await store.keys()
            width = max((len(key.name) for key in keys), default=0)
            for key in keys:
                print(f"{printable(key.name):{width}}  {strftime('%Y-%m-%d %H:%M UTC', gmtime(key.issued))}")
            if not keys:
                print("No device has a key.", file=sys.stderr)
        elif name.isprintable() and await store.revoke_key(name):
            print(f"The key of {name!r} is revoked.", file=sys.stderr)
        else:
            hint = suggestion(name, (key.name for key in await store.keys()))
            raise SourceError(f"no device named {name!r} has a key", hint=hint)
    except StoreUnavailable as error:
        raise SourceError(f"cannot use the store: {error}") from None
    finally:
        await store.close()
