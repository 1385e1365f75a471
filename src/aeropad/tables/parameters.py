"""Values inside a header, as in 'Load at 4 barg (N)' and 'load (N) @ h=6[um], ps=4[bar]'."""

import re
from dataclasses import dataclass

from aeropad.tables.naming import rank_of
from aeropad.tables.quantities import Quantities, Quantity
from aeropad.tables.scales import dimension_of, measured_by
from aeropad.tables.vocabulary import words_of

_NUMBER = re.compile(r"(?:(?<![^\W_])|(?<=[Øø]))(?<![.^])[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")
_ENCLOSED = r"\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\)"
_EQUALS = re.compile(rf"\s*({_ENCLOSED})?\s*=\s*$")
_UNIT_END = re.compile(r"[\s_,;(\[]|(?=[)\]])|(?<=[)\]])|$")
_LEAD = re.compile(r"(?:@|(?<![^\W_])(?:at|for|a|bei))[\s_]*$", re.IGNORECASE)
_PART = re.compile(r"[@,;()\[\]]|(?<![^\W_])(?:at|for)[\s_]", re.IGNORECASE)
_LONGEST_UNIT = 20


@dataclass(frozen=True)
class Parameter:
    """`name` is as written, and empty where the unit alone tells the quantity."""

    quantity: Quantity
    name: str
    number: str
    unit: str


def split_parameters(text: str, quantities: Quantities) -> tuple[str, tuple[Parameter, ...]]:
    """The header without its parameters, and those."""
    for number in _NUMBER.finditer(text):
        before, after = text[: number.start()], text[number.end() :]
        read = _assigned if _EQUALS.search(before) else _mentioned
        if found := read(before, number[0], after, quantities):
            parameter, before, after = found
            rest, others = split_parameters(f"{_LEAD.sub('', before)} {after}", quantities)
            return rest, (parameter, *others)
    return text, ()


def _assigned(
    before: str, number: str, after: str, quantities: Quantities
) -> tuple[Parameter, str, str] | None:
    """'ps=4', 'ps = 4 bar', 'ps=4[bar]' or 'Supply (bar)=4'."""
    equals = _EQUALS.search(before)
    named = equals and _ending_name(before[: equals.start()], quantities)
    if not equals or not named:
        return None
    quantity, start = named
    unit, rest = _leading_unit(after, quantity, may_be_enclosed=True)
    name = before[start : equals.start()].strip()
    return Parameter(quantity, name, number, unit or (equals[1] or "")[1:-1]), before[:start], rest


def _mentioned(
    before: str, number: str, after: str, quantities: Quantities
) -> tuple[Parameter, str, str] | None:
    """'at 4 barg', '(d 0.5 mm)' or 'W_4barg_N'; but not the 1 um of 'probe_1_um'."""
    parts = _PART.split(before)
    name = parts[-1] if len(parts) > 1 else ""
    named = [quantity for quantity in quantities if rank_of(words_of(name), quantity)]
    for quantity in (*named, *(quantity for quantity in quantities if quantity.is_axis)):
        unit, rest = _leading_unit(after, quantity, may_be_enclosed=False)
        start = before.removesuffix(name) if quantity in named else before
        if unit and (_LEAD.search(start) or _has_unit(start + rest, quantities)):
            shown = name.strip() if quantity in named else ""
            return Parameter(quantity, shown, number, unit), start, rest
    return None


def _ending_name(text: str, quantities: Quantities) -> tuple[Quantity, int] | None:
    """The quantity that the last few words name, and where they start."""
    last_part = len(text) - len(_PART.split(text)[-1])
    starts = [word.start() for word in re.finditer(r"\w+", text) if word.start() >= last_part]
    for start in starts[-3:]:
        for quantity in quantities:
            if rank_of(words_of(text[start:]), quantity):
                return quantity, start
    return None


def _leading_unit(text: str, quantity: Quantity, may_be_enclosed: bool) -> tuple[str, str]:
    """The longest start of the text that is a unit of this quantity, and the rest."""
    text = text.lstrip(" _")
    if enclosed := re.match(_ENCLOSED, text):
        fits = may_be_enclosed and measured_by(enclosed[0][1:-1], quantity)
        return (enclosed[0][1:-1], text[enclosed.end() :]) if fits else ("", text)
    ends = {end.start() for end in _UNIT_END.finditer(text) if end.start() <= _LONGEST_UNIT}
    for end in sorted(ends, reverse=True):
        unit = text[:end].replace("_", " ").strip()
        is_whole = sum(map(unit.count, "([")) == sum(map(unit.count, ")]"))
        if unit and is_whole and measured_by(unit, quantity):
            return unit, text[end:]
    return "", text


def _has_unit(text: str, quantities: Quantities) -> bool:
    enclosed = [inside[1:-1] for inside in re.findall(_ENCLOSED, text)]
    last = re.split(r"[\s_]+", text.strip(" _"))[1:]
    endings = [glue.join(last[-count:]) for count in (1, 2) for glue in " /"]
    return any(dimension_of(unit, quantities) for unit in (*enclosed, *endings))
