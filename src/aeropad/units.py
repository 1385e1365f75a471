"""Numbers with units, as users write them, to SI floats. Pint is used here and nowhere else."""

import difflib
import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Literal

import pint

from aeropad.errors import InputError

PressureKind = Literal["absolute", "gauge"]


@dataclass(frozen=True)
class Dimension:
    """An `si_unit` that holds an angle says so, as 'N*m/rad' does."""

    name: str
    si_unit: str
    example: str


class WrongUnit(InputError):
    """It says which dimension was wanted."""

    dimension: Dimension | None = None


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
TIME = Dimension("time", "s", "5 ms")
SPEED = Dimension("speed", "m/s", "2 m/s")
ROTATION = Dimension("rotational speed", "rad/s", "30000 rpm")
MOMENT = Dimension("moment", "N*m", "2 N*m")
INERTIA = Dimension("moment of inertia", "kg*m^2", "0.02 kg*m^2")
VOLTAGE = Dimension("voltage", "V", "2.5 V")

_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FRACTION_AND_UNIT = re.compile(r"([-+]?)(?:(\d{1,4})[ -]+)?(\d{1,3})/([1-9]\d{0,2})(?!\d)\s*(.+)")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
# Pint evaluates arithmetic, so it is shown only names, one-digit powers, products and quotients.
_UNIT_SYNTAX = re.compile(r"(?:1/)?(?:[A-Za-z°_]++(?:\^-?\d(?![\d^]))?|[*/() ])+")
_PRESSURE_MARK = re.compile(
    r"(?P<unit>.*?(?:bar|pa|psi|atm|torr|hg|\^2|²|(?<=[mn])2))[\s_,-]*[(\[]?\s*"
    r"(?:(?P<absolute>absolute?|abs|assolut[ai]|ass|a)|gauge|gage|g|relativ[eai]?|rel|ü)"
    r"\.?\s*[)\]]?",
    re.IGNORECASE,
)
# The micro sign, and the Greek mu in both cases: a header in capitals has the upper one.
_SYMBOLS = str.maketrans(
    dict.fromkeys("µ\u03bc\u039c", "u")
    | dict.fromkeys("·⋅•\u2219", "*")
    | dict.fromkeys('"”″', "inch")
    | {"¹": "1", "²": "2", "³": "3", "⁻": "-", "−": "-", "\u2113": "l", "º": "°"}
)
_TYPOGRAPHY = {
    r"(?<=[A-Za-z])(-[123]|[23])\b": r"^\1",
    r"(?<=[A-Za-z])\.(?=[A-Za-z])": "*",
    r"(?<=[A-Za-z])\.(?=$|[ /])": "",
    r" ?/ ?| per ": "/",
    r"\b([mck]?N)([mc]?m)\b(?!\^3)": r"\1*\2",
    r"\bN(s)\b": r"N*\1",
}
_VOLUME = r"(?:[mcd]?l|lt|cc|[mcd]?m\^3|ft\^3|lit(?:er|re)s?)"
# What people in this trade mean, where Pint would read nanolitres, megametres or nothing.
_TRADE_UNITS = {
    rf"(?:[ns]|std |normal |standard )({_VOLUME})(?=[/* ])": r"\1",
    rf"({_VOLUME})(?:[ns]|\([ns]\))(?=[/* ])": r"\1",
    r"lt(?=/)": "l",
    r"ml": "ml",
    r"[ns]?lpm|slm": "l/min",
    r"[ns]?lph": "l/h",
    r"[ns]?ccm": "cm^3/min",
    r"s?cfm": "ft^3/min",
    r"s?cfh": "ft^3/h",
    r"mm": "mm",
    r"ms": "ms",
    r"mv": "mV",
    r"mrad": "mrad",
    r"mils?": "thou",
    r"kp": "kgf",
    r"kg(?=/cm\^2)": "kgf",
    r"lbs?(?=/in\^2)": "lbf",
    r"kg([mc]?m\^2)": r"kg*\1",
    r"(?:rev|giri|u|r)(?=/min)|rev(?=/)": "turn",
}
_STANDARD_AIR = re.compile(r"(?<=[\w)]) ?(?:\(anr\)|\banr)$", re.IGNORECASE)
# Tried when a unit, as written, is not of the wanted dimension: "BAR", "Mpa".
_SPELLINGS = {
    name.lower(): name
    for name in ("Pa", "hPa", "kPa", "MPa", "N", "daN", "kN", "Hz", "kHz", "K", "V", "mV", "degC")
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
    if dimension == ANGLE and (bare := _NUMBER_AND_UNIT.fullmatch(text.strip())) and not bare[2]:
        raise InputError(f"'{text}' has no unit. Write '{bare[1]} deg' or '{bare[1]} urad'.")
    number, unit = split_quantity(text, dimension.example)
    return tidy(_convert(number, unit, dimension))


def parse_pressure(text: str) -> Pressure:
    """'6 bar abs', '5barg' or '80 psig'. One that does not say which kind it is, is refused."""
    number, marked_unit = split_quantity(text, "6 bar abs")
    unit, kind = split_pressure_kind(marked_unit)
    if kind is None and not measures(unit, PRESSURE):
        _refuse_unknown_kind(text.strip(), unit)
    value = tidy(_convert(number, unit, PRESSURE))
    if kind is None:
        written = text.strip()
        raise InputError(
            f"'{written}' does not say whether it is absolute or gauge. "
            f"Write '{written} abs' or '{written} gauge'."
        )
    return Pressure(value, kind)


def _refuse_unknown_kind(text: str, marked_unit: str) -> None:
    """In '6 bar guage' the unit is right, and only its last word is not."""
    unit, _, word = marked_unit.rpartition(" ")
    if not measures(unit, PRESSURE):
        return
    start = text.removesuffix(word).strip()
    near = difflib.get_close_matches(word.lower(), ("gauge", "abs", "absolute"), n=1)
    cure = f"Did you mean '{start} {near[0]}'?" if near else None
    raise InputError(
        f"'{word}' in '{text}' is neither 'abs' nor 'gauge'. "
        + (cure or f"Write '{start} abs' or '{start} gauge'.")
    )


def is_pint(value: object) -> bool:
    return isinstance(value, pint.Quantity)


def as_text(quantity: Any) -> Any:
    """A Pint value, or each of an array, as a study writes it. A pressure is absolute."""
    if getattr(quantity.magnitude, "ndim", 0):
        return [as_text(entry) for entry in quantity]
    if quantity.unitless:
        return float(quantity.to("").magnitude)
    is_pressure, unit = quantity.check("[pressure]"), f"{quantity.units:~C}"
    if not _UNIT_SYNTAX.fullmatch(_plain(unit)):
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
    """The SI value of a step of one `unit`."""
    exact = _convert(1.0, unit, dimension) - unit_zero(unit, dimension)
    # A round factor loses Pint's last bit; one such as 1/60000 keeps all its digits.
    return tidy(exact) if math.isclose(tidy(exact), exact, rel_tol=1e-15) else exact


def unit_zero(unit: str, dimension: Dimension) -> float:
    """The SI value of zero `unit`, which only a temperature scale sets apart from 0."""
    return _convert(0.0, unit, dimension)


def measures(unit: str, dimension: Dimension) -> bool:
    """Whether `unit` is a unit of this dimension."""
    return _si_value(1.0, unit, dimension) is not None


def split_quantity(text: str, example: str) -> tuple[float, str]:
    """'0,5 mm' as (0.5, 'mm'), and '1 3/8 in' as (1.375, 'in')."""
    plain = _VULGAR_FRACTION.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    plain = plain.strip().replace("−", "-").replace("\u2044", "/")
    if fraction := _FRACTION_AND_UNIT.fullmatch(plain):
        sign, whole, above, below, unit = fraction.groups()
        # '4/6 bar' is more likely two values than two thirds of one.
        if _plain(unit).lower() in ("in", "inch", "inches"):
            return float(f"{sign}1") * (int(whole or 0) + int(above) / int(below)), unit
    match = _NUMBER_AND_UNIT.fullmatch(plain)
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


def magnitude(quantity: Any, dimension: Dimension) -> Any:
    """The SI number or array of a Pint value."""
    value = _in_si(quantity, dimension)
    if value is None:
        raise InputError(f"'{quantity.units}' is not a unit of {dimension.name}.")
    return value


def _convert(number: float, unit: str, dimension: Dimension) -> float:
    value = _si_value(number, unit, dimension)
    if value is None:
        cure = f"Write it like '{dimension.example}'."
        weight = re.sub(r"\b(lb|kg|oz)s?\b\.?", r"\1f", unit.lower())
        if weight != unit.lower() and measures(weight, dimension):
            cure = f"For a weight, write '{number:g} {weight}'."
        error = WrongUnit(f"'{unit}' is not a unit of {dimension.name}. {cure}")
        error.dimension = dimension
        raise error
    if not math.isfinite(value):
        raise InputError(f"the {dimension.name} is too large. Check its exponent.")
    return value


@lru_cache(maxsize=4096)
def _si_value(number: float, unit: str, dimension: Dimension) -> float | None:
    for reading in _readings(unit):
        if (value := _in_si(_registry().Quantity(number, reading), dimension)) is not None:
            return float(value)
    return None


def _in_si(quantity: Any, dimension: Dimension) -> Any:
    if not quantity.is_compatible_with(dimension.si_unit):
        return None
    # To Pint an angle is a plain number, so it would read 1 rad/s as 1 Hz.
    has, needs = _angle_power(quantity), _angle_power(_registry().Quantity(1, dimension.si_unit))
    try:
        value = quantity.to(dimension.si_unit).magnitude
    except (pint.PintError, ArithmeticError):
        return None
    if has == 0 and dimension.si_unit == ROTATION.si_unit:
        return value * math.tau
    # A slope such as 5 µm/m is an angle too.
    return value if has == needs or (has == 0 and dimension.si_unit == ANGLE.si_unit) else None


def _angle_power(quantity: Any) -> float:
    root = type(quantity)(1.0, quantity.units).to_root_units()
    return float(dict(root.unit_items()).get("radian", 0))


@lru_cache(maxsize=4096)
def _readings(unit: str) -> tuple[Any, ...]:
    """What Pint makes of a unit as it is written, and then in the usual letter case."""
    if len(unit) > 60:
        return ()
    plain = _plain(unit)
    respelled = re.sub(r"[a-z]+", lambda word: _SPELLINGS.get(word[0], word[0]), plain.lower())
    parsed = map(_parsed, dict.fromkeys((plain, respelled)))
    return tuple(reading for reading in parsed if reading is not None)


def _plain(unit: str) -> str:
    plain = " ".join(unit.translate(_SYMBOLS).replace("**", "^").split())
    plain = _STANDARD_AIR.sub("", plain)
    for pattern, meaning in _TYPOGRAPHY.items():
        plain = re.sub(pattern, meaning, plain)
    for pattern, meaning in _TRADE_UNITS.items():
        plain = re.sub(rf"\b(?:{pattern})(?!\w)", meaning, plain, flags=re.IGNORECASE)
    return plain


def _parsed(unit: str) -> Any:
    if len(unit) > 40 or not _UNIT_SYNTAX.fullmatch(unit):
        return None
    try:
        parsed = _registry().parse_units(unit)
        _registry().Quantity(1.0, parsed).to_root_units()
    except Exception:  # Pint's parser raises whatever its tokenizer and evaluator raise.
        return None
    return parsed


@cache
def _registry() -> pint.UnitRegistry:
    return pint.UnitRegistry()
