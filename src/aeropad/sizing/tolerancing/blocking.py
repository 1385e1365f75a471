"""One blocked hole."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from aeropad.sizing.cases import Outcome
from aeropad.sizing.figures import Limit
from aeropad.sizing.tolerancing import holes
from aeropad.sizing.tolerancing.effects import Workshop

GROUNDED = "carrying the load"


@dataclass(frozen=True)
class Blocked:
    place: complex
    """As the user drew the pad."""
    count: int
    """Of the holes for which symmetry gives the same result."""
    figures: Mapping[str, float] = field(default_factory=dict)
    """With the pad held parallel."""
    trouble: str = ""
    """Why there are no figures."""
    moment: float = math.nan
    tilt: float = math.nan
    """That a free pad would take: the moment over the angular stiffness."""

    def failures(self, limits: Sequence[Limit]) -> list[str]:
        if self.trouble:
            return [self.trouble]
        known = [limit for limit in limits if limit.figure.name in self.figures]
        return [limit.describe() for limit in known if limit.margin(self.figures) < 0]


def blocked_holes(shop: Workshop) -> list[Blocked]:
    """One hole of each set of equal ones, the worst first."""
    pad = shop.design.study.pad
    if len(pad.centres) < 2:
        return [Blocked(centre + pad.origin, 1, trouble=GROUNDED) for centre in pad.feed.centres]
    whole = shop.design.with_form()
    first, counts = np.unique(holes.twins(shop.design, shop.gap), return_counts=True)
    designs = [whole, *(holes.with_one_shut(whole, hole) for hole in first)]
    sound, *outcomes = shop.outcomes(designs, "Blocked holes")
    found = [
        _filled(Blocked(pad.feed.centres[hole] + pad.origin, int(count)), shop, sound, outcome)
        for hole, count, outcome in zip(first, counts, outcomes, strict=True)
    ]
    sinking = "load" if shop.design.load is None else "gap"
    return sorted(found, key=lambda blocked: blocked.figures.get(sinking, -math.inf))


def _filled(blocked: Blocked, shop: Workshop, sound: Outcome, shut: Outcome) -> Blocked:
    if reason := sound.reason or shut.reason:
        return replace(blocked, trouble=GROUNDED if shut.shortfall else f"to be solved: {reason}")
    change = shop.table([sound, shut]).diff().iloc[1]
    moments = [shut.figures[f"moment_{axis}"] - sound.figures[f"moment_{axis}"] for axis in "xy"]
    stiffnesses = [shut.figures[f"angular_stiffness_{axis}"] for axis in "xy"]
    return replace(
        blocked,
        figures=(shop.nominal + change).dropna().to_dict(),
        moment=math.hypot(*moments),
        tilt=math.hypot(*np.divide(moments, stiffnesses)) if min(stiffnesses) > 0 else math.nan,
    )
