"""Any supported file as a table. The content decides the format, not the file's ending."""

from dataclasses import replace
from pathlib import Path

from aeropad.errors import InputError
from aeropad.files import decode, read_bytes
from aeropad.tables import labview, limits
from aeropad.tables.delimited import read_delimited
from aeropad.tables.headers import unscrambled
from aeropad.tables.matlab import read_matlab
from aeropad.tables.options import Options
from aeropad.tables.table import Table
from aeropad.tables.wording import printable
from aeropad.tables.workbook import read_workbook

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_table(path: Path, options: Options) -> Table:
    table = _read(path, options.decimal, options.sheet)
    return replace(table, decimal=table.decimal or options.decimal)


def _read(path: Path, decimal: str | None, sheet: str | None) -> Table:
    source = printable(str(path))
    content = read_bytes(path, limits.FILE_MB)
    if content.startswith(_ZIP):
        return read_workbook(source, content, sheet)
    if content.startswith(_OLD_OFFICE):
        raise InputError(
            f"{source}: an .xls workbook, or one with a password. Save it as .xlsx or CSV."
        )
    if _is_matlab(path, content):
        return read_matlab(source, content)
    text = unscrambled(decode(content, path))
    if not text or text.isspace():
        raise InputError(f"{source}: the file is empty. Export it again.")
    if text.startswith(labview.SIGNATURE):
        return labview.read_labview(source, text)
    return read_delimited(source, text, decimal)


def _is_matlab(path: Path, content: bytes) -> bool:
    # Version 4 has no signature, and `save -ascii` writes text under the same ending.
    is_version_4 = path.suffix.lower() == ".mat" and b"\0" in content[:4]
    return is_version_4 or (content.startswith(b"MATLAB") and content[126:128] in (b"IM", b"MI"))
