"""What one row of cells is: numbers, a comment, a ruled line or a summary."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from aeropad.tables import vocabulary
from aeropad.tables.numerals import is_missing, is_numeric

Row = Sequence[str]
# A spreadsheet's error, such as #DIV/0!, is not a comment.
_ERROR = r"#(?:N/[AD]|[A-Z/0]+[!?])"
_COMMENT = re.compile(rf"\s*(?!{_ERROR})(?:[%#!;*']+|//+|/\*|```|--(?=\s*\S)|(?i:rem)\s)\s*")
_RULE = re.compile(r"[-=_:+| ]{3,}")
_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Body:
    """The first full row of numbers, and the columns in which rows usually have them.

    `has_marks` says that every row starts like a comment, as with runs labelled #1 and #2.
    """

    first: int
    columns: tuple[int, ...]
    has_marks: bool = False

    def count(self, row: Row) -> int:
        return sum(is_numeric(row[column]) for column in self.columns if column < len(row))


def count_numbers(row: Row) -> int:
    return sum(map(is_numeric, row))


def filled(row: Row) -> list[str]:
    return [text for cell in row if (text := cell.strip()) and not _RULE.fullmatch(text)]


def is_comment(row: Row) -> bool:
    for cell in row:
        if cell.strip():
            return _COMMENT.match(cell) is not None
    return False


def uncommented(row: Row) -> tuple[str, ...]:
    """Its cells, with no comment mark and no spare blanks."""
    cells = [" ".join(cell.split()) for cell in row]
    first = next((at for at, cell in enumerate(cells) if cell), None)
    if first is not None:
        _, cells[first] = split_mark(cells[first])
    return tuple(cells)


def split_mark(text: str) -> tuple[str, str]:
    """A comment's mark, if it has one, and its text."""
    end = mark.end() if (mark := _COMMENT.match(text)) else 0
    return text[:end], text[end:]


def has_words(row: Row) -> bool:
    """Whether a cell is neither a value, nor a sign that one is missing, nor a failed formula."""
    return any(
        re.search(r"[^\W\d_]", cell)
        and not (is_numeric(cell) or is_missing(cell) or re.match(f"{_ERROR}|=", cell))
        for cell in filled(row)
    )


def is_summary(label: str, is_first: bool = True) -> bool:
    """'Mean' or 'Std. dev.'; as a row's first cell also 'Average of runs 1-3', but not 'Dev 1'."""
    if len(label) > _LONGEST_LABEL or label[:1].isdigit():
        return False
    words = vocabulary.words_of(label)
    telling = vocabulary.SUMMARIES.intersection({*words, "".join(words)}) - {"dev", "grand"}
    return bool(telling) and (is_first or vocabulary.SUMMARIES.issuperset(words))
