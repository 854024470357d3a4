"""Watching a program run: a trace of its instructions, and a count of them."""

from tinypane.machine.observers._profiler import Profiler
from tinypane.machine.observers._reading import Step, read_step
from tinypane.machine.observers._tracer import Tracer

__all__ = ["Profiler", "Step", "Tracer", "read_step"]
