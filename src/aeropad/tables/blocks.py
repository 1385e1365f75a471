"""A wide table as a long one: a block of points for each set of parameters in its headers."""

from dataclasses import dataclass

from aeropad import units
from aeropad.errors import InputError, blaming
from aeropad.tables.matches import Match, header_of, scale_of
from aeropad.tables.matching import check_distinct, readings_of
from aeropad.tables.options import Options
from aeropad.tables.parameters import Parameter
from aeropad.tables.quantities import GAP, HOLE_DIAMETER, LOAD, Quantity
from aeropad.tables.table import Table
from aeropad.tables.wording import listed, quoted

Values = frozenset[tuple[Quantity, float]]


@dataclass(frozen=True)
class Block:
    """`values` holds its parameters, in SI units."""

    matches: list[Match]
    values: Values


def blocks_of(table: Table, matches: list[Match], options: Options) -> list[Block]:
    """A column belongs to every block that agrees with its parameters, so to all if it has none."""
    columns = {match.quantity for match in matches}
    values = [_values(table, match, options, columns) for match in matches]
    fullest = [one for one in dict.fromkeys(values) if not any(one < other for other in values)]
    blocks = [
        Block([match for match, own in zip(matches, values, strict=True) if own <= one], one)
        for one in fullest or [frozenset()]
    ]
    for block in blocks:
        check_distinct(table, block.matches, options)
    _check_no_result_is_shared(table, blocks)
    return blocks


def _values(table: Table, match: Match, options: Options, columns: set[Quantity | None]) -> Values:
    place = f"{table.source}, {table.label(match.index)}"
    dropped = {choice.quantity for choice in options.choices if choice.column.lower() == "none"}
    header = header_of(table, match.index, options)
    parameters = [one for one in header.parameters if one.quantity not in dropped]
    if twice := [one for one in parameters if one.quantity in columns]:
        if match.claim is not None and match.quantity:
            raise InputError(
                f"{place}: {quoted(f'{twice[0].number} {twice[0].unit}'.strip())} reads as the "
                f"{twice[0].quantity.words}, which has a column too. If it is something else, "
                "name it, as in 'd=0.5 mm'. If it does not matter and this is the "
                f"{match.quantity.words}, {options.how_to_name(match.quantity, match.index)}."
            )
        parameters = [one for one in parameters if one not in twice]
    if len({one.quantity for one in parameters}) < len(parameters):
        raise InputError(
            f"{place}: two of its values could be the same quantity. "
            "Name each, as in 'h=10 um, d=0.5 mm'."
        )
    with blaming(place):
        if bare := [one for one in parameters if not _unit(one, options)]:
            raise InputError(_no_units(bare, options))
        return frozenset(
            (one.quantity, _si_value(one, header.kinds, options)) for one in parameters
        )


def _unit(parameter: Parameter, options: Options) -> str:
    given = (
        unit
        for choice in options.choices
        for name, unit in readings_of(choice)
        if unit and choice.quantity is parameter.quantity and name.lower() == parameter.name.lower()
    )
    return next(given, parameter.unit)


def _no_units(bare: list[Parameter], options: Options) -> str:
    first = bare[0]
    flags = " ".join(
        f'--column "{one.quantity.name}={one.name} [{one.quantity.usual_unit}]"' for one in bare
    )
    return (
        f"the units of the parameters in the names are missing: "
        f"{listed(quoted(one.name) for one in bare)}. Write each like "
        f"'{first.name}={first.number}[{first.quantity.usual_unit}]'"
        + (f", or give them as in aeropad import {flags}." if options.is_for_map else ".")
    )


def _si_value(
    parameter: Parameter, kinds: frozenset[units.PressureKind], options: Options
) -> float:
    unit = _unit(parameter, options)
    scale = scale_of(unit, parameter.quantity, options, kinds, "Correct it in the header.")
    number, _ = units.split_quantity(f"{parameter.number} {unit}", "")
    return units.tidy(number * scale.factor + scale.offset)


def _check_no_result_is_shared(table: Table, blocks: list[Block]) -> None:
    """One column of flows beside the loads of two supplies belongs to one of them at most."""
    uses = [match for block in blocks for match in block.matches]
    shared = [match for match in uses if uses.count(match) > 1]
    has_own_gaps = any(match.quantity is GAP and match not in shared for match in uses)
    for match in shared:
        quantity = match.quantity
        is_setting = quantity is HOLE_DIAMETER or (quantity is LOAD and has_own_gaps)
        if not (is_setting or (quantity and quantity.is_axis)):
            raise InputError(
                f"{table.source}, {table.label(match.index)}: does not say which parameters of "
                "the other columns it holds for. Put them in its header too."
            )
