"""What a header says: the quantity, its unit and, for a pressure, absolute or gauge."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from aeropad import units
from aeropad.tables.quantities import NEUTRAL_WORDS, QUANTITIES, Quantity
from aeropad.units import PressureKind

_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]|\{([^{}]*)\}")
_LONGEST_HEADER = 200
_SCRAMBLED = re.compile("[\xc2\xc3][\xa0-\xbf]|\xce\xbc")
_MULTIPLIER = re.compile(r"[x×*/]\s*\d|10\s*(?:\^|\*\*|[-−]?\d)|\de[-+]?\d", re.IGNORECASE)
_DIMENSIONS = {dimension for quantity in QUANTITIES.values() for dimension in quantity.dimensions}
_KIND_WORDS: dict[str, PressureKind] = {
    **dict.fromkeys(("abs", "absolute", "ass", "assoluta", "assoluti"), "absolute"),
    **dict.fromkeys(("gauge", "gage", "rel", "relative", "relativa", "relativi"), "gauge"),
}


@dataclass(frozen=True)
class Header:
    """`units` lists every unit given, as a header may have one and a row of units another."""

    quantity: Quantity | None
    is_vague: bool
    units: tuple[str, ...]
    kinds: frozenset[PressureKind]


@lru_cache(maxsize=2000)
def read_header(text: str) -> Header:
    text = unicodedata.normalize("NFKC", unscrambled(text[:_LONGEST_HEADER]))
    brackets = ["".join(groups).strip() for groups in _BRACKETS.findall(text)]
    name, suffix = _split_suffix(_BRACKETS.sub(" ", text))
    words = _words(name)
    marked = [*words, *(word for inside in brackets for word in _words(inside))]
    kinds = {_KIND_WORDS[word] for word in marked if word in _KIND_WORDS}
    quantity, is_vague = _quantity([word for word in words if word not in _KIND_WORDS])
    written = [unit for unit in (suffix, *brackets) if unit and unit.lower() not in _KIND_WORDS]
    return Header(quantity, is_vague, tuple(written), frozenset(kinds))


def unscrambled(text: str) -> str:
    """'Âµm' as 'µm': UTF-8 that was once read as Windows-1252, as Excel does with a CSV file."""
    if text.isascii():
        return text
    return _SCRAMBLED.sub(lambda pair: pair[0].encode("latin-1").decode(), text)


def is_multiplier(bracket: str) -> bool:
    """Whether a bracket such as (x1000) or [10^-5] scales the numbers below it."""
    return bool(_MULTIPLIER.match(bracket))


def dimension_of(unit: str) -> units.Dimension | None:
    """Which of the dimensions in a map this unit has, if any."""
    bare, _ = units.split_pressure_kind(unit)
    return next((dimension for dimension in _DIMENSIONS if units.measures(bare, dimension)), None)


def is_unit(cell: str) -> bool:
    """Whether a cell belongs to a row of units."""
    return bool(_BRACKETS.fullmatch(cell)) or cell in ("-", "s") or dimension_of(cell) is not None


def count_units(line: str) -> int:
    """How many units stand in brackets in a line of text."""
    return sum(dimension_of("".join(groups)) is not None for groups in _BRACKETS.findall(line))


def with_unit(name: str, unit: str) -> str:
    if not unit or unit == "-" or f"({unit})" in name or f"[{unit}]" in name:
        return name
    return f"{name} {unit}" if _BRACKETS.fullmatch(unit) else f"{name} [{unit}]"


def comparable(text: str) -> str:
    """A header without its letter case, accents, spacing and punctuation."""
    return "".join(_words(text))


def without_brackets(text: str) -> str:
    return _BRACKETS.sub(" ", text[:_LONGEST_HEADER])


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text).casefold().replace("\u03bc", "u")
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _split_suffix(text: str) -> tuple[str, str]:
    """'flow_l_min' as ('flow', 'l/min'): the longest ending that is a unit."""
    text = text.strip(" _,:")
    for cut in list(re.finditer(r"[\s_,/:]+", text))[-4:]:
        ending = re.sub(r"[\s_]per[\s_]", "/", text[cut.end() :], flags=re.IGNORECASE)
        # In p_in and d_in the ending means inlet more often than inch.
        if ending.lower() == "in":
            continue
        for unit in (ending.replace("_", " "), re.sub(r"[\s_]", "/", ending)):
            if dimension_of(unit):
                return text[: cut.start()], unit
    return text, ""


def _quantity(words: list[str]) -> tuple[Quantity | None, bool]:
    """The quantity so named, also with its symbol beside it, as in 'Supply pressure Ps'."""
    telling = [word for word in words if word not in NEUTRAL_WORDS]
    for quantity in QUANTITIES.values():
        aliases, vague = quantity.aliases.split(), quantity.vague_aliases.split()
        if "".join(words) in aliases or "".join(telling) in aliases:
            return quantity, False
        if "".join(telling) in vague:
            return quantity, True
        if telling and {"".join(telling[:-1]), telling[-1]} <= {*aliases, *vague}:
            return quantity, False
    return None, False
