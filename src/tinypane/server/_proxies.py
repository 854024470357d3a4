"""Finding the true peer behind the proxies that are trusted, and behind no others."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterable, Mapping
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Any

from tinypane.server._connection import Peer

# HAProxy's PROXY protocol.
TEXT_SIGNATURE = b"PROXY "
BINARY_SIGNATURE = b"\r\n\r\n\0\r\nQUIT\n"
MAX_TEXT_HEADER_BYTES = 107
LOCAL_COMMAND, PROXY_COMMAND = 0x20, 0x21
ADDRESS_BYTES = {1: 4, 2: 16}  # by address family

FORWARDING_HEADERS = (b"x-forwarded-for", b"forwarded", b"x-real-ip")


class Networks:
    """Addresses and ranges, such as 10.0.0.0/8. Raises ValueError for anything else."""

    def __init__(self, ranges: Iterable[str]) -> None:
        self._networks = [ip_network(text, strict=False) for text in ranges]

    def __bool__(self) -> bool:
        return bool(self._networks)

    def __contains__(self, address: str | None) -> bool:
        if not self._networks:
            return False
        try:
            parsed = ip_address(address or "")
        except ValueError:
            return False
        return any(parsed in network for network in self._networks)


def plain_address(address: str) -> str:
    """An IPv4 peer of an IPv6 socket, as IPv4."""
    return address.removeprefix("::ffff:") if "." in address else address


def _checked_address(address: str | bytes) -> str:
    parsed = ip_address(address)
    return str((isinstance(parsed, IPv6Address) and parsed.ipv4_mapped) or parsed).partition("%")[0]


async def read_proxy_header(take: Callable[[int], Awaitable[bytes]], proxy: Peer) -> Peer:
    """Take exactly the header, in either version, since TLS may follow it. Raises ValueError."""
    header = await take(len(TEXT_SIGNATURE))
    if header == TEXT_SIGNATURE:
        while not header.endswith(b"\r\n"):
            if len(header) >= MAX_TEXT_HEADER_BYTES:
                raise ValueError("the PROXY header is too long")
            header += await take(1 if header.endswith(b"\r") else 2)
        _, family, *fields = header.decode("ascii").split()
        if family == "UNKNOWN":
            return proxy._replace(is_forwarded=True)
        if family not in ("TCP4", "TCP6") or len(fields) != 4:
            raise ValueError("the PROXY header is malformed")
        return Peer(_checked_address(fields[0]), _checked_address(fields[1]), is_forwarded=True)

    if not BINARY_SIGNATURE.startswith(header):
        raise ValueError("the PROXY header is missing")
    header += await take(len(BINARY_SIGNATURE) + 4 - len(header))
    command, family_and_protocol = header[-4:-2]
    if not header.startswith(BINARY_SIGNATURE) or command not in (LOCAL_COMMAND, PROXY_COMMAND):
        raise ValueError("the PROXY header is malformed")
    body = await take(int.from_bytes(header[-2:]))
    width = ADDRESS_BYTES.get(family_and_protocol >> 4)
    if command == LOCAL_COMMAND or width is None:
        return proxy._replace(is_forwarded=True)
    if len(body) < 2 * width:
        raise ValueError("the PROXY header is cut off")
    return Peer(_checked_address(body[:width]), _checked_address(body[width : 2 * width]), is_forwarded=True)


def http_peer(scope: Mapping[str, Any], trusted: Networks) -> Peer:
    """The nearest hop of an ASGI request that is not a trusted proxy."""
    address = plain_address(scope["client"][0]) if scope.get("client") else None
    host = plain_address(scope["server"][0]) if scope.get("server") else Peer().host
    headers: dict[bytes, list[str]] = {}
    for name, value in scope["headers"]:
        if name in FORWARDING_HEADERS:
            headers.setdefault(name, []).extend(value.decode("latin-1").split(","))
    # Only one kind is read. A proxy passes on, unchecked, the kinds that it does not write itself.
    hops = next((headers[name] for name in FORWARDING_HEADERS if name in headers), [])
    while hops and address in trusted:
        address = _hop_address(hops.pop())
    return Peer(address, host, bool(headers or scope.get("state", {}).get("is_forwarded")))


def _hop_address(hop: str) -> str | None:
    """Of `192.0.2.1`, `192.0.2.1:80` or `for="[2001:db8::1]:80";proto=https`."""
    if "=" in hop:
        pairs = (pair.strip().partition("=") for pair in hop.split(";"))
        hop = next((value for name, _, value in pairs if name.lower() == "for"), "")
    hop = hop.strip().strip('"')
    if hop.startswith("["):
        hop = hop[1:].partition("]")[0]
    elif hop.count(":") == 1:
        hop = hop.partition(":")[0]
    try:
        return _checked_address(hop)
    except ValueError:
        return None
