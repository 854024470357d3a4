"""Reading what people wrote, and telling them what is wrong with it. Standard library only."""

from tinypane.source._files import MAX_SOURCE_BYTES, decode_text, read_bytes, read_source
from tinypane.source._problems import Location, Problem, Source, SourceError, printable, suggestion
from tinypane.source._python import USER_FAULTS, blame, caller, origin, quoted, run_module

__all__ = [
    "MAX_SOURCE_BYTES",
    "USER_FAULTS",
    "Location",
    "Problem",
    "Source",
    "SourceError",
    "blame",
    "caller",
    "decode_text",
    "origin",
    "printable",
    "quoted",
    "read_bytes",
    "read_source",
    "run_module",
    "suggestion",
]
