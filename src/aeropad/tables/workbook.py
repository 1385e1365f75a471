"""Excel workbooks (.xlsx). Formulas are never run: their saved values are read."""

import io
import re
import zipfile
import zlib
from contextlib import suppress
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.layout import NoTableError, find_table
from aeropad.tables.table import Table
from aeropad.tables.wording import listed, quoted

_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError)
_FAR_COLUMN = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>')
_ROW = re.compile(rb'<row r="(\d+)"[^>/]*>')
# calamine returns these two as empty cells, which would pass for values left out on purpose.
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>.*?<v>([^<]*)</v>', re.DOTALL)
_UNSAVED_FORMULA = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(source: str, content: bytes, sheet: str | None) -> Table:
    """The sheet of that name, or else the only visible one that holds numbers."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            tables = _tables(source, content, archive, sheet)
    except _DAMAGE as error:
        raise InputError(
            f"{source}: not an .xlsx workbook, or a damaged one. Save it again as .xlsx or CSV."
        ) from error
    if not tables:
        raise InputError(f"{source}: no sheet holds rows of numbers. Check that it was saved.")
    if len(tables) > 1:
        raise InputError(
            f"{source}: several sheets hold numbers: {listed(map(quoted, tables))}. "
            "Choose one with aeropad import --sheet NAME."
        )
    return next(iter(tables.values()))


def _tables(
    source: str, content: bytes, archive: zipfile.ZipFile, wanted: str | None
) -> dict[str, Table]:
    if sum(member.file_size for member in archive.infolist()) > limits.FILE_MB * 1_000_000:
        raise InputError(
            f"{source}: unpacks to more than the limit of {limits.FILE_MB} MB. "
            "Save the sheet as CSV."
        )
    members = _sheet_members(source, archive, wanted)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    tables = {}
    for name, member in members.items():
        place = f"{source}, sheet {quoted(name)}"
        xml = archive.read(member)
        _check_extent(place, xml)
        cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows = [[_as_text(cell) for cell in row] for row in cells]
        _restore_unreadable_cells(rows, xml)
        with suppress(NoTableError):
            tables[name] = find_table(place, [tuple(row) for row in rows])
    return tables


def _sheet_members(source: str, archive: zipfile.ZipFile, wanted: str | None) -> dict[str, str]:
    """The archive member of each sheet to look at."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    members = {}
    for sheet in sheets:
        name, is_visible = sheet.get("name", ""), sheet.get("state", "visible") == "visible"
        target = next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
        if name.casefold() == wanted.casefold() if wanted else is_visible:
            members[name] = target[1:] if target.startswith("/") else f"xl/{target}"
    if wanted and not members:
        names = listed(quoted(sheet.get("name", "")) for sheet in sheets)
        raise InputError(f"{source}: no sheet is named {quoted(wanted)}. It has {names}.")
    return {name: member for name, member in members.items() if "chartsheets/" not in member}


def _check_extent(place: str, xml: bytes) -> None:
    """One stray cell far from the table would make calamine fill the whole area between."""
    columns = max(map(_column_number, set(_FAR_COLUMN.findall(xml))), default=1)
    rows = max(map(int, _ROW.findall(xml)), default=1)
    limits.check_size(place, rows=rows, columns=columns, cells=rows * columns)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _as_text(cell: object) -> str:
    # With an exponent, a stored number cannot be mistaken for one with a thousands mark.
    return f"{cell:.16e}" if isinstance(cell, float) else str(cell)


def _restore_unreadable_cells(rows: list[list[str]], xml: bytes) -> None:
    found = [("", cell) for cell in _ERROR_CELL.findall(xml)] if b't="e"' in xml else []
    found += [("=", cell) for cell in _UNSAVED_FORMULA.findall(xml)] if b"<f>" in xml else []
    for prefix, (letters, number, text) in found:
        rows.extend([] for _ in range(int(number) - len(rows)))
        row, column = rows[int(number) - 1], _column_number(letters)
        row.extend([""] * (column - len(row)))
        row[column - 1] = prefix + text.decode(errors="replace")
    width = max(map(len, rows), default=0)
    for row in rows:
        row.extend([""] * (width - len(row)))
