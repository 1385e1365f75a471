"""Mends the XML of an .xlsx sheet where the workbook library would lose a cell or fill a void."""

import re
from dataclasses import dataclass
from itertools import pairwise

from aeropad.tables import limits

_TAG = rb"<(?:\w+:)?"
_END = rb"</(?:\w+:)?"
_ROW = re.compile(_TAG + rb"""row\s(?:[^>]*?\s)?r=["'](\d+)["'][^>]*(?<!/)>""")
_FAR_CELL = re.compile(_TAG + rb"""c\s(?:[^>]*?\s)?r=["']([A-Z]{2,3})(\d+)["'][^>]*(?<!/)>""")
_CELL_END = re.compile(_END + rb"c>")
_DATA_END = re.compile(_END + rb"sheetData>")
_VALUE = re.compile(_TAG + rb"(?:v|is|f)[\s>]")
_HIDDEN = re.compile(rb"""\shidden=["'](?:1|true)["']""")
_ERROR_TYPE = re.compile(rb"(" + _TAG + rb"""c\s(?:[^>]*?\s)?t=["'])e(?=["'])""")
_UNSAVED_FORMULA = re.compile(
    rb"<(\w+:|)c((?:\s[^>]*)?)(?<!/)>\s*<\1f(?:\s[^>]*?)?(?:/>|>([^<]*)</\1f>)\s*"
    rb"(<\1v\s*/>|<\1v></\1v>)?\s*</\1c>"
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
# A few cells this far under the others are strays.
_VOID_ROWS, _MOST_STRAYS = 1000, 20


@dataclass(frozen=True)
class Mended:
    xml: bytes
    strays: tuple[str, ...]
    hidden_rows: frozenset[int]


def mended(place: str, xml: bytes) -> Mended:
    """The library reads errors and unsaved formulas as empty cells, which would pass for values
    left out on purpose. It also fills the whole area between the table and a stray cell.
    """
    xml, far_cells = _without_far_cells(xml)
    rows = _rows_with_values(xml)
    void = next((at + 1 for at, pair in enumerate(pairwise(rows)) if _is_void(*pair)), len(rows))
    far_rows = rows[void:] if len(rows) - void <= min(_MOST_STRAYS, void) else []
    if far_rows and (end := _DATA_END.search(xml, far_rows[-1].start())):
        xml, rows = xml[: far_rows[0].start()] + xml[end.start() :], rows[:void]
    # With no void, the rows themselves bound the area in the first 26 columns.
    least = 26 if void < len(rows) else 1
    width = max((_column_number(cell[1]) for cell in _FAR_CELL.finditer(xml)), default=least)
    height = max((int(row[1]) for row in rows), default=1)
    limits.check_size(place, rows=height, columns=width, cells=height * width)
    xml = _ERROR_TYPE.sub(rb"\1str", xml) if b'"e"' in xml or b"'e'" in xml else xml
    xml = _UNSAVED_FORMULA.sub(_as_text, xml) if re.search(rb"[<:]f[\s>]", xml) else xml
    strays = (*far_cells, *(f"row {int(row[1])}" for row in far_rows))
    return Mended(xml, strays, frozenset(int(row[1]) for row in rows if _HIDDEN.search(row[0])))


def _rows_with_values(xml: bytes) -> list[re.Match[bytes]]:
    rows = list(_ROW.finditer(xml))
    ends = [*(row.start() for row in rows[1:]), len(xml)]
    return [row for row, end in zip(rows, ends, strict=False) if _VALUE.search(xml, row.end(), end)]


def _is_void(upper: re.Match[bytes], lower: re.Match[bytes]) -> bool:
    return int(lower[1]) - int(upper[1]) > _VOID_ROWS


def _without_far_cells(xml: bytes) -> tuple[bytes, list[str]]:
    far = [cell for cell in _FAR_CELL.finditer(xml) if _column_number(cell[1]) > limits.COLUMNS]
    if len(far) > _MOST_STRAYS:
        return xml, []
    for cell in reversed(far):
        if end := _CELL_END.search(xml, cell.end()):
            xml = xml[: cell.start()] + xml[end.end() :]
    return xml, [f"cell {(cell[1] + cell[2]).decode()}" for cell in far]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _as_text(cell: re.Match[bytes]) -> bytes:
    prefix, attributes, formula, empty_value = cell.groups()
    # A formula that gave empty text was saved as such.
    if empty_value and _TYPE.findall(attributes) == [b"str"]:
        return cell[0]
    start = b"<" + prefix + b"c" + _TYPE.sub(b"", attributes) + b' t="str">'
    return start + b"<%sv>=%s</%sv></%sc>" % (prefix, formula or b"", prefix, prefix)
