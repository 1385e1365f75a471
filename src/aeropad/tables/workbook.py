"""Workbooks: .xlsx, .xlsm, .xlsb, .xls and .ods. Formulas are never run: their values are read."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.layout import NoTableError, find_table
from aeropad.tables.options import Options
from aeropad.tables.parts import named_part, only_part
from aeropad.tables.sheet_xml import Mended, mended
from aeropad.tables.table import Table
from aeropad.tables.wording import listed, quoted

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError),
    *(KeyError, EOFError, NotImplementedError, RuntimeError),
)
_EXPORT = "Export the table as CSV."
# By a member that each holds.
_OTHER_ARCHIVES = {
    "word/document.xml": f"a Word document, which is not read. {_EXPORT}",
    "ppt/presentation.xml": f"a PowerPoint file, which is not read. {_EXPORT}",
    "Index/Document.iwa": f"an Apple Numbers file, which is not read. {_EXPORT}",
    "dmodel.xml": f"a COMSOL model, which is not read. {_EXPORT}",
}
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(source: str, content: bytes, options: Options) -> Table:
    """The sheet that the options name, or else the only visible one that holds numbers."""
    try:
        tables = dict(_tables(source, content, options))
    except BaseException as error:
        # The library's Rust code panics on some damage, with a class that cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{source}: a damaged workbook, one with a password, or another kind of Office file. "
            "Save it as .xlsx or CSV, with no password."
        ) from error
    if not tables:
        raise InputError(f"{source}: no sheet holds rows of numbers. Check that it was saved.")
    return only_part(source, "sheet", tables, options)


def _tables(source: str, content: bytes, options: Options) -> Iterator[tuple[str, Table]]:
    archive = _checked_archive(source, content) if content.startswith(_ZIP) else None
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in _sheet_names(source, workbook, options):
        place = f"{source}, sheet {quoted(name)}"
        with suppress(NoTableError):
            if archive and "xl/workbook.xml" in archive.namelist():
                yield name, _xlsx_table(place, name, workbook, archive, options)
            else:
                table = _table(place, workbook.get_sheet_by_name(name), options)
                yield name, replace(table, cautions=(*table.cautions, *_blind_spots(table)))


def _checked_archive(source: str, content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_unpacked(source, sum(member.file_size for member in archive.infolist()))
    names = archive.namelist()
    if _WORKBOOK_MEMBERS.isdisjoint(names):
        kinds = [text for member, text in _OTHER_ARCHIVES.items() if member in names]
        if names and all(name.endswith(".npy") for name in names):
            kinds.append("NumPy arrays, which are not read. Save them with numpy.savetxt.")
        raise InputError(f"{source}: {[*kinds, 'a ZIP archive. Unpack it first.'][0]}")
    return archive


def _sheet_names(source: str, workbook: CalamineWorkbook, options: Options) -> list[str]:
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if options.sheet:
        return [named_part(source, "sheet", [sheet.name for sheet in sheets], options.sheet)]
    return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]


def _xlsx_table(
    place: str, name: str, workbook: CalamineWorkbook, archive: zipfile.ZipFile, options: Options
) -> Table:
    member = _member(archive, name)
    xml = archive.read(member)
    sheet = mended(place, xml)
    if sheet.xml != xml:
        workbook = CalamineWorkbook.from_filelike(_repacked(archive, member, sheet.xml))
    table = _table(place, workbook.get_sheet_by_name(name), options)
    return replace(table, cautions=(*table.cautions, *_unseen_cells(table, sheet)))


def _member(archive: zipfile.ZipFile, name: str) -> str:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    sheet = {sheet.get("name"): sheet for sheet in sheets}[name]
    target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), "")]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _repacked(archive: zipfile.ZipFile, member: str, xml: bytes) -> io.BytesIO:
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, xml if name == member else archive.read(name))
    stream.seek(0)
    return stream


def _table(place: str, sheet: CalamineSheet, options: Options) -> Table:
    """A merged cell counts for each of its rows, and in a header for each of its columns too."""
    height, width = (last + 1 for last in sheet.end or (0, 0))
    limits.check_size(place, rows=height, columns=width, cells=height * width)
    rows = [list(map(_as_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    merged = set()
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for at in range(top, min(bottom + 1, len(rows)) if left < width else top):
            rows[at][left] = rows[top][left]
            if at < limits.HEAD_ROWS:
                merged |= {(at, column) for column in range(left + 1, min(right + 1, width))}
    return find_table(place, [tuple(row) for row in rows], options.quantities, merged=merged)


def _as_text(cell: object) -> str:
    # With an exponent, a stored number cannot be mistaken for one with a thousands mark.
    return f"{cell:.16e}" if isinstance(cell, float) else str(cell)


def _unseen_cells(table: Table, sheet: Mended) -> Iterator[str]:
    if sheet.strays:
        yield f"{table.source}: left out {listed(sheet.strays)}, far from the table. Delete it."
    if hidden := sorted(sheet.hidden_rows.intersection(table.rows.tolist())):
        yield (
            f"{table.source}, row {listed(hidden)}: hidden or filtered out, and read all the same. "
            "To leave a row out, delete it or start it with #."
        )


def _blind_spots(table: Table) -> Iterator[str]:
    """Only in .xlsx can a failed formula be told from an empty cell."""
    for index, cells in enumerate(table.columns):
        empty = [row for row, cell in zip(table.rows, cells, strict=True) if not cell]
        if empty and table.is_numeric(index):
            yield (
                f"{table.source}, row {listed(empty)}, {table.label(index)}: empty, or an error "
                "such as #DIV/0!. To tell them apart, save the workbook as .xlsx."
            )
