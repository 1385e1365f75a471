"""Bounded least squares through lmfit, with the standard errors and a verdict on them."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import lmfit
import numpy as np
from scipy.optimize import approx_fprime

from aeropad.physics.arrays import Array

MOST_EVALUATIONS = 1500
# The trust-region method stays strictly inside its bounds, so it only ever comes close to one.
NEAR_BOUND = 1e-4


@dataclass(frozen=True)
class Unknown:
    start: float
    low: float = -math.inf
    high: float = math.inf
    vary: bool = True


@dataclass(frozen=True)
class Fit:
    """NaN marks an error or correlation that the data do not give."""

    values: Array
    errors: Array
    correlations: Array
    at_bound: Array
    converged: bool
    residuals: Array
    jacobian: Array

    def robust_errors(self) -> Array:
        """Standard errors that do not assume the same scatter in every residual (HC3)."""
        if np.isnan(self.errors).any():
            return self.errors
        influence = np.linalg.pinv(self.jacobian)
        leverage = np.einsum("ij,ji->i", self.jacobian, influence)
        return np.linalg.norm(influence * self.residuals / np.maximum(1 - leverage, 1e-6), axis=1)


def fit(
    residual: Callable[[Array], Array],
    unknowns: Sequence[Unknown],
    step: float | None = None,
    **options: Any,
) -> Fit:
    """`step` is for differences of a residual with numerical noise; `options` go to SciPy."""
    parameters = lmfit.Parameters()
    for number, unknown in enumerate(unknowns):
        start = min(max(unknown.start, unknown.low), unknown.high)
        parameters.add(f"x{number}", start, unknown.vary, unknown.low, unknown.high)

    def values_of(parameters: lmfit.Parameters) -> Array:
        return np.array([parameter.value for parameter in parameters.values()], dtype=float)

    if step:
        options["jac"] = lambda parameters: approx_fprime(values_of(parameters), residual, step)
    # lmfit takes roots of negative variances when a fit is degenerate; `errors` reports that.
    with warnings.catch_warnings(action="ignore"):
        # The default, leastsq, can report success at a wrong answer when it starts on a bound.
        result = lmfit.minimize(
            lambda parameters: residual(values_of(parameters)),
            parameters,
            method="least_squares",
            max_nfev=MOST_EVALUATIONS,
            **{"x_scale": "jac"} | options,
        )
    values, varied = values_of(result.params), np.array([unknown.vary for unknown in unknowns])
    covariance = np.full((len(unknowns), len(unknowns)), np.nan)
    if getattr(result, "covar", None) is not None and result.ndata > result.nvarys:
        covariance[np.ix_(varied, varied)] = result.covar
    variances = np.diag(covariance)
    errors = np.sqrt(np.where(variances > 0, variances, np.nan))
    return Fit(
        values=values,
        errors=errors,
        correlations=covariance / np.outer(errors, errors),
        at_bound=varied & np.array(list(map(_is_at_bound, values, unknowns))),
        converged=bool(result.success),
        residuals=result.residual,
        jacobian=getattr(result, "jac", np.zeros(0)),
    )


def _is_at_bound(value: float, unknown: Unknown) -> bool:
    return any(
        math.isfinite(bound) and abs(value - bound) <= NEAR_BOUND * max(abs(bound), 1e-2)
        for bound in (unknown.low, unknown.high)
    )
