"""Speeds, frequencies and loads as people give them."""

import math

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.components.journal.equations.bearing import Journal
from aeropad.components.journal.study import check_load, check_speed
from aeropad.errors import blaming


def speed_of(journal: Journal, value: Quantity, name: str = "speed") -> float:
    """A bare number is in rad/s."""
    speed = arguments.si(name, value, units.ROTATION, signed=True)
    with blaming(name):
        check_speed(journal, speed)
    return speed


def load_of(journal: Journal, value: Quantity, name: str = "load") -> float:
    load = arguments.si(name, value, units.FORCE, signed=True)
    with blaming(name):
        check_load(journal, load)
    return load


def frequency_of(value: Quantity | None, speed: float, name: str = "frequency") -> float:
    """In Hz, as a bare number is. It is the shaft's own unless given."""
    if value is None:
        return speed / math.tau
    if isinstance(value, str) or units.is_pint(value):
        value = units.tidy(arguments.si(name, value, units.ROTATION) / math.tau)
    frequency = arguments.si(name, value, units.FREQUENCY)
    return float(arguments.frequencies(frequency, (frequency, frequency), name)[0])
