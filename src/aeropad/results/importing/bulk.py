"""The fast way through a long text table that holds nothing but plain numbers."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd

from aeropad.results.importing import numerals
from aeropad.results.importing.table import Table, spread_sample


def read_plain_body(top: Table, text: str, decimal: str | None) -> Table | None:
    """The whole table whose first rows are `top`, or None if any cell needs a closer look."""
    separator, width, first = top.separator or " ", len(top.headers), int(top.rows[0])
    body = text.split("\n", first - 1)[-1].rstrip("\n").encode()
    mark = "," if separator != "," and b"," in body else "."
    if body.translate(None, f"0123456789eE+- \n{separator}{mark}".encode()):
        return None
    count = body.count(b"\n") + 1
    if separator != " " and body.count(separator.encode()) != (width - 1) * count:
        return None
    lines = (line.decode() for line in spread_sample(body.split(b"\n")))
    cells = (cell for line in lines for cell in line.split(separator))
    if ({decimal} if decimal else numerals.proven_marks(cells)) != {mark}:
        return None
    try:
        frame = pd.read_csv(
            io.BytesIO(body.replace(b",", b".") if mark == "," else body),
            sep=r"\s+" if separator == " " else separator,
            header=None,
            dtype=float,
            float_precision="round_trip",
        )
    except ValueError:
        return None
    if frame.shape != (count, width) or (separator == " " and frame.isna().any(axis=None)):
        return None
    columns = tuple(frame[name].to_numpy() for name in frame)
    return replace(top, columns=columns, rows=np.arange(count) + first)
