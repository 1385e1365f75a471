"""One file as a map, or as a list of points."""

from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.errors import InputError, warn
from aeropad.physics.gas import Gas
from aeropad.tables import maps
from aeropad.tables.bench import read_bench_log
from aeropad.tables.checks import check_complete, check_values
from aeropad.tables.conversion import Reading, account_line, convert, require
from aeropad.tables.formats import read_table
from aeropad.tables.options import Options
from aeropad.tables.quantities import FLOW, GAP, LOAD, SUPPLY_PRESSURE
from aeropad.tables.table import Table
from aeropad.tables.wording import counted, listed
from aeropad.units import tidy

_ALWAYS = (*maps.AXES, "load", "mass_flow", "stiffness", "hole_pressure", "choked_holes")


def read_map(path: Path, gas: Gas) -> pd.DataFrame:
    """The SI frame of a map.csv, or of any table that imports with no option."""
    return table_as_map(read_table(path), Options(gas)).frame.reset_index(drop=True)


def read_points(path: Path, gas: Gas, supply: float | None = None) -> pd.DataFrame:
    """Supply pressures in SI units, with the hole diameters, gaps and loads that the file has.

    Only the load can hold NaN, and only beside a gap. `supply` is for a file that has none.
    """
    table = read_table(path)
    names = [*maps.AXES, "load"]
    frame = convert(table, Options(gas), names).frame
    if ("supply_pressure" in frame) == (supply is not None):
        raise InputError(
            f"{table.source}: has its own supply pressures. Drop --supply."
            if supply
            else f"{table.source}: found no supply pressure. Add a column for it, or give --supply."
        )
    frame = frame.assign(supply_pressure=supply) if supply else frame
    require(table, frame, GAP, LOAD)
    check_complete(table.source, frame, list(maps.AXES) if "gap" in frame else names)
    check_values(table.source, frame, gas)
    return _tidied(frame)[[name for name in names if name in frame]].reset_index(drop=True)


def table_as_map(table: Table, options: Options) -> Reading:
    if options.bench:
        reading = read_bench_log(table, options)
    else:
        reading = convert(table, options, maps.columns(options.gas))
    frame, account = reading.frame, list(reading.account)
    require(table, frame, GAP)
    require(table, frame, LOAD, FLOW)
    require(table, frame, SUPPLY_PRESSURE)
    check_complete(table.source, frame, list(maps.AXES))
    check_values(table.source, frame, options.gas)
    frame = _without_empty_points(table.source, frame)
    if "hole_diameter" not in frame:
        frame = frame.assign(hole_diameter=0.0)
        advice = 'none, as for a porous pad; for holes add --value "hole_diameter=0.5 mm"'
        account.append(account_line("hole_diameter", advice))
    for name, word in (("load", "load"), ("mass_flow", "flow")):
        if name in frame and (empty := frame.index[frame[name].isna()]).size:
            account.append(account_line(f"no {word} in", f"row {listed(empty)}"))
    names = [*_ALWAYS, *(name for name in frame if name not in _ALWAYS)]
    return Reading(table.source, _tidied(frame).reindex(columns=names), tuple(account))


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
