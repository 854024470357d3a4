import json
from collections import Counter, OrderedDict, deque
from dataclasses import dataclass, field
from enum import Enum, Flag
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.ui._state import StateCodec, Unstorable


class Color(Enum):
    RED = 1


class Days(Flag):
    MONDAY = 1
    FRIDAY = 2


class Point(NamedTuple):
    x: int
    y: int = 0


@dataclass(frozen=True)
class Line:
    item: str
    count: int = 1


@dataclass
class State:
    anything: object = None
    lines: list[Line] = field(default_factory=list)


codec = StateCodec(State)
keys = st.one_of(
    *(
        st.text(max_size=3),
        st.just("$"),
        st.integers(),
        st.binary(max_size=3),
        st.dates(),
        st.times(),
        st.timedeltas(),
        st.builds(Days, st.integers(0, 3)),
        st.datetimes(),
    ),
    *(st.uuids(), st.decimals(allow_nan=False), st.floats(allow_nan=False), st.none(), st.just(Color.RED)),
    *(st.builds(Point, st.integers()), st.builds(Line, st.text(max_size=3))),
)
values = st.recursive(
    keys,
    lambda inner: st.lists(inner) | st.tuples(inner, inner) | st.sets(keys) | st.dictionaries(keys, inner),
    max_leaves=8,
)


@given(values)
def test_state_comes_back_from_json_as_it_was(value):
    stored = json.dumps(codec.encode_fields(State(value)), allow_nan=False)
    back = codec.decode_fields(State, json.loads(stored)).anything
    assert (back, type(back)) == (value, type(value))


def test_fields_may_have_been_added_or_removed_at_any_depth():
    line = {"$": "class", "module": "gone", "name": "Line", "is": {"item": "tea", "colour": "green"}}
    assert codec.decode_fields(State, {"gone": 1, "lines": [line]}) == State(None, [Line("tea", 1)])


@pytest.mark.parametrize("name", ["Color", "Removed", "system"])
def test_a_value_that_the_app_no_longer_has_gives_way_to_the_default(name):
    assert (
        codec.decode_fields(State, {"anything": {"$": "class", "module": "os", "name": name, "is": "BLUE"}})
        == State()
    )


def test_a_list_that_holds_itself_is_refused():
    loop = []
    loop.append(loop)
    with pytest.raises(Unstorable):
        codec.encode(loop)


@pytest.mark.parametrize(
    "value", [Counter("aab"), OrderedDict(b=1, a=2), deque([1, (2, 3)], maxlen=5)], ids=repr
)
def test_the_standard_collections_come_back_as_they_were(value):
    assert repr(codec.decode(json.loads(json.dumps(codec.encode(value))))) == repr(value)
