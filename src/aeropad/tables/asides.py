"""What to say of the comments, notes and later headers that stand among or under the points."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from aeropad.errors import InputError
from aeropad.tables import vocabulary
from aeropad.tables.headers import Header, is_unit, read_header, read_remark
from aeropad.tables.numerals import is_missing, is_numeric
from aeropad.tables.quantities import Quantities
from aeropad.tables.rows import Row, count_numbers, filled, is_comment, uncommented
from aeropad.tables.scales import dimension_of
from aeropad.tables.wording import listed, quoted

_USUAL_MARKS = ("#", "%", "//")
_AFTER_IN = re.compile(r"\b(?:in|to|units?:?) +([^\s,;]+?)[.,;]?(?!\S)", re.IGNORECASE)
_MOST_TOLD = 12


@dataclass
class Told:
    """`skipped` is for the account of the reading, and `cautions` are warnings."""

    skipped: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Asides:
    source: str
    rows: Sequence[Row]
    headers: Row
    quantities: Quantities
    told: Told

    def tell_of(self, asides: list[int], points: list[int]) -> None:
        commented, texts = [], {}
        for at in asides:
            cells = filled(uncommented(self.rows[at]))
            if is_comment(self.rows[at]) and count_numbers(cells) > len(cells) / 2:
                commented.append(at)
            elif cells:
                texts[at] = " ".join(cells)
        if commented:
            self._tell_of_commented(commented, len(points))
        first, last = (points[0], points[-1]) if points else (0, 0)
        self.told.cautions += list(self._cautions(texts, first, last))[:_MOST_TOLD]
        notes = [f"row {at + 1}, a note: {quoted(text)}" for at, text in texts.items()]
        more = len(notes) - _MOST_TOLD
        self.told.skipped += notes[:_MOST_TOLD] + [f"{more} more notes"] * (more > 0)

    def _cautions(self, texts: dict[int, str], first: int, last: int) -> Iterator[str]:
        """A log may have a remark on every other line, so those alike are read closely once."""
        kinds: dict[tuple[str, bool], int] = {}
        for at, text in texts.items():
            kinds.setdefault((re.sub(r"\d+", "0", text), first < at < last), at)
        for (_, is_among_points), at in kinds.items():
            if is_among_points:
                self._check_is_no_new_table(at, texts[at])
            if doubt := self._doubt(at, texts[at], is_above_points=at < last):
                yield f"{self.source}, row {at + 1}: {quoted(texts[at])} is skipped. {doubt}"

    def _tell_of_commented(self, rows: list[int], points: int) -> None:
        numbers = listed(at + 1 for at in rows)
        self.told.skipped.append(f"row {numbers}, commented out")
        is_usual = all("".join(self.rows[at]).strip().startswith(_USUAL_MARKS) for at in rows)
        if len(rows) > points or not is_usual:
            self.told.cautions.append(
                f"{self.source}, row {numbers}: skipped as commented out. "
                "To read a row, take away the mark at its start."
            )

    def _check_is_no_new_table(self, at: int, text: str) -> None:
        place = f"{self.source}, row {at + 1}"
        if self._is_header(uncommented(self.rows[at]), text):
            raise InputError(
                f"{place}: a second header, unlike the first, in {quoted(text)}. "
                "Save each table as a file of its own."
            )
        if not is_comment(self.rows[at]):
            raise InputError(
                f"{place}: {quoted(text)} stands among the numbers. If the rows under it belong "
                "to the same table, start it with #. If not, save them as a file of their own."
            )

    def _is_header(self, cells: Row, text: str) -> bool:
        names = [cell for cell in filled(cells) if not is_missing(cell)]
        telling = sum(self._is_telling(name) for name in names)
        is_as_wide = len(names) == len(filled(self.headers)) > 1
        is_row_of_names = telling >= max(len(names) / 2, 1 if is_as_wide else 2)
        return is_row_of_names or len(self._read(text).units) > 1

    def _is_telling(self, name: str) -> bool:
        header = self._read(name)
        is_known = name in self.headers or is_unit(name, self.quantities)
        return is_known or bool(header.units) or header.names_any(self.quantities)

    def _doubt(self, at: int, text: str, is_above_points: bool) -> str | None:
        """Why a line of text may change what the numbers mean."""
        row = self.rows[at]
        if not is_comment(row) and any(map(is_numeric, row)):
            return "If it is a point, write it like the rows above it."
        headers = [self._read(header) for header in self.headers]
        for parameter in read_remark(text, self.quantities).parameters if is_above_points else ():
            if not any(header.claim(parameter.quantity) for header in headers):
                return f"To set the {parameter.quantity.words} of some rows, give it a column."
        known = vocabulary.NEUTRAL | vocabulary.ELSEWHERE | {u for h in headers for u in h.units}
        if any(dimension_of(w, self.quantities) for w in _AFTER_IN.findall(text) if w not in known):
            return "Only the header's units count, so check that they hold for every row."
        return None

    def _read(self, text: str) -> Header:
        return read_header(text, self.quantities)
