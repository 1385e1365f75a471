"""A column as one quantity: its unit, its zero, and the parameters in its header."""

from dataclasses import dataclass

from aeropad import units
from aeropad.errors import InputError, blaming
from aeropad.tables.headers import Claim, Header, read_header
from aeropad.tables.options import Options, usual_header
from aeropad.tables.quantities import FLOW, Quantity
from aeropad.tables.scales import measured_by, si_factor
from aeropad.tables.table import Numbers, Table
from aeropad.tables.wording import quoted


@dataclass(frozen=True)
class Scale:
    unit: str
    factor: float
    offset: float = 0.0


@dataclass(frozen=True)
class Match:
    """`name` is the frame's. `claim` is None where the user chose the column.

    `quantity` is None for the columns that only a map.csv has.
    """

    index: int
    name: str
    quantity: Quantity | None
    scale: Scale
    claim: Claim | None = None

    def read(self, table: Table) -> Numbers:
        return table.numbers(self.index) * self.scale.factor + self.scale.offset


def header_of(table: Table, index: int, options: Options) -> Header:
    return read_header(table.headers[index], options.quantities)


def match_column(
    table: Table, index: int, quantity: Quantity, options: Options, unit: str | None = None
) -> Match:
    """A column as this quantity, in `unit` if one is given and else in that of its header."""
    header, cure = header_of(table, index, options), _unit_cure(index, quantity, options)
    with blaming(f"{table.source}, {table.label(index)}"):
        unit = unit or _header_unit(header, quantity, options, cure)
        scale = scale_of(unit, quantity, options, header.kinds, cure)
    by_mass = options.is_for_map and quantity is FLOW and units.measures(unit, units.MASS_FLOW)
    return Match(index, "mass_flow" if by_mass else quantity.name, quantity, scale)


def scale_of(
    unit: str, quantity: Quantity, options: Options, kinds: frozenset[units.PressureKind], cure: str
) -> Scale:
    """`kinds` is what the header's words say of a pressure."""
    if not quantity.dimensions:
        return Scale("", 1.0)
    dimension = measured_by(unit, quantity)
    if dimension is None:
        is_weight = units.FORCE in quantity.dimensions and units.measures(unit, units.MASS)
        hint = " (for a weight, write kgf or lbf)" if is_weight else ""
        raise InputError(f"{quoted(unit)} is not a unit of {quantity.words}{hint}. {cure}")
    factor = si_factor(unit, quantity, options.gas)
    if dimension != units.PRESSURE:
        return Scale(unit, factor, units.unit_zero(unit, dimension))
    bare, kind = units.split_pressure_kind(unit)
    kind = kind or (min(kinds) if len(kinds) == 1 else options.pressure)
    if kind is None:
        write = f"'{bare} abs' or '{bare} gauge' in the header."
        raise InputError(
            "does not say whether the pressure is absolute or gauge. "
            + (
                "Say so with aeropad import --pressure absolute or --pressure gauge, or write "
                if options.is_for_map
                else "Write "
            )
            + write
        )
    return Scale(f"{bare} {kind}", factor, options.gas.ambient_pressure if kind == "gauge" else 0.0)


def _header_unit(header: Header, quantity: Quantity, options: Options, cure: str) -> str:
    if header.multiplier:
        raise InputError(
            f"{quoted(header.multiplier)} could multiply or divide the numbers. "
            "Scale them to a plain unit, and leave only that unit in the header."
        )
    fitting = [unit for unit in header.units if measured_by(unit, quantity)]
    if not fitting:
        if quantity.dimensions and not header.units and not header.notes:
            raise InputError(f"has no unit. {cure}")
        return ("", *header.notes, *header.units)[-1]
    if len({si_factor(unit, quantity, options.gas) for unit in fitting}) > 1:
        raise InputError(f"has two different units. {cure}")
    kinds = {units.split_pressure_kind(unit)[1] for unit in fitting} | header.kinds
    if quantity.is_pressure and len(kinds - {None}) > 1:
        raise InputError("says both absolute and gauge. Leave one in the header.")
    return max(fitting, key=len)


def _unit_cure(index: int, quantity: Quantity, options: Options) -> str:
    if not options.is_for_map:
        return f"Put the right one in the header, as in '{usual_header(quantity)}'."
    return (
        "Put the right one in the header, in brackets, or give it as in "
        f'aeropad import --column "{quantity.name}={index + 1} [{quantity.usual_unit}]". '
        f"If this is not the {quantity.words}, add --column {quantity.name}=none."
    )
