"""A file's cells under their headers, and a column of them as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from aeropad.errors import InputError, warn
from aeropad.tables import limits, numerals
from aeropad.tables.wording import quoted

Numbers = NDArray[np.float64]
_Item = TypeVar("_Item")
_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class Table:
    """`rows` holds the file's own row numbers. A table with no header has empty headers.

    `decimal` is the mark that the user or the file declares. It settles the numbers, such as
    1,234, that can be read two ways. `separator` is that of a text file. `skipped` tells of
    what the file holds beside the table, and `cautions` of what in that deserves a warning.
    """

    source: str
    headers: tuple[str, ...]
    columns: tuple[Sequence[str] | Numbers, ...]
    rows: NDArray[np.int64]
    decimal: str | None = None
    separator: str | None = None
    skipped: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()

    def label(self, index: int) -> str:
        """A column as messages name it."""
        header = self.headers[index]
        return f"column {index + 1}" + (f" {quoted(header)}" if header else "")

    def is_empty(self, index: int) -> bool:
        cells = self.columns[index]
        if isinstance(cells, np.ndarray):
            return bool(np.isnan(cells).all())
        return all(numerals.is_missing(cell.strip()) for cell in cells)

    def is_numeric(self, index: int) -> bool:
        """Whether most of a column's cells are numbers."""
        cells = self.columns[index]
        if isinstance(cells, np.ndarray):
            return True
        sample = spread_sample(cells)
        return sum(map(numerals.is_numeric, sample)) > len(sample) / 2

    def numbers(self, index: int) -> Numbers:
        """Finite numbers, and NaN where a cell is empty or says that it has no value."""
        cells = self.columns[index]
        values = cells if isinstance(cells, np.ndarray) else self._parsed(index, cells)
        if (infinite := np.isinf(values)).any():
            place = self._place(index, int(infinite.argmax()))
            raise InputError(f"{place}: the value is infinite. Correct it or empty the cell.")
        return values

    def _parsed(self, index: int, cells: Sequence[str]) -> Numbers:
        decimal = self.decimal or self._evident_mark(cells)
        if decimal and (values := _all_plain(cells, decimal)) is not None:
            return values
        self._check_thousands(index, decimal)
        return np.array([self._number(index, at, cell, decimal) for at, cell in enumerate(cells)])

    def _check_thousands(self, index: int, decimal: str | None) -> None:
        """Refuses a number such as 1,234 unless the file's other numbers settle it."""
        cells = [numerals.plain(cell) for cell in self.columns[index]]
        marks = [numerals.doubtful_mark(cell) for cell in cells]
        grouped = [at for at, mark in enumerate(marks) if mark and mark != decimal]
        if not grouped or self.decimal:
            return
        place, text = self._place(index, grouped[0]), cells[grouped[0]]
        doubt = f"{place}: the {_MARK_NAMES[text[-4]]} in {quoted(text)}"
        cure = "aeropad import --decimal point or --decimal comma"
        others = [cell for cell, mark in zip(cells, marks, strict=True) if mark in (None, decimal)]
        sizes = [
            abs(numerals.to_float(cell, decimal or ".") or 0) for cell in spread_sample(others)
        ]
        # Among numbers near 1, a lone 1,234 is a slip of the decimal mark and no thousand.
        is_slip = 0 < max(sizes, default=0) < 100
        # A workbook's own numbers say nothing of how its cells of text were typed.
        if not self.separator or is_slip or self._proven_marks != {decimal}:
            raise InputError(
                f"{doubt} could mark decimals or thousands. Write no thousands marks and one "
                f"decimal mark throughout, or name that with {cure}."
            )
        if not any(sizes) and not all(cells[at].endswith("00") for at in grouped):
            warn(f"{doubt} is read as a thousands mark, going by the other columns. See {cure}.")

    @cached_property
    def _proven_marks(self) -> set[str]:
        cells = (spread_sample(c) for c in self.columns if not isinstance(c, np.ndarray))
        return numerals.proven_marks(chain.from_iterable(cells))

    def _evident_mark(self, cells: Sequence[str]) -> str | None:
        """The decimal mark that this column shows, or else the one that the others show."""
        own = spread_sample(cells)
        marks = numerals.proven_marks(own) or self._proven_marks
        if marks:
            return min(marks) if len(marks) == 1 else None
        # A point is the decimal mark, save in files that look saved where it marks thousands.
        has_hundreds = any(re.fullmatch(r"\d{3}", cell.strip()) for cell in own)
        return None if self.separator == ";" or (self.separator == "\t" and has_hundreds) else "."

    def _number(self, index: int, position: int, cell: str, decimal: str | None) -> float:
        text = numerals.plain(cell)
        if numerals.is_missing(text):
            return np.nan
        doubtful = numerals.doubtful_mark(text)
        for mark in decimal if doubtful and decimal else _MARK_NAMES:
            if (value := numerals.to_float(text, mark)) is not None:
                return value
        raise InputError(
            f"{self._place(index, position)}: {quoted(text)} is not a finite number. "
            "Write a plain number, with its unit in the header, or delete the row."
        )

    def _place(self, index: int, position: int) -> str:
        return f"{self.source}, row {self.rows[position]}, {self.label(index)}"


def spread_sample(items: Sequence[_Item]) -> Sequence[_Item]:
    """All of a short sequence, and a few hundred from the whole length of a long one."""
    return items[:: max(len(items) // limits.HEAD_ROWS, 1)]


def _all_plain(cells: Sequence[str], decimal: str) -> Numbers | None:
    """The fast way, for a column of nothing but plain numbers and empty cells."""
    if "".join(cells).encode().translate(None, f"0123456789eE+- {decimal}".encode()):
        return None
    try:
        if decimal == "." and all(cells):
            return np.fromiter(map(float, cells), float, len(cells))
        return np.array([float(cell.replace(",", ".") or "nan") for cell in cells])
    except ValueError:
        return None
