"""A file's cells under their headers, and a column of them as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from aeropad.errors import InputError
from aeropad.tables import limits, numerals
from aeropad.tables.wording import quoted

Numbers = NDArray[np.float64]
_Item = TypeVar("_Item")
_MARK_NAMES = {".": "point", ",": "comma"}
_NOT_PLAIN = {mark: re.compile(rf"[^0-9eE+\- {mark}]") for mark in _MARK_NAMES}


@dataclass(frozen=True)
class Table:
    """`rows` holds the file's own row numbers. A table with no header has empty headers.

    `decimal` is the mark that the user or the file declares. It settles the numbers, such as
    1,234, that can be read two ways. `separator` is that of a text file. `skipped` tells of
    what the file holds beside the table.
    """

    source: str
    headers: tuple[str, ...]
    columns: tuple[Sequence[str] | Numbers, ...]
    rows: NDArray[np.int64]
    decimal: str | None = None
    separator: str | None = None
    skipped: tuple[str, ...] = ()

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
        return np.array([self._number(index, at, cell, decimal) for at, cell in enumerate(cells)])

    def _evident_mark(self, cells: Sequence[str]) -> str | None:
        """The decimal mark that this column shows, or else the one that the others show."""
        own = spread_sample(cells)
        others = (spread_sample(c) for c in self.columns if not isinstance(c, np.ndarray))
        marks = numerals.proven_marks(own) or numerals.proven_marks(chain.from_iterable(others))
        if marks:
            return marks.pop() if len(marks) == 1 else None
        # A point is the decimal mark, save in files that look saved where it marks thousands.
        has_hundreds = any(re.fullmatch(r"\d{3}", cell.strip()) for cell in own)
        return None if self.separator == ";" or (self.separator == "\t" and has_hundreds) else "."

    def _number(self, index: int, position: int, cell: str, decimal: str | None) -> float:
        text = numerals.plain(cell)
        if numerals.is_missing(text):
            return np.nan
        doubtful = numerals.doubtful_mark(text)
        if doubtful and doubtful != decimal and not self.decimal:
            raise InputError(
                f"{self._place(index, position)}: the {_MARK_NAMES[doubtful]} in {quoted(text)} "
                "could mark decimals or thousands. Name the decimal mark with "
                "aeropad import --decimal point or --decimal comma."
            )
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
    if _NOT_PLAIN[decimal].search("".join(cells)):
        return None
    try:
        return np.array([float(cell.replace(",", ".") or "nan") for cell in cells])
    except ValueError:
        return None
