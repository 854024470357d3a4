"""Exact counts of what ran: by instruction, by place, and by sequence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from tinypane.machine._machine import Machine, Status
from tinypane.machine._native import ffi
from tinypane.machine.observers._reading import Locator, Runner, Step, read_step, source_line

ROWS = 10  # in each table of the report
LONGEST_SEQUENCE = 6  # beyond this the report would list little but one loop, shifted
ENDS_SEQUENCE = {"halt", "call", "ret", "jmp", "je", "jne", "jl", "jle", "page", "rcv", "sendrcv"}
NO_ADDRESS = 2**32 - 1


class Profiler:
    def __init__(self, machine: Machine, run: Runner, locate: Locator) -> None:
        self._machine, self._run, self._locate = machine, run, locate
        self._observer = machine.observer()
        self._observer.counts = self._counts = ffi.new("uint64_t[]", len(machine.memory))
        self._observer.lowest = NO_ADDRESS
        self._steps: Counter[Step] = Counter()
        self._sources: dict[Step, str] = {}

    def run(self, fuel: int) -> Status:
        """Takes the place of the machine's `run`."""
        try:
            return self._run(fuel)
        finally:
            self._collect()

    def _collect(self) -> None:
        """Counts are by address, so they are read before another packet can take the same memory."""
        observer, machine = self._observer, self._machine
        length = max(0, observer.highest + 1 - observer.lowest)
        for address, count in enumerate(ffi.unpack(self._counts + observer.lowest, length), observer.lowest):
            if count:
                step = read_step(machine.memory, address)
                self._steps[step] += count
                self._counts[address] = 0
                if step not in self._sources:
                    self._sources[step] = source_line(machine, self._locate, address)
        observer.lowest, observer.highest = NO_ADDRESS, 0

    def report(self) -> str:
        total = self._steps.total()
        names: Counter[str] = Counter()
        places: Counter[str] = Counter()
        for step, count in self._steps.items():
            names[step.name] += count
            places[self._sources[step] or f"address {step.address}: {step}"] += count
        tables = {
            "Hot instructions": names,
            "Hot places": places,
            "Sequences worth a superinstruction, by the dispatches that it would save": self._savings(),
        }
        lines = [f"{total:,} instructions ran."]
        for title, counts in tables.items():
            rows = [f"{count:15,} {count / total:6.1%}  {what}" for what, count in counts.most_common(ROWS)]
            lines += ["", title, *rows] if rows else []
        return "\n".join(lines)

    def _savings(self) -> Counter[str]:
        savings: Counter[str] = Counter()
        for block in self._blocks():
            # One superinstruction serves a constant of any width.
            names = ["loadc" if step.name.startswith("loadc") else step.name for step in block]
            for start in range(len(names)):
                for end in range(start + 2, min(start + LONGEST_SEQUENCE, len(names)) + 1):
                    savings[" ".join(names[start:end])] += self._steps[block[0]] * (end - start - 1)
        return savings

    def _blocks(self) -> Iterator[list[Step]]:
        """Instructions that follow one another and ran equally often, so that nothing jumped in between."""
        for _, steps in groupby(sorted(self._steps, key=self._by_count), self._steps.get):
            block: list[Step] = []
            for step in steps:
                if block and (block[-1].end != step.address or block[-1].name in ENDS_SEQUENCE):
                    yield block
                    block = []
                block.append(step)
            yield block

    def _by_count(self, step: Step) -> tuple[int, int]:
        return -self._steps[step], step.address
