"""What to look for in a file, and what the user says about it that it does not say itself."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from aeropad import units
from aeropad.errors import InputError, blaming, suggest
from aeropad.physics.gas import Gas
from aeropad.tables.quantities import MAP_QUANTITIES, Quantities, Quantity
from aeropad.tables.scales import si_factor
from aeropad.tables.wording import quoted

# By a quantity's name, or as 'NAME=...' on a command line.
Assignments = Mapping[str, object] | Iterable[str]


@dataclass(frozen=True)
class Choice:
    """One --column: a header or a position, perhaps with a unit, or 'none'."""

    quantity: Quantity
    column: str


@dataclass(frozen=True)
class Constant:
    """One --value, as written and in SI units."""

    quantity: Quantity
    text: str
    value: float


@dataclass(frozen=True)
class Options:
    """`vacuum` allows negative loads."""

    gas: Gas
    quantities: Quantities = MAP_QUANTITIES
    pressure: units.PressureKind | None = None
    choices: tuple[Choice, ...] = ()
    constants: tuple[Constant, ...] = ()
    bench: bool = False
    vacuum: bool = False
    decimal: str | None = None
    sheet: str | None = None

    @property
    def is_for_map(self) -> bool:
        """Only then can a message offer the options of `aeropad import`."""
        return self.quantities is MAP_QUANTITIES

    def how_to_name(self, quantity: Quantity, index: int) -> str:
        """What makes a column this quantity beyond doubt."""
        if self.is_for_map:
            return f"say so with aeropad import --column {quantity.name}={index + 1}"
        return f"give it alone the header '{usual_header(quantity)}', with its own unit"


def usual_header(quantity: Quantity) -> str:
    return quantity.words + (f" ({quantity.usual_unit})" if quantity.dimensions else "")


def parse_choices(given: Assignments, quantities: Quantities) -> tuple[Choice, ...]:
    pairs = _pairs("--column", given, "gap=h [um]", quantities)
    return tuple(Choice(quantity, str(column)) for quantity, column in pairs)


def parse_constants(given: Assignments, gas: Gas) -> tuple[Constant, ...]:
    constants: dict[Quantity, Constant] = {}
    for quantity, value in _pairs("--value", given, "hole_diameter=0.5 mm", MAP_QUANTITIES):
        if quantity in constants:
            raise InputError(f"--value gives {quantity.name} twice. Keep one.")
        text = str(units.as_text(value) if units.is_pint(value) else value)
        with blaming(f"--value {quantity.name}"):
            si = float(value) if isinstance(value, int | float) else _si_value(quantity, text, gas)
        constants[quantity] = Constant(quantity, text, si)
    return tuple(constants.values())


def _pairs(
    option: str, given: Assignments, example: str, quantities: Quantities
) -> list[tuple[Quantity, object]]:
    pairs: list[tuple[str, object]] = []
    if isinstance(given, Mapping):
        for name, value in given.items():
            pairs += [(name, one) for one in (value if isinstance(value, list) else [value])]
    else:
        for text in [given] if isinstance(given, str) else given:
            name, _, value = (part.strip() for part in text.partition("="))
            if not value:
                raise InputError(f'{option} {quoted(text)}: write it like {option} "{example}".')
            pairs.append((name, value))
    return [(_named(option, name, quantities), value) for name, value in pairs]


def _named(option: str, name: str, quantities: Quantities) -> Quantity:
    known = {quantity.name.lower(): quantity for quantity in quantities}
    key = name.lower().replace("-", "_").replace(" ", "_")
    if key not in known:
        raise InputError(f"{option}: {quoted(name)} is not a quantity. {suggest(key, known)}")
    return known[key]


def _si_value(quantity: Quantity, text: str, gas: Gas) -> float:
    if quantity.is_pressure:
        return units.parse_pressure(text).absolute(gas.ambient_pressure)
    number, unit = units.split_quantity(text, quantity.dimensions[0].example)
    return units.tidy(number * si_factor(unit, quantity, gas))
