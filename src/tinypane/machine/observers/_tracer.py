"""A line for each instruction, with the registers as it finds them."""

from __future__ import annotations

from typing import TextIO

from tinypane.machine._machine import Machine, Status
from tinypane.machine._native import ffi
from tinypane.machine.observers._reading import Locator, Runner, read_step, source_line

# A traced instruction is about a thousand times slower, and the host must still get its turn.
MAX_FUEL = 10_000


class Tracer:
    def __init__(self, machine: Machine, run: Runner, locate: Locator, out: TextIO) -> None:
        self._machine, self._run, self._locate, self._out = machine, run, locate, out
        self._lines = [_row("address", "instruction", "sp", "bp", "registers", "source")]
        self._interruption: BaseException | None = None
        self._callback = ffi.callback("void(void)", self._note, onerror=self._keep_interruption)
        machine.observer().before = self._callback

    def run(self, fuel: int) -> Status:
        """Takes the place of the machine's `run`."""
        status = self._run(min(fuel, MAX_FUEL))
        self._out.writelines(self._lines)
        self._lines.clear()
        if interruption := self._interruption:
            self._interruption = None
            raise interruption
        return status

    def _note(self) -> None:
        machine, view = self._machine, self._machine.view()
        step, source = read_step(machine.memory, view.ip), source_line(machine, self._locate, view.ip)
        self._lines.append(_row(view.ip, step, view.sp, view.bp, list(view.registers), source))

    def _keep_interruption(self, _kind: object, error: BaseException, _traceback: object) -> None:
        """Ctrl+C and timeouts arrive inside the callback, and cannot be raised through C."""
        self._interruption = error


def _row(address: object, step: object, sp: object, bp: object, registers: object, source: str) -> str:
    return f"{address:>7}  {step!s:20} {sp:>6} {bp:>6}  {registers!s:22} {source}".rstrip() + "\n"
