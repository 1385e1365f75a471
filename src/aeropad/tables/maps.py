"""map.csv, and the SI frame that stands for it in memory.

The frame has a row for each operating point and the columns named by the keys of `columns()`,
less `flow`. NaN marks a value that is not known. A porous pad has a hole diameter of 0, which
the file leaves empty.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.files import write_csv
from aeropad.physics.gas import Gas
from aeropad.units import tidy

AXES = ("hole_diameter", "supply_pressure", "gap")
ONLY_WITH_FORM = ("moment_x", "moment_y", "angular_stiffness_x", "angular_stiffness_y")
ONLY_WHERE_KNOWN = (*ONLY_WITH_FORM, "least_clearance", "vacuum_mass_flow", "drag")


@dataclass(frozen=True)
class Column:
    header: str
    si_value: float
    label: str
    unit: str


def columns(gas: Gas) -> dict[str, Column]:
    """The file's columns in order, by the name of the quantity."""
    return {
        "hole_diameter": Column("hole_diameter_mm", 1e-3, "Hole diameter", "mm"),
        "supply_pressure": Column("supply_pressure_bar_abs", 1e5, "Supply", "bar abs"),
        "gap": Column("gap_um", 1e-6, "Gap", "µm"),
        "load": Column("load_N", 1.0, "Load", "N"),
        "flow": Column("flow_l_min", gas.litres_per_minute, "Flow", "l/min"),
        "mass_flow": Column("mass_flow_kg_s", 1.0, "Mass flow", "kg/s"),
        "stiffness": Column("stiffness_N_per_um", 1e6, "Stiffness", "N/µm"),
        "hole_pressure": Column("hole_pressure_bar_abs", 1e5, "Hole pressure", "bar abs"),
        "choked_holes": Column("choked_holes", 1.0, "Choked holes", ""),
        "moment_x": Column("moment_x_N_m", 1.0, "Moment, x", "N m"),
        "moment_y": Column("moment_y_N_m", 1.0, "Moment, y", "N m"),
        "angular_stiffness_x": Column(
            "angular_stiffness_x_N_m_per_rad", 1.0, "Angular stiffness, x", "N m/rad"
        ),
        "angular_stiffness_y": Column(
            "angular_stiffness_y_N_m_per_rad", 1.0, "Angular stiffness, y", "N m/rad"
        ),
        "least_clearance": Column("least_clearance_um", 1e-6, "Least clearance", "µm"),
        "vacuum_mass_flow": Column(
            "vacuum_flow_l_min", gas.litres_per_minute, "Vacuum flow", "l/min"
        ),
        "drag": Column("drag_N", 1.0, "Drag", "N"),
    }


def to_table(frame: pd.DataFrame, gas: Gas) -> pd.DataFrame:
    """An SI frame in the file's headers and units."""
    table = axes_to_table(frame[list(AXES)])
    for name, column in columns(gas).items():
        source = "mass_flow" if name == "flow" else name
        if name not in AXES and (source in frame or name not in ONLY_WHERE_KNOWN):
            table[column.header] = frame.get(source, np.nan) / column.si_value
    return table.astype({"choked_holes": "Int64"})


def axes_to_table(frame: pd.DataFrame) -> pd.DataFrame:
    """Any SI frame, with those of its columns that are axes in the map's headers and units."""
    axes = {name: column for name, column in columns(Gas()).items() if name in frame.filter(AXES)}
    values = {
        name: _tidied(frame[name] / c.si_value).replace(0.0, np.nan) for name, c in axes.items()
    }
    return frame.assign(**values).rename(columns={name: c.header for name, c in axes.items()})


def axes_from_table(table: pd.DataFrame) -> pd.DataFrame:
    """The inverse of `axes_to_table`."""
    axes = {name: c for name, c in columns(Gas()).items() if name in AXES and c.header in table}
    frame = table.rename(columns={column.header: name for name, column in axes.items()})
    return frame.assign(
        **{
            name: _tidied(frame[name].astype(float).fillna(0.0) * c.si_value)
            for name, c in axes.items()
        }
    )


def write_map(path: Path, frame: pd.DataFrame, gas: Gas) -> None:
    write_csv(path, to_table(frame, gas))


def _tidied(values: pd.Series) -> pd.Series:
    distinct, position = np.unique(values, return_inverse=True)
    return pd.Series(np.array([tidy(value) for value in distinct])[position], values.index)


def point_facts(frame: pd.DataFrame, gas: Gas) -> dict[str, str]:
    """The first row of an SI frame, for people to read."""
    row = to_table(frame, gas).iloc[0]
    return {
        column.label: f"{row[column.header]:.6g} {column.unit}".rstrip()
        + f" {gas.litres}" * (column.unit == "l/min")
        for column in columns(gas).values()
        if pd.notna(row.get(column.header))
    }
