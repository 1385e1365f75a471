"""Users' tables as maps.

A file becomes a `Table` of cells (`formats`), its headers say which column is which (`matching`),
and those columns become an SI frame (`conversion`, or `bench` for a raw log) that `checks` vets.
"""

from aeropad.tables.merging import import_files, merge, read_existing_map
from aeropad.tables.options import Options
from aeropad.tables.readers import read_map, read_points

__all__ = ["Options", "import_files", "merge", "read_existing_map", "read_map", "read_points"]
