"""Stiff balances in time: d stored(t, y)/dt = rates(t, y).

SciPy's integrators step y itself, which conserves no gas and makes a mesh's Jacobian dense. This
is the three-stage, L-stable method of order 3 of R. Alexander (SIAM J. Numer. Anal. 14, 1977),
applied to what is stored.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array

GAMMA = 0.43586652150845899942
STAGE_TIMES = (GAMMA, (1 + GAMMA) / 2, 1.0)
# What each stage takes of the rates of those before it.
STAGE_WEIGHTS = (
    (),
    ((1 - GAMMA) / 2,),
    (-(6 * GAMMA**2 - 16 * GAMMA + 1) / 4, (6 * GAMMA**2 - 20 * GAMMA + 5) / 4),
)
# The last stage less a solution of order 2.
ERROR_WEIGHTS = (
    STAGE_WEIGHTS[2][0] - GAMMA / (1 - GAMMA),
    STAGE_WEIGHTS[2][1] - (1 - 2 * GAMMA) / (1 - GAMMA),
    GAMMA,
)
TOLERANCE = 3e-4
# Errors count against the largest change so far, but at least this and at most 1.
LEAST_SWING = 1e-6
NEWTON_SHARE, SLOW_NEWTON, MOST_ITERATIONS = 0.03, 0.2, 25
FIRST_TRUST, ROUNDING = 1e-3, 1e-10
OVERSHOOT, SHORTEST_STEP, SLIVER = 0.02, 1e-10, 1e-2
Solve = Callable[[Array], Array]


class Instant(Protocol):
    """The balances, evaluated at one time and one y."""

    @property
    def time(self) -> float: ...

    @property
    def unknowns(self) -> Array: ...

    @property
    def stored(self) -> Array: ...

    @property
    def rates(self) -> Array: ...

    @property
    def room(self) -> float:
        """Of order 1 while all is well. The run ends where it falls to 0."""

    def solver(self, span: float) -> Solve:
        """For the matrix d stored/dy - span * d rates/dy."""

    def moved(self, change: Array) -> Array:
        """y after a step of Newton's method, which may be cut short."""

    def size(self, change: Array) -> float:
        """How large a change of y is, relative to the state."""

    def correction(self, change: Array) -> float:
        """As `size` for a step of Newton's method, with what it does to any steep law."""


State = TypeVar("State", bound=Instant)


def integrate(
    evaluate: Callable[[float, Array], State | None],
    start: State,
    times: Array,
    tolerance: float = TOLERANCE,
    is_adaptive: bool = True,
    gives_every_step: bool = False,
) -> Iterator[State]:
    """The state at each of `times`, the first being `start`'s; and last where the room runs out.

    `evaluate` gives None for a y that is no state at all. Without `is_adaptive`, a step is cut
    only where Newton's method fails.
    """
    stepper, now, wanted = _Stepper(evaluate, start, tolerance), start, math.inf
    trend = np.zeros_like(start.unknowns)
    yield now
    for end in times[1:].tolist():
        shortest = max(SHORTEST_STEP * (end - now.time), 8 * math.ulp(end))
        wanted = max(wanted, 2 * shortest)
        while now.time < end:
            pieces = max(1, math.ceil((end - now.time) / wanted - 0.05))
            step = (end - now.time) / pieces
            after, error = stepper.step(now, end if pieces == 1 else now.time + step, trend)
            growth = min(4.0, 0.9 * max(error, 1e-9) ** (-1 / 3)) if is_adaptive else 2.0
            if after is None or (is_adaptive and error > 1):
                wanted = step * (0.25 if after is None else max(growth, 0.2))
            elif after.room < -OVERSHOOT:
                wanted = (
                    step * max(0.1, (now.room + OVERSHOOT / 2) / (now.room - after.room)) / 1.05
                )
            else:
                # A sliver of a step, between two times that nearly coincide, teaches nothing.
                if step > SLIVER * wanted or math.isinf(wanted):
                    trend, wanted = (after.unknowns - now.unknowns) / step, step * growth
                now = after
                if now.room <= 0:
                    yield now
                    return
                if gives_every_step and now.time < end:
                    yield now
            if wanted < shortest:
                raise ComputationError(f"the simulation found no solution after {now.time:.6g} s.")
        yield now


@dataclass
class _Stepper(Generic[State]):
    """Keeps a factorisation for as long as Newton's method converges quickly with it."""

    evaluate: Callable[[float, Array], State | None]
    start: State
    tolerance: float
    swing: float = LEAST_SWING
    solve: Solve | None = None
    solved_span: float = math.nan

    def step(self, now: State, end: float, trend: Array) -> tuple[State | None, float]:
        """The state at `end`, and its estimated error over the allowed one."""
        step, last = end - now.time, now
        if not 0.8 < GAMMA * step / self.solved_span < 1.25:
            self.solve = None
        gains: list[Array] = []
        for share, weights in zip(STAGE_TIMES, STAGE_WEIGHTS, strict=True):
            known = now.stored + sum(w * gain for w, gain in zip(weights, gains, strict=True))
            time = end if share == 1 else now.time + share * step
            guess = last.moved(trend * (time - last.time))
            if (found := self._stage(time, guess, known, GAMMA * step)) is None:
                self.solve = None
                return None, math.inf
            gains.append((found.stored - known) / GAMMA)
            trend, last = (found.unknowns - now.unknowns) / (share * step), found
        missed = sum(w * gain for w, gain in zip(ERROR_WEIGHTS, gains, strict=True))
        swing = self._swing_to(last)
        error = last.size(self._solver(last, GAMMA * step)(np.asarray(missed)))
        if error <= self.tolerance * swing:
            self.swing = swing
        return last, error / (self.tolerance * swing)

    def _stage(self, time: float, guess: Array, known: Array, span: float) -> State | None:
        before = math.inf
        for _ in range(MOST_ITERATIONS):
            if (state := self.evaluate(time, guess)) is None:
                return None
            residual = known + span * state.rates - state.stored
            change = self._solver(state, span)(residual)
            if (size := state.correction(change)) > SLOW_NEWTON * before:
                self.solve = None
                size = state.correction(change := self._solver(state, span)(residual))
            if not math.isfinite(size):
                return None
            swing = self._swing_to(state)
            # An old factorisation can make a first step look short that is not.
            trust = 1.0 if math.isfinite(before) else FIRST_TRUST
            if size <= trust * max(NEWTON_SHARE * self.tolerance * swing, ROUNDING):
                return state
            guess, before = state.moved(change), size
        return None

    def _swing_to(self, state: State) -> float:
        return min(max(self.swing, state.size(state.unknowns - self.start.unknowns)), 1.0)

    def _solver(self, state: State, span: float) -> Solve:
        if self.solve is None:
            self.solve, self.solved_span = state.solver(span), span
        return self.solve
