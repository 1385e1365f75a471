"""Warnings for each choice of a column that the file leaves open."""

import re
from collections.abc import Collection, Iterator

from aeropad.tables import maps, vocabulary
from aeropad.tables.headers import Header
from aeropad.tables.matches import Match, header_of
from aeropad.tables.matching import unused_columns
from aeropad.tables.naming import Rank, mentions
from aeropad.tables.options import Options
from aeropad.tables.quantities import HOLE_PRESSURE, STIFFNESS, Quantity
from aeropad.tables.table import Table
from aeropad.tables.wording import quoted

_SNAKE_CASE = re.compile(r"[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?: \[.*\])?", re.IGNORECASE)


def doubts(
    table: Table, matches: list[Match], options: Options, wanted: Collection[str]
) -> Iterator[str]:
    for match in matches:
        if match.claim and match.claim.unknown and match.quantity:
            yield (
                f"{table.source}: {table.label(match.index)} is read as the "
                f"{match.quantity.words}, though {quoted(' '.join(match.claim.unknown))} is not "
                f"understood. If that is right, {options.how_to_name(match.quantity, match.index)}."
            )
    chosen = {choice.quantity for choice in options.choices}
    open_ones = [q for q in options.quantities if q.name in wanted and q not in chosen]
    for index in unused_columns(table, matches):
        found = (_doubt(table, index, quantity, matches, options) for quantity in open_ones)
        if doubt := next(filter(None, found), None):
            yield f"{table.source}: {doubt}"


def candidates(
    table: Table, matches: list[Match], quantity: Quantity, options: Options
) -> list[int]:
    """The unused columns that could be this quantity, by their unit."""
    headers = {index: header_of(table, index, options) for index in unused_columns(table, matches)}
    return [index for index, header in headers.items() if _could_be(header, quantity, options)]


def _doubt(
    table: Table, index: int, quantity: Quantity, matches: list[Match], options: Options
) -> str | None:
    header, label = header_of(table, index, options), table.label(index)
    winners = [match for match in matches if match.quantity is quantity]
    if not table.headers[index] and any(match.index == index - 1 for match in winners):
        if not table.headers[index - 1] or not table.is_numeric(index):
            return None
        return (
            f"{label} has numbers but no header, and is not used. If it repeats "
            f"{table.label(index - 1)}, give each reading a row of its own."
        )
    cure = f"If it is the {quantity.words}, {options.how_to_name(quantity, index)}."
    if not winners:
        is_missed = _may_be_missed(table, index, quantity, matches, options)
        return f"{label} is not used. {cure}" if is_missed else None
    if _is_rival(table, header, winners[0], options):
        return (
            f"{table.label(winners[0].index)} is read as the {quantity.words}, not {label}. {cure}"
        )
    return None


def _could_be(header: Header, quantity: Quantity, options: Options) -> bool:
    if not quantity.dimensions or not header.fits(quantity):
        return False
    return bool(header.claim(quantity)) or not header.names_any(options.quantities)


def _is_elsewhere(header: Header, quantity: Quantity) -> bool:
    others = set(header.words) - set(vocabulary.words_of(quantity.name))
    return not header.claim(quantity) and not vocabulary.ELSEWHERE.isdisjoint(others)


def _is_rival(table: Table, header: Header, winner: Match, options: Options) -> bool:
    """A column with the very name is in doubt only beside another of its names."""
    quantity = winner.quantity
    if not quantity or not _could_be(header, quantity, options) or _is_elsewhere(header, quantity):
        return False
    if not winner.claim or winner.claim.rank < Rank.EXACT:
        return True
    if _is_ours(table, winner):
        return False
    claim = header.claim(quantity)
    has_name = set(vocabulary.words_of(quantity.name)) <= set(header.words)
    return has_name or (claim is not None and claim.rank >= Rank.TELLING)


def _may_be_missed(
    table: Table, index: int, quantity: Quantity, matches: list[Match], options: Options
) -> bool:
    """A quantity under an unusual name would otherwise be dropped without a word."""
    header = header_of(table, index, options)
    own = {column.header for column in maps.columns(options.gas).values()}
    if not _could_be(header, quantity, options) or table.headers[index] in own:
        return False
    is_elsewhere = _is_elsewhere(header, quantity)
    if not options.is_for_map and all(_is_ours(table, match) for match in matches):
        # Our result files have columns such as film_force_N beside those asked for.
        is_akin = header.name[:1] == tuple(vocabulary.words_of(quantity.name)[:1])
        if _SNAKE_CASE.fullmatch(table.headers[index]):
            return is_akin and not is_elsewhere
    is_given = any(constant.quantity is quantity for constant in options.constants)
    if quantity in (HOLE_PRESSURE, STIFFNESS) or (is_given and not quantity.is_pressure):
        return mentions(header.words, quantity) and not is_elsewhere
    return not is_elsewhere or (mentions(header.words, quantity) and not is_given)


def _is_ours(table: Table, match: Match) -> bool:
    """Whether a column is headed as aeropad heads it."""
    is_exact = match.claim is not None and match.claim.rank is Rank.EXACT
    return is_exact and bool(_SNAKE_CASE.fullmatch(table.headers[match.index]))
