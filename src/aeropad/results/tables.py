"""coefficients.csv and validation.csv, from and to their SI frames."""

from pathlib import Path

import pandas as pd

from aeropad.files import write_csv
from aeropad.physics.gas import Gas
from aeropad.tables import maps


def write_coefficients(path: Path, frame: pd.DataFrame) -> None:
    write_csv(path, maps.axes_to_table(frame))


def read_coefficients(path: Path) -> pd.DataFrame:
    return maps.axes_from_table(pd.read_csv(path))


def write_validation(path: Path, frame: pd.DataFrame, gas: Gas) -> None:
    table, headers = maps.axes_to_table(frame), {}
    for quantity in ("load", "flow", "stiffness", "gap"):
        column = maps.columns(gas)[quantity]
        for name in table.filter([f"{quantity}_reference", f"{quantity}_prediction"]):
            table[name] /= column.si_value
            headers[name] = column.header.replace(quantity, name)
    write_csv(path, table.rename(columns=headers))
