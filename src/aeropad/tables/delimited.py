"""Text tables: CSV with any separator, and columns aligned by spaces as COMSOL writes them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise

from aeropad.errors import InputError, warn
from aeropad.tables import limits
from aeropad.tables.bulk import read_plain_body
from aeropad.tables.layout import count_numbers, find_table
from aeropad.tables.numerals import is_numeric
from aeropad.tables.table import Table
from aeropad.tables.wording import listed

_LONGEST_LINE = 50_000
_UNIT = r"(?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])"
_NAME_WITH_UNIT = re.compile(rf"(\s{_UNIT})(?!\s*[(\[])")


def read_delimited(source: str, text: str, decimal: str | None) -> Table:
    limits.check_size(source, rows=text.count("\n") - 1)
    head = text.split("\n", limits.HEAD_ROWS)[: limits.HEAD_ROWS]
    if max(map(len, head)) > _LONGEST_LINE:
        raise InputError(
            f"{source}: a line is longer than the limit of {_LONGEST_LINE:,} characters. "
            "Write each point on a row of its own."
        )
    limits.check_size(source, columns=max(count_numbers(_cells(line, ",")) for line in head) // 2)
    separator = _separator(head)
    if separator == " ":
        width = _aligned_width(head)
        limits.check_size(source, columns=width, cells=width * text.count("\n"))
    else:
        limits.check_size(source, cells=text.count(separator))
    if len(head) == limits.HEAD_ROWS and (
        table := _plain_table(source, text, head, separator, decimal)
    ):
        return table
    rows = _rows(source, text, head, separator)
    table = find_table(source, rows, separator)
    _warn_of_short_rows(table, rows)
    return table


def _plain_table(
    source: str, text: str, head: list[str], separator: str, decimal: str | None
) -> Table | None:
    # What is wrong with the first rows alone is for the reading of the whole file to say.
    with suppress(InputError):
        rows = _rows(source, "\n".join(head), head, separator)
        top = find_table(source, rows, separator)
        # A quoted title of several lines would put rows and lines out of step.
        if len(top.rows) and len(rows) == len(head):
            return read_plain_body(top, text, decimal)
    return None


def _rows(source: str, text: str, head: list[str], separator: str) -> list[tuple[str, ...]]:
    if separator == " ":
        return _aligned_rows(text, head)
    rows = _separated_rows(source, text, separator)
    if separator == ",":
        _mend_comsol_header(rows)
    return rows


def _warn_of_short_rows(table: Table, rows: list[tuple[str, ...]]) -> None:
    """Some programs leave out empty cells at a row's end, but so does a file that was cut off."""
    numeric = [i for i, cells in enumerate(table.columns) if count_numbers(list(cells[:20]))]
    needed = max(numeric, default=0) + 1
    if short := [row for row in table.rows.tolist() if len(rows[row - 1]) < needed]:
        warn(
            f"{table.source}, row {listed(short)}: fewer cells than the other rows, so the last "
            "ones are read as empty. Check that no cell was lost and the file is not cut off."
        )


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.split()
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(head: list[str]) -> str:
    """The separator that lays bare the most numbers."""
    numbers = {}
    for separator in "\t;|, ":
        rows = (row for line in head if len(row := _cells(line, separator)) > 1)
        numbers[separator] = [found for row in rows if (found := list(filter(is_numeric, row)))]
    # Commas and spaces occur inside cells too, so the other three need only do half as well.
    most_rows = max(map(len, numbers.values()))
    for separator in "\t;|":
        if len(numbers[separator]) > most_rows / 2:
            return separator
    return max(", ", key=lambda separator: sum(len("".join(row)) for row in numbers[separator]))


def _separated_rows(source: str, text: str, separator: str) -> list[tuple[str, ...]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[tuple[str, ...]] = []
    line = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and _swallows_rows(row, separator):
                raise csv.Error
            rows.append(tuple(row))
            line = reader.line_num
    except csv.Error:
        raise InputError(
            f'{source}, row {len(rows) + 1}: a cell runs on without end. Close its quote (").'
        ) from None
    return rows


def _swallows_rows(row: Iterable[str], separator: str) -> bool:
    """Whether a quoted cell of several lines holds rows of the table, not just a long note."""
    lines = (line for cell in row for line in cell.split("\n")[1:])
    return any(count_numbers(line.split(separator)) > 1 for line in lines)


def _mend_comsol_header(rows: list[tuple[str, ...]]) -> None:
    """Rejoins the names that an unquoted comma cut in two, in the last line that starts with %."""
    for at, (row, below) in enumerate(pairwise(rows[: limits.HEAD_ROWS])):
        if row and row[0].startswith("%") and below and is_numeric(below[0]):
            if len(row) > len(below):
                names = [name.strip(", ") for name in _split_after_units(", ".join(row))]
                rows[at] = tuple(names)
            return


def _aligned_width(head: list[str]) -> int:
    weights: Counter[int] = Counter()
    for words in map(str.split, head):
        weights[len(words)] += count_numbers(words)
    return weights.most_common(1)[0][0]


def _aligned_rows(text: str, head: list[str]) -> list[tuple[str, ...]]:
    width = _aligned_width(head)
    rows = (_aligned_cells(line, width) for line in head)
    rest = (line.split() for line in text.split("\n")[len(head) :])
    return [*map(tuple, rows), *map(tuple, rest)]


def _aligned_cells(line: str, width: int) -> list[str]:
    """A line's cells. Names may hold spaces, so a line of text is cut to fit the numbers."""
    words = line.split()
    if not words or count_numbers(words) > len(words) / 2:
        return words
    bare = line.strip().lstrip("%#").strip()
    spaced = re.split(r"\s{2,}|\t", bare)
    cuts = (
        spaced,
        [name for part in spaced for name in _split_after_units(part)],
        re.findall(rf"\S+(?:\s+\d+\b)?(?:\s+{_UNIT})*", bare),
        bare.split(),
    )
    cells = next((cut for cut in cuts if len(cut) == width), cuts[1]) or [""]
    marker = line.strip()[: line.strip().find(bare)] if bare else line.strip()
    return [marker + cells[0], *cells[1:]]


def _split_after_units(text: str) -> list[str]:
    parts = _NAME_WITH_UNIT.sub("\\1\n", text).split("\n")
    return [part.strip() for part in parts if part.strip()]
