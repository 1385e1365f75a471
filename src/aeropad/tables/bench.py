"""The channels of a raw test-bench log: probes, load and flow."""

import re
from dataclasses import replace

import pandas as pd

from aeropad.errors import InputError, warn
from aeropad.tables.conversion import (
    Reading,
    account_line,
    read_matches,
    require,
)
from aeropad.tables.doubts import doubts
from aeropad.tables.headers import Header
from aeropad.tables.matches import Match, header_of, match_column
from aeropad.tables.matching import match_columns, unused_columns
from aeropad.tables.naming import Rank
from aeropad.tables.options import Options
from aeropad.tables.quantities import FLOW, GAP, LOAD
from aeropad.tables.ramps import reduce_log
from aeropad.tables.table import Table
from aeropad.tables.vocabulary import ELSEWHERE
from aeropad.tables.wording import counted, listed

_CHANNELS = ("hole_diameter", "supply_pressure", "load", "flow", "mass_flow", "hole_pressure")
_PROBE_NAME = re.compile(r"probe|sond[ae]|lvdt|displ|spostam|tastat", re.IGNORECASE)
_NO_PROBE = ELSEWHERE - {"position", "point", "x", "y", "z"}
_SUPPLY_DRIFT = 0.02


def read_bench_log(table: Table, options: Options) -> Reading:
    """Load and flow against gap. The rows are averages, so they have no row numbers."""
    matches = [m for m in match_columns(table, options, _CHANNELS) if not _is_probe_d(table, m)]
    account = []
    if any(table.headers):
        matches += _probes_by_header(table, matches, options)
    elif assumed := _assumed_columns(table, matches, options):
        matches += assumed
        order = "assumed the columns to be probes in µm, then load in N, then flow in l/min"
        account.append(account_line("no header", order))
    probes = [match for match in matches if match.name == GAP.name]
    if not probes:
        raise InputError(
            f"{table.source}: found no displacement probe. "
            'Name each one as in --column "gap=1 [um]" --column "gap=2 [um]".'
        )
    named = [replace(m, name=f"probe {probes.index(m) + 1}") if m in probes else m for m in matches]
    named.sort(key=lambda match: match.index)
    channels = read_matches(table, named, options)
    require(table, channels, options, LOAD)
    require(table, channels, options, FLOW)
    warn(*doubts(table, named, options, _CHANNELS))
    labels = {f"probe {at + 1}": table.label(probe.index) for at, probe in enumerate(probes)}
    log = _complete_samples(table, channels.frame, labels).rename(columns=labels)
    try:
        curve = reduce_log(log, list(labels.values()))
    except InputError as error:
        roles = ", ".join(f"{m.name} in column {m.index + 1}" for m in named)
        taken = "" if any(table.headers) else f" With no header, it was read as {roles}."
        raise InputError(f"{table.source}: {error}{taken}") from error
    zero = curve.flow_zero / options.gas.litres_per_minute
    account += [
        *channels.account,
        account_line("air on", f"{counted(curve.samples_on, 'sample')}, averaged"),
        account_line("air off", f"{counted(curve.samples_off, 'sample')}, the probes' zero"),
        account_line("flow zero", f"{zero:.3g} l/min with the air off, subtracted"),
    ]
    if curve.is_reversed:
        account.append(account_line("probe sign", "reversed, as they read less when the pad lifts"))
    return Reading(table.source, _at_one_supply(table.source, curve.points), tuple(account))


def _is_probe_d(table: Table, match: Match) -> bool:
    """Among probes A to D, the last has the name of a diameter. But a diameter does not move."""
    if match.name != "hole_diameter" or not match.claim or match.claim.rank > Rank.VAGUE:
        return False
    return bool(pd.Series(match.read(table)).nunique() > 1)


def _probes_by_header(table: Table, matches: list[Match], options: Options) -> list[Match]:
    """Every other column in a unit of length, unless the user names the probes."""
    if any(choice.quantity is GAP for choice in options.choices):
        return []
    return [
        match_column(table, index, GAP, options)
        for index in unused_columns(table, matches)
        if _is_probe(header_of(table, index, options))
    ]


def _is_probe(header: Header) -> bool:
    if not header.units:
        return bool(header.claim(GAP) or _PROBE_NAME.search(" ".join(header.words)))
    return header.fits(GAP) and _NO_PROBE.isdisjoint(header.words)


def _assumed_columns(table: Table, matches: list[Match], options: Options) -> list[Match]:
    """Of the columns that the user did not name: the last is the flow, the one before the load."""
    chosen = {choice.quantity for choice in options.choices}
    free = unused_columns(table, matches)
    last = [quantity for quantity in (FLOW, LOAD) if quantity not in chosen]
    if len(free) < len(last) + (GAP not in chosen):
        raise InputError(
            f"{table.source}: too few columns. A log with no header needs at least one probe, "
            "then the load, then the flow."
        )
    roles = [(free.pop(), quantity) for quantity in last]
    roles += [] if GAP in chosen else [(index, GAP) for index in free]
    return [match_column(table, at, role, options, role.usual_unit) for at, role in roles]


def _complete_samples(table: Table, log: pd.DataFrame, probes: dict[str, str]) -> pd.DataFrame:
    if empty := [label for name, label in probes.items() if name not in log]:
        raise InputError(f"{table.source}: {empty[0]} is empty. Name only probes with readings.")
    incomplete = log.isna().any(axis=1)
    if incomplete.any():
        warn(
            f"{table.source}: left out {counted(incomplete.sum(), 'row')} with a missing reading: "
            f"{listed(log.index[incomplete])}."
        )
    return log[~incomplete]


def _at_one_supply(source: str, points: pd.DataFrame) -> pd.DataFrame:
    """A logged supply wavers, but a log is one curve of the map."""
    steady = points.filter(["hole_diameter", "supply_pressure"])
    typical = steady.median()
    for name in steady:
        if (steady[name] - typical[name]).abs().max() > _SUPPLY_DRIFT * abs(typical[name]):
            warn(
                f"{source}: the {name.replace('_', ' ')} strays more than "
                f"{_SUPPLY_DRIFT:.0%} from its median, which is used for every row."
            )
    return points.assign(**typical).set_axis([0] * len(points))
