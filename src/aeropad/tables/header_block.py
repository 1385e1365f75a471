"""The rows above the numbers as one header for each column.

One row has the names. Rows under it add units, remarks or parameters, and rows over it may group
columns. A cell that is merged, or was before it was saved as text, holds for its whole group.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from aeropad.tables import vocabulary
from aeropad.tables.headers import is_unit, read_header, read_remark, with_note
from aeropad.tables.numerals import is_numeric
from aeropad.tables.quantities import Quantities
from aeropad.tables.rows import Body, Row, filled, has_words, is_comment, uncommented

# The row and column of each cell that is merged with the one to its left.
Merged = Collection[tuple[int, int]]
_LEGEND = re.compile(r"(\w+)(?: - |\s*[:=]\s*)([^\W\d].*)")
_MOST_ROWS = 6
_UNDERSTOOD = vocabulary.NEUTRAL | vocabulary.ELSEWHERE


@dataclass(frozen=True)
class HeaderBlock:
    rows: tuple[int, ...] = ()
    headers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Head:
    """The top of a file or sheet, down to the first full row of numbers."""

    rows: Sequence[Row]
    body: Body
    quantities: Quantities
    merged: Merged = ()

    def block(self) -> HeaderBlock:
        texts = [at for at in range(self.body.first) if self._is_text(at)]
        names = self._names_row([at for at in texts if not self._is_legend(at)])
        if names is None:
            return HeaderBlock()
        rows = [names, *self._rows_under(names)]
        while (above := min(rows) - 1) >= 0 and self._groups_columns(above, rows):
            rows.append(above)
        return HeaderBlock(tuple(sorted(rows)), self._explained(self._joined(rows), min(rows)))

    def _is_text(self, at: int) -> bool:
        cells = uncommented(self.rows[at])
        return not self.body.count(cells) and (has_words(cells) or self._is_units(at))

    def _is_legend(self, at: int) -> bool:
        """Whether it explains the short names of a row further down."""
        keys = {entry[1] for entry in map(_LEGEND.fullmatch, uncommented(self.rows[at])) if entry}
        below = self.rows[at + 1 : self.body.first] if keys else ()
        return any(not keys.isdisjoint(uncommented(row)) for row in below)

    def _is_units(self, at: int) -> bool:
        cells = filled(uncommented(self.rows[at]))
        count = sum(is_unit(cell, self.quantities) for cell in cells)
        return count >= len(cells) / 2 and any(cell != "-" for cell in cells)

    def _is_parameters(self, at: int) -> bool:
        """A row such as: Supply (barg), 4, 5, 6."""
        label, *values = filled(uncommented(self.rows[at])) or [""]
        is_named = read_header(label, self.quantities).names_any(self.quantities)
        return is_named and len(values) > 1 and all(map(is_numeric, values))

    def _names_row(self, texts: list[int]) -> int | None:
        """The nearest wide row of text, unless one a little higher is plainly better."""
        scores = {
            at: self._score(at) + 2 * (at + 1 in texts and self._is_units(at + 1))
            for at in texts[-_MOST_ROWS:]
            if not self._is_units(at)
        }
        wide = [at for at in texts if len(filled(self.rows[at])) > len(self.body.columns) / 2]
        if not wide:
            return None
        nearest = next((at for at in reversed(wide) if at in scores), wide[-1])
        rivals = [at for at in reversed(scores) if scores[at] > 1 and (at in wide or at < nearest)]
        best = max([nearest, *rivals], key=lambda at: scores.get(at, 0))
        # A header may be repeated before each block of rows.
        return next(at for at in texts if self.rows[at] == self.rows[best])

    def _score(self, at: int) -> int:
        cells = filled(uncommented(self.rows[at]))
        headers = [read_header(cell, self.quantities) for cell in cells]
        return sum(header.names_any(self.quantities) + bool(header.units) for header in headers)

    def _rows_under(self, names: int) -> list[int]:
        rows = []
        for at in range(names + 1, self.body.first):
            row = self.rows[at]
            if self._is_text(at) and row != self.rows[names]:
                is_remark = is_comment(row) or len(filled(row)) == len(filled(row[:1]))
                rows += [at] * (self._is_units(at) or not is_remark)
            elif self._is_parameters(at):
                rows.append(at)
            elif filled(row) and not is_comment(row):
                break
        return rows

    def _groups_columns(self, at: int, rows: list[int]) -> bool:
        """Whether the row over the header belongs to it, and is no title or list of settings."""
        if not self._is_text(at) or self._is_legend(at):
            return self._is_parameters(at)
        without, with_it = self._joined(rows), self._joined([*rows, at])
        if self._clarity(with_it) > self._clarity(without):
            return True
        cells = uncommented(self.rows[at])
        places = [column for column, cell in enumerate(cells) if cell]
        left = next(column for column, header in enumerate(without) if header)
        is_setting = places[0] <= left and places[-1] <= left + 1
        if is_setting or is_comment(self.rows[at]):
            return False
        is_indented = places[0] > left and len(places) > 1
        return is_indented or all(map(self._is_understood, filled(cells)))

    def _is_understood(self, cell: str) -> bool:
        header = read_remark(cell, self.quantities)
        return _UNDERSTOOD.issuperset(header.words)

    def _clarity(self, headers: Sequence[str]) -> int:
        """How well, and how distinctly, the headers name quantities."""
        read = {read_header(header, self.quantities) for header in headers}
        claims = (header.claim(quantity) for header in read for quantity in self.quantities)
        return sum(claim.rank for claim in claims if claim and not claim.unknown)

    def _joined(self, rows: list[int]) -> tuple[str, ...]:
        """The first of `rows` has the names."""
        width = max(len(self.rows[at]) for at in rows)
        spread: dict[int, list[str]] = {}
        below = [""] * width
        for at in sorted(rows, reverse=True):
            spread[at] = self._spread(at, below)
            below = [with_note(cell, lower) for cell, lower in zip(spread[at], below, strict=True)]
        headers = spread[rows[0]]
        for at in rows[1:]:
            headers = [with_note(*pair) for pair in zip(headers, spread[at], strict=True)]
        return tuple(headers)

    def _spread(self, at: int, below: list[str]) -> list[str]:
        """A row's cells, each repeated over the columns that it stands for."""
        cells = [*uncommented(self.rows[at]), *[""] * len(below)][: len(below)]
        if self._is_parameters(at):
            label = filled(cells)[0]
            cells = [f"{label}={cell}" if is_numeric(cell) else "" for cell in cells]
        has_merges = any(row == at for row, _ in self.merged)
        for column in range(1, len(cells)):
            left = cells[column - 1]
            if not cells[column] and (
                (at, column) in self.merged if has_merges else self._reaches(left, below[column])
            ):
                cells[column] = left
        # The caption of a matrix starts over its column of gaps, and is not meant for that.
        is_caption = cells[1:2] == cells[:1] and self._is_whole(cells[0])
        return ["", *cells[1:]] if is_caption and self._is_whole(below[0]) else cells

    def _is_whole(self, cell: str) -> bool:
        header = read_header(cell, self.quantities)
        return bool(header.units) and header.names_any(self.quantities)

    def _reaches(self, cell: str, under_blank: str) -> bool:
        """Whether a cell also stands for the blank to its right, going by what is under that."""
        if not cell or not under_blank or is_unit(cell, self.quantities):
            return False
        has_parameters = read_remark(cell, self.quantities).parameters
        is_named = read_header(under_blank, self.quantities).names_any(self.quantities)
        return bool(has_parameters) or not is_named

    def _explained(self, headers: Sequence[str], top: int) -> tuple[str, ...]:
        """With the meaning that a legend gives to short names, as in 'P3 - gap [um]'."""
        cells = (cell for row in self.rows[:top] for cell in uncommented(row))
        legend = {entry[1]: entry[2] for cell in cells if (entry := _LEGEND.fullmatch(cell))}
        return tuple(self._with_meaning(header, legend) for header in headers)

    def _with_meaning(self, header: str, legend: dict[str, str]) -> str:
        key, _, rest = header.partition(" ")
        if key not in legend or rest[:1] not in "[(":
            return header
        meaning = read_header(legend[key], self.quantities)
        is_telling = meaning.units or meaning.names_any(self.quantities) or re.match(r"P\d", key)
        return f"{key} = {legend[key]} {rest}".strip() if is_telling else header
