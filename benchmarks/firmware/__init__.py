"""What the `oled` client costs on a Cortex-M0: flash, RAM, and instructions for a key."""

from benchmarks.firmware.instructions import count_instructions
from benchmarks.firmware.size import Size, measure_size

__all__ = ["Size", "count_instructions", "measure_size"]
