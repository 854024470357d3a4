"""Values, and the monitors and one-way constraints that keep things in step with them.

    scope = Scope()
    celsius = Value(20)
    fahrenheit = scope.derive(lambda: celsius.get() * 9 / 5 + 32)
    scope.monitor([fahrenheit], lambda: print(fahrenheit.get()))
    celsius.set(100)  # prints 212.0
    scope.close()

Everything happens inside `set`, on the caller's thread. Values that are linked belong to one thread.
"""

from tinypane.reactive._observers import Wiring
from tinypane.reactive._scope import Scope
from tinypane.reactive._solver import Unsettled
from tinypane.reactive._value import Value, recording

__all__ = ["Scope", "Unsettled", "Value", "Wiring", "recording"]
