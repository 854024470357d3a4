"""Serves a fixed list of files. No part of a request ever becomes a path."""

from __future__ import annotations

import gzip
from collections.abc import Iterable
from functools import cache, partial
from pathlib import Path
from zlib import crc32

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

STATIC = Path(__file__).with_name("static")
WASM = Path(__file__).with_name("_built") / "client.wasm"

MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
}
POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'self'"
HEADERS = {
    "content-security-policy": POLICY,
    "x-content-type-options": "nosniff",
    "cache-control": "no-cache",
    "vary": "accept-encoding",
}


def file_routes(folders: Iterable[Path]) -> list[Route]:
    """The client, and the folders' files under /static. The last index.html is the page at /."""
    files = {file.name: file for folder in folders for file in folder.iterdir() if file.suffix in MEDIA_TYPES}
    paths = {"/": files.pop("index.html"), "/static/client.wasm": WASM}
    paths |= {f"/static/{name}": file for name, file in files.items()}
    return [Route(path, partial(_respond, file)) for path, file in paths.items()]


@cache
def _contents(file: Path) -> tuple[bytes, bytes, str]:
    plain = file.read_bytes()
    return plain, gzip.compress(plain, 6), f'W/"{crc32(plain):08x}"'


async def _respond(file: Path, request: Request) -> Response:
    body, packed, tag = _contents(file)
    headers = HEADERS | {"etag": tag}
    if request.headers.get("if-none-match") == tag:
        return Response(status_code=304, headers=headers)
    if "gzip" in request.headers.get("accept-encoding", ""):
        body, headers["content-encoding"] = packed, "gzip"
    return Response(body, headers=headers, media_type=MEDIA_TYPES[file.suffix])
