import sys

from building.compiler import CompileError
from building.steps import build

try:
    build()
except CompileError as error:
    sys.exit(str(error))
