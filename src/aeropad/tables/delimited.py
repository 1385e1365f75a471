"""Text tables: CSV with any separator, and columns aligned by spaces as COMSOL writes them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.aligned import aligned_rows, aligned_width, split_after_units
from aeropad.tables.bulk import read_plain_body
from aeropad.tables.headers import read_header
from aeropad.tables.layout import find_table
from aeropad.tables.numerals import is_numeric
from aeropad.tables.options import Options
from aeropad.tables.quantities import Quantities
from aeropad.tables.rows import count_numbers, is_comment
from aeropad.tables.table import Table
from aeropad.tables.wording import listed

_LONGEST_LINE = 50_000
# A comma within a name has a space after it, or stands in brackets.
_BETWEEN_NAMES = re.compile(r",(?! )(?![^(\[]*[)\]])")
_REMARK_AFTER_NUMBERS = re.compile(r"^([-+\d.,;eE \t]*\d) +(?:#|//) .*", re.MULTILINE)


def read_delimited(source: str, text: str, options: Options) -> Table:
    limits.check_size(source, rows=text.count("\n") - 1)
    if ("#" in text and " # " in text) or " // " in text:
        text = _REMARK_AFTER_NUMBERS.sub(r"\1", text)
    head = text.split("\n", limits.HEAD_ROWS)[: limits.HEAD_ROWS]
    if max(map(len, head)) > _LONGEST_LINE:
        raise InputError(
            f"{source}: a line is longer than the limit of {_LONGEST_LINE:,} characters. "
            "Write each point on a row of its own."
        )
    limits.check_size(source, columns=max(count_numbers(_cells(line, ",")) for line in head) // 2)
    separator = "|" if _is_one_column(head, options.quantities) else _separator(head)
    if separator == " ":
        width = aligned_width(head)
        limits.check_size(source, columns=width, cells=width * text.count("\n"))
    else:
        limits.check_size(source, cells=text.count(separator))
    if len(head) == limits.HEAD_ROWS and (
        table := _plain_table(source, text, head, separator, options)
    ):
        return table
    rows = _rows(source, text, head, separator)
    table = find_table(source, rows, options.quantities, separator)
    return replace(table, cautions=(*table.cautions, *_short_rows(table, rows)))


def _plain_table(
    source: str, text: str, head: list[str], separator: str, options: Options
) -> Table | None:
    # What is wrong with the first rows alone is for the reading of the whole file to say.
    with suppress(InputError):
        rows = _rows(source, "\n".join(head), head, separator)
        top = find_table(source, rows, options.quantities, separator)
        # A quoted title of several lines would put rows and lines out of step.
        if len(top.rows) and len(rows) == len(head):
            return read_plain_body(top, text, options.decimal)
    return None


def _rows(source: str, text: str, head: list[str], separator: str) -> list[tuple[str, ...]]:
    if separator == " ":
        return aligned_rows(text, head)
    rows = _separated_rows(source, text, separator)
    if separator == ",":
        _mend_header(rows, head)
    return rows


def _short_rows(table: Table, rows: list[tuple[str, ...]]) -> Iterator[str]:
    """Some programs leave out empty cells at a row's end, but so does a file that was cut off."""
    numeric = [i for i, cells in enumerate(table.columns) if count_numbers(list(cells[:20]))]
    needed = max(numeric, default=0) + 1
    if short := [row for row in table.rows.tolist() if len(rows[row - 1]) < needed]:
        yield (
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


def _mend_header(rows: list[tuple[str, ...]], head: list[str]) -> None:
    """Rejoins the names that an unquoted comma cut in two, as COMSOL leaves them."""
    for at, (row, below) in enumerate(pairwise(rows[: len(head)])):
        if count_numbers(below) > len(below) / 2 and not is_comment(below):
            if len(row) > len(below) and '"' not in head[at] and row[0] == head[at].split(",")[0]:
                after_units = [name.strip(", ") for name in split_after_units(head[at])]
                cuts = (_BETWEEN_NAMES.split(head[at]), after_units)
                rows[at] = tuple(next((cut for cut in cuts if len(cut) == len(below)), row))
            return


def _is_one_column(head: list[str], quantities: Quantities) -> bool:
    """One name with its unit, over numbers such as 6,5."""
    lines = [line for line in head if line.strip()]
    first = next((at for at, line in enumerate(lines) if is_numeric(line)), 0)
    numbers = [line for line in lines[first:] if not is_comment([line])]
    if not first or not all(map(is_numeric, numbers)) or "," in lines[first - 1]:
        return False
    return len(read_header(lines[first - 1], quantities).units) == 1
