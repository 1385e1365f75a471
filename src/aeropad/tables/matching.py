"""Which column holds which quantity."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from aeropad.errors import InputError
from aeropad.tables import maps
from aeropad.tables.headers import Claim, without_brackets
from aeropad.tables.matches import Match, Scale, header_of, match_column
from aeropad.tables.naming import Rank
from aeropad.tables.options import Choice, Options
from aeropad.tables.quantities import FLOW, Quantity
from aeropad.tables.table import Table
from aeropad.tables.vocabulary import comparable
from aeropad.tables.wording import listed, quoted

_TRAILING_UNIT = re.compile(r"(.*?)\s*(?:\[([^\[\]]+)\]|\(((?:[^()]|\([^()]*\))+)\))")


def match_columns(table: Table, options: Options, wanted: Collection[str]) -> list[Match]:
    """The columns of the `wanted` names: as chosen, as in map.csv, or by their usual names."""
    matches = [match for choice in options.choices for match in _chosen(table, choice, options)]
    settled: set[Quantity | None] = {choice.quantity for choice in options.choices}
    free = sorted(set(range(len(table.headers))) - {match.index for match in matches})
    own = [match for match in _own_columns(table, free, options) if match.quantity not in settled]
    matches += [match for match in own if match.name in wanted]
    settled |= {match.quantity for match in own if not table.is_empty(match.index)}
    free = [index for index in free if index not in {match.index for match in own}]
    for quantity in options.quantities:
        if quantity.name in wanted and quantity not in settled:
            matches += [
                replace(match_column(table, index, quantity, options), claim=claim)
                for index, claim in _best_claims(table, free, quantity, options).items()
            ]
    return sorted((m for m in matches if _counts(table, m)), key=lambda match: match.index)


def check_distinct(table: Table, matches: list[Match], options: Options) -> None:
    """Of the columns that hold for one set of points, no two may be the same thing."""
    for match in matches:
        rivals = [table.label(other.index) for other in matches if other.name == match.name]
        if len(rivals) > 1:
            quantity = match.quantity
            cure = options.how_to_name(quantity, match.index) if quantity else "delete the others"
            raise InputError(
                f"{table.source}: {' and '.join(rivals[:3])} could each be the "
                f"{quantity.words if quantity else match.name}. If it is the first, {cure}."
            )
        if len(twins := [other.name for other in matches if other.index == match.index]) > 1:
            raise InputError(
                f"{table.source}: {table.label(match.index)} is named as both {twins[0]} and "
                f"{twins[1]}. Keep one."
            )


def unused_columns(table: Table, matches: list[Match]) -> list[int]:
    used = {match.index for match in matches}
    return [i for i in range(len(table.headers)) if i not in used and not table.is_empty(i)]


def readings_of(choice: Choice) -> list[tuple[str, str | None]]:
    """A choice as a whole header, and else as a header and a unit."""
    parts = _TRAILING_UNIT.fullmatch(choice.column)
    return [(choice.column, None), *([(parts[1], parts[2] or parts[3])] if parts else [])]


def _counts(table: Table, match: Match) -> bool:
    return match.claim is None or not table.is_empty(match.index)


def _own_columns(table: Table, free: list[int], options: Options) -> Iterator[Match]:
    if not options.is_for_map:
        return
    quantities = {quantity.name: quantity for quantity in options.quantities} | {"mass_flow": FLOW}
    for name, column in maps.columns(options.gas).items():
        for index in free:
            if comparable(table.headers[index]) == comparable(column.header):
                scale = Scale(column.unit, column.si_value)
                yield Match(index, name, quantities.get(name), scale, Claim(Rank.EXACT, fits=True))


def _best_claims(
    table: Table, free: list[int], quantity: Quantity, options: Options
) -> dict[int, Claim]:
    """The strongest among the columns of each set of parameters."""
    claims = {}
    for index in free:
        header = header_of(table, index, options)
        if (claim := header.claim(quantity)) and not table.is_empty(index):
            others = filter(None, map(header.claim, options.quantities))
            if claim.strength >= max(other.strength for other in others):
                claims[index] = (header.parameters, claim)
    return {
        index: claim
        for index, (parameters, claim) in claims.items()
        if claim.strength == max(c.strength for p, c in claims.values() if p == parameters)
    }


def _chosen(table: Table, choice: Choice, options: Options) -> list[Match]:
    if choice.column.lower() == "none":
        return []
    parameters = {
        parameter.name.lower()
        for index in range(len(table.headers))
        for parameter in header_of(table, index, options).parameters
        if parameter.quantity is choice.quantity
    }
    for text, unit in readings_of(choice):
        if found := _columns_called(table, text):
            return [match_column(table, index, choice.quantity, options, unit) for index in found]
        if text.lower() in parameters:
            return []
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
        or [index for index, header in headers if header.startswith((f"{text} - ", f"{text} = "))]
        or [
            index
            for index, header in headers
            if loose and loose in (comparable(header), comparable(without_brackets(header)))
        ]
    )
