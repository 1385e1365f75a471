"""From a column's unit to the SI frame's."""

from aeropad import units
from aeropad.physics.gas import Gas
from aeropad.tables.headers import dimension_of
from aeropad.tables.quantities import Quantity


def si_factor(unit: str, quantity: Quantity, gas: Gas) -> float:
    """The SI value of one `unit`. A volume flow becomes a mass flow at the standard density."""
    found = dimension_of(unit)
    dimension = found if found and found in quantity.dimensions else quantity.dimensions[0]
    factor = units.unit_factor(units.split_pressure_kind(unit)[0], dimension)
    if dimension is units.VOLUME_FLOW:
        return factor / units.unit_factor("l/min", dimension) * gas.litres_per_minute
    return factor
