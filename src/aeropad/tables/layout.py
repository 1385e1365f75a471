"""Finds the table in rows of cells: past titles and blank rows, under its header."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.headers import is_unit, read_header, with_note
from aeropad.tables.numerals import is_numeric
from aeropad.tables.quantities import MAP_QUANTITIES
from aeropad.tables.table import Table
from aeropad.tables.vocabulary import comparable
from aeropad.tables.wording import quoted

Row = Sequence[str]
# A spreadsheet's error, such as #DIV/0!, is not a comment.
_COMMENT = re.compile(r"\s*(?:%|```|#(?!N/[AD]|[A-Z/0]+[!?]))")
_RULE = re.compile(r"[-=_:+| ]{3,}")
_SUMMARY = re.compile(r"(?:grand )?(?:total[ei]?|sum|somma|mean|average|media):?", re.IGNORECASE)


class NoTableError(InputError):
    """There are no rows of numbers."""


def find_table(source: str, rows: Sequence[Row], separator: str | None = None) -> Table:
    """`separator` is that of a text file, with a space for any run of blanks."""
    head = rows[: limits.HEAD_ROWS]
    counts = [count_numbers(row) for row in head]
    if not any(counts):
        raise NoTableError(
            f"{source}: no rows of numbers in the first {limits.HEAD_ROWS} rows. "
            "A table needs a header with the units, and plain numbers below it."
        )
    first = _first_full_row(head, counts)
    names_at, headers = _header(head, counts, first)
    start = names_at.stop if headers else _start_without_header(head, counts, first)
    repeats = {tuple(head[at]) for at in names_at}
    kept = [
        at
        for at in range(start, len(rows))
        if not _is_filler(rows[at], counts[first]) and rows[at] not in repeats
    ]
    _check_one_header(source, rows, start, kept, repeats)
    if separator == " " and headers and len(headers) != len(head[first]):
        raise InputError(
            f"{source}, row {names_at.start + 1}: {len(headers)} names above {len(head[first])} "
            "columns of numbers. Give each column one name, and set the names two spaces apart."
        )
    headers = headers or ("",) * len(head[first])
    _check_widths(source, rows, kept, len(headers), separator)
    _check_no_summary(source, rows, kept)
    return assemble(source, headers, rows, kept, separator)


def assemble(
    source: str, headers: Row, rows: Sequence[Row], kept: list[int], separator: str | None
) -> Table:
    """The table of the rows at the positions `kept`, short rows filled with empty cells."""
    limits.check_size(source, columns=len(headers), cells=len(headers) * len(kept))
    width = len(headers)
    body = [rows[at] for at in kept]
    columns = tuple([row[i] if i < len(row) else "" for row in body] for i in range(width))
    return Table(source, tuple(headers), columns, np.array(kept) + 1, separator=separator)


def count_numbers(row: Row) -> int:
    return sum(map(is_numeric, row))


def _filled(row: Row) -> list[str]:
    return [text for cell in row if (text := cell.strip()) and not _RULE.fullmatch(text)]


def _first_full_row(head: Sequence[Row], counts: list[int]) -> int:
    """The first row with as many numbers as is usual, unless it is a title above the header."""
    frequency = Counter(counts)
    usual = max(frequency, key=lambda count: (count * frequency[count], count))
    filled = [at for at, row in enumerate(head) if not _is_filler(row, usual) or not counts[at]]
    filled = [at for at in filled if _filled(head[at])]
    for at, following in zip_longest(filled, filled[1:]):
        cells = len(_filled(head[at]))
        is_title = following is not None and not counts[following] and counts[at] < cells
        if counts[at] >= usual and not is_title:
            return at
    return next(at for at, count in enumerate(counts) if count >= usual)


def _header(head: Sequence[Row], counts: list[int], first: int) -> tuple[range, tuple[str, ...]]:
    """The nearest wide row of text above the numbers, joined with its row of units if any."""
    width = len(_filled(head[first]))
    texts = [at for at in range(first) if not counts[at] and _filled(head[at])]
    wide = [at for at in texts if len(_filled(head[at])) > width / 2]
    if not wide:
        return range(0), ()
    # A header may be repeated before each block of rows.
    at = next(at for at in wide if head[at] == head[wide[-1]])
    if _is_units_row(head[at]) and at - 1 in texts:
        at -= 1
    names = _names(head[at])
    if at + 1 in texts and _is_units_row(head[at + 1]):
        pairs = zip_longest(names, _names(head[at + 1]), fillvalue="")
        return range(at, at + 2), tuple(with_note(name, unit) for name, unit in pairs)
    return range(at, at + 1), names


def _names(row: Row) -> tuple[str, ...]:
    return tuple(" ".join(cell.split()) for cell in (row[0].lstrip("%# "), *row[1:]))


def _is_units_row(row: Row) -> bool:
    cells = _filled(_names(row))
    return sum(is_unit(cell, MAP_QUANTITIES) for cell in cells) >= len(cells) / 2


def _start_without_header(head: Sequence[Row], counts: list[int], first: int) -> int:
    """Rows with a damaged cell just above the first full one are data too."""
    return next(at for at in range(first + 1) if counts[at] > counts[first] / 2)


def _is_filler(row: Row, usual_numbers: int) -> bool:
    """A blank row, a ruled line or a comment."""
    if row and row[0][:1].isdigit():
        return False
    if not _filled(row):
        return True
    return bool(_COMMENT.match(row[0])) and count_numbers(row) < max(usual_numbers - 1, 1)


def _check_one_header(
    source: str, rows: Sequence[Row], start: int, kept: list[int], header: set[tuple[str, ...]]
) -> None:
    """Exports joined end to end have their later headers in comments, perhaps in other units."""
    known = {comparable("".join(row)) for row in header}
    for at in np.setdiff1d(np.arange(start, len(rows)), kept, assume_unique=True):
        text = " ".join(rows[at])
        if len(read_header(text, MAP_QUANTITIES).units) > 1 and comparable(text) not in known:
            raise InputError(
                f"{source}, row {at + 1}: a second header, unlike the first, in {quoted(text)}. "
                "Save each table as a file of its own, and import them together."
            )


def _check_widths(
    source: str, rows: Sequence[Row], kept: list[int], width: int, separator: str | None
) -> None:
    """Refuses a row whose cells may have slid under the wrong headers."""
    for at in kept:
        row = rows[at]
        if len(row) != width and (separator == " " or _filled(row[width:])):
            cure = {
                " ": "Set columns two spaces apart, and write NaN for a missing value.",
                ",": "Put a cell that holds a comma in quotes, or separate cells with ';'.",
            }.get(separator or "", "Give every column a header.")
            raise InputError(
                f"{source}, row {at + 1}: {len(row)} cells where the table has {width} columns, "
                f"in {quoted((separator or ' ').join(row))}. {cure}"
            )


def _check_no_summary(source: str, rows: Sequence[Row], kept: list[int]) -> None:
    for at in kept[1:][-3:]:
        label = _filled(rows[at])[0]
        if _SUMMARY.fullmatch(label) and label not in _filled(rows[kept[0]]):
            raise InputError(
                f"{source}, row {at + 1}: {quoted(label)} marks a summary of the rows above it, "
                "not a point. Delete that row."
            )
