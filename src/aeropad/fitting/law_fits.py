"""One law fitted to the ratios of one curve."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from aeropad.fitting.least_squares import Fit, Unknown, fit
from aeropad.lumped.laws import MICROMETRE, Law, LawKind
from aeropad.physics.arrays import Array

Status = Literal["ok", "at_bound", "degenerate", "not_converged", "borrowed"]
# b and c of the exponential law act only through b^c, so c is held.
EXPONENTIAL_C = 20.0
# How far the Gaussian's centre may lie from the gaps, in units of the largest gap.
FARTHEST_CENTRE = 10.0


@dataclass(frozen=True)
class LawFit:
    law: Law
    errors: Array
    """Standard errors of a, b and c; NaN for one that is held or not determined."""
    worst_residual: float
    status: Status


def fit_law(kind: LawKind, gaps: Array, ratios: Array) -> LawFit:
    def residual(values: Array) -> Array:
        return Law(kind, *values).at(gaps)[0] - ratios

    result = fit(residual, unknowns_of(_first_guess(kind, gaps, ratios), gaps))
    return law_fit(kind, result, slice(0, 3), gaps, residual(result.values))


def unknowns_of(law: Law, gaps: Array) -> list[Unknown]:
    a, b, c = float(law.a), float(law.b), float(law.c)
    if law.kind == "exponential":
        return [Unknown(a, 0.0), Unknown(b, 1e-12, 1.0), Unknown(c, vary=False)]
    largest = gaps.max() / MICROMETRE
    reach = FARTHEST_CENTRE * largest
    return [Unknown(a, 0.0), Unknown(b, -reach, reach), Unknown(c, largest / 100, 100 * largest)]


def law_fit(kind: LawKind, result: Fit, own: slice, gaps: Array, residuals: Array) -> LawFit:
    """The law whose coefficients are the unknowns `own` of a fit."""
    law, errors = Law(kind, *result.values[own].tolist()), result.errors[own]
    status: Status = "ok"
    if _is_degenerate(law, errors, gaps):
        status = "degenerate"
    elif result.at_bound[own].any():
        status = "at_bound"
    elif not result.converged:
        status = "not_converged"
    return LawFit(law, errors, float(np.abs(residuals).max()), status)


def _is_degenerate(law: Law, errors: Array, gaps: Array) -> bool:
    """Whether the data leave a coefficient open, or the law has lost its own shape."""
    if law.kind == "exponential":
        is_constant = np.ptp(law.at(gaps)[0]) < 1e-4
        return bool(is_constant or not errors[0] < law.a or not errors[1] < law.b)
    # Three widths from its centre, a bell is only an exponential with a huge factor.
    is_tail = np.abs(gaps / MICROMETRE - law.b).min() > 3 * law.c
    return bool(is_tail or not errors[0] < law.a or not errors[2] < law.c)


def _first_guess(kind: LawKind, gaps: Array, ratios: Array) -> Law:
    h = gaps / MICROMETRE
    if kind == "exponential":
        # For each b the best a is a mean, so a scan of b finds the right valley.
        bases = np.exp(-np.geomspace(1e-3, 25, 60))
        offsets = ratios + bases[:, None] ** (EXPONENTIAL_C / h)
        best = offsets.std(axis=1).argmin()
        return Law(kind, offsets[best].mean(), bases[best], EXPONENTIAL_C)
    # For each centre, the logarithm of the law is linear in ln a and 1/c².
    ratios = np.maximum(ratios, 1e-6)
    centres = h.max() * np.sinh(np.linspace(-1, 1, 201) * np.arcsinh(FARTHEST_CENTRE))
    weights = ratios**2 / np.sum(ratios**2)
    squares = (h - centres[:, None]) ** 2
    spread = squares - (squares @ weights)[:, None]
    rates = -(spread * np.log(ratios)) @ weights / (spread**2 @ weights)
    rates = np.clip(rates, (100 * h.max()) ** -2, 200 / squares.max(axis=1))
    logs = np.log(ratios) + rates[:, None] * squares
    best = np.argmin((logs - (logs @ weights)[:, None]) ** 2 @ weights)
    return Law(kind, np.exp(logs[best] @ weights), centres[best], rates[best] ** -0.5)
