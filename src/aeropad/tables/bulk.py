"""The fast way through a long text table that holds nothing but plain numbers."""

from dataclasses import replace

import numpy as np

from aeropad.tables import numerals
from aeropad.tables.table import Table, spread_sample


def read_plain_body(top: Table, text: str, decimal: str | None) -> Table | None:
    """The whole table whose first rows are `top`, or None if any cell needs a closer look."""
    separator, width, first = top.separator or " ", len(top.headers), int(top.rows[0])
    body = text.split("\n", first - 1)[-1].rstrip("\n")
    mark = "," if separator != "," and "," in body else "."
    if body.encode().translate(None, f"0123456789eE+- \n{separator}{mark}".encode()):
        return None
    lines = body.split("\n")
    cells = (cell for line in spread_sample(lines) for cell in line.split(separator))
    if ({decimal} if decimal else numerals.proven_marks(cells)) != {mark}:
        return None
    try:
        numbers = np.loadtxt(
            lines if mark == "." else (line.replace(mark, ".") for line in lines),
            delimiter=None if separator == " " else separator,
            ndmin=2,
        )
    except ValueError:
        return None
    # A blank line, which NumPy skips, would put the row numbers out of step.
    if numbers.shape != (len(lines), width):
        return None
    return replace(top, columns=tuple(numbers.T), rows=np.arange(len(lines)) + first)
