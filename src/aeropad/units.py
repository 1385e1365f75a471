"""Numbers with units, as users write them, to SI floats. Pint is used here and nowhere else."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Literal

import pint

from aeropad.errors import InputError

PressureKind = Literal["absolute", "gauge"]


@dataclass(frozen=True)
class Dimension:
    name: str
    si_unit: str
    example: str


LENGTH = Dimension("length", "m", "0.5 mm")
AREA = Dimension("area", "m^2", "1.44e-15 m^2")
VOLUME = Dimension("volume", "m^3", "2 cm^3")
ANGLE = Dimension("angle", "rad", "50 urad")
MASS = Dimension("mass", "kg", "20 kg")
FREQUENCY = Dimension("frequency", "Hz", "100 Hz")
FORCE = Dimension("force", "N", "400 N")
STIFFNESS = Dimension("stiffness", "N/m", "1.1 N/um")
PRESSURE = Dimension("pressure", "Pa", "1 bar")
VISCOSITY = Dimension("viscosity", "Pa*s", "1.81e-5 Pa*s")
TEMPERATURE = Dimension("temperature", "K", "20 degC")
DENSITY = Dimension("density", "kg/m^3", "1.204 kg/m^3")
GAS_CONSTANT = Dimension("gas constant", "J/(kg*K)", "287.053 J/(kg*K)")
MASS_FLOW = Dimension("mass flow", "kg/s", "5e-5 kg/s")
VOLUME_FLOW = Dimension("volume flow", "m^3/s", "2.5 l/min")

_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
# Pint evaluates arithmetic, so it is shown only names, one-digit powers, products and quotients.
_UNIT_SYNTAX = re.compile(r"(?:[A-Za-z°_]++(?:\^-?\d(?![\d^]))?|[*/() ])+")
_PRESSURE_MARK = re.compile(
    r"(?P<unit>.*?(?:bar|pa|psi|atm|torr|\^2|²))[\s_,-]*[(\[]?\s*"
    r"(?:(?P<absolute>absolute|abs|assolut[ai]|ass|a)|gauge|gage|g|relativ[eai]|rel)"
    r"\.?\s*[)\]]?",
    re.IGNORECASE,
)
# The micro sign, and the Greek mu in both cases: a header in capitals has the upper one.
_SYMBOLS = str.maketrans(
    dict.fromkeys("µ\u03bc\u039c", "u") | {"²": "^2", "³": "^3", "·": "*", "⋅": "*", "\u2113": "l"}
)
# What people in this trade mean, where Pint would read nanolitres, megametres or nothing.
_TRADE_UNITS = {
    r"(?:[ns]l|l[nst])(?=/)": "l",
    r"ml": "ml",
    r"(?<=\w) anr": "",
    r"[ns]?lpm|slm": "l/min",
    r"[ns]m\^3(?=/)": "m^3",
    r"sccm": "cm^3/min",
    r"s?cfm": "ft^3/min",
    r"s?cfh": "ft^3/h",
    r"mm": "mm",
    r"mils?": "thou",
}
# Tried when a unit, as written, is not of the wanted dimension: "BAR", "Mpa".
_SPELLINGS = {
    name.lower(): name for name in ("Pa", "hPa", "kPa", "MPa", "N", "daN", "kN", "Hz", "kHz", "K")
}


@dataclass(frozen=True)
class Pressure:
    """A pressure in Pa that knows what it is measured from."""

    value: float
    kind: PressureKind

    def absolute(self, ambient: float) -> float:
        return tidy(self.value + ambient) if self.kind == "gauge" else self.value


def tidy(value: float) -> float:
    """Drop the last bits that a change of unit leaves, so that 0.2 mm stays 0.2 mm."""
    return float(f"{value:.13g}")


def parse_quantity(text: str, dimension: Dimension) -> float:
    """'0,5 mm' or '12um' in SI units."""
    number, unit = split_quantity(text, dimension.example)
    return tidy(_convert(number, unit, dimension))


def parse_pressure(text: str) -> Pressure:
    """'6 bar abs', '5barg' or '80 psig'. One that does not say which kind it is, is refused."""
    number, marked_unit = split_quantity(text, "6 bar abs")
    unit, kind = split_pressure_kind(marked_unit)
    value = tidy(_convert(number, unit, PRESSURE))
    if kind is None:
        written = text.strip()
        raise InputError(
            f"'{written}' does not say whether it is absolute or gauge. "
            f"Write '{written} abs' or '{written} gauge'."
        )
    return Pressure(value, kind)


def is_pint(value: object) -> bool:
    return isinstance(value, pint.Quantity)


def as_text(quantity: Any) -> Any:
    """A Pint value, or each of an array, as a study writes it. A pressure is absolute."""
    if getattr(quantity.magnitude, "ndim", 0):
        return [as_text(entry) for entry in quantity]
    if quantity.unitless:
        return float(quantity.to("").magnitude)
    is_pressure, unit = quantity.check("[pressure]"), f"{quantity.units:~C}"
    if not _UNIT_SYNTAX.fullmatch(unit.translate(_SYMBOLS).replace("**", "^")):
        quantity = quantity.to_base_units()
        unit = f"{quantity.units:~C}"
    if is_pressure and split_pressure_kind(f"{unit} abs")[1] is None:
        quantity, unit = quantity.to("Pa"), "Pa"
    return f"{float(quantity.magnitude)!r} {unit}" + " abs" * is_pressure


def split_pressure_kind(unit: str) -> tuple[str, PressureKind | None]:
    """'bar(g)' as ('bar', 'gauge'); a bare 'bar' as ('bar', None)."""
    match = _PRESSURE_MARK.fullmatch(" ".join(unit.split()))
    if match is None:
        return unit, None
    return match["unit"], "absolute" if match["absolute"] else "gauge"


def unit_factor(unit: str, dimension: Dimension) -> float:
    """The SI value of one `unit`."""
    exact = _convert(1.0, unit, dimension)
    # A round factor loses Pint's last bit; one such as 1/60000 keeps all its digits.
    return tidy(exact) if math.isclose(tidy(exact), exact, rel_tol=1e-15) else exact


def measures(unit: str, dimension: Dimension) -> bool:
    """Whether `unit` is a unit of this dimension."""
    return _si_value(1.0, unit, dimension) is not None


def split_quantity(text: str, example: str) -> tuple[float, str]:
    """'0,5 mm' as (0.5, 'mm')."""
    match = _NUMBER_AND_UNIT.fullmatch(text.strip().replace("−", "-"))
    if match is None:
        raise InputError(f"'{text}' is not a number with a unit. Write it like '{example}'.")
    digits, unit = match.groups()
    if not unit:
        raise InputError(f"'{text}' has no unit. Write it like '{example}'.")
    if _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        raise InputError(
            f"the comma in '{text}' could mark decimals or thousands. Write "
            f"'{digits.replace(',', '.')} {unit}' or '{digits.replace(',', '')} {unit}'."
        )
    return float(digits.replace(",", ".")), unit


def _convert(number: float, unit: str, dimension: Dimension) -> float:
    value = _si_value(number, unit, dimension)
    if value is None:
        raise InputError(
            f"'{unit}' is not a unit of {dimension.name}. Write it like '{dimension.example}'."
        )
    if not math.isfinite(value):
        raise InputError(f"the {dimension.name} is too large. Check its exponent.")
    return value


@lru_cache(maxsize=4096)
def _si_value(number: float, unit: str, dimension: Dimension) -> float | None:
    plain = " ".join(unit.translate(_SYMBOLS).replace("**", "^").split())
    plain = re.sub(r"(?<=[A-Za-z])([23])\b", r"^\1", plain)
    plain = re.sub(r"(?<=[A-Za-z])\.(?=[A-Za-z])", "*", plain)
    plain = re.sub(r" ?/ ?", "/", plain)
    for pattern, meaning in _TRADE_UNITS.items():
        plain = re.sub(rf"\b(?:{pattern})\b", meaning, plain, flags=re.IGNORECASE)
    respelled = re.sub(r"[a-z]+", lambda word: _SPELLINGS.get(word[0], word[0]), plain.lower())
    values = (_pint_value(number, spelling, dimension) for spelling in (plain, respelled))
    return next((value for value in values if value is not None), None)


def _pint_value(number: float, unit: str, dimension: Dimension) -> float | None:
    if len(unit) > 40 or not _UNIT_SYNTAX.fullmatch(unit):
        return None
    try:
        quantity = _registry().Quantity(number, _registry().parse_units(unit))
        # To Pint an angle is a plain number, so it would read 1 rad/s as 1 Hz.
        if dimension is not ANGLE and "radian" in str(quantity.to_root_units().units):
            return None
        return float(quantity.to(dimension.si_unit).magnitude)
    except Exception:  # Pint's parser raises whatever its tokenizer and evaluator raise.
        return None


@cache
def _registry() -> pint.UnitRegistry:
    return pint.UnitRegistry()
