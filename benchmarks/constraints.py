"""How the time for one change grows with the length of a chain of constraints."""

import time

from tinypane.reactive import Scope, Value

LENGTHS = [1_000, 10_000, 100_000]


def seconds_for_one_change(length: int) -> float:
    first = last = Value(0)
    with Scope() as scope:
        for _ in range(length):
            before, last = last, Value(0)
            scope.constrain(last, [before], lambda before=before: before.current + 1)
        times = []
        for start in range(5):
            began = time.process_time()
            first.set(start)
            times.append(time.process_time() - began)
            assert last.get() == start + length
    return min(times)


def main() -> None:
    each = {length: seconds_for_one_change(length) / length for length in LENGTHS}
    print("constraints  µs for each  against the shortest chain")
    for length, seconds in each.items():
        print(f"{length:11,}  {seconds * 1e6:11.1f}  {seconds / each[LENGTHS[0]]:.2f}")


if __name__ == "__main__":
    main()
