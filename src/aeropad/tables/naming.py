"""How surely some words name a quantity."""

from collections.abc import Sequence
from enum import IntEnum
from itertools import permutations

from aeropad.tables.quantities import Quantity
from aeropad.tables.vocabulary import NEUTRAL, comparable, words_of

_MOST_WORDS = 4


class Rank(IntEnum):
    NONE = 0
    VAGUE = 1
    TELLING = 2
    EXACT = 3


def rank_of(words: Sequence[str], quantity: Quantity) -> Rank:
    """Every word counts, in any order. A symbol may stand beside a name: 'Supply pressure Ps'."""
    name = comparable(quantity.name)
    if "".join(words) == name:
        return Rank.EXACT
    aliases, vague = {name, *quantity.aliases.split()}, set(quantity.vague_aliases.split())
    own = words_of(quantity.name)
    telling = [word for word in words if word not in NEUTRAL or word in own]
    if "".join(words) in aliases:
        return Rank.TELLING
    if not 0 < len(telling) <= _MOST_WORDS:
        return Rank.NONE
    orders = list(permutations(telling))
    if any("".join(order) in aliases for order in orders):
        return Rank.TELLING
    if "".join(telling) in vague:
        return Rank.VAGUE
    has_symbol = any({"".join(order[:-1]), order[-1]} <= aliases | vague for order in orders)
    return Rank.TELLING if has_symbol else Rank.NONE


def mentions(words: Sequence[str], quantity: Quantity) -> bool:
    """Whether a name of the quantity stands among other words."""
    runs = (words[at : at + count] for at in range(len(words)) for count in (1, 2, 3))
    return any(rank_of(run, quantity) for run in runs)
