"""One cell as a number, whichever way its decimals and thousands are marked."""

import math
import re
import unicodedata
from collections.abc import Iterable

_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_MISSING = frozenset({"", "nan", "na", "n/a", "#n/a", "n.a.", "n.d.", "null", "-", "--", "–", "—"})
_INFINITE = re.compile(r"[-+]?(?:inf|infinity|∞)", re.IGNORECASE)
_USUAL = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+"
    fraction = rf"[{decimal}]\d+"
    bare_point = r"|\." if decimal == "." else ""
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|\d+)(?:{fraction}{bare_point})?|{fraction}){_EXPONENT}", re.ASCII
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_SPACING = str.maketrans({" ": None, "'": None, "’": None, "d": "e", "D": "e"})


def plain(cell: str) -> str:
    """Without padding, no-break spaces, full-width digits or the typographic minus."""
    if not cell.isascii():
        # NFKC would also turn the superscript of 10² into a digit.
        cell = "".join(
            c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in cell
        ).replace("−", "-")
    return cell.strip()


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def is_numeric(cell: str) -> bool:
    """Whether a cell is a value rather than a name."""
    if _USUAL.fullmatch(cell):
        return True
    text = plain(cell)
    return bool(possible_marks(text) or _INFINITE.fullmatch(text)) or text.lower() == "nan"


def possible_marks(text: str) -> list[str]:
    """The decimal marks under which `text` is a number."""
    return [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(text)]


def doubtful_mark(text: str) -> str | None:
    """The mark in '1,234' or '1.234', which could set off decimals or thousands."""
    match = _TWO_READINGS.fullmatch(text)
    return match[1] if match else None


def proven_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks of the cells that can be read one way only."""
    readings = (possible_marks(plain(cell)) for cell in cells)
    return {marks[0] for marks in readings if len(marks) == 1}


def to_float(text: str, decimal: str) -> float | None:
    """The finite number that `text` is under this decimal mark, if it is one."""
    if not _GRAMMARS[decimal].fullmatch(text):
        return None
    thousands = "," if decimal == "." else "."
    value = float(text.translate(_SPACING).replace(thousands, "").replace(decimal, "."))
    return value if math.isfinite(value) else None
