"""Which limits hold an optimum back, and what easing each would buy."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import nnls

from aeropad.physics.arrays import Array
from aeropad.sizing.figures import Limit
from aeropad.sizing.optimising.confirming import Answer
from aeropad.sizing.optimising.descent import Landscape
from aeropad.sizing.optimising.problem import SLACK, Span
from aeropad.sizing.optimising.walls import DISTANCE, walls_round

EASING = 0.05
DAMPING_EASING = 0.01
# A margin under this is used up, and a gain under this share of the goal is none.
ACTIVE, LEAST_GAIN = 3e-3, 1e-4


@dataclass(frozen=True)
class Binding:
    name: str
    """The figure of a limit, "hammer", a varied key, or "geometry"."""
    limit: str
    eased: str = ""
    change: float = math.nan
    """Of the goal, in SI units: to first order, or from a design that was tried."""


def bindings(answer: Answer) -> list[Binding]:
    """The one whose easing buys most comes first."""
    found = _by_slopes(answer) if answer.problem.spans else _by_trials(answer)
    found.sort(key=lambda own: 0 if math.isnan(own.change) else -abs(own.change))
    return found + _ends_of_lists(answer)


def _by_slopes(answer: Answer) -> list[Binding]:
    """Lagrange's multipliers: the goal's slope is a positive sum of those of what binds."""
    problem, point = answer.searched, answer.winner.point
    shares = np.array(point.shares)
    slopes = Landscape(problem, point).slopes(shares, both_ways=True)
    # The searched corners come first among the winner's outcomes.
    margins = problem.margins(answer.winner)[: len(slopes) - 1]
    active: list[tuple[Binding, Array, float]] = []
    for number in np.flatnonzero(margins < ACTIVE):
        binding, room = _eased_limit(problem.limits[number % len(problem.limits)])
        active.append((binding, slopes[1 + number], room))
    for span, share, unit in zip(problem.spans, shares, np.eye(len(shares)), strict=True):
        if min(share, 1 - share) < ACTIVE:
            binding, room = _eased_span(span, share > 0.5)
            active.append((binding, -unit if share > 0.5 else unit, room))
    for wall in walls_round(problem, point):
        if wall.margin(shares) < DISTANCE:
            binding = Binding("geometry", f"the geometry ({wall.reason.split('. ')[0]})")
            active.append((binding, -wall.normal, EASING))
    if not active:
        return []
    prices = nnls(np.column_stack([slope for _, slope, _ in active]), slopes[0])[0]
    gains: dict[Binding, float] = {}
    for (binding, _, room), price in zip(active, prices, strict=True):
        gains[binding] = gains.get(binding, 0.0) + price * room
    goal = problem.goal
    size = math.hypot(answer.winner.figures[goal.figure.name], goal.figure.small)
    return [
        replace(own, change=float(gain * (size if goal.is_most else -size))) if own.eased else own
        for own, gain in gains.items()
        if gain > LEAST_GAIN
    ]


def _name(limit: Limit) -> str:
    return "hammer" if limit.is_hammer else limit.figure.name


def _eased_limit(limit: Limit) -> tuple[Binding, float]:
    """With the margin that the easing gives."""
    figure = limit.figure
    step = EASING * (abs(limit.bound) or figure.small) if figure.dimension else DAMPING_EASING
    bound = limit.bound + (-step if limit.is_least else step)
    eased = replace(limit, bound=bound, is_hammer=False).describe()
    room = abs(float(figure.graded(bound) - figure.graded(limit.bound)))
    return Binding(_name(limit), limit.describe(), eased), room


def _eased_span(span: Span, is_top: bool) -> tuple[Binding, float]:
    """With the share of the span that the easing adds."""
    end, inside = (span.high, span.at(0.99)) if is_top else (span.low, span.at(0.01))
    step, sign = EASING * (abs(end) or span.high - span.low), "≤" if is_top else "≥"
    limit, eased = (
        f"{span.name} {sign} {span.unit.show(value)}"
        for value in (end, end + (step if is_top else -step))
    )
    return Binding(span.name, limit, eased), 0.01 * step / (abs(end - inside) or math.inf)


def _by_trials(answer: Answer) -> list[Binding]:
    """Among lists of choices, a limit binds if a better design fails that one alone."""
    problem, goal, found = answer.searched, answer.searched.goal.figure, []
    own = next(trial for trial in answer.trials if trial.point == answer.winner.point)
    for limit in problem.limits:
        others = replace(problem, limits=tuple(x for x in problem.limits if x is not limit))
        better = [
            trial
            for trial in answer.trials
            if others.meets(trial, SLACK) and problem.score(trial) > problem.score(own) + LEAST_GAIN
        ]
        alone = replace(problem, limits=(limit,))
        if better and (nearest := max(better, key=lambda t: alone.margins(t).min())):
            worst = nearest.outcomes[int(alone.margins(nearest).argmin())]
            eased = replace(limit, bound=worst.figures[limit.figure.name], is_hammer=False)
            change = nearest.figures[goal.name] - own.figures[goal.name]
            found.append(Binding(_name(limit), limit.describe(), eased.describe(), change))
    return found


def _ends_of_lists(answer: Answer) -> list[Binding]:
    """An end holds nothing back if the goal is better one step inside it."""
    point, found = answer.winner.point, []
    scores = {
        trial.point: answer.searched.score(trial) for trial in answer.trials if not trial.reason
    }
    for number, (own, pick) in enumerate(zip(answer.problem.choices, point.picks, strict=True)):
        if own.variable and len(own.values) > 1 and pick in (0, len(own.values) - 1):
            picks = (*point.picks[:number], pick - 1 if pick else 1, *point.picks[number + 1 :])
            if scores.get(replace(point, picks=picks), -math.inf) <= scores.get(point, math.inf):
                found.append(
                    Binding(
                        own.name, f"{own.name} {'≤' if pick else '≥'} {own.show(own.values[pick])}"
                    )
                )
    return found
