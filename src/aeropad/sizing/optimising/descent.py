"""From one start to the nearest optimum, by SciPy's SLSQP on the quick mesh."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize

from aeropad.physics.arrays import Array
from aeropad.sizing.optimising.problem import Point, Problem, Trial
from aeropad.sizing.optimising.walls import Wall, walls_round

# In shares of the spans. A new mesh moves a figure by about 1e-4, which a shorter step would feel.
DIFFERENCE_STEP, SHORTEST_STEP = 0.01, 5e-4
# The price of passing a limit. Where none can be met, the search passes them as little as it can.
PENALTY = 50.0
NO_ANSWER = 1e3
MOST_RESTARTS, LEAST_GAIN = 3, 5e-4


class _Arrived(Exception):
    """The steps have become so short that only the mesh's noise is left."""


class Landscape:
    """The cost and the margins near one set of choices. It keeps every trial."""

    def __init__(self, problem: Problem, start: Point) -> None:
        self.problem, self.start = problem, start
        self.trials: dict[Point, Trial] = {}
        self._near: float | None = None

    @property
    def best(self) -> Trial:
        return min(self.trials.values(), key=self.problem.rank)

    def trial(self, shares: Array) -> Trial:
        if (point := self.start.moved_to(shares)) not in self.trials:
            trial = self.trials[point] = self.problem.tried(point, self._near)
            self._near = self._near if trial.reason else trial.figures["gap"]
        return self.trials[point]

    def values(self, shares: Array) -> Array:
        """The cost, and then the margins."""
        problem, trial = self.problem, self.trial(shares)
        if not trial.reason:
            return np.append(-problem.score(trial), problem.margins(trial))
        cost = NO_ANSWER * (1 + problem.shortfall(trial) if trial.is_possible else 100)
        return np.append(cost, np.zeros(len(problem.limits) * (1 + len(problem.corners))))

    def slopes(self, shares: Array, both_ways: bool = False) -> Array:
        """Of `values`, with a column for each span. No difference reaches across an obstacle."""
        here, columns = self.trial(shares), []
        for number, unit in enumerate(np.eye(len(shares))):
            steps = [0.0]
            for step in (DIFFERENCE_STEP, -DIFFERENCE_STEP):
                if (both_ways or len(steps) == 1) and 0 <= shares[number] + step <= 1:
                    other = self.trial(shares + step * unit)
                    is_alike = bool(other.reason) == bool(here.reason) and other.is_possible
                    steps += [step] * is_alike
            low, high = (self.values(shares + step * unit) for step in (min(steps), max(steps)))
            columns.append((high - low) / (max(steps) - min(steps) or 1.0))
        return np.column_stack(columns)


@dataclass(frozen=True)
class Descent:
    problem: Problem
    start: Point
    iterations: int = 25

    def key(self) -> tuple[Any, ...]:
        return *self.problem.key(), self.start, self.iterations

    def run(self) -> list[Trial]:
        """Every design that was tried."""
        problem, land = self.problem, Landscape(self.problem, self.start)
        if not land.trial(np.array(self.start.shares)).is_possible or not problem.spans:
            return list(land.trials.values())
        for _ in range(MOST_RESTARTS):
            before, count = land.best, len(land.trials)
            walls = walls_round(problem, before.point)
            _slide(land, np.array(before.point.shares), walls, self.iterations)
            met_edge = any(trial.reason for trial in list(land.trials.values())[count - 1 :])
            at_wall = any(w.margin(np.array(land.best.point.shares)) < SHORTEST_STEP for w in walls)
            ranks = zip(problem.rank(before), problem.rank(land.best), strict=False)
            if not (met_edge or at_wall) or all(abs(a - b) < LEAST_GAIN for a, b in ranks):
                break
        return list(land.trials.values())


def _slide(land: Landscape, start: Array, walls: Sequence[Wall], iterations: int) -> None:
    """SLSQP's unknowns are the shares, and for each margin the amount by which it may fail."""
    size, failing = len(start), -land.values(start)[1:].clip(max=0.0)
    count, visited = len(failing), list[Array]()
    normals = np.array([wall.normal for wall in walls]).reshape(-1, size)

    def cost(unknowns: Array) -> float:
        shares = unknowns[:size].clip(0.0, 1.0)
        value = land.values(shares)[0] + PENALTY * unknowns[size:].sum()
        if visited and np.abs(shares - visited[-1]).max() < SHORTEST_STEP:
            raise _Arrived
        return float(value)

    def cost_slopes(unknowns: Array) -> Array:
        visited.append(unknowns[:size].clip(0.0, 1.0))
        return np.append(land.slopes(visited[-1])[0], np.full(count, PENALTY))

    def margins(unknowns: Array) -> Array:
        shares = unknowns[:size].clip(0.0, 1.0)
        own = land.values(shares)[1:] + unknowns[size:]
        return np.append(own, [wall.margin(shares) for wall in walls])

    def margin_slopes(unknowns: Array) -> Array:
        own = land.slopes(unknowns[:size].clip(0.0, 1.0))[1:]
        return np.block([[own, np.eye(count)], [-normals, np.zeros((len(walls), count))]])

    limits = {"type": "ineq", "fun": margins, "jac": margin_slopes}
    with suppress(_Arrived):
        minimize(
            cost,
            np.append(start, failing),
            jac=cost_slopes,
            method="SLSQP",
            bounds=[(0.0, 1.0)] * size + [(0.0, None)] * count,
            constraints=[limits] if count or walls else [],
            options={"maxiter": iterations, "ftol": 2e-5},
        )
