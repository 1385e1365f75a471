"""A table of whatever quantities the caller asks for."""

from collections.abc import Collection, Iterable
from pathlib import Path

import pandas as pd

from aeropad import units
from aeropad.errors import InputError
from aeropad.physics.gas import Gas
from aeropad.tables.checks import check_complete
from aeropad.tables.conversion import convert
from aeropad.tables.formats import read_table
from aeropad.tables.options import Assignments, Options, parse_choices
from aeropad.tables.quantities import Quantity
from aeropad.tables.scales import measured_by


def read_columns(
    path: str | Path,
    quantities: Iterable[Quantity],
    *,
    required: Collection[str] | None = None,
    gas: Gas | None = None,
    pressure: units.PressureKind | None = None,
    columns: Assignments = (),
    decimal: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """An SI frame with a column for each quantity found, indexed by the file's row numbers.

    `required` names those that every row must have: all, by default. Pressures are absolute, and
    `pressure` is the kind of those whose header does not say. `columns` chooses by header or
    position, as in {"gap": "3 [um]"}. `attrs["dimensions"]` has the dimension of each column read.
    """
    asked = (*quantities,)
    names = [quantity.name for quantity in asked]
    needed = [quantity for quantity in asked if required is None or quantity.name in required]
    choices = parse_choices(columns, asked)
    options = Options(gas or Gas(), asked, pressure, choices, decimal=decimal, sheet=sheet)
    table = read_table(Path(path), options)
    reading = convert(table, options, names, [(quantity,) for quantity in needed])
    frame = reading.frame[[name for name in names if name in reading.frame]]
    check_complete(table.source, frame, [quantity.name for quantity in needed])
    for quantity in (quantity for quantity in asked if quantity.positive):
        if quantity.name in frame and (low := frame[quantity.name] <= 0).any():
            raise InputError(
                f"{table.source}, row {low.idxmax()}: the {quantity.words} is not positive. "
                "Correct it or delete the row."
            )
    frame.attrs["dimensions"] = {
        match.name: measured_by(match.scale.unit, match.quantity)
        for match in reading.matches
        if match.quantity
    }
    return frame
