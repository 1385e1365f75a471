"""One file as a map, or as a list of points."""

from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.errors import InputError, warn
from aeropad.physics.gas import Gas
from aeropad.tables import maps
from aeropad.tables.bench import read_bench_log
from aeropad.tables.checks import check_complete, check_values, warn_of_a_mean_row
from aeropad.tables.conversion import Reading, account_line, convert, read_matches, require
from aeropad.tables.doubts import candidates, doubts
from aeropad.tables.formats import read_table
from aeropad.tables.matching import match_columns
from aeropad.tables.options import Options
from aeropad.tables.quantities import FLOW, GAP, LOAD, SUPPLY_PRESSURE
from aeropad.tables.table import Table
from aeropad.tables.wording import counted, listed
from aeropad.units import tidy

_ALWAYS = (*maps.AXES, "load", "mass_flow", "stiffness", "hole_pressure", "choked_holes")


def read_map(path: Path, gas: Gas, vacuum: bool = False) -> pd.DataFrame:
    """The SI frame of a map.csv, or of any table that imports with no option.

    `vacuum` says that the pad has a vacuum preload, so that loads may be negative.
    """
    options = Options(gas, vacuum=vacuum)
    return table_as_map(read_table(path, options), options).frame.reset_index(drop=True)


def read_points(path: Path, gas: Gas, supply: float | None = None) -> pd.DataFrame:
    """Supply pressures in SI units, with the hole diameters, gaps and loads that the file has.

    Only the load can hold NaN, and only beside a gap. `supply` is for a file that has none.
    """
    options, names = Options(gas), [*maps.AXES, "load"]
    table = read_table(path, options)
    matches = match_columns(table, options, names)
    reading = read_matches(table, matches, options)
    _check_one_supply(table, reading, options, is_given=supply is not None)
    require(table, reading, options, GAP, LOAD)
    frame = reading.frame.assign(supply_pressure=supply) if supply else reading.frame
    warn(*doubts(table, matches, options, names))
    check_complete(table.source, frame, list(maps.AXES) if "gap" in frame else names)
    check_values(table.source, frame, gas, may_pull=True)
    return _tidied(frame)[[name for name in names if name in frame]].reset_index(drop=True)


def _check_one_supply(table: Table, reading: Reading, options: Options, is_given: bool) -> None:
    if "supply_pressure" in reading.frame:
        if is_given:
            raise InputError(f"{table.source}: has a pressure column of its own. Drop --supply.")
        return
    if others := candidates(table, list(reading.matches), SUPPLY_PRESSURE, options):
        raise InputError(
            f"{table.source}: has a pressure column of its own, {table.label(others[0])}. If that "
            "is the supply, call it 'supply pressure' and give no --supply. If not, delete it."
        )
    if not is_given:
        raise InputError(
            f"{table.source}: found no supply pressure. Add a column for it, or give --supply."
        )


def table_as_map(table: Table, options: Options) -> Reading:
    if options.bench:
        reading = read_bench_log(table, options)
        require(table, reading, options, SUPPLY_PRESSURE)
    else:
        required = [(GAP,), (LOAD, FLOW), (SUPPLY_PRESSURE,)]
        reading = convert(table, options, maps.columns(options.gas), required)
    frame, account = reading.frame, list(reading.account)
    check_complete(table.source, frame, list(maps.AXES))
    check_values(table.source, frame, options.gas, _may_pull(table, frame, options))
    frame = _without_empty_points(table.source, frame)
    warn_of_a_mean_row(table.source, frame)
    if "hole_diameter" not in frame:
        frame = frame.assign(hole_diameter=0.0)
        advice = 'none, as for a porous pad; for holes add --value "hole_diameter=0.5 mm"'
        account.append(account_line("hole_diameter", advice))
    for name, word in (("load", "load"), ("mass_flow", "flow")):
        if name in frame and (empty := frame.index[frame[name].isna()]).size:
            account.append(account_line(f"no {word} in", f"row {listed(empty)}"))
    names = [*_ALWAYS, *(name for name in frame if name not in _ALWAYS)]
    return Reading(table.source, _tidied(frame).reindex(columns=names), tuple(account))


def _may_pull(table: Table, frame: pd.DataFrame, options: Options) -> bool:
    """A map keeps no record of --vacuum, so its negative loads are let through with a warning."""
    if options.vacuum or any(str(name).startswith(("vacuum", "drag")) for name in frame):
        return True
    columns = maps.columns(options.gas)
    is_map = {columns[name].header for name in (*maps.AXES, "load")} <= set(table.headers)
    if is_map and "load" in frame and (pulls := frame["load"] < 0).any():
        warn(
            f"{table.source}, row {listed(frame.index[pulls])}: the load is negative, which only "
            "that of a pad with vacuum preload can be. For any other pad, correct its sign."
        )
    return is_map


def _without_empty_points(source: str, frame: pd.DataFrame) -> pd.DataFrame:
    empty = frame.filter(["load", "mass_flow"]).isna().all(axis=1)
    if empty.any():
        warn(
            f"{source}: left out {counted(empty.sum(), 'row')} with neither a load nor a flow: "
            f"{listed(frame.index[empty])}."
        )
    return frame[~empty]


def _tidied(frame: pd.DataFrame) -> pd.DataFrame:
    """So that 0.5 mm and 500 µm are the same diameter."""
    axes = {name: np.unique(frame[name], return_inverse=True) for name in frame.filter(maps.AXES)}
    return frame.assign(
        **{name: np.array([*map(tidy, distinct)])[at] for name, (distinct, at) in axes.items()}
    )
