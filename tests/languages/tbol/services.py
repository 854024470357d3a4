"""Small services, on a device that has the TBOL library and on one that lacks it."""

from tests.languages.tbol.programs import program, write
from tinypane.testing import Device
from tinypane.wire.devices import find_device

WITH_LIBRARY = find_device("tft")
WITHOUT_LIBRARY = WITH_LIBRARY._replace(libraries=frozenset())


def write_service(folder, objects, /, **programs):
    write(folder, {f"{name}.src": program(body, name) for name, body in programs.items()})
    write(folder, {"reception.toml": objects})
    return folder


def visit(folder, objects, device="desktop", options=None, /, **programs):
    return Device(write_service(folder, objects, **programs), device, **options or {})


def traffic(device):
    return device.bytes_sent + device.bytes_received
