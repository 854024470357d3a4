"""The part of a device's store that outlives a session, as the server knows it from the labels."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from tinypane.server.objects._labels import Kind, Label, page_id
from tinypane.server.objects._pieces import Piece
from tinypane.ui.parts import CANDIDACIES, Catalogue
from tinypane.wire.profile_codec import Inventory

MAX_SLOTS = 64  # the labels are part of the session
LARGE_CAPACITY = 256 * 1024  # a smaller store keeps "large" pages for the session only
START_SLOT = 0  # its label is the order that shows the start page


def label_record(slot: int) -> int:
    return 2 * slot


def object_record(slot: int) -> int:
    return 2 * slot + 1


class Stage:
    """Made for one reply, from the session's `notes`. Call `changes` last."""

    def __init__(self, notes: dict[str, Any], service: int) -> None:
        self._notes = notes
        self._service = service & 0xFFFF
        self._written = {slot: Label(*fields) for slot, *fields in notes["labels"]}
        self._labels = dict(self._written)
        self._used: set[int] = set(notes["used"])  # in this session
        self._damaged: list[int] = notes.pop("damaged", [])
        self.spared: set[int] = set()  # the slots that this reply must not free

    @staticmethod
    def notes_of(inventory: Inventory) -> dict[str, Any]:
        slots = min(inventory.slots, MAX_SLOTS)
        shown = {slot: Label.decode(data) for slot, data in inventory.labels.items() if 0 < slot < slots}
        top = max((label.stamp for label in shown.values() if label), default=0)
        return {
            "slots": slots,
            "capacity": inventory.capacity,
            "labels": [[slot, *label] for slot, label in shown.items() if label],
            "damaged": [slot for slot, label in shown.items() if not label],
            "used": [],
            "top": top,  # the highest stamp
            "now": top + 1,  # this session's
        }

    def check(self, catalogue: Catalogue) -> None:
        """Delete the pages that the service no longer has. Other versions are found as pages are shown."""
        if catalogue.names is None:
            return
        ids = set(map(page_id, catalogue.names))
        pages = dict(self._own(Kind.PAGE))
        is_trusted = any(label.version == _version(catalogue) for _, label in self._own(Kind.CONTROL))
        due = [slot for slot, label in pages.items() if label.is_checked or not is_trusted]
        required = [slot for slot, label in pages.items() if label.is_required]
        if required and catalogue.sweeps:
            due.append(min(required, key=lambda slot: pages[slot].stamp))
            self._used.add(due[-1])
        for slot in due:
            if pages[slot].id not in ids:
                self._labels.pop(slot, None)

    def keep_control(self, catalogue: Catalogue) -> None:
        """It is needed only while the device has pages that go unchecked."""
        slot = next((slot for slot, _ in self._own(Kind.CONTROL)), None)
        if all(label.is_checked for _, label in self._own(Kind.PAGE)):
            self._labels.pop(slot or START_SLOT, None)
        elif slot := slot or self._make_room(0):
            code = CANDIDACIES.index("required")
            self._put(slot, Label(Kind.CONTROL, code, self._service, 0, _version(catalogue), 0))

    def find(self, piece: Piece) -> int | None:
        wanted = piece.version, len(piece.data)
        return next(
            (slot for slot, label in self._labels.items() if (label.version, label.length) == wanted), None
        )

    def takes(self, piece: Piece) -> bool:
        is_for_large = piece.candidacy.startswith("large")
        return piece.is_lasting and (self._notes["capacity"] >= LARGE_CAPACITY or not is_for_large)

    def has_room(self, piece: Piece) -> bool:
        return self._free_slot(len(piece.data)) is not None

    def keep(self, piece: Piece) -> int | None:
        """The slot that has it, or is now to have it. None if there is no room."""
        slot = self.find(piece)
        if piece.name is not None:
            self.forget_page(piece.name, but=slot)
        if slot := slot or self._make_room(len(piece.data)):
            kind, identity = (Kind.PART, 0) if piece.name is None else (Kind.PAGE, page_id(piece.name))
            service = 0 if piece.name is None else self._service
            code = CANDIDACIES.index(piece.candidacy)
            self._put(slot, Label(kind, code, service, identity, piece.version, len(piece.data)))
        return slot

    def use(self, slot: int) -> None:
        self._used.add(slot)
        self.spared.add(slot)

    def forget_page(self, name: str, but: int | None = None) -> None:
        for slot, label in list(self._own(Kind.PAGE)):
            if label.id == page_id(name) and slot != but:
                del self._labels[slot]

    def changes(self) -> tuple[list[int], dict[int, Label]]:
        """The slots to empty, and the labels to write.

        A session that uses only what the last one used writes nothing, which spares a flash memory.
        """
        notes, labels = self._notes, self._labels
        used = self._used & labels.keys()
        if any(labels[slot].stamp != notes["top"] or not notes["top"] for slot in used):
            notes["top"] = notes["now"]
            labels.update({slot: labels[slot]._replace(stamp=notes["now"]) for slot in used})
        notes.update(labels=[[slot, *label] for slot, label in labels.items()], used=sorted(used))
        emptied = [slot for slot in (*self._written, *self._damaged) if slot not in labels]
        return emptied, {slot: label for slot, label in labels.items() if label != self._written.get(slot)}

    def _own(self, kind: Kind) -> Iterator[tuple[int, Label]]:
        for slot, label in self._labels.items():
            if label.kind == kind and label.service == self._service:
                yield slot, label

    def _put(self, slot: int, label: Label) -> None:
        old = self._labels.get(slot)
        self._labels[slot] = old if old and old._replace(stamp=0) == label else label
        self.use(slot)

    def _free_slot(self, length: int) -> int | None:
        if sum(label.length for label in self._labels.values()) + length > self._notes["capacity"]:
            return None
        return next((slot for slot in range(1, self._notes["slots"]) if slot not in self._labels), None)

    def _make_room(self, length: int) -> int | None:
        """Gives up the least recently used objects, but none if even all of them would not be enough."""
        before = dict(self._labels)
        spare = [slot for slot, label in before.items() if not label.is_required and slot not in self.spared]
        spare.sort(key=lambda slot: (slot in self._used, before[slot].stamp), reverse=True)
        while (slot := self._free_slot(length)) is None and spare:
            del self._labels[spare.pop()]
        if slot is None:
            self._labels = before
        return slot


def _version(catalogue: Catalogue) -> int:
    return catalogue.version & 0xFFFFFFFF
