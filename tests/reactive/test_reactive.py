import gc
import weakref
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.reactive import Scope, Unsettled, Value, Wiring, recording


@pytest.fixture
def scope():
    with Scope() as scope:
        yield scope


def test_monitors_run_in_order_of_installation_even_for_an_equal_value(scope):
    value, log = Value(1), []
    scope.trigger([value], lambda: log.append("trigger"))
    scope.monitor([value], lambda: log.append("first"))
    scope.derive(lambda: log.append(f"derived {value.get()}"))
    scope.monitor([value], lambda: log.append("second"))
    log.clear()
    value.set(1)
    assert log == ["first", "second", "derived 1", "trigger"]


def test_mirror_monitors_end_because_a_running_monitor_locks_its_values(scope):
    left, right = Value(0), Value(0)
    scope.monitor([left], lambda: right.set(left.get() + 1))
    scope.monitor([right], lambda: left.set(right.get() * 10))
    left.set(1)
    assert (left.get(), right.get()) == (1, 2)


def test_a_trigger_may_write_to_its_own_value(scope):
    value = Value(0)
    scope.trigger([value], lambda: value.get() < 5 and value.set(value.get() + 1))
    assert value.set(1) == 5


@given(st.lists(st.sets(st.integers(0, 30), min_size=1, max_size=4), max_size=25), st.randoms())
def test_in_any_acyclic_graph_each_dependent_constraint_runs_once_and_holds(inputs, random):
    scope, runs = Scope(), Counter()
    values = [Value(1) for _ in range(len(inputs) + 2)]
    sources = {node: {each % node for each in picks} for node, picks in enumerate(inputs, 2)}

    def total(node):
        runs[node] += 1
        return sum(values[source].get() for source in sources[node])

    for node in random.sample(list(sources), len(sources)):
        scope.constrain(values[node], [values[each] for each in sources[node]], lambda node=node: total(node))
    runs.clear()
    values[0].set(7)
    reached = {0}
    for node, feeding in sources.items():
        if feeding & reached:
            reached.add(node)
    assert runs == Counter(reached - {0})
    assert all(values[node].get() == total(node) for node in sources)


def test_a_chain_of_ten_thousand_needs_no_recursion(scope):
    first = last = Value(0)
    for _ in range(10_000):
        last = scope.derive(lambda before=last: before.get() + 1)
    first.set(5)
    assert last.get() == 10_005


def test_a_cycle_is_gone_round_once(scope):
    ring = [Value(0) for _ in range(3)]
    for before, after in zip(ring, ring[1:] + ring[:1], strict=True):
        scope.constrain(after, [before], lambda before=before: before.get() + 1)
    ring[0].set(10)
    assert [value.get() for value in ring] == [13, 11, 12]


def test_a_constrained_value_takes_only_forced_writes_unless_it_constrains_another(scope):
    source = Value(1)
    copy = scope.derive(source.get)
    assert copy.set(9) == 1
    copy.force(8)
    assert copy.get() == 8
    further = scope.derive(copy.get)
    assert (copy.set(9), further.get()) == (9, 9)


def test_a_mirrored_value_hears_no_echo(scope):
    model, heard = Value(0), []
    view = scope.derive(model.get)
    scope.monitor([view], lambda: model.set(view.get()))
    scope.trigger([model], lambda: heard.append(model.get()))
    model.set(1)
    view.force(2)
    assert heard == [1, 2]


def test_a_constraint_that_writes_to_its_source_is_not_run_again(scope):
    counter = Value(0)
    ticket = scope.derive(lambda: counter.set(counter.get() + 1))
    counter.set(10)
    assert (ticket.get(), counter.get()) == (11, 11)


def test_constraints_on_one_value_form_a_stack():
    target, sources, scopes = Value(0), [Value(1), Value(2), Value(3)], [Scope(), Scope(), Scope()]
    for scope, source in zip(scopes, sources, strict=True):
        scope.constrain(target, [source], source.get)
    sources[0].set(10)
    scopes[1].close()
    assert target.get() == 3
    scopes[2].close()
    assert target.get() == 10
    scopes[0].close()
    assert target.set(4) == 4


def test_a_selector_moves_a_monitor_without_running_it(scope):
    cells, index, heard = [Value(0), Value(0)], Value(0), []
    scope.monitor(lambda: Wiring([cells[index.get()]], [index]), lambda: heard.append(index.get()))
    index.set(1)
    cells[0].set(5)
    cells[1].set(5)
    assert heard == [1]


def test_a_moved_target_feeds_its_new_readers_and_uncovers_the_old_constraint(scope):
    cells, wanted = [Value(0), Value(0)], Value(0)
    scope.constrain(cells[0], [], lambda: -1)
    index = scope.derive(wanted.get)
    scope.constrain_wired(lambda: Wiring((), [index], [cells[index.get()]]), lambda: [7])
    total = scope.derive(lambda: cells[0].get() * 100 + cells[1].get() + wanted.get())
    wanted.set(1)
    assert total.get() == -100 + 7 + 1


def test_a_constraint_installed_while_solving_joins_in(scope):
    source, late = Value(0), []
    middle = scope.derive(source.get)
    last = scope.derive(middle.get)
    scope.monitor([middle], lambda: late.append(scope.derive(lambda: last.get() * 2)))
    source.set(4)
    assert late[0].get() == 8


def test_a_derived_value_depends_on_what_it_last_read(scope):
    is_left, left, right, runs = Value(True), Value("l"), Value("r"), []
    chosen = scope.derive(lambda: (left if is_left.get() else right).get())
    scope.monitor([chosen], lambda: runs.append(chosen.get()))
    right.set("R")
    is_left.set(False)
    left.set("L")
    right.set("RR")
    assert runs == ["R", "RR"]


def test_constraints_that_re_aim_each_other_for_ever_are_stopped(scope):
    table, first, second, step = [Value(0), Value(0)], Value(0), Value(0), Value(0)
    for target, index in [(first, second), (second, first)]:
        scope.constrain_wired(
            lambda target=target, index=index: Wiring([table[index.get() % 2], step], [index], [target]),
            lambda target=target: [target.get() + step.get()],
        )
    with pytest.raises(Unsettled):
        step.set(1)


def test_a_failure_leaves_the_values_usable(scope):
    divisor = Value(1)
    quotient = scope.derive(lambda: 6 // divisor.get())
    with pytest.raises(ZeroDivisionError):
        divisor.set(0)
    divisor.set(2)
    assert quotient.get() == 3


def test_a_closed_scope_leaves_nothing_on_a_value():
    class Page:
        def refresh(self):
            raise AssertionError

    value, page, order = Value(0), Page(), []
    with Scope() as scope:
        scope.monitor([value], page.refresh)
        scope.derive(lambda page=page: value.get())
        scope.on_close(lambda: order.append(1))
        scope.on_close(lambda: order.append(2))
    scope.monitor([value], page.refresh)
    page = weakref.ref(page)
    gc.collect()
    value.set(1)
    assert (page(), order) == (None, [2, 1])


def test_recording_lists_what_was_read():
    first, second, unread = Value(1), Value(2), Value(3)
    with recording() as reads:
        assert second.get() + first.get() + unread.current == 6
    assert list(reads) == [second, first]
