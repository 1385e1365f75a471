"""Sentences, facts and tables in inch units."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from aeropad.invocation import Display
from aeropad.results.inch.scales import UNIT, Scale, scale_for

NUMBER = r"[-+−]?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?(?:e[-+]?\d{1,3})?"
_START = r"(?<![\w.^/\\])(?<!\w[-+])(?<!\d,)"
_LINK = r"(?: (?:to|and|or|by|×|x|±) |–)"
# The numbers that share one unit: 5, or 5 to 8, or 5, 6 and 8, or (5, 8).
_SERIES = (
    rf"\({NUMBER}(?:, {NUMBER})+\)"
    rf"|{NUMBER}(?:(?:, {NUMBER}){{1,60}} (?:and|or) {NUMBER}|(?:, {NUMBER}){{2,60}}"
    rf"|(?:{_LINK}{NUMBER}){{0,5}})"
)
_QUANTITY = re.compile(rf"{_START}(?P<numbers>{_SERIES})(?P<space>[ \u00a0])(?P<unit>{UNIT})")
_NUMBER = re.compile(rf"(?P<spread>± ?)?{_START}(?P<number>{NUMBER})")
_BARE_NUMBER = re.compile(rf"(?P<spread>± ?)?{_START}(?P<number>(?>{NUMBER}))(?! ?%|\w)")
# The number after these words counts something or is a ratio, whatever quantity follows it.
_HAS_NO_UNIT = re.compile(
    r"\b(?:pad|hole|groove|mode|row|line|case|point|bearing|ratio|eccentricity|number|factor|order)"
    r"(?: of| is)? $",
    re.IGNORECASE,
)
_QUOTED = re.compile(r"""(?<!\w)(['"`]).*?\1(?!\w)""")
_IN_LABEL = re.compile(rf"(?<=\()(?P<unit>{UNIT})(?=[ ,/][^()]*\)|\))")
_FIGURES = re.compile(rf"[<>±≤≥]? ?(?:{_SERIES})")


@dataclass(frozen=True)
class Wording:
    display: Display

    @property
    def absolute(self) -> "Wording":
        """With psia for psig: for a logarithmic axis, and for figures that may be differences."""
        return Wording(replace(self.display, ambient=None))

    def scale(self, unit: str) -> Scale:
        return scale_for(unit, self.display.ambient)

    def text(self, text: str) -> str:
        """Every number that has its unit after it, except in quotes and in the user's own text."""
        spans = [m.span() for pattern in self._untouchable for m in pattern.finditer(text)]

        def convert(found: re.Match[str]) -> str:
            if any(start < found.end() and found.start() < end for start, end in spans):
                return found[0]
            numbers, lead, scale = found["numbers"], "", self.scale(found["unit"])
            first = _NUMBER.match(numbers)
            if first and first[0] != numbers and _HAS_NO_UNIT.search(text[: found.start()]):
                lead, numbers = first[0], numbers[first.end() :]
            return lead + _on_scale(_NUMBER, numbers, scale) + found["space"] + scale.unit

        return _QUANTITY.sub(convert, text)

    def label(self, label: str) -> tuple[str, Scale | None]:
        """A header or title, as in "Gap (µm)", and the scale of the numbers that it stands over."""
        label = self.text(label)
        found = [] if label in self.display.own_text else list(_IN_LABEL.finditer(label))
        if len({each["unit"] for each in found}) != 1:
            return label, None
        scale = self.scale(found[0]["unit"])
        return _IN_LABEL.sub(scale.unit, label), scale

    def cell(self, cell: str, scale: Scale | None) -> str:
        if scale is None or _QUANTITY.search(cell) or cell in self.display.own_text:
            return self.text(cell)
        return _on_scale(_BARE_NUMBER, cell, scale)

    def facts(self, facts: Mapping[str, str]) -> dict[str, str]:
        labelled = ((*self.label(label), value) for label, value in facts.items())
        return {label: self.cell(value, scale) for label, scale, value in labelled}

    def table(
        self, headers: Sequence[str], rows: Iterable[Sequence[str]]
    ) -> tuple[list[str], list[list[str]]]:
        """A number's unit may stand in its cell, its header, its row's label or a unit column."""
        columns = [self.label(header) for header in headers]
        unit_column = next((at for at, h in enumerate(headers) if h.lower() == "unit"), None)
        converted = []
        for row in rows:
            cells, of_row = self._with_row_unit(list(row), unit_column)
            for at, (header, scale) in enumerate(columns[: len(cells)]):
                if at and of_row and not re.search(r"[(%]", header):
                    scale = of_row if _FIGURES.fullmatch(cells[at]) else None
                cells[at] = self.cell(cells[at], scale)
            converted.append(cells)
        return [header for header, _ in columns], converted

    def _with_row_unit(self, cells: list[str], at: int | None) -> tuple[list[str], Scale | None]:
        scale = None
        if at is not None and re.fullmatch(UNIT, cells[at]):
            scale = self.absolute.scale(cells[at])
            cells[at] = scale.unit
        elif any(map(_FIGURES.fullmatch, cells[1:])):
            label, scale = self.absolute.label(cells[0])
            cells[0] = label if scale else cells[0]
        return cells, scale

    @cached_property
    def _untouchable(self) -> list[re.Pattern[str]]:
        own = (text for text in self.display.own_text if _QUANTITY.search(text))
        return [_QUOTED, *(re.compile(rf"(?<![\w.]){re.escape(text)}(?!\w)") for text in own)]


def _on_scale(pattern: re.Pattern[str], text: str, scale: Scale) -> str:
    def convert(found: re.Match[str]) -> str:
        return (found["spread"] or "") + scale.written(found["number"], bool(found["spread"]))

    return pattern.sub(convert, text)
