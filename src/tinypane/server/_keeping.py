"""A session's dealings with its device's object store. A device without one loads none of `objects`."""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy

from tinypane.server._sessions import OpenSession
from tinypane.services.contract import PageReply, PageRequest, Service
from tinypane.wire.cptp import Get
from tinypane.wire.orders import Order, Verb

NO_ORDERS = [Order(Verb.END)]


def as_orders(
    session: OpenSession, message: Get, service: Service, request: PageRequest, reply: PageReply
) -> list[Order] | None:
    """None if the reply has to go as a plain packet."""
    inventory, notes = message.announcement.inventory, session.notes
    if not inventory and not (message.announcement.fields.get("has_store") and "objects" in notes):
        return None
    from tinypane.server.objects import Planner

    if inventory:
        notes["objects"] = Planner.notes_of(inventory, request.profile.mode.word, notes.get("objects", {}))
    notes["objects"].pop("spare", None)
    planner = Planner(notes["objects"], request.profile, message.service, service.catalogue())
    return planner.page(request, reply, service.leads_on(session.state, reply))


async def prefetch(
    open_session: Callable[[], OpenSession], number: int, service: Service, request: PageRequest
) -> list[Order]:
    """The session is not held while pages are made, so the device's next request never waits for them."""
    from tinypane.server.objects import Planner

    async with open_session() as session:
        if session.is_new:
            session.forget()
        spare = session.notes.get("objects", {}).pop("spare", None)
        notes, state = deepcopy(session.notes), deepcopy(session.state)
    if spare is None:
        return NO_ORDERS
    replies = await service.ahead(state, request)
    async with open_session() as session:
        if session.is_new:
            session.forget()
        if (session.notes, session.state) != (notes, state):  # the device has gone on
            return NO_ORDERS
        planner = Planner(session.notes["objects"], request.profile, number, service.catalogue())
        return planner.prefetch(replies, spare)
