"""How large a table may be."""

from aeropad.errors import InputError

FILE_MB = 200
ROWS = 2_000_000
COLUMNS = 500
CELLS = 20_000_000
# The header and the first numbers must lie within this many rows of the top.
HEAD_ROWS = 300


def check_size(source: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, limit, what in (
        (rows, ROWS, "rows"),
        (columns, COLUMNS, "columns"),
        (cells, CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"{source}: more than the limit of {limit:,} {what}. Keep only the data you need."
            )


def check_unpacked(source: str, size: int) -> None:
    if size > FILE_MB * 1_000_000:
        raise InputError(
            f"{source}: unpacks to more than the limit of {FILE_MB} MB. Save only the data you "
            "need, or save it as CSV."
        )
