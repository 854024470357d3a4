"""USSD gateways: each turns one provider's HTTP requests into replies to a service."""

from tinypane.server.gateways._gateway import Answer, Gateway, Hop, MalformedRequest
from tinypane.server.gateways._routes import add_gateway, routes

__all__ = ["Answer", "Gateway", "Hop", "MalformedRequest", "add_gateway", "routes"]
