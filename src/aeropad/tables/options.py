"""What the user says about a file that the file does not say itself."""

from collections.abc import Iterable
from dataclasses import dataclass

from aeropad import units
from aeropad.errors import InputError, suggest
from aeropad.physics.gas import Gas
from aeropad.tables.quantities import QUANTITIES, Quantity
from aeropad.tables.scales import si_factor
from aeropad.tables.wording import quoted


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
    gas: Gas
    pressure: units.PressureKind | None = None
    choices: tuple[Choice, ...] = ()
    constants: tuple[Constant, ...] = ()
    bench: bool = False
    decimal: str | None = None
    sheet: str | None = None


def parse_choices(assignments: Iterable[str]) -> tuple[Choice, ...]:
    return tuple(Choice(*_assignment("--column", text, "gap=h [um]")) for text in assignments)


def parse_constants(assignments: Iterable[str], gas: Gas) -> tuple[Constant, ...]:
    constants: dict[Quantity, Constant] = {}
    for assignment in assignments:
        quantity, text = _assignment("--value", assignment, "hole_diameter=0.5 mm")
        if quantity in constants:
            raise InputError(f"--value gives {quantity.name} twice. Keep one.")
        try:
            constants[quantity] = Constant(quantity, text, _si_value(quantity, text, gas))
        except InputError as error:
            raise InputError(f"--value {quantity.name}: {error}") from error
    return tuple(constants.values())


def _assignment(option: str, text: str, example: str) -> tuple[Quantity, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not value:
        raise InputError(f'{option} {quoted(text)}: write it like {option} "{example}".')
    key = name.lower().replace("-", "_").replace(" ", "_")
    if key not in QUANTITIES:
        raise InputError(f"{option}: {quoted(name)} is not a quantity. {suggest(key, QUANTITIES)}")
    return QUANTITIES[key], value


def _si_value(quantity: Quantity, text: str, gas: Gas) -> float:
    if quantity.is_pressure:
        return units.parse_pressure(text).absolute(gas.ambient_pressure)
    number, unit = units.split_quantity(text, quantity.dimensions[0].example)
    return units.tidy(number * si_factor(unit, quantity, gas))
