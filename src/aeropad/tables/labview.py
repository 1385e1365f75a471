"""LabVIEW measurement files (.lvm)."""

import csv
import re
from dataclasses import replace
from itertools import zip_longest

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.headers import with_note
from aeropad.tables.layout import assemble
from aeropad.tables.rows import is_comment
from aeropad.tables.table import Table
from aeropad.tables.vocabulary import comparable

_SIGNATURE = re.compile(r'^[" ]*LabVIEW.Measurement', re.IGNORECASE | re.MULTILINE)
_DECIMAL = re.compile(r"^Decimal_Separator.([.,])", re.MULTILINE)
_SEGMENT_OPENERS = frozenset({"notes", "channels", "testname", "startspecial"})
_SEGMENT_CLOSERS = frozenset({"endofheader", "endspecial"})


def read_labview(source: str, text: str) -> Table:
    """The rows of every segment, under the channels' names and units."""
    preamble = text[:2000]
    # A spreadsheet saves the file with its own separator, and leaves the declared one as it was.
    found = re.search(r'^"?Separator"?([\t,;])', preamble, re.MULTILINE)
    separator = found[1] if found else "\t"
    limits.check_size(source, rows=text.count("\n"), cells=text.count(separator))
    lines = text.split("\n")
    rows = [tuple(_cells(line, separator)) for line in lines]
    headers, kept = _channels_and_data(source, rows)
    if not headers or not kept:
        raise InputError(
            f"{source}: a LabVIEW file with no data under an X_Value line. Record it again."
        )
    declared = _DECIMAL.search(preamble)
    table = assemble(source, headers, rows, kept, separator)
    is_as_recorded = bool(re.search(r"^Separator(?:\tTab|,Comma)", preamble, re.MULTILINE))
    return replace(table, decimal=declared[1] if declared and is_as_recorded else None)


def is_labview(text: str) -> bool:
    return bool(_SIGNATURE.search(text[:100])) and "***End_of_Header***" in text[:2000]


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line and separator != "\t":
        return next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator))
    return line.split(separator)


def _channels_and_data(source: str, rows: list[tuple[str, ...]]) -> tuple[list[str], list[int]]:
    headers: list[str] = []
    units: tuple[str, ...] = ()
    kept = []
    in_header = True
    for at, row in enumerate(rows):
        key = "" if row[0][:1] in "-0123456789" else comparable(row[0])
        if key == "xvalue":
            pairs = zip_longest(row, units[: len(row)], fillvalue="")
            names = [with_note(name.strip(), unit.strip()) for name, unit in pairs]
            if headers and names != headers:
                raise InputError(
                    f"{source}, row {at + 1}: this segment has other channels or units than the "
                    "first. Save it as a file of its own."
                )
            headers, in_header = names, False
        elif key == "yunitlabel":
            units = ("", *row[1:])
        elif key in _SEGMENT_OPENERS or key in _SEGMENT_CLOSERS:
            in_header = key in _SEGMENT_OPENERS
        elif headers and not in_header and "".join(row).strip() and not is_comment(row):
            kept.append(at)
    return headers, kept
