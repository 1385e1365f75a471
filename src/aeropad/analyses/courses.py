"""What drives a simulation: a table of times, read and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.errors import InputError, blaming, suggest
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.points import check_supplies
from aeropad.tables import Quantity, read_columns
from aeropad.tables.quantities import GAP, LOAD, SUPPLY_PRESSURE, TIME

MOST_ROWS = 200_000
MOST_GAP, MOST_TILT = 1e-3, 0.1
TILTS = tuple(
    Quantity(
        f"tilt_{axis}",
        (units.ANGLE,),
        "urad",
        f"r{axis} theta{axis} rotation{axis} tiltabout{axis}",
    )
    for axis in "xy"
)
# The path of any table that imports, or SI columns by the names of the quantities.
Table: TypeAlias = str | Path | pd.DataFrame | Mapping[str, Any]


@dataclass(frozen=True)
class Course:
    """`lead` is the stated gap or, for a mass, the load."""

    source: str
    times: Array
    lead: Array
    supplies: Array
    tilts: Array
    """A column for each axis; none if the table has no tilt."""

    @classmethod
    def of(
        cls,
        table: Table,
        gas: Gas,
        supply: arguments.Quantity | None,
        supplies: Array,
        has_mass: bool,
    ) -> "Course":
        """`supplies` are the model's own: a lone one need not be given."""
        # A gap may pass through zero, which ends the run in contact.
        lead = replace(LOAD if has_mass else GAP, positive=False)
        asked = TIME, lead, SUPPLY_PRESSURE, *TILTS
        if isinstance(table, str | Path):
            source = str(table)
            frame = read_columns(table, asked, required=[TIME.name, lead.name], gas=gas)
        else:
            source, frame = "the input", _given(table, asked, gas)
        with blaming(source):
            _check_rows(frame)
            supplied = _supplies(frame, gas, supply, supplies)
        tilts = frame.reindex(columns=[tilt.name for tilt in TILTS], fill_value=0.0).to_numpy()
        has_tilt = any(tilt.name in frame for tilt in TILTS)
        values = frame[TIME.name].to_numpy(), frame[lead.name].to_numpy()
        return cls(source, *values, supplied, tilts if has_tilt else tilts[:, :0])


def _given(table: Any, asked: tuple[Quantity, ...], gas: Gas) -> pd.DataFrame:
    names = [quantity.name for quantity in asked]
    if not isinstance(table, pd.DataFrame | Mapping) or not {*names[:2]} <= {*table}:
        raise InputError(
            f"the input must be a file, or have the columns {names[0]} and {names[1]}."
        )
    for name in {*table} - {
        *names,
        GAP.name,
        LOAD.name,
        "force",
        "mass_flow",
        "moment_x",
        "moment_y",
    }:
        raise InputError(f"the input has the unknown column '{name}'. {suggest(str(name), names)}")
    columns = {
        quantity.name: arguments.pressures(quantity.name, table[quantity.name], gas)
        if quantity is SUPPLY_PRESSURE
        else arguments.si_array(quantity.name, table[quantity.name], quantity.dimensions[0])
        for quantity in asked
        if quantity.name in table
    }
    try:
        frame = pd.DataFrame(
            dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
        )
    except ValueError as error:
        raise InputError("the input's columns must be flat arrays of one length.") from error
    return frame.set_axis(frame.index + 1)


def _check_rows(frame: pd.DataFrame) -> None:
    if not 2 <= len(frame) <= MOST_ROWS:
        raise InputError(f"has {len(frame):,} rows. Give 2 to {MOST_ROWS:,}.")
    faults = {
        f"has no {name.replace('_', ' ')}. Fill it in, or remove the row": ~np.isfinite(frame[name])
        for name in frame
    }
    faults["is no later than the row before. Sort the rows by time, each time once"] = (
        frame[TIME.name].diff() <= 0
    )
    if GAP.name in frame:
        faults[f"has a gap past the limit of {MOST_GAP * 1e3:g} mm. Check its unit"] = (
            frame[GAP.name] > MOST_GAP
        )
    tilts = frame.filter([tilt.name for tilt in TILTS])
    faults[f"has a tilt past the limit of {MOST_TILT:g} rad. Check its unit"] = (
        tilts.abs() > MOST_TILT
    ).any(axis=1)
    for fault, rows in faults.items():
        if rows.any():
            raise InputError(f"row {rows.idxmax()} {fault}.")


def _supplies(frame: pd.DataFrame, gas: Gas, given: arguments.Quantity | None, own: Array) -> Array:
    if SUPPLY_PRESSURE.name not in frame:
        if given is None and np.ptp(own):
            raise InputError("has no supply pressure. Add a column for it, or give --supply.")
        supplies = np.full(len(frame), arguments.supply(given, gas, own))
    else:
        supplies = frame[SUPPLY_PRESSURE.name].to_numpy()
        if given is not None and not np.allclose(supplies, arguments.supply(given, gas, ()), 1e-6):
            raise InputError("has its own supply pressures. Drop --supply.")
    # A run starts from a fed film, but its supply may fail later.
    check_supplies(np.array([supplies[0], supplies.max()]), gas)
    if supplies.min() < gas.ambient_pressure * (1 - 1e-2):
        row = frame.index[supplies.argmin()]
        raise InputError(f"row {row} has a supply below ambient. Check whether it is gauge.")
    return supplies
