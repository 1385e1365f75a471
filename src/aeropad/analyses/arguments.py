"""The arguments of public functions: SI numbers, or quantities as text or Pint values."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from aeropad import units
from aeropad.errors import InputError, blaming
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas

# A number in SI units, text such as "12 um", or a Pint value.
Quantity: TypeAlias = Any
FREQUENCY_LIMITS = (1e-3, 1e6)
MOST_FREQUENCIES = 2000


def si_array(name: str, values: Any, dimension: units.Dimension) -> Array:
    with blaming(name):
        if isinstance(values, str):
            return np.asarray(units.parse_quantity(values, dimension))
        if units.is_pint(values):
            values = units.magnitude(values, dimension)
        try:
            return np.asarray(values, dtype=float)
        except (ValueError, TypeError) as error:
            raise InputError(f"must be numbers, in {dimension.si_unit}: {error}") from error


def si(name: str, value: Quantity, dimension: units.Dimension, signed: bool = False) -> float:
    """One value that is positive or, if `signed`, of any sign or zero."""
    array = si_array(name, value, dimension)
    if array.size != 1:
        raise InputError(f"{name}: needs one value, not {array.size}.")
    number = float(array.item())
    shown = f"'{value}'" if isinstance(value, str) else f"{number:g} {dimension.si_unit}"
    if number <= 0 and not signed:
        raise InputError(f"{name}: {shown} is not positive. Write it like '{dimension.example}'.")
    if number and not 1e-12 < abs(number) < 1e12:
        raise InputError(f"{name}: {shown} is beyond any air bearing. Check its exponent and unit.")
    return number


def optional(
    name: str, value: Quantity | None, dimension: units.Dimension, signed: bool = False
) -> float | None:
    return None if value is None else si(name, value, dimension, signed)


def pressures(name: str, values: Any, gas: Gas) -> Array:
    """Absolute. Text says which kind it is."""
    if isinstance(values, str):
        with blaming(name):
            return np.asarray(units.parse_pressure(values).absolute(gas.ambient_pressure))
    return si_array(name, values, units.PRESSURE)


def diameter(
    value: Quantity | None, choices: Iterable[float], name: str = "hole_diameter"
) -> float:
    """It may be left out where there is only one choice; 0 stands for none."""
    if value is None or (isinstance(value, float | int) and value == 0):
        return _only(choices) or 0.0
    return si(name, value, units.LENGTH)


def supply(
    value: Quantity | None, gas: Gas, choices: Iterable[float], name: str = "supply_pressure"
) -> float:
    if value is not None:
        return si(name, pressures(name, value, gas), units.PRESSURE, signed=True)
    if only := _only(choices):
        return only
    raise InputError(f"give the supply pressure, as in {_example(name, '6bara')}.")


def gap_or_load(
    gap: Quantity | None, load: Quantity | None, choices: Iterable[float] = (), lead: str = ""
) -> tuple[float | None, float | None]:
    """Both may be left out where there is only one choice of gap. `lead` is -- for options."""
    if gap is None and load is None:
        gap = _only(choices)
    if (gap is None) == (load is None):
        raise InputError(
            f"give either {lead}gap, as in {_example(f'{lead}gap', '12um')}, "
            f"or {lead}load, as in {_example(f'{lead}load', '400N')}."
        )
    return (
        optional(f"{lead}gap", gap, units.LENGTH),
        optional(f"{lead}load", load, units.FORCE, signed=True),
    )


def frequencies(values: Any, default: tuple[float, float], name: str = "frequencies") -> Array:
    """In Hz, ascending."""
    if values is None:
        return np.geomspace(*default, 50)
    found = np.unique(si_array(name, values, units.FREQUENCY))
    if not 0 < len(found) <= MOST_FREQUENCIES:
        raise InputError(f"{name}: give 1 to {MOST_FREQUENCIES} values, as in 1,10,100.")
    if len(wrong := found[~((found >= FREQUENCY_LIMITS[0]) & (found <= FREQUENCY_LIMITS[1]))]):
        raise InputError(f"{name}: {wrong[0]:g} Hz is past the limits. Use 0.001 Hz to 1 MHz.")
    return found


def _only(choices: Iterable[float]) -> float | None:
    distinct = set(choices)
    return float(distinct.pop()) if len(distinct) == 1 else None


def _example(name: str, value: str) -> str:
    return f"{name} {value}" if name.startswith("--") else f'{name}="{value}"'
