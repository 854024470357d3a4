"""The browser as a device: its page, the WebAssembly client, and CPTP over a WebSocket."""

from tinypane.server.browser._files import STATIC, file_routes
from tinypane.server.browser._routes import routes
from tinypane.server.browser._socket import accept, serve_socket

__all__ = ["STATIC", "accept", "file_routes", "routes", "serve_socket"]
