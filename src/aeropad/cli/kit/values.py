"""The values of options, in SI units."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from aeropad import units
from aeropad.errors import InputError, blaming
from aeropad.lumped.excitation import Excitation
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas

if TYPE_CHECKING:
    from aeropad.pipeline.study.study import Study

FREQUENCY_LIMITS = (1e-3, 1e6)
MOST_FREQUENCIES = 2000


def quantity(
    option: str, text: str | None, dimension: units.Dimension, signed: bool = False
) -> float | None:
    if text is None:
        return None
    with blaming(option):
        value = units.parse_quantity(text, dimension)
        if value == 0 or (value < 0 and not signed):
            raise InputError(f"'{text}' is not positive. Write it like '{dimension.example}'.")
        if not 1e-12 < abs(value) < 1e12:
            raise InputError(f"'{text}' is beyond any air bearing. Check its exponent and unit.")
    return value


def diameter(text: str | None, choices: Iterable[float] = ()) -> float:
    """It may be left out where there is only one choice; 0 stands for none."""
    return quantity("--diameter", text, units.LENGTH) or _only(choices) or 0.0


def supply(text: str | None, gas: Gas, choices: Iterable[float] = ()) -> float:
    if text is None:
        if only := _only(choices):
            return only
        raise InputError("give the supply pressure, as in --supply '6 bar abs'.")
    with blaming("--supply"):
        return units.parse_pressure(text).absolute(gas.ambient_pressure)


def in_study(
    study: "Study", diameter_text: str | None, supply_text: str | None
) -> tuple[float, float]:
    return diameter(diameter_text, study.diameters), supply(supply_text, study.gas, study.supplies)


def _only(choices: Iterable[float]) -> float | None:
    distinct = set(choices)
    return float(distinct.pop()) if len(distinct) == 1 else None


def gap_or_load(gap: str | None, load: str | None) -> tuple[float | None, float | None]:
    if (gap is None) == (load is None):
        raise InputError("give either --gap, as in --gap 12um, or --load, as in --load 400N.")
    return quantity("--gap", gap, units.LENGTH), quantity("--load", load, units.FORCE)


def frequency(option: str, text: str) -> float:
    """A bare number is in Hz."""
    value = quantity(
        option, text if re.search(r"[^\d\s.]\s*$", text) else f"{text} Hz", units.FREQUENCY
    )
    if value is None or not FREQUENCY_LIMITS[0] <= value <= FREQUENCY_LIMITS[1]:
        raise InputError(f"{option}: '{text}' is past the limits. Use 0.001 Hz to 1 MHz.")
    return value


def frequencies(text: str | None, default: tuple[float, float]) -> Array:
    if text is None:
        return np.geomspace(*default, 50)
    entries = [entry for entry in text.split(",") if entry.strip()]
    if not 0 < len(entries) <= MOST_FREQUENCIES:
        raise InputError(f"--frequencies: give 1 to {MOST_FREQUENCIES} values, as in 1,10,100.")
    return np.unique([frequency("--frequencies", entry) for entry in entries])


def excitation(
    mass: str | None, step: str | None, amplitude: str | None, sine: str | None
) -> Excitation:
    return Excitation(
        mass=quantity("--mass", mass, units.MASS),
        step=quantity("--step", step, units.FORCE, signed=True),
        amplitude=quantity("--amplitude", amplitude, units.FORCE),
        frequency=frequency("--sine", sine) if sine else None,
    )
