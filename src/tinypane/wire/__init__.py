"""Packets, profiles and CPTP: bytes in, values out, with no I/O. Import from the modules."""
