"""The inch unit that stands for an SI one, and numbers on its scale."""

import math
import re
from dataclasses import dataclass, replace
from decimal import Decimal

INCH, POUND = 0.0254, 0.45359237
POUND_FORCE = POUND * 9.80665
PSI = POUND_FORCE / INCH**2

# Each SI unit's counterpart, and how many of those it is.
_COUNTERPARTS = {
    "nm": ("µin", 1e-3 / INCH),
    "µm": ("µin", 1 / INCH),
    "um": ("µin", 1 / INCH),
    "mm": ("in", 1e-3 / INCH),
    "cm": ("in", 1e-2 / INCH),
    "m": ("in", 1 / INCH),
    "mN": ("lbf", 1e-3 / POUND_FORCE),
    "N": ("lbf", 1 / POUND_FORCE),
    "kN": ("lbf", 1e3 / POUND_FORCE),
    "MN": ("lbf", 1e6 / POUND_FORCE),
    "kg": ("lb", 1 / POUND),
    "Pa": ("psi", 1 / PSI),
    "kPa": ("psi", 1e3 / PSI),
    "MPa": ("psi", 1e6 / PSI),
    "GPa": ("Mpsi", 1e3 / PSI),
    "mbar": ("psi", 1e2 / PSI),
    "bar": ("psi", 1e5 / PSI),
    "l/min": ("SCFH", 60e-3 / (12 * INCH) ** 3),
}
_POWERS = {None: 1, "²": 2, "³": 3, "⁴": 4, "^2": 2, "^3": 3, "^4": 4}
_POWER = r"[²³⁴]|\^[234]"
_NAME = "|".join(sorted(_COUNTERPARTS, key=len, reverse=True))
_END = r"(?![\w⁻^])"
_FIRST = rf"(?:{_NAME})(?:{_POWER})?{_END}"
_FURTHER = rf"(?:[/·*](?:{_NAME}|s|[µmu]?rad)| (?:[µm]?m|s))(?:{_POWER})?{_END}"
# What follows a known beginning, as in µm/rev, stays as it is, and the figure is still right.
UNIT = rf"{_FIRST}(?:{_FURTHER})*(?: (?:abs|gauge)\b)?"
_FACTOR = re.compile(rf"(?<![^\W\d])({_NAME})({_POWER})?{_END}")


@dataclass(frozen=True)
class Scale:
    unit: str
    factor: float
    offset: float = 0.0

    @property
    def of_differences(self) -> "Scale":
        return replace(self, offset=0.0)

    def __call__(self, value: float) -> float:
        return value * self.factor + self.offset

    def written(self, number: str, is_spread: bool = False) -> str:
        """A written number on this scale, with the digits that it had.

        One or two digits may be a round value, and get more unless they follow a ±. A last digit is
        dropped where that stays within the number's own rounding, so that 100 lbf, shown as
        444.8 N, comes back as 100.
        """
        given = Decimal(number.replace("−", "-").replace(",", ""))
        size = float(given) * self.factor
        if not math.isfinite(size):
            return number
        value = size if is_spread else size + self.offset
        shown = given.as_tuple() if "." in number else given.normalize().as_tuple()
        digits = len(shown.digits)
        if digits < 3:
            digits = 2 if is_spread else 3 if digits == 2 and "." in number else 4
        decimals = digits - 1 - math.floor(math.log10(abs(size or value or 1.0)))
        rounding = 0.5 * 10.0 ** int(shown.exponent) * self.factor
        if len(shown.digits) > 3 and abs(round(value, decimals - 1) - value) <= rounding:
            decimals -= 1
        value = round(value, decimals) + 0.0
        text = f"{value:{'+' * number.startswith('+')}{',' * (',' in number)}.{max(digits, 6)}g}"
        return "−" + text[1:] if number.startswith("−") and value < 0 else text


def scale_for(unit: str, ambient: float | None) -> Scale:
    """`unit` matches UNIT. An absolute pressure becomes a gauge one where `ambient` is known."""
    if unit in ("kg/m³", "kg/m^3"):
        return Scale("lb/ft³", (12 * INCH) ** 3 / POUND)
    bare, factor = unit.removesuffix(" abs").removesuffix(" gauge"), 1.0

    def counterpart(found: re.Match[str]) -> str:
        nonlocal factor
        name, size = _COUNTERPARTS[found[1]]
        divides = "/" in bare[: found.start()].replace("l/min", "")
        factor *= size ** (_POWERS[found[2]] * (-1 if divides else 1))
        return name + (found[2] or "")

    name, kind = _FACTOR.sub(counterpart, bare), unit[len(bare) :]
    if name != "psi" or not kind:
        return Scale(name + kind, factor)
    if kind == " gauge":
        return Scale("psig", factor)
    return Scale("psig", factor, -ambient / PSI) if ambient else Scale("psia", factor)
