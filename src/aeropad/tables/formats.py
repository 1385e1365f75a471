"""Any supported file as a table. The content decides the format, not the file's ending."""

import re
from dataclasses import replace
from pathlib import Path

from aeropad.errors import InputError, warn
from aeropad.files import decode, read_bytes
from aeropad.tables import labview, limits
from aeropad.tables.delimited import read_delimited
from aeropad.tables.headers import unscrambled
from aeropad.tables.matlab import is_matlab, read_matlab
from aeropad.tables.options import Options
from aeropad.tables.table import Table
from aeropad.tables.tdms import is_tdms, read_tdms
from aeropad.tables.wording import printable
from aeropad.tables.workbook import is_workbook, read_workbook

_EXPORT = "Export the table as CSV."
_UNPACK = "Unpack it first."
# By how their content starts.
_BINARY_FORMATS = {
    b"%PDF": ("a PDF document", _EXPORT),
    b"\x89PNG": ("a PNG picture", _EXPORT),
    b"\xff\xd8\xff": ("a JPEG picture", _EXPORT),
    b"\x1f\x8b": ("a gzip archive", _UNPACK),
    b"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    b"Rar!\x1a": ("a RAR archive", _UNPACK),
    b"\xfd7zXZ": ("an xz archive", _UNPACK),
    b"PAR1\x15": ("a Parquet file", _EXPORT),
    b"ARROW1": ("an Arrow or Feather file", _EXPORT),
    b"\x89HDF": ("an HDF5 file that MATLAB did not write", _EXPORT),
    b"CDF\x01": ("a NetCDF file", _EXPORT),
    b"\x93NUMPY": ("a NumPy array", "Save it with numpy.savetxt and a header."),
    b"\x80\x04\x95": ("a Python pickle", _EXPORT),
    b"\x80\x05\x95": ("a Python pickle", _EXPORT),
    b"SQLite format": ("an SQLite database", _EXPORT),
    b"CPYA ": ("an Origin project", _EXPORT),
    b"CPYUA ": ("an Origin project", _EXPORT),
    b"MDF     ": ("an ASAM MDF recording", _EXPORT),
    b"TDSh": ("the index of a TDMS file", "Name the .tdms file beside it."),
    b"{\\rtf": ("an RTF document", _EXPORT),
}
_TEXT_FORMATS = {
    r"<!doctype html|<html|<table": "a web page",
    r"<\?xml": "an XML document",
    r'(?:\[\s*)?\{\s*"[^"\n]*"\s*:': "a JSON document",
}


def read_table(path: Path, options: Options) -> Table:
    table = _read(path, options)
    warn(*table.cautions)
    return replace(table, decimal=table.decimal or options.decimal)


def _read(path: Path, options: Options) -> Table:
    source = printable(str(path))
    content = read_bytes(path, limits.FILE_MB)
    if is_workbook(content):
        return read_workbook(source, content, options)
    if is_matlab(path, content):
        return read_matlab(source, content, options)
    if is_tdms(content):
        return read_tdms(source, content, options)
    for start, (name, cure) in _BINARY_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"{source}: {name}, which is not read. {cure}")
    return _read_text(source, unscrambled(decode(content, path)), options)


def _read_text(source: str, text: str, options: Options) -> Table:
    if not text or text.isspace():
        raise InputError(f"{source}: the file is empty. Export it again.")
    for start, name in _TEXT_FORMATS.items():
        if re.match(rf"\s*(?:{start})", text[:1000], re.IGNORECASE):
            raise InputError(f"{source}: {name}, which is not read. {_EXPORT}")
    if labview.is_labview(text):
        return labview.read_labview(source, text)
    return read_delimited(source, text, options)
