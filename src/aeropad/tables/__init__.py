"""Users' tables as SI frames.

A file becomes a `Table` of cells (`formats`, `layout`), its headers say which column is which
(`headers`, `matching`, `doubts`), and those columns become an SI frame (`conversion`, or `bench`
for a raw log). `read_columns` does that for any quantities; a map is also vetted by `checks`.
"""

from aeropad.tables.columns import read_columns
from aeropad.tables.quantities import Quantity
from aeropad.tables.readers import read_map, read_points

__all__ = ["Quantity", "read_columns", "read_map", "read_points"]
