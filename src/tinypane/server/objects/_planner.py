"""A reply as orders: load what the device has, send the rest, and keep what may be kept."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from tinypane.server.objects._labels import LABEL_BYTES, page_id
from tinypane.server.objects._pieces import Piece, Pieces, pieces_of
from tinypane.server.objects._ram import Ram
from tinypane.server.objects._stage import START_SLOT, Stage, label_record, object_record
from tinypane.services.contract import PageReply, PageRequest
from tinypane.ui.parts import Catalogue
from tinypane.wire.orders import Order, Verb, order_size, start_check
from tinypane.wire.profile import Profile
from tinypane.wire.profile_codec import Inventory

MAX_PREFETCH_BYTES = 16 * 1024  # after one page; a link may be metered
MAX_REMEMBERED_PAGES = 32  # from which a session has prefetched
UNLIMITED_MEMORY = 2**16
_ZEROS = re.compile(rb"(\0{40,})")  # fewer are cheaper to send than two more orders


class Planner:
    """Made for one reply. `notes` are part of the session, and begin with `notes_of`."""

    def __init__(self, notes: dict[str, Any], profile: Profile, service: int, catalogue: Catalogue) -> None:
        self._notes, self._profile, self._service, self._catalogue = notes, profile, service, catalogue
        self._word = profile.mode.word
        self._memory = profile.memory or UNLIMITED_MEMORY
        self._ram = Ram(notes["ram_size"], notes["ram"])
        self._stage = Stage(notes["stage"], service)
        self._distrusts = False
        self._orders: list[Order] = []
        if start := bytes.fromhex(notes["start"]):
            self._stage.spared.add(Order.decode(start, self._word).place // 2)

    @staticmethod
    def notes_of(inventory: Inventory, word: int, earlier: dict[str, Any]) -> dict[str, Any]:
        start = inventory.labels.get(START_SLOT, b"")
        return {
            "ram_size": inventory.ram_size,
            "ram": [],
            "stage": Stage.notes_of(inventory),
            "start": start.hex() if len(start) == order_size(word) else "",
            "has_missed": inventory.has_missed,
            "is_checked": False,
            "is_opening": earlier.get("is_opening", True),
            "looked": earlier.get("looked", []),
        }

    def page(self, request: PageRequest, reply: PageReply, leads_on: bool) -> list[Order] | None:
        """None if the reply has to go as a plain packet."""
        notes = self._notes
        notes["is_opening"] &= not (request.page or request.data)
        if not reply.shown:
            return None
        pieces = pieces_of(reply, reply.shown)
        if pieces.page.end + LABEL_BYTES > self._memory or not notes["stage"]["slots"]:
            return None
        self._distrusts = notes.pop("has_missed", False)
        if not notes["is_checked"]:
            notes["is_checked"] = True
            self._stage.check(self._catalogue)

        page = pieces.page
        self._build(page, pieces.parts)
        self._keep_all([page] * (page.is_lasting or page.is_worth_keeping) + pieces.parts)
        if notes["is_opening"] and not reply.fault:
            self._name_start_page(pieces)
        if pieces.header:
            self._send(pieces.header.address, pieces.header.data)
        self._write_labels(page.end)

        verb = Verb.RUN | Verb.END
        if leads_on and page_id(reply.name) not in notes["looked"]:
            notes["looked"] = [*notes["looked"], page_id(reply.name)][-MAX_REMEMBERED_PAGES:]
            notes["spare"] = max(reply.shown.linked.memory, page.end)
            verb = Verb.RUN
        return [*self._orders, Order(verb, reply.entry, pieces.stack_address, 0, reply.number)]

    def prefetch(self, replies: Iterable[PageReply], spare: int) -> list[Order]:
        """Objects pass through the memory from `spare` on. They take free room only."""
        room = min(self._memory - spare, MAX_PREFETCH_BYTES)
        if room < LABEL_BYTES:
            return [Order(Verb.END)]
        budget = MAX_PREFETCH_BYTES
        for reply in replies:
            if not reply.shown or reply.fault:
                continue
            page, parts, _, _ = pieces_of(reply, reply.shown)
            for piece in (*parts, page) if reply.name else parts:  # a nameless page only carries those
                if len(piece.data) <= min(room, budget) and self._is_worth_prefetching(piece):
                    budget -= len(piece.data)
                    moved = [part._replace(address=part.address - page.address + spare) for part in parts]
                    self._build(
                        piece := piece._replace(address=spare), moved if piece.name is not None else []
                    )
                    self._keep(piece, in_ram=not self._stage.takes(piece))
        self._write_labels(spare)
        return [*self._orders, Order(Verb.END)]

    def _is_worth_prefetching(self, piece: Piece) -> bool:
        if not piece.is_worth_keeping or self._load_order(piece):
            return False
        return (self._stage if self._stage.takes(piece) else self._ram).has_room(piece)

    def _load_order(self, piece: Piece) -> Order | None:
        fields = piece.address, len(piece.data), piece.version
        if self._distrusts:
            return None
        if (offset := self._ram.find(piece)) is not None:
            return Order(Verb.LOAD | Verb.IN_RAM, offset, *fields)
        if slot := self._stage.find(piece):
            return Order(Verb.LOAD, object_record(slot), *fields)
        return None

    def _build(self, whole: Piece, parts: list[Piece]) -> None:
        if order := self._load_order(whole):
            self._orders.append(order)
            return
        done = whole.address
        for part in parts:
            if order := self._load_order(part):
                self._send(done, whole.data[done - whole.address : part.address - whole.address])
                self._orders.append(order)
                done = part.end
        self._send(done, whole.data[done - whole.address :])

    def _send(self, address: int, data: bytes) -> None:
        for index, run in enumerate(_ZEROS.split(data)):
            if index % 2:
                self._orders.append(Order(Verb.ZERO, 0, address, len(run)))
            elif run:
                self._orders.append(Order(Verb.TAKE, 0, address, len(run), 0, run))
            address += len(run)

    def _keep_all(self, pieces: list[Piece]) -> None:
        # First, so that a new object does not take the place of one that this page has just used.
        for piece in pieces:
            if slot := self._stage.find(piece):
                self._stage.use(slot)
        for piece in pieces:
            self._keep(piece, in_ram=piece.is_worth_keeping)

    def _keep(self, piece: Piece, *, in_ram: bool) -> None:
        span = piece.address, len(piece.data)
        if self._stage.takes(piece):
            is_there = self._stage.find(piece) and not self._distrusts
            if (slot := self._stage.keep(piece)) and not is_there:
                self._orders.append(Order(Verb.KEEP, object_record(slot), *span))
        if in_ram and self._ram.find(piece) is None and (offset := self._ram.add(piece)) is not None:
            self._orders.append(Order(Verb.KEEP | Verb.IN_RAM, offset, *span))

    def _name_start_page(self, pieces: Pieces) -> None:
        page, profile, label = pieces.page, self._profile, b""
        if not self._stage.takes(page):
            self._stage.forget_page(page.name or "")
        elif slot := self._stage.find(page):
            check = start_check(page.version, page.address, self._service, profile.width, profile.height)
            label = Order(Verb.LOAD, object_record(slot), page.address, len(page.data), check).encode(
                self._word
            )
        if label.hex() != self._notes["start"]:
            self._notes["start"] = label.hex()
            self._orders.append(_writing(label_record(START_SLOT), label, page.end))

    def _write_labels(self, spare: int) -> None:
        """Room is freed before any object is kept, and a label is written only after its object."""
        self._stage.keep_control(self._catalogue)
        emptied, labels = self._stage.changes()
        records = [record(slot) for slot in emptied for record in (label_record, object_record)]
        first_kept = next((at for at, order in enumerate(self._orders) if order.verb == Verb.KEEP), None)
        at = len(self._orders) if first_kept is None else first_kept
        self._orders[at:at] = [Order(Verb.KEEP, record) for record in records]
        self._orders += [
            _writing(label_record(slot), label.encode(), spare) for slot, label in labels.items()
        ]


def _writing(record: int, data: bytes, spare: int) -> Order:
    return Order(Verb.TAKE | Verb.KEEP, record, spare, len(data), 0, data)
