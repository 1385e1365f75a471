"""`aeropad.valve`: a function for each command."""

from aeropad.components.valve.dynamic import dynamics
from aeropad.components.valve.sensitivity import sensitivity
from aeropad.components.valve.static import compare_designs as design
from aeropad.components.valve.static import static

__all__ = ["design", "dynamics", "sensitivity", "static"]
