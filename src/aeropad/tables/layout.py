"""Finds the table in rows of cells: past titles and blank rows, under its header."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from operator import itemgetter

import numpy as np

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.header_block import Head, Merged
from aeropad.tables.numerals import is_numeric
from aeropad.tables.quantities import Quantities
from aeropad.tables.rows import Body, Row, count_numbers, filled, is_comment, uncommented
from aeropad.tables.sorting import Sorter
from aeropad.tables.table import Table
from aeropad.tables.wording import listed, quoted


class NoTableError(InputError):
    """There are no rows of numbers."""


def find_table(
    source: str,
    rows: Sequence[Row],
    quantities: Quantities,
    separator: str | None = None,
    merged: Merged = (),
) -> Table:
    """`separator` is that of a text file, with a space for any run of blanks."""
    head = rows[: limits.HEAD_ROWS]
    body = _find_body(source, head)
    block = Head(head, body, quantities, merged).block()
    width = len(head[body.first])
    if separator == " " and block.headers and len(block.headers) != width:
        raise InputError(
            f"{source}, row {block.rows[0] + 1}: {len(block.headers)} names above {width} "
            "columns of numbers. Give each column one name, and set the names two spaces apart."
        )
    headers = block.headers or ("",) * width
    sorter = Sorter(source, rows, body, block, quantities)
    kept = sorter.points(block.rows[-1] + 1 if block.rows else _start_without_header(head, body))
    table = assemble(source, headers, rows, kept, separator)
    if apart := sorter.set_apart(table):
        kept = [at for at in kept if at not in apart]
        table = assemble(source, headers, rows, kept, separator)
    _check_widths(source, rows, kept, len(headers), separator)
    cautions = [*_numbers_above(source, head[: min(block.rows, default=0)]), *sorter.told.cautions]
    return replace(table, skipped=tuple(sorter.told.skipped), cautions=tuple(cautions))


def assemble(
    source: str, headers: Row, rows: Sequence[Row], kept: list[int], separator: str | None
) -> Table:
    """The table of the rows at the positions `kept`, short rows filled with empty cells."""
    limits.check_size(source, columns=len(headers), cells=len(headers) * len(kept))
    width = len(headers)
    body = [rows[at] for at in kept]
    body = [row if len(row) >= width else (*row, *[""] * (width - len(row))) for row in body]
    columns = tuple(list(map(itemgetter(index), body)) for index in range(width))
    return Table(source, tuple(headers), columns, np.array(kept, int) + 1, separator=separator)


def _find_body(source: str, head: Sequence[Row]) -> Body:
    counts = [0 if is_comment(row) else count_numbers(row) for row in head]
    labels = [filled(row)[0] for row in head if is_comment(row) and count_numbers(row) > 1]
    # '#1' and '#2' on every row are labels, but '#' alone or a mark on a value is not.
    has_marks = not any(counts) and any(uncommented([label])[0].isdigit() for label in labels)
    if has_marks:
        counts = [count_numbers(row) for row in head]
    if not any(counts):
        raise NoTableError(
            f"{source}: no rows of numbers in the first {limits.HEAD_ROWS} rows. "
            "A table needs a header with the units, and plain numbers below it."
        )
    frequency = Counter(counts)
    usual = max(frequency, key=lambda count: (count * frequency[count], count))
    full = [row for row, count in zip(head, counts, strict=True) if count >= usual]
    uses = Counter(at for row in full for at, cell in enumerate(row) if is_numeric(cell))
    columns = tuple(sorted(at for at, count in uses.items() if count >= max(uses.values()) / 2))
    return Body(_first_full_row(head, counts, usual), columns, has_marks)


def _first_full_row(head: Sequence[Row], counts: list[int], usual: int) -> int:
    """The first row with as many numbers as is usual, unless it is a title above the header."""
    rows = [at for at, row in enumerate(head) if filled(row)]
    rows = [at for at in rows if counts[at] or not count_numbers(uncommented(head[at]))]
    for at, following in zip_longest(rows, rows[1:]):
        is_labelled = counts[at] < len(filled(head[at]))
        is_title = is_labelled and following is not None and not counts[following]
        if counts[at] >= usual and not (is_title and _is_new(head, at, following)):
            return at
    return next(at for at, count in enumerate(counts) if count >= usual)


def _is_new(head: Sequence[Row], at: int, following: int) -> bool:
    """Whether the text that follows can be the header: a first point has its header above it."""
    width = len(filled(head[at]))
    has_header = any(len(filled(row)) == width and not count_numbers(row) for row in head[:at])
    return not has_header or len(filled(head[following])) >= width


def _start_without_header(head: Sequence[Row], body: Body) -> int:
    """Rows with a damaged cell just above the first full one are data too."""
    most = count_numbers(head[body.first])
    return next(at for at in range(body.first + 1) if count_numbers(head[at]) > most / 2)


def _numbers_above(source: str, preamble: Sequence[Row]) -> list[str]:
    """A shorter table above the one that is read."""
    rows = [at + 1 for at, row in enumerate(preamble) if _is_like_a_point(row)]
    text = (
        f"{source}, row {listed(rows)}: these numbers stand above the header, and are not read. "
        "If they are points, save them with their header as a file of their own."
    )
    return [text] if rows else []


def _is_like_a_point(row: Row) -> bool:
    return not is_comment(row) and count_numbers(row) >= max(2, len(filled(row)) - 1)


def _check_widths(
    source: str, rows: Sequence[Row], kept: list[int], width: int, separator: str | None
) -> None:
    """Refuses a row whose cells may have slid under the wrong headers."""
    for at in kept:
        row = rows[at]
        if len(row) != width and (separator == " " or filled(row[width:])):
            cure = {
                " ": "Set columns two spaces apart, and write NaN for a missing value.",
                ",": "Put a cell that holds a comma in quotes, or separate cells with ';'.",
            }.get(separator or "", "Give every column a header.")
            raise InputError(
                f"{source}, row {at + 1}: {len(row)} cells where the table has {width} columns, "
                f"in {quoted((separator or ' ').join(row))}. {cure}"
            )
