"""Sorts the rows under a header into points and the rest."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from aeropad.tables.asides import Asides, Told
from aeropad.tables.header_block import HeaderBlock
from aeropad.tables.headers import read_header
from aeropad.tables.numerals import is_numeric, to_float
from aeropad.tables.quantities import Quantities
from aeropad.tables.rows import (
    Body,
    Row,
    count_numbers,
    filled,
    has_words,
    is_comment,
    is_summary,
    uncommented,
)
from aeropad.tables.table import Table
from aeropad.tables.vocabulary import comparable
from aeropad.tables.wording import listed, quoted

_MARKED_NUMBER = re.compile(r"\s*#\s*[-+]?\d[\d.,]*\s*")
_WORD = re.compile(r"[^\W\d_eE]")


@dataclass
class Sorter:
    source: str
    rows: Sequence[Row]
    body: Body
    block: HeaderBlock
    quantities: Quantities
    told: Told = field(default_factory=Told)

    def points(self, start: int) -> list[int]:
        """The rows from `start` on that are no blanks, comments, headers or notes."""
        kept, others, header = [], [], {self.rows[at] for at in self.block.rows}
        for at in range(start, len(self.rows)):
            row = self.rows[at]
            is_plain = len(row) > 1 and row[0][:1].isdigit()
            if is_plain or (row not in header and self._holds_values(row)):
                kept.append(at)
            elif filled(row):
                others.append(at)
        while len(kept) > 1 and self._is_footnote(self.rows[kept[-1]]):
            others.append(kept.pop())
        if kept and self._numbers_the_columns(self.rows[kept[0]]):
            self.told.skipped.append(f"row {kept.pop(0) + 1}, which numbers the columns")
        others = [at for at in sorted(others) if not self._repeats_header(self.rows[at])]
        asides = Asides(self.source, self.rows, self.block.headers, self.quantities, self.told)
        end = len(kept)
        while end > 1 and is_summary([*filled(self.rows[kept[end - 1]]), ""][0]):
            end -= 1
        asides.tell_of(others, kept[:end])
        return kept

    def set_apart(self, table: Table) -> set[int]:
        """The rows that a label or a mark sets apart from the points."""
        labelled = self._summary_labels(table)
        if labelled:
            self.told.cautions.append(
                f"{self.source}, row {listed(sorted(labelled))}: {quoted(labelled[min(labelled)])} "
                "marks a summary of other rows, so it is left out. For a point, change the label."
            )
        odd, are_runs = self._odd_labels(table, labelled)
        if odd:
            fate = "left out, as it may be a summary" if are_runs else "read as a point"
            cure = "For a point, give it a number" if are_runs else "If it is none, delete it"
            self.told.cautions.append(
                f"{self.source}, row {listed(odd)}: labelled {quoted(odd[min(odd)])}, unlike the "
                f"others, and {fate}. {cure}."
            )
        if marked := self._marked_further_right(table):
            self.told.cautions.append(
                f"{self.source}, row {listed(marked)}: skipped, as one of its numbers is "
                "commented out. To read the row, take away that mark."
            )
        return {row - 1 for row in (*labelled, *marked, *(odd if are_runs else ()))}

    def _marked_further_right(self, table: Table) -> list[int]:
        """A comment mark on a run number that does not stand first in its row."""
        rows: set[int] = set()
        for index, cells in enumerate(table.columns):
            if "#" in "".join(cells) and table.is_numeric(index):
                pairs = zip(table.rows.tolist(), cells, strict=True)
                rows |= {row for row, cell in pairs if _MARKED_NUMBER.fullmatch(cell)}
        return sorted(rows)

    def _summary_labels(self, table: Table) -> dict[int, str]:
        """A label that most rows bear marks no summary."""
        found: dict[int, str] = {}
        for index, cells in enumerate(table.columns):
            is_inside = table.headers[index] or index <= self.body.columns[-1]
            if is_inside and _WORD.search("".join(cells)):
                labels = {
                    cell for cell in set(cells) if is_summary(cell, index <= self.body.columns[0])
                }
                rows = zip(table.rows.tolist(), cells, strict=True) if labels else ()
                marked = {row: cell.strip() for row, cell in rows if cell in labels}
                is_usual = len(labels) == 1 and len(marked) > len(cells) / 2
                found |= {} if is_usual or len(marked) == len(cells) else marked
        return found

    def _odd_labels(self, table: Table, known: Collection[int]) -> tuple[dict[int, str], bool]:
        """A few words in the first column, and whether the other rows have run numbers there."""
        index = next((i for i in range(len(table.headers)) if not table.is_empty(i)), 0)
        cells, header = table.columns[index], read_header(table.headers[index], self.quantities)
        claims = filter(None, map(header.claim, self.quantities))
        is_read = any(not claim.unknown for claim in claims) or not self.block.rows
        if is_read or not _WORD.search("".join(cells)) or has_words([str(cells[0])]):
            return {}, False
        rows = zip(table.rows.tolist(), cells, strict=True)
        odd = {row: cell for row, cell in rows if not cell[:1].isdigit() and has_words([cell])}
        few = {row: odd[row] for row in odd if row not in known and len(odd) <= len(cells) / 2}
        return few, is_numeric(cells[0])

    def _repeats_header(self, row: Row) -> bool:
        """Or a line above that. What stands beside the table may differ."""
        return not self._head_keys.isdisjoint(self._keys(row))

    def _keys(self, row: Row) -> set[str]:
        cells = uncommented(row)
        return {comparable("".join(part)) for part in (cells, cells[: self._width])} - {""}

    @cached_property
    def _head_keys(self) -> set[str]:
        top = self.rows[: max(self.block.rows, default=-1) + 1]
        return {key for row in top for key in self._keys(row)}

    @property
    def _width(self) -> int:
        """Up to the first column right of the numbers that has no header."""
        after = range(self.body.columns[-1] + 1, len(self.block.headers))
        return next((at for at in after if not self.block.headers[at]), len(self.block.headers))

    def _holds_values(self, row: Row) -> bool:
        if is_comment(row) and not self.body.has_marks:
            return False
        return any(map(is_numeric, reversed(row))) or (bool(filled(row)) and not has_words(row))

    def _is_footnote(self, row: Row) -> bool:
        """It may hold a number, as 'Room temperature, 21' does."""
        if not any(map(is_numeric, row)):
            return has_words(row)
        label = filled(row)[0]
        is_text = has_words([label]) and not label[0].isdigit() and not is_summary(label)
        is_prose = sum(has_words([cell]) for cell in row) > count_numbers(row)
        usual = self.rows[self.body.first]
        is_prose &= not has_words(usual)
        return is_text and (is_prose or self.body.count(row) <= len(self.body.columns) / 2)

    def _numbers_the_columns(self, row: Row) -> bool:
        numbers = [to_float(cell, ".") for cell in filled(row)]
        return len(numbers) > 4 and numbers == list(range(1, len(numbers) + 1))
