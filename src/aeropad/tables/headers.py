"""What a header says: its words, units, parameters and, for a pressure, absolute or gauge."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from aeropad import units
from aeropad.tables import vocabulary
from aeropad.tables.naming import Rank, rank_of
from aeropad.tables.parameters import Parameter, split_parameters
from aeropad.tables.quantities import Quantities, Quantity
from aeropad.tables.scales import dimension_of, measured_by
from aeropad.tables.vocabulary import words_of
from aeropad.units import PressureKind

_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]|\{([^{}]*)\}")
_LONGEST_HEADER = 200
_SCRAMBLED = re.compile("[\xc2\xc3][\xa0-\xbf]|\xce\xbc")
_LEGEND_KEY = re.compile(r"^(?:P\d+ - |\w+ = (?=[^\W\d]))")
_MULTIPLIER = re.compile(
    r"(?<![^\W_])(?:[x×]\s*)?(?:10\s*(?:\^|\*\*|[-−])\s*[({]?[-−+]?\d+[)}]?|(?:1e[-−+]?|e[-−+])\d+\b)"
    r"|(?:(?<![^\W_])x|[×*·]|/)\s*(?:1e[-−+]?\d+|10+(?!\d)|0[.,]0*1)"
    r"|(?:(?<=[(\[])\s*x|(?<= )(?-i:x)|(?<![\d*])[×*÷/])\s*\d[\d.,]*"
    r"|(?<![\w^])\d[\d.,]*\s*[×*](?!\s*\d)|10[⁻⁰¹²³⁴-⁹]+",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Claim:
    """How well a header names a quantity. `unknown` are its words that were not understood."""

    rank: Rank
    fits: bool
    unknown: tuple[str, ...] = ()

    @property
    def strength(self) -> tuple[bool, bool, bool, Rank]:
        """A telling name beats a vague one, and a fitting unit beats none."""
        return self.rank >= Rank.TELLING, self.fits, not self.unknown, self.rank


@dataclass(frozen=True)
class Header:
    """`notes` are the brackets that hold no unit. There may be several units, from several rows."""

    name: tuple[str, ...]
    notes: tuple[str, ...]
    units: tuple[str, ...]
    kinds: frozenset[PressureKind]
    multiplier: str | None
    parameters: tuple[Parameter, ...]

    @property
    def words(self) -> list[str]:
        return [*self.name, *_plain_words(" ".join(self.notes))]

    def fits(self, quantity: Quantity) -> bool:
        if not quantity.dimensions:
            return not self.units
        return any(measured_by(unit, quantity) for unit in self.units)

    def claim(self, quantity: Quantity) -> Claim | None:
        fits = self.fits(quantity)
        if not fits:
            rank = rank_of(self.words, quantity) or rank_of(self.name, quantity)
            # 'P1 (um)' is a probe and 'W (mm)' a width.
            return Claim(rank, fits) if rank > (Rank.TELLING if self.units else 0) else None
        spare = [unit for unit in self.units if not measured_by(unit, quantity)]
        words = [*self.words, *words_of(" ".join(spare))]
        if rank := rank_of(words, quantity):
            return Claim(rank, fits)
        unknown = tuple(word for word in words[len(self.name) :] if word not in vocabulary.NEUTRAL)
        rank = rank_of(self.name, quantity)
        return (
            Claim(rank, fits, unknown)
            if rank and vocabulary.ELSEWHERE.isdisjoint(unknown)
            else None
        )

    def names_any(self, quantities: Quantities) -> bool:
        return any(self.claim(quantity) for quantity in quantities)


@lru_cache(maxsize=4096)
def read_header(text: str, quantities: Quantities) -> Header:
    text = _LEGEND_KEY.sub("", unscrambled(text[:_LONGEST_HEADER]))
    multipliers = _MULTIPLIER.findall(text)
    text = unicodedata.normalize("NFKC", _MULTIPLIER.sub(" ", text))
    text, parameters = split_parameters(text, quantities)
    pieces = [piece for inside in _insides(text) for piece in _pieces(inside, quantities)]
    written = [piece for piece in pieces if dimension_of(piece, quantities)]
    name, suffix = _split_suffix(_BRACKETS.sub(" ", text), quantities, written)
    written = [suffix, *written] if suffix else written
    marks = _pressure_letters(pieces, written)
    notes = [piece for piece in pieces if piece not in written and piece not in marks]
    words = words_of(" ".join([name, *notes]))
    kinds = {vocabulary.PRESSURE_KINDS[w] for w in words if w in vocabulary.PRESSURE_KINDS}
    multipliers += [word for word in words if word in vocabulary.SCALES]
    return Header(
        tuple(word for word in _plain_words(name) if word not in vocabulary.SCALES),
        tuple(note for note in notes if _plain_words(note)),
        tuple(unit for unit in written if unit not in marks),
        frozenset(kinds | set(marks.values())),
        multipliers[0].strip() if multipliers else None,
        parameters,
    )


def read_remark(text: str, quantities: Quantities) -> Header:
    """Text that is no whole header, such as '4 barg', as if it stood beside some unit."""
    return read_header(with_note("[m]", text), quantities)


def unscrambled(text: str) -> str:
    """'Âµm' as 'µm': UTF-8 that was once read as Windows-1252, as Excel does with a CSV file."""
    if text.isascii():
        return text
    return _SCRAMBLED.sub(lambda pair: pair[0].encode("latin-1").decode(), text)


def is_unit(cell: str, quantities: Quantities) -> bool:
    """Whether a cell belongs to a row of units."""
    if _BRACKETS.fullmatch(cell) or cell in ("-", "s"):
        return True
    return dimension_of(cell, quantities) is not None


def with_note(name: str, note: str) -> str:
    """A name with a unit or a remark from another row."""
    if not note or note in ("-", name) or f"({note})" in name or f"[{note}]" in name:
        return name
    return f"{name} {note if _BRACKETS.search(note) else f'[{note}]'}".strip()


def without_brackets(text: str) -> str:
    return _BRACKETS.sub(" ", text[:_LONGEST_HEADER])


def _plain_words(text: str) -> list[str]:
    return [word for word in words_of(text) if word not in vocabulary.PRESSURE_KINDS]


def _insides(text: str) -> list[str]:
    return ["".join(groups).strip(" ,;") for groups in _BRACKETS.findall(text)]


def _pieces(inside: str, quantities: Quantities) -> list[str]:
    """A bracket may hold a unit and remarks, as in '(N, mean)' and '[in bar]'."""
    inside = re.sub(r"^in (?=\S)", "", inside)
    if dimension_of(inside, quantities):
        return [inside]
    return [piece.strip() for piece in re.split(r"[,;]\s", inside) if piece.strip()]


def _pressure_letters(pieces: list[str], written: list[str]) -> dict[str, PressureKind]:
    """The (g) of 'Supply [bar] (g)'."""
    if units.PRESSURE not in map(dimension_of, written):
        return {}
    letters = vocabulary.PRESSURE_LETTERS
    return {piece: letters[piece.lower()] for piece in pieces if piece.lower() in letters}


def _split_suffix(text: str, quantities: Quantities, written: list[str]) -> tuple[str, str]:
    """'flow_l_min' as ('flow', 'l/min'): the longest ending that is a unit.

    Beside a unit in brackets it must be of that kind, or the h of 'Gap h (um)' would be an hour.
    """
    text = text.strip(" _,:")
    kinds = {dimension_of(unit, quantities) for unit in written if len(unit) > 1 or unit in "Nm"}
    for cut in list(re.finditer(r"[\s_,/:]+", text))[-4:]:
        ending = re.sub(r"[\s_]per[\s_]", "/", text[cut.end() :], flags=re.IGNORECASE)
        # In 'p_in' and 'Load in N' the word is no inch.
        if re.match(r"in(?![^\W_]|[./])", ending, re.IGNORECASE):
            continue
        for unit in (ending.replace("_", " "), re.sub(r"[\s_]", "/", ending)):
            if (found := dimension_of(unit, quantities)) and (not kinds or found in kinds):
                return text[: cut.start()], unit
    return text, ""
