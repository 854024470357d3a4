"""The reception system: pages built from objects, and the events that run their programs."""
