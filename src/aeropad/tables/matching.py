"""Which column holds which quantity."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from aeropad import units
from aeropad.errors import InputError
from aeropad.tables import maps
from aeropad.tables.headers import (
    comparable,
    dimension_of,
    is_multiplier,
    read_header,
    without_brackets,
)
from aeropad.tables.options import Choice, Options
from aeropad.tables.quantities import FLOW, LOAD, QUANTITIES, Quantity
from aeropad.tables.scales import si_factor
from aeropad.tables.table import Numbers, Table
from aeropad.tables.wording import listed, quoted

_TRAILING_UNIT = re.compile(r"(.*?)\s*(?:\[([^\[\]]+)\]|\(((?:[^()]|\([^()]*\))+)\))")


@dataclass(frozen=True)
class Match:
    """A column, the name of what it holds in `maps.columns`, and its way to SI."""

    index: int
    name: str
    unit: str
    factor: float
    offset: float = 0.0

    def read(self, table: Table) -> Numbers:
        return table.numbers(self.index) * self.factor + self.offset


def match_columns(table: Table, options: Options, wanted: Collection[str]) -> list[Match]:
    """The columns of the `wanted` names: as chosen, as in map.csv, or by their usual names."""
    matches = [match for choice in options.choices for match in _chosen(table, choice, options)]
    settled = {choice.quantity for choice in options.choices}
    free = [index for index in range(len(table.headers)) if not _is_among(index, matches)]
    own = [m for m in _own_columns(table, free, options) if quantity_of(m.name) not in settled]
    matches += [match for match in own if match.name in wanted]
    settled |= {quantity for match in own if (quantity := quantity_of(match.name))}
    for quantity in QUANTITIES.values():
        if quantity.name in wanted and quantity not in settled:
            best = _best_candidates(table, free, quantity, options)
            matches += [match_column(table, index, quantity, options) for index in best]
    return sorted(matches, key=lambda match: match.index)


def check_distinct(table: Table, matches: list[Match]) -> None:
    for match in matches:
        rivals = [table.label(other.index) for other in matches if other.name == match.name]
        if len(rivals) > 1:
            name = quantity.name if (quantity := quantity_of(match.name)) else match.name
            raise InputError(
                f"{table.source}: {' and '.join(rivals[:3])} could each be the {name}. "
                f"Choose one with aeropad import --column {name}={match.index + 1}."
            )
        if sum(other.index == match.index for other in matches) > 1:
            raise InputError(
                f"{table.source}: --column names {table.label(match.index)} twice. Keep one."
            )


def quantity_of(name: str) -> Quantity | None:
    return FLOW if name == "mass_flow" else QUANTITIES.get(name)


def match_column(
    table: Table, index: int, quantity: Quantity, options: Options, unit: str | None = None
) -> Match:
    """A column as this quantity, in `unit` if one is given and else in that of its header."""
    unit = unit or _header_unit(table, index, quantity, options)
    try:
        factor = si_factor(unit, quantity, options.gas)
    except InputError as error:
        is_weight = quantity is LOAD and units.measures(unit, units.MASS)
        hint = " (for a weight, write kgf or lbf)" if is_weight else ""
        raise InputError(
            f"{table.source}, {table.label(index)}: {quoted(unit)} is not a unit of "
            f"{quantity.words}{hint}. {_unit_cure(index, quantity)}"
        ) from error
    if not quantity.is_pressure:
        name = "mass_flow" if dimension_of(unit) is units.MASS_FLOW else quantity.name
        return Match(index, name, unit, factor)
    bare, kind = units.split_pressure_kind(unit)
    in_words = read_header(table.headers[index]).kinds
    kind = kind or (min(in_words) if len(in_words) == 1 else options.pressure)
    if kind is None:
        raise InputError(
            f"{table.source}, {table.label(index)}: does not say whether the pressure is absolute "
            "or gauge. Say so with aeropad import --pressure absolute or --pressure gauge, "
            f"or write '{bare} abs' or '{bare} gauge' in the header."
        )
    offset = options.gas.ambient_pressure if kind == "gauge" else 0.0
    return Match(index, quantity.name, f"{bare} {kind}", factor, offset)


def _is_among(index: int, matches: list[Match]) -> bool:
    return any(match.index == index for match in matches)


def _own_columns(table: Table, free: list[int], options: Options) -> Iterator[Match]:
    for name, column in maps.columns(options.gas).items():
        for index in free:
            if comparable(table.headers[index]) == comparable(column.header):
                unit = "kg/s" if name == "mass_flow" else column.unit
                yield Match(index, name, unit, column.si_value)


def _best_candidates(
    table: Table, free: list[int], quantity: Quantity, options: Options
) -> list[int]:
    """A telling name beats a vague one, and a fitting unit beats none."""
    ranks = {}
    for index in free:
        header = read_header(table.headers[index])
        if header.quantity is not quantity or table.is_empty(index):
            continue
        dimensions = {dimension_of(unit) for unit in header.units} - {None}
        fits = not dimensions.isdisjoint(quantity.dimensions)
        # 'P1 (um)' is a probe and 'W (mm)' a width.
        if fits or not dimensions:
            ranks[index] = (not header.is_vague, fits)
    return [index for index, rank in ranks.items() if rank == max(ranks.values())]


def _header_unit(table: Table, index: int, quantity: Quantity, options: Options) -> str:
    header = read_header(table.headers[index])
    written = header.units
    place = f"{table.source}, {table.label(index)}"
    if not written:
        raise InputError(f"{place}: has no unit. {_unit_cure(index, quantity)}")
    if scales := [unit for unit in written if is_multiplier(unit)]:
        raise InputError(
            f"{place}: {quoted(scales[0])} could multiply or divide the numbers. "
            "Scale them to a plain unit, and leave only that unit in the header."
        )
    fitting = [unit for unit in written if dimension_of(unit) in quantity.dimensions]
    if len({si_factor(unit, quantity, options.gas) for unit in fitting}) > 1:
        raise InputError(f"{place}: has two different units. {_unit_cure(index, quantity)}")
    kinds = {units.split_pressure_kind(unit)[1] for unit in fitting} | header.kinds
    if quantity.is_pressure and len(kinds - {None}) > 1:
        raise InputError(f"{place}: says both absolute and gauge. Leave one in the header.")
    return max(fitting, key=len) if fitting else written[-1]


def _unit_cure(index: int, quantity: Quantity) -> str:
    return (
        "Put the right one in the header, in brackets, or give it as in "
        f'aeropad import --column "{quantity.name}={index + 1} [{quantity.usual_unit}]". '
        f"If this is not the {quantity.words}, add --column {quantity.name}=none."
    )


def _chosen(table: Table, choice: Choice, options: Options) -> list[Match]:
    if choice.column.lower() == "none":
        return []
    readings: list[tuple[str, str | None]] = [(choice.column, None)]
    if parts := _TRAILING_UNIT.fullmatch(choice.column):
        readings.append((parts[1], parts[2] or parts[3]))
    for text, unit in readings:
        if found := _columns_called(table, text):
            return [match_column(table, index, choice.quantity, options, unit) for index in found]
    raise InputError(
        f"{table.source}: --column {choice.quantity.name} asks for {quoted(choice.column)}, "
        f"but the file has {listed(map(table.label, range(len(table.headers))))}."
    )


def _columns_called(table: Table, text: str) -> list[int]:
    """By position, by the exact header, or else by the header loosely, with or without unit."""
    if re.fullmatch(r"[0-9]{1,4}", text):
        return [int(text) - 1] if 1 <= int(text) <= len(table.headers) else []
    headers = list(enumerate(table.headers))
    loose = comparable(text)
    return (
        [index for index, header in headers if header == text]
        or [index for index, header in headers if without_brackets(header).strip() == text]
        or [
            index
            for index, header in headers
            if loose and loose in (comparable(header), comparable(without_brackets(header)))
        ]
    )
