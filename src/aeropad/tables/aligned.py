"""Text whose columns are set apart by spaces, where a name may hold spaces too."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise, product

from aeropad.tables.numerals import is_numeric
from aeropad.tables.rows import count_numbers, is_comment, split_mark, uncommented

_UNIT = r"(?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])"
_NAME_WITH_UNIT = re.compile(rf"(\s{_UNIT})(?!\s*[(\[])")
_WORD_OR_QUOTED = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_MOST_CUTS, _LONGEST_RUN = 2000, 1000


def aligned_width(head: list[str]) -> int:
    weights: Counter[int] = Counter()
    for words in map(_words, head):
        weights[len(words)] += count_numbers(words) * (1 if is_comment(words) else 100)
    return weights.most_common(1)[0][0]


def aligned_rows(text: str, head: list[str]) -> list[tuple[str, ...]]:
    width = aligned_width(head)
    field = _field_width(head, width)
    rows = (_cells(line, width, field) for line in head)
    rest = map(_words if '"' in text else str.split, text.split("\n")[len(head) :])
    return [*map(tuple, rows), *map(tuple, rest)]


def split_after_units(text: str) -> list[str]:
    parts = _NAME_WITH_UNIT.sub("\\1\n", text).split("\n")
    return [part.strip() for part in parts if part.strip()]


def _words(line: str) -> list[str]:
    return [quoted or word for quoted, word in _WORD_OR_QUOTED.findall(line)]


def _field_width(head: list[str], width: int) -> int | None:
    """COMSOL starts its columns at equal steps, and lets a long name push the later ones on."""
    rows = (line for line in head if count_numbers(line.split()) == width)
    starts = [word.start() for word in re.finditer(r"\S+", next(rows, ""))]
    steps = {right - left for left, right in pairwise(starts)}
    return steps.pop() if len(steps) == 1 and min(steps) > 10 and starts[0] == 0 else None


def _cells(line: str, width: int, field: int | None) -> list[str]:
    """A line of text is cut to fit the numbers."""
    words = _words(line)
    line = line.replace("\xa0", " ")
    if not words or count_numbers(words) > len(words) / 2:
        return words
    if len(words) == width and is_numeric(words[-1]) and not is_comment(words):
        return words
    marker, bare = split_mark(line.strip())
    spaced = re.split(r"\s{2,}|\t", bare)
    by_units = [name for part in spaced for name in split_after_units(part)]
    cuts = [_words(bare) if '"' in bare else [], spaced]
    cuts += [_cut_at_fields(line.rstrip(), width, field)] if field else []
    # Among padded names, a guess that happens to give enough of them would shift the columns.
    if not field or len(spaced) == 1 or _fill_their_fields(spaced, field):
        cuts += [by_units, re.findall(rf"\S+(?:\s+\d+\b)?(?:\s+{_UNIT})*", bare), bare.split()]
    cells = next((cut for cut in cuts if len(cut) == width), spaced if field else by_units)
    cells = cells or [""]
    return [marker + cells[0], *cells[1:]]


def _fill_their_fields(parts: list[str], field: int) -> bool:
    """Whether each name that has one space after its unit is too long to be padded."""
    lengths = [len(name) for part in parts for name in split_after_units(part)[:-1]]
    return bool(lengths) and min(lengths) >= field - len("% ") - 1


def _cut_at_fields(line: str, width: int, field: int) -> list[str]:
    """Names padded to the field, or longer and followed by one space. Empty if in doubt."""
    runs: list[str] = []
    for chunk in re.findall(r"\S.*?(?:\s{2,}|$)", line):
        is_padded = chunk.endswith(" ") and len(chunk) > field and chunk[-field - 1] == " "
        runs += [chunk[:-field].strip(), chunk[-field:].strip()] if is_padded else [chunk.strip()]
    ways = (islice(_long_names(run, field), _MOST_CUTS) for run in runs)
    cuts = ([name for part in way for name in part] for way in product(*ways))
    tried = list(islice(cuts, _MOST_CUTS))
    fitting = [cut for cut in tried if len(cut) == width and len(tried) < _MOST_CUTS]
    most = max(map(_likeliness, fitting), default=0)
    best = [cut for cut in fitting if _likeliness(cut) == most]
    return [*uncommented(best[0])] if len(best) == 1 else []


def _long_names(run: str, field: int) -> Iterator[list[str]]:
    """Each way to cut text at single spaces, so that all names but the last fill their fields."""
    yield [run]
    for space in re.finditer(" ", run):
        if space.start() >= field - 1 and len(run) < _LONGEST_RUN:
            rests = _long_names(run[space.end() :], field)
            yield from ([run[: space.start()], *rest] for rest in rests)


def _likeliness(names: list[str]) -> int:
    """A name tends to start with a capital and end with its unit."""
    return sum(
        2 * name.endswith((")", "]")) + name[:1].isupper() - 3 * name.startswith(("(", "["))
        for name in names
    )
