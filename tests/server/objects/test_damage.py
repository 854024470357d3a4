"""Whatever happens to a store, it costs a fetch and nothing else."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.hosts import write_form
from tests.server.objects.parts import Records, sign_up, switch_on
from tinypane.machine import Machine, Status
from tinypane.server.objects._labels import Label
from tinypane.wire import cptp
from tinypane.wire.codes import Error
from tinypane.wire.devices import TFT
from tinypane.wire.orders import Order, Verb

DEVICE = TFT._replace(key_code_set=0)
WARM = 150  # bytes for the first page


def completes(records, heading="Sign up"):
    """Gives the bytes that the first page took."""
    app = sign_up(heading)
    client = switch_on(app, records, DEVICE)
    received = client.bytes_received
    assert client.text().startswith(heading)
    client.play("Ada<Tab><Enter>")
    assert "Thanks, Ada!" in client.text() and app.sent == ["Ada"]
    assert not client.faults and client.link.requests <= 4  # at most one more for each page
    return received


@pytest.fixture(scope="module")
def warm():
    completes(records := Records())
    return records


class Dying(Records):
    """Loses its power during a write, of which only the first half gets there."""

    def __init__(self, records, last_write):
        super().__init__(records)
        self._last_write = last_write

    def __setitem__(self, key, record):
        if self.writes == self._last_write:
            record = record[: len(record) // 2] + self.get(key, b"")[len(record) // 2 :]
        if self.writes <= self._last_write:
            super().__setitem__(key, record)


@pytest.mark.parametrize("is_update", [False, True])
def test_power_lost_in_any_write(warm, is_update):
    before = warm if is_update else {0: warm[0]}
    completes(whole := Records(before), "Changed")
    assert whole.writes >= 3
    for last_write in range(whole.writes):
        completes(dying := Dying(before, last_write), "Changed")
        completes(records := Records(dying), "Changed")
        assert completes(records, "Changed") < WARM


@given(st.data())
def test_damaged_records_are_fetched_again(warm, data):
    records = Records(warm)
    for key in data.draw(st.sets(st.sampled_from(sorted(warm)), min_size=1)):
        start, end = sorted(data.draw(st.tuples(*[st.integers(0, len(warm[key]))] * 2)))
        records[key] = warm[key][:start] + data.draw(st.binary(max_size=30)) + warm[key][end:]
    completes(records)
    assert completes(records) < WARM


def test_damage_in_the_middle_of_a_session_runs_no_action_twice(warm):
    app, records = sign_up(), Records(warm)
    client = switch_on(app, records, DEVICE)
    client.type("Ada")
    records.update({key: record[::-1] for key, record in records.items() if key % 2})
    client.play("<Tab><Enter>")
    assert "Thanks, Ada!" in client.text() and app.sent == ["Ada"] and client.link.requests == 3


@pytest.mark.parametrize("largest", [0, 30], ids=["takes nothing", "takes only labels"])
@pytest.mark.parametrize("is_spoilt", [False, True])
def test_a_full_store(warm, largest, is_spoilt):
    class Full(Records):
        def __setitem__(self, key, record):
            if 0 < len(record) <= largest:
                super().__setitem__(key, record)

    records = Full({key: record[::-1] if key % 2 else record for key, record in warm.items() if is_spoilt})
    assert completes(records) > WARM and completes(records) > WARM


@pytest.mark.parametrize("capacity", [1, 200, 1500])
def test_a_small_store_is_not_overfilled(capacity):
    completes(records := Records(capacity=capacity))
    completes(records)
    assert sum(len(record) for key, record in records.items() if key % 2) <= capacity


def test_a_cache_that_cannot_be_written_costs_one_warning(tinypane, tmp_path):
    for key in range(2, 20):
        (tmp_path / "cache" / f"{key:08x}.record").mkdir(parents=True)
    status, out, errors = tinypane(
        "run", write_form(tmp_path), "--device", "tft", "--headless", "--cache", tmp_path / "cache"
    )
    assert status == 0 and "Send" in out and errors.count("cannot save it") == 1


@given(st.binary(max_size=40))
def test_any_bytes_are_no_label(data):
    assert Label.decode(data) is None


def test_the_bytes_of_a_label_never_change():
    label = Label(0, 2, 1, 0xAABBCCDD, 0x11223344, 600, 7)
    assert label.encode()[:-3] == bytes.fromhex("01 00 02 0001 aabbccdd 11223344 00000258 00000007")
    assert Label.decode(label.encode()) == label


words = st.integers(0, 2**16 - 1)
orders = st.builds(Order, st.integers(0, 15), words, words, st.integers(0, 50), words).map(
    lambda order: order._replace(data=bytes(order.length * order.takes_data))
)


@given(st.lists(orders), st.integers(1, 20))
def test_orders_are_read_back_from_pieces_of_any_size(listed, size):
    message, reader = cptp.Orders(5, 2, [*listed, Order(Verb.END)]), cptp.ReplyReader()
    encoded, found = message.encode(), []
    for start in range(0, len(encoded), size):
        reader.feed(encoded[start : start + size])
        found += filter(None, [reader.next_message()])
    assert found == [message]


@pytest.mark.parametrize(
    "order",
    [
        Order(Verb.ZERO, 0, TFT.memory - 1, 2),
        Order(Verb.KEEP, 2 * 48, 0, 1),
        Order(Verb.KEEP | Verb.IN_RAM, TFT.memory - 1, 0, 2),
        Order(Verb.LOAD, 3, 0, 8, 1234),
        Order(Verb.RUN, 0, TFT.memory),
        Order(Verb.RUN, 0, 1),
    ],
)
def test_a_server_that_gives_impossible_orders_is_not_asked_for_ever(order):
    machine = Machine(TFT, storage=(records := Records()))
    machine.open("127.0.0.1", 1)
    for _ in range(2):
        machine.receive(cptp.Orders(5, 2, [order]).encode())
    assert (machine.run(), machine.error) == (Status.FAILED, Error.MalformedCVMPacket) and [*records] == [0]
