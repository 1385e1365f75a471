"""What is to be found: the keys that may change, the goal, and the limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.pipeline.study.variables import Unit, Variable
from aeropad.sizing.cases import USUAL_CLEARANCE, Case, Outcome
from aeropad.sizing.choices import Choices, with_choices
from aeropad.sizing.design import Design
from aeropad.sizing.figures import Figure, Limit
from aeropad.sizing.tolerancing.causes import Cause, displaced

# On the quick mesh a limit counts as met within this margin; the confirmation is exact.
SLACK = 1e-3


@dataclass(frozen=True)
class Span:
    """A key that may take any value between two."""

    name: str
    variable: Variable
    low: float
    high: float

    @property
    def unit(self) -> Unit:
        return self.variable.unit([self.low, self.high])

    def at(self, share: float) -> float:
        """Evenly in the logarithm over a wide range, and to six digits of its unit."""
        is_wide = 0 < 2.5 * self.low < self.high
        value = self.low + share * (self.high - self.low)
        value = self.low * (self.high / self.low) ** share if is_wide else value
        rounded = float(f"{value / self.unit.size:.6g}") * self.unit.size
        return min(max(float(f"{rounded:.13g}"), self.low), self.high)


@dataclass(frozen=True)
class Point:
    shares: tuple[float, ...]
    """Of each span, from 0 to 1."""
    picks: tuple[int, ...]
    """Of each list of choices."""

    def moved_to(self, shares: Array) -> "Point":
        return Point(tuple(np.clip(shares, 0.0, 1.0).round(7).tolist()), self.picks)


@dataclass(frozen=True)
class Trial:
    point: Point
    outcomes: tuple[Outcome, ...]
    """Of the nominal pad, and then at each corner of the tolerances."""

    @property
    def figures(self) -> Mapping[str, float]:
        return self.outcomes[0].figures

    @property
    def is_possible(self) -> bool:
        return all(outcome.figures for outcome in self.outcomes)

    @property
    def reason(self) -> str:
        """Why it is impossible, or does not carry its load."""
        return next((outcome.reason for outcome in self.outcomes if outcome.reason), "")


@dataclass(frozen=True)
class Goal:
    figure: Figure
    is_most: bool

    def describe(self) -> str:
        return f"the {'highest' if self.is_most else 'lowest'} {self.figure.label}"


@dataclass(frozen=True)
class Problem:
    design: Design
    spans: tuple[Span, ...]
    choices: tuple[Choices, ...]
    goal: Goal
    limits: tuple[Limit, ...]
    causes: tuple[Cause, ...] = ()
    corners: tuple[tuple[float, ...], ...] = ()
    """Shares of the causes' tolerances at which the limits must hold too."""

    @property
    def figures(self) -> list[Figure]:
        return [self.goal.figure, *(limit.figure for limit in self.limits)]

    def key(self) -> tuple[Any, ...]:
        own = self.spans, self.choices, self.goal, self.limits, self.causes, self.corners
        return *Case(self.design).key(), self.design.study.table | {"name": ""}, *own

    def chosen(self, point: Point) -> list[tuple[str, Variable | None, Any]]:
        """The name, the variable and the value of each varied key."""
        spans = zip(self.spans, point.shares, strict=True)
        choices = zip(self.choices, point.picks, strict=True)
        return [(span.name, span.variable, span.at(share)) for span, share in spans] + [
            (own.name, own.variable, own.values[pick]) for own, pick in choices
        ]

    def shown(self, point: Point) -> dict[str, str]:
        values = {name: value for name, _, value in self.chosen(point)}
        spans = {span.name: span.unit.show(values[span.name]) for span in self.spans}
        return spans | {own.name: own.show(values[own.name]) for own in self.choices}

    def nominal(self, point: Point) -> Design:
        return with_choices(self.design, self.chosen(point))

    def designs(self, point: Point) -> list[Design]:
        """The nominal one, and one for each corner. An InputError says why there is none."""
        design = self.nominal(point)
        return [design, *(displaced(design, self.causes, corner) for corner in self.corners)]

    def obstacle(self, point: Point) -> str:
        """Why the point is no pad, or nothing. It takes no mesh to tell."""
        try:
            self.designs(point)
        except InputError as error:
            return self.design.reason(error)
        return ""

    def tried(self, point: Point, near: float | None = None) -> Trial:
        """On the quick mesh."""
        try:
            designs = self.designs(point)
        except InputError as error:
            return Trial(point, (Outcome(reason=self.design.reason(error)),))
        is_dynamic = any(figure.is_dynamic for figure in self.figures)
        near = near or max(designs[0].study.pad.closing_gap, 0.0) + USUAL_CLEARANCE
        cases = [Case(own, True, "quick" if is_dynamic else None, near) for own in designs]
        return Trial(point, tuple(case.run() for case in cases))

    def margins(self, trial: Trial) -> Array:
        """Of each limit at each outcome, flat. One that cannot be judged is not met."""
        return np.array(
            [
                limit.margin(own.figures) if limit.figure.name in own.figures else -1.0
                for own in trial.outcomes
                for limit in self.limits
            ]
        )

    def score(self, trial: Trial) -> float:
        """The goal, graded, so that more is better."""
        graded = self.goal.figure.graded(trial.figures.get(self.goal.figure.name, 0.0))
        return float(graded if self.goal.is_most else -graded)

    def shortfall(self, trial: Trial) -> float:
        """The share by which the pad misses its load, at the worst corner."""
        return max(outcome.shortfall for outcome in trial.outcomes)

    def meets(self, trial: Trial, slack: float = 0.0) -> bool:
        return not trial.reason and bool((self.margins(trial) >= -slack).all())

    def rank(self, trial: Trial) -> tuple[float, ...]:
        """Lower is better: by being a pad, carrying the load, meeting the limits, and the goal."""
        if trial.reason:
            return (1, self.shortfall(trial)) if trial.is_possible else (2, math.inf)
        excess = float(-self.margins(trial).clip(max=0.0).sum())
        return 0, max(excess - SLACK, 0.0), 3 * excess - self.score(trial)
