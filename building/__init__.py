"""Writes everything in the package that is generated or compiled. Run it as `python -m building`."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CLIENT = ROOT / "client"
PACKAGE = ROOT / "src" / "tinypane"
GENERATED = ROOT / "build" / "generated"  # what the C sources include

# The generators are part of the package that is being built, which is not installed yet.
if str(PACKAGE.parent) not in sys.path:
    sys.path.insert(0, str(PACKAGE.parent))
