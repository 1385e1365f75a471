"""What a column's unit measures, and its way to the SI frame's."""

from functools import lru_cache

from aeropad import units
from aeropad.physics.gas import Gas
from aeropad.tables.quantities import MAP_QUANTITIES, Quantities, Quantity

_COMMON = (
    *(dimension for quantity in MAP_QUANTITIES for dimension in quantity.dimensions),
    units.MOMENT,
    units.SPEED,
)


def measured_by(unit: str, quantity: Quantity) -> units.Dimension | None:
    """Which of the quantity's dimensions this unit has, if any."""
    bare, _ = units.split_pressure_kind(unit)
    return next((d for d in quantity.dimensions if units.measures(bare, d)), None)


@lru_cache(maxsize=4096)
def dimension_of(unit: str, quantities: Quantities = ()) -> units.Dimension | None:
    """Among those of the quantities and those common in this trade. Pint knows too many words."""
    bare, _ = units.split_pressure_kind(unit)
    asked = (dimension for quantity in quantities for dimension in quantity.dimensions)
    return next((d for d in dict.fromkeys((*asked, *_COMMON)) if units.measures(bare, d)), None)


def si_factor(unit: str, quantity: Quantity, gas: Gas) -> float:
    """The SI value of one `unit`. Where a flow may be by mass, it is, at the standard density."""
    dimension = measured_by(unit, quantity) or quantity.dimensions[0]
    factor = units.unit_factor(units.split_pressure_kind(unit)[0], dimension)
    if dimension == units.VOLUME_FLOW and units.MASS_FLOW in quantity.dimensions:
        return factor / units.unit_factor("l/min", dimension) * gas.litres_per_minute
    return factor
