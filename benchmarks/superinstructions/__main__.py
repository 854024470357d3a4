"""Chooses superinstructions from profiles, and writes client/superinstructions.vmg.

Run it from the root as `python -m benchmarks.superinstructions`. It takes a few minutes.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator

from benchmarks.superinstructions.profiles import Forms, Profile, all_profiles
from building import CLIENT

# Each costs 10 ms of compile time, and about 200 bytes in each of the two modes.
COUNT = 1000
LONGEST = 8
# A long sequence that few programs have says little about others.
FORMS_PER_PROGRAM = 2
# A program that we have not seen differs from ours most often by one of these exchanges.
FAMILIES = [
    ["if_equal", "if_unequal", "if_less", "if_at_most", "if_at_least", "if_greater"],
    ["add", "sub", "mul", "and", "or", "xor", "rem", "div", "shl", "shr", "shrs"],
    ["add", "sub", "mul"],
    ["aload1", "aload2", "aload4"],
    ["astore1", "astore2", "astore4"],
    ["get", "constant"],
]
VARIANTS = 8  # of each path
EXCHANGE_CHANCE = 0.25  # for each form in a variant

HEADER = """\\ Written by `python -m benchmarks.superinstructions`, the most useful first.

\\E optional-prefixes on

"""


def vary(path: Forms, chance: random.Random) -> Forms:
    forms = list(path)
    for place, form in enumerate(forms):
        families = [family for family in FAMILIES if form in family]
        if families and chance.random() < EXCHANGE_CHANCE:
            forms[place] = chance.choice(chance.choice(families))
    # The decoder would have folded these.
    text = f" {' '.join(forms)} ".replace(" constant add ", " plus ").replace(" constant sub ", " plus ")
    return tuple(text.split())


def spans(path: Forms) -> Iterator[tuple[int, int]]:
    for start in range(len(path)):
        yield from ((start, end) for end in range(start + 2, min(start + LONGEST, len(path)) + 1))


def weigh(profiles: list[Profile]) -> tuple[dict[Forms, float], set[Forms]]:
    """The weight of each path, and the sequences that enough programs have."""
    weights: dict[Forms, float] = Counter()
    programs: Counter[Forms] = Counter()
    chance = random.Random(1)
    for profile in profiles:
        # Every program counts the same, and within one a very hot path does not drown the rest.
        total = sum(count**0.5 * len(path) for path, count in profile.items())
        sequences = set()
        for path, count in profile.items():
            is_new = path not in weights  # code that programs share speaks for only one of them
            for each in [path, *(vary(path, chance) for _ in range(VARIANTS))]:
                weights[each] += count**0.5 / total
                sequences.update(each[start:end] for start, end in spans(each) if is_new)
        programs.update(sequences)
    return weights, {each for each, count in programs.items() if count >= len(each) // FORMS_PER_PROGRAM}


class Cover:
    """How one path is covered by the superinstructions chosen so far."""

    def __init__(self, path: Forms, weight: float, numbers: dict[Forms, int]) -> None:
        self.length, self.weight = len(path), weight
        found = ((start, end, numbers.get(path[start:end])) for start, end in spans(path))
        self.places = [place for place in found if place[2] is not None]
        self.savings: list[tuple[int, float]] = []

    def update(self, chosen: set[int], totals: list[float]) -> None:
        """Correct the totals by what each candidate would now save here."""
        for number, saving in self.savings:
            totals[number] -= saving
        taken = [(start, end) for start, end, number in self.places if number in chosen]
        before = self._dispatches(taken)
        after = self._dispatches([(self.length - end, self.length - start) for start, end in taken])[::-1]
        gains = ((number, before[-1] - before[start] - 1 - after[end]) for start, end, number in self.places)
        self.savings = [(number, gain * self.weight) for number, gain in gains if gain > 0]
        for number, saving in self.savings:
            totals[number] += saving

    def _dispatches(self, taken: list[tuple[int, int]]) -> list[int]:
        """The fewest handlers that reach each place, as the decoder finds them."""
        fewest = list(range(self.length + 1))
        for start, end in sorted([*taken, *((start, start + 1) for start in range(self.length))]):
            fewest[end] = min(fewest[end], fewest[start] + 1)
        return fewest


def choose(weights: dict[Forms, float], candidates: list[Forms]) -> list[Forms]:
    """Takes the sequence that saves most beside those already taken, again and again."""
    numbers = {sequence: number for number, sequence in enumerate(candidates)}
    totals, chosen, order = [0.0] * len(candidates), set(), []
    found_in = defaultdict(list)
    for path, weight in weights.items():
        cover = Cover(path, weight, numbers)
        cover.update(chosen, totals)
        for number in {number for _, _, number in cover.places}:
            found_in[number].append(cover)
    for _ in range(COUNT):
        best = totals.index(max(totals))
        chosen.add(best)
        order.append(candidates[best])
        for cover in found_in[best]:
            cover.update(chosen, totals)
    return order


def main() -> None:
    profiles = all_profiles()
    weights, candidates = weigh(profiles)
    chosen = choose(weights, sorted(candidates))
    lines = [f"super{number} = {' '.join(sequence)}\n" for number, sequence in enumerate(chosen, 1)]
    (CLIENT / "superinstructions.vmg").write_text(HEADER + "".join(lines), encoding="utf-8")
    print(f"chose {len(chosen)} of {len(candidates):,} sequences from {len(profiles)} programs")


if __name__ == "__main__":
    main()
