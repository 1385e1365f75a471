"""The values of the shared options in SI units, with messages that name the option."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from aeropad import units
from aeropad.analyses import arguments
from aeropad.cli.kit.options import AtPoint, Shaking
from aeropad.errors import InputError
from aeropad.physics.gas import Gas

if TYPE_CHECKING:
    from aeropad.pipeline.study.study import Study

quantity = arguments.optional


def point(
    at: AtPoint,
    gas: Gas,
    diameters: Iterable[float],
    supplies: Iterable[float],
    gaps: Iterable[float] = (),
) -> dict[str, Any]:
    """The keywords of a point. An option may be left out where it has only one choice."""
    diameter = arguments.diameter(at.diameter, diameters, "--diameter")
    supply = arguments.supply(at.supply, gas, supplies, "--supply")
    gap, load = arguments.gap_or_load(at.gap, at.load, gaps, "--")
    return {"hole_diameter": diameter, "supply_pressure": supply, "gap": gap, "load": load}


def point_in(study: "Study", at: AtPoint) -> dict[str, Any]:
    return point(at, study.gas, study.diameters, study.supplies, study.gaps)


def supply(text: str | None, gas: Gas) -> float | None:
    return None if text is None else arguments.supply(text, gas, (), "--supply")


def fraction(option: str, text: str) -> float:
    """From 0.003 or 0.3%. A bare number that could be either is refused."""
    digits = text.strip().removesuffix("%").replace(",", ".")
    try:
        number = float(digits)
    except ValueError:
        raise InputError(f'{option}: "{text}" is no number. Write it like 0.3%.') from None
    if "%" not in text and number >= 0.05:
        raise InputError(f"{option}: {text} could be a fraction or per cent. Write it like 0.3%.")
    return number / 100 if "%" in text else number


def frequency(option: str, text: str) -> float:
    """A bare number is in Hz."""
    with_unit = text if re.search(r"[^\d\s.]\s*$", text) else f"{text} Hz"
    value = arguments.si(option, with_unit, units.FREQUENCY)
    return float(arguments.frequencies(value, (value, value), option)[0])


def frequencies(text: str | None) -> list[float] | None:
    if text is None:
        return None
    entries = [entry for entry in text.split(",") if entry.strip()]
    if not 0 < len(entries) <= (most := arguments.MOST_FREQUENCIES):
        raise InputError(f"--frequencies: give 1 to {most} values, as in 1,10,100.")
    return [frequency("--frequencies", entry) for entry in entries]


def shaking(options: Shaking) -> dict[str, Any]:
    return {
        "frequencies": frequencies(options.frequencies),
        "mass": quantity("--mass", options.mass, units.MASS),
        "step": quantity("--step", options.step, units.FORCE, signed=True),
        "amplitude": quantity("--amplitude", options.amplitude, units.FORCE),
        "sine": frequency("--sine", options.sine) if options.sine else None,
    }
