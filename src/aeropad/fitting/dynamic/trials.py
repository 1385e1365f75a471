"""Motions and frequencies that no network is built from, and a network's errors on them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from aeropad.errors import ComputationError
from aeropad.fem.vibration import response_at
from aeropad.fitting.dynamic.swings import Swing, inputs_in
from aeropad.lumped.dynamic.network import Scope
from aeropad.lumped.dynamic.running import History, Inputs
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm, FilmState
from aeropad.physics.linear import Lags

# Both models take these same steps, so that the error of the steps cancels.
STEPS = 10
# Gap and supply as shares of their ranges, and the frequency over the top one.
SMALL_MOTIONS = ((0.1, 0.8, (0.007, 0.6)), (0.55, 0.2, (0.03, 1.0)), (0.9, 0.65, (0.002, 0.3)))
# Near a zero of the damping, its error counts against this share of the film's lag there.
LEAST_SHARE = 0.1
# Pores can swallow a quick change of the supply, which leaves the force no swing to speak of.
LEAST_SWING = 0.05


@dataclass(frozen=True)
class SmallMotion:
    at: Inputs
    frequencies: Array

    def rest_of(self, film: DynamicFilm) -> FilmState:
        return film.placed(self.at.position).rest(self.at.supply)


@dataclass(frozen=True)
class Trials:
    """Each trial with what the finite elements give for it."""

    swings: list[tuple[Swing, History]]
    small: list[tuple[SmallMotion, Array]]

    @classmethod
    def of(
        cls, film: DynamicFilm, scope: Scope, on_trial: Callable[[], None] = lambda: None
    ) -> "Trials":
        swings, small = [], []
        for swing in _swings(film, scope):
            if (history := swing.on(film, STEPS)).ending == "no solution":
                raise ComputationError(f"the finite elements fail in the trial '{swing.name}'.")
            swings.append((swing, history))
            on_trial()
        for number, (gap_share, supply_share, shares) in enumerate(SMALL_MOTIONS):
            at = inputs_in(film, scope, gap_share, supply_share, 0.3 * number, 2.0 * number)
            motion = SmallMotion(at, scope.top_frequency * np.array([0.0, *shares]))
            small.append((motion, response_at(motion.rest_of(film), motion.frequencies)))
            on_trial()
        return cls(swings, small)


@dataclass(frozen=True)
class Measured:
    trials: Trials
    histories: list[History]
    responses: list[Array]

    @classmethod
    def of(cls, network: DynamicFilm, trials: Trials) -> "Measured":
        responses = [Lags.of(m.rest_of(network)).response(m.frequencies) for m, _ in trials.small]
        return cls(trials, [swing.on(network, STEPS) for swing, _ in trials.swings], responses)

    @property
    def swing_errors(self) -> list[dict[str, float]]:
        pairs = zip(self.histories, self.trials.swings, strict=True)
        return [_swing_errors(found, wanted) for found, (_, wanted) in pairs]

    @property
    def small_errors(self) -> list[dict[str, float]]:
        pairs = zip(self.responses, self.trials.small, strict=True)
        return [_small_errors(found, wanted, m.frequencies) for found, (m, wanted) in pairs]

    @property
    def errors(self) -> dict[str, float]:
        """The worst in each quantity."""
        worst: dict[str, float] = {}
        for errors in (*self.swing_errors, *self.small_errors):
            worst |= {name: max(error, worst.get(name, 0.0)) for name, error in errors.items()}
        return worst


def _swings(film: DynamicFilm, scope: Scope) -> list[Swing]:
    state = partial(inputs_in, film, scope)
    top, ambient = scope.top_frequency, film.gas.ambient_pressure
    full = state(0.45, 1.0)
    fallen = replace(full, supply=min(scope.supplies[0], ambient + 0.75 * (full.supply - ambient)))
    swings = [
        Swing("deep squeeze", state(0.8, 0.6), state(0.15, 0.6), top / 12),
        Swing("quick squeeze", state(0.6, 0.3), state(0.35, 0.3), top * 0.8),
        Swing("falling supply", full, fallen, top / 5),
    ]
    if film.motions > 1:
        swings[0] = Swing("rocking squeeze", state(0.8, 0.6), state(0.4, 0.6, 0.9, 2.2), top / 12)
        swings[1] = Swing(
            "quick rocking", state(0.55, 0.3, 0.5, 1.0), state(0.5, 0.3, 0.7, 4.5), top / 2
        )
    return swings


def _swing_errors(found: History, wanted: History) -> dict[str, float]:
    """Forces over their swing, and the flow over its peak."""
    if len(found.times) != len(wanted.times):
        return {"force": 1.0}
    misses, swings = np.abs(found.forces - wanted.forces).max(axis=0), np.ptp(wanted.forces, axis=0)
    least = LEAST_SWING * np.abs(wanted.forces[:, 0]).max()
    flow = np.abs(found.flows - wanted.flows).max() / np.abs(wanted.flows).max()
    errors = {"force": float(misses[0] / max(swings[0], least)), "flow": float(flow)}
    if np.ptp(wanted.positions[:, 1:], axis=0).any():
        errors["moment"] = float(misses[1:].max() / swings[1:].max())
    return errors


def _small_errors(found: Array, wanted: Array, frequencies: Array) -> dict[str, float]:
    """Along each motion. Stiffness counts against the size of H, and damping against itself."""
    found, wanted = (np.diagonal(h, axis1=1, axis2=2) for h in (found, wanted))
    sizes = np.maximum(np.abs(wanted), LEAST_SHARE * np.abs(wanted).max(axis=0))
    lags = np.maximum(np.abs(wanted.imag), LEAST_SHARE * np.abs(wanted - wanted[0]))
    moving = frequencies > 0
    return {
        "stiffness": float((np.abs((found - wanted).real) / sizes).max()),
        "damping": float((np.abs((found - wanted).imag)[moving] / lags[moving]).max()),
    }
