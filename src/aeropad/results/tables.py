"""coefficients.csv, hammer.csv, validation.csv and convergence.csv, from and to their SI frames."""

from pathlib import Path

import pandas as pd

from aeropad.files import write_csv
from aeropad.physics.gas import Gas
from aeropad.tables import maps


def write_with_axes(path: Path, frame: pd.DataFrame) -> None:
    write_csv(path, maps.axes_to_table(frame))


def read_with_axes(path: Path) -> pd.DataFrame:
    return maps.axes_from_table(pd.read_csv(path))


def write_validation(path: Path, frame: pd.DataFrame, gas: Gas) -> None:
    write_csv(path, validation_table(frame, gas))


def validation_table(frame: pd.DataFrame, gas: Gas) -> pd.DataFrame:
    table, headers = maps.axes_to_table(frame), {}
    for quantity in ("load", "flow", "stiffness", "gap"):
        column = maps.columns(gas)[quantity]
        for name in table.filter([f"{quantity}_reference", f"{quantity}_prediction"]):
            table[name] /= column.si_value
            headers[name] = column.header.replace(quantity, name)
    return table.rename(columns=headers)


def convergence_table(frame: pd.DataFrame, gas: Gas) -> pd.DataFrame:
    table = frame.drop(columns=list(maps.AXES))
    table["mass_flow"] /= gas.litres_per_minute
    return table.rename(columns={"load": "load_N", "mass_flow": "flow_l_min"})
