"""The force law from friction, and then the gap law from leak."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import approx_fprime

from aeropad.components.seal.equations.lip import ForceLaw, GapLaw, Seal
from aeropad.errors import ComputationError
from aeropad.fitting.least_squares import Fit, Unknown, fit
from aeropad.physics.arrays import Array

# In the order of the fits' unknowns: each key of [seal.laws], and the unit that it is fitted in.
FORCE_KEYS = {"force_slope": "N/bar", "force_intercept": "N", "force_limit": "N"}
GAP_KEYS = {"gap_slope": "", "gap_intercept": "µm"}
MOST_FOLDS = 12


class Series(NamedTuple):
    """One measured quantity against gauge pressure."""

    pressure: Array
    value: Array

    def where(self, mask: Array) -> "Series":
        return Series(self.pressure[mask], self.value[mask])

    @property
    def levels(self) -> int:
        return len(np.unique(self.pressure))


class Estimate(NamedTuple):
    """In the unit of its key."""

    value: float
    error: float
    at_bound: bool


@dataclass(frozen=True)
class Fitted:
    seal: Seal
    estimates: dict[str, Estimate]


def friction_errors(seal: Seal, friction: Series) -> Array:
    return seal.friction_coefficient * seal.pressing_force(friction.pressure) - friction.value


def leak_ratios(seal: Seal, leak: Series) -> Array:
    """Logarithmic, as a leak spans decades."""
    return np.log(np.maximum(seal.at(leak.pressure).mass_flow, 1e-30) / leak.value)


def fit_force(seal: Seal, friction: Series, saturating: bool) -> tuple[Seal, Fit]:
    force = seal.lifting_force - friction.value / seal.friction_coefficient
    slope, intercept = np.polyfit(friction.pressure / 1e5, force, 1)
    span = max(np.ptp(force), 1.0)
    unknowns = [Unknown(slope, 1e-3), Unknown(intercept), Unknown(2 * span, span / 10, 30 * span)]
    return _solve(_with_force, seal, friction_errors, friction, unknowns[: 2 + saturating])


def fit_gap(seal: Seal, leak: Series) -> tuple[Seal, Fit]:
    gaps = 1e-6 * np.cbrt(leak.value / seal.flows(1e-6, leak.pressure)[0])
    slope, intercept = np.polyfit(seal.relief(leak.pressure) * 1e6, gaps * 1e6, 1)
    unknowns = [Unknown(slope, 1e-4, 1e3), Unknown(intercept, 1e-3, 1e3)]
    return _solve(_with_gap, seal, leak_ratios, leak, unknowns)


def fit_laws(seal: Seal, friction: Series | None, leak: Series | None, saturating: bool) -> Fitted:
    """A law with no data stays as it is."""
    estimates: dict[str, Estimate] = {}
    force = None
    if friction:
        seal, force = fit_force(seal, friction, saturating)
        estimates |= _estimates(FORCE_KEYS, force, force.errors)
    if leak:
        seal, gap = fit_gap(seal, leak)
        inherited = _inherited_variances(seal, leak, force, gap) if force else 0.0
        estimates |= _estimates(GAP_KEYS, gap, np.sqrt(gap.errors**2 + inherited))
    return Fitted(seal, estimates)


def held_out(
    series: Series, refit: Callable[[Series], Seal], errors: Callable[[Seal, Series], Array]
) -> Array:
    """Each row's error by a fit without its pressure. Many pressures go in interleaved sets."""
    fold = np.unique(series.pressure, return_inverse=True)[1] % MOST_FOLDS
    found = np.empty(len(fold))
    for number in np.unique(fold):
        is_out = fold == number
        found[is_out] = errors(refit(series.where(~is_out)), series.where(is_out))
    return found


def _with_force(seal: Seal, values: Array) -> Seal:
    slope, *others = map(float, values)
    return replace(seal, force_law=ForceLaw(slope / 1e5, *others))


def _with_gap(seal: Seal, values: Array) -> Seal:
    return replace(seal, gap_law=GapLaw(float(values[0]), float(values[1]) / 1e6))


def _solve(
    build: Callable[[Seal, Array], Seal],
    seal: Seal,
    errors: Callable[[Seal, Series], Array],
    series: Series,
    unknowns: list[Unknown],
) -> tuple[Seal, Fit]:
    found = fit(lambda values: errors(build(seal, values), series), unknowns)
    if not found.converged:
        raise ComputationError("the fit of the seal's laws does not converge. Check the data.")
    return build(seal, found.values), found


def _inherited_variances(seal: Seal, leak: Series, force: Fit, gap: Fit) -> Array:
    """What the force law's errors add to those of the gap law, which is fitted on it."""
    by_force = approx_fprime(
        force.values, lambda own: leak_ratios(_with_force(seal, own), leak), 1e-5
    )
    shifts = np.linalg.pinv(gap.jacobian) @ by_force * force.errors
    return np.einsum("ij,jk,ik->i", shifts, force.correlations, shifts)


def _estimates(keys: dict[str, str], found: Fit, errors: Array) -> dict[str, Estimate]:
    each = zip(keys, found.values.tolist(), errors.tolist(), found.at_bound.tolist(), strict=False)
    return {key: Estimate(*estimate) for key, *estimate in each}
