"""The error of a mesh, from its results beside those of its refinements."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

# Quadratic elements give loads and flows to this order where the field is smooth.
BEST_ORDER = 4.0
ROUNDING = 1e-11


@dataclass(frozen=True)
class Extrapolation:
    order: float | None
    """Observed on the three finest meshes; None if their differences show none."""
    errors: list[float]
    """Estimated relative error of each mesh."""


def extrapolate(values: Sequence[float], least_scale: float = 0.0) -> Extrapolation:
    """Richardson's rule, for results on three or more meshes that halve in size.

    Errors are relative to the limit, or to `least_scale` if that is larger.
    """
    coarse, middle, fine = values[-3:]
    first, second = middle - coarse, fine - middle
    order = None
    limit = fine + second
    if abs(second) > ROUNDING * abs(fine) and first / second > 2:
        order = math.log2(first / second)
        limit = fine + second / (2 ** min(order, BEST_ORDER) - 1)
    return Extrapolation(
        order, [abs(value - limit) / max(abs(limit), least_scale) for value in values]
    )
