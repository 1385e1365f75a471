"""Several files, and perhaps an existing map, as one map."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from aeropad.errors import InputError, warn
from aeropad.physics.gas import Gas
from aeropad.tables import maps
from aeropad.tables.conversion import Reading
from aeropad.tables.formats import read_table
from aeropad.tables.options import Options
from aeropad.tables.readers import table_as_map
from aeropad.tables.wording import counted


def import_files(paths: Iterable[Path], options: Options) -> list[Reading]:
    return [table_as_map(read_table(path, options), options) for path in paths]


def read_existing_map(path: Path, gas: Gas) -> Reading:
    """A map to append to, refused if writing it again would lose any of it."""
    options = Options(gas, vacuum=True)
    table = read_table(path, options)
    cure = "Name it among the files to import, and write to a new file."
    own = {column.header for column in maps.columns(gas).values()}
    for index, header in enumerate(table.headers):
        if header not in own and not table.is_empty(index):
            raise InputError(
                f"{table.source}: --append would lose {table.label(index)}, which is not a "
                f"column of a map. {cure}"
            )
    reading = table_as_map(table, options)
    if table.separator is None or table.rows[0] != 2 or len(reading.frame) != len(table.rows):
        raise InputError(
            f"{table.source}: holds more than a plain map, and --append would lose that. {cure}"
        )
    return reading


def merge(readings: list[Reading]) -> pd.DataFrame:
    """All rows, in the order given."""
    porous = [reading for reading in readings if not reading.frame["hole_diameter"].any()]
    drilled = [reading for reading in readings if reading.frame["hole_diameter"].any()]
    if porous and drilled:
        raise InputError(
            f"{porous[0].source} has no hole diameter, but {drilled[0].source} has one, so they "
            'cannot share a map. Import the first with a --value such as "hole_diameter=0.5 mm".'
        )
    frame = pd.concat([reading.frame for reading in readings], ignore_index=True)
    if len(readings) == 1:
        return frame
    within_files = sum(reading.frame.duplicated().sum() for reading in readings)
    if repeats := frame.duplicated().sum() - within_files:
        warn(f"{counted(repeats, 'row')} came twice, digit for digit. Was a file imported twice?")
    return frame
