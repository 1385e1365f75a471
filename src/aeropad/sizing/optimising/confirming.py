"""From the search's best design to one that meets its limits on the study's own mesh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.sizing.bench import Bench
from aeropad.sizing.cases import Case, Outcome
from aeropad.sizing.design import Design
from aeropad.sizing.figures import check_known
from aeropad.sizing.optimising.descent import Landscape
from aeropad.sizing.optimising.problem import SLACK, Point, Problem, Trial
from aeropad.sizing.optimising.search import search
from aeropad.sizing.tolerancing.causes import displaced, each_side

MOST_ROUNDS, MOST_CORRECTIONS, MOST_CANDIDATES = 6, 4, 6
FIRST_MARGIN, LONGEST_CORRECTION = 3e-5, 0.05


@dataclass(frozen=True)
class Answer:
    problem: Problem
    """With all its limits, and every corner at which they were checked."""
    winner: Trial
    """On the study's mesh."""
    searched: Problem
    """With those limits and corners that the search had to know of."""
    trials: Sequence[Trial]

    @property
    def is_met(self) -> bool:
        return self.problem.meets(self.winner)


def solve_problem(problem: Problem, bench: Bench, seed: int) -> Answer:
    """Hammer and the tolerances are costly to follow, so each joins the search only if it fails."""
    searched = replace(problem, limits=tuple(x for x in problem.limits if not x.is_hammer))
    known: list[Point] = []
    for _ in range(MOST_ROUNDS):
        trials = search(searched, bench, seed, known)
        winner = _confirmed(searched, bench, trials)
        if not winner.reason:
            check_known(problem.figures, winner.figures)
        corners = _worst_corners(problem, bench, winner) if searched.meets(winner) else []
        whole = replace(problem, corners=tuple(dict.fromkeys([*searched.corners, *corners])))
        answer = Answer(whole, _in_full(whole, bench, winner.point), searched, trials)
        if answer.is_met or (stricter := _stricter(answer)) is None:
            break
        searched, known = stricter, [winner.point]
    return answer


def _stricter(answer: Answer) -> Problem | None:
    """The searched problem with what the winner failed at, if that is anything new."""
    whole, searched, (nominal, *others) = answer.problem, answer.searched, answer.winner.outcomes
    failed = [
        corner
        for corner, outcome in zip(whole.corners, others, strict=False)
        if not whole.meets(Trial(answer.winner.point, (outcome,)))
    ]
    corners = tuple(dict.fromkeys([*searched.corners, *failed]))
    hammers = any(
        limit.is_hammer and limit.figure.name in own.figures and limit.margin(own.figures) < 0
        for own in (nominal, *others)
        for limit in whole.limits
    )
    limits = whole.limits if hammers else searched.limits
    if (corners, limits) == (searched.corners, searched.limits):
        return None
    return replace(searched, corners=corners, limits=limits)


def _in_full(problem: Problem, bench: Bench, point: Point) -> Trial:
    nominal = problem.nominal(point)
    (first,) = bench.answers([Case(nominal, dynamics="full")], "Confirming")
    case = Case(nominal, dynamics="quick", near=first.figures.get("gap"))
    return Trial(point, (first, *_displaced(problem, bench, case, problem.corners)))


def _displaced(
    problem: Problem, bench: Bench, case: Case, corners: Sequence[tuple[float, ...]]
) -> list[Outcome]:
    made: list[Design | Outcome] = []
    for corner in corners:
        try:
            made.append(displaced(case.design, problem.causes, corner))
        except InputError as error:
            made.append(Outcome(reason=case.design.reason(error)))
    cases = [replace(case, design=own) for own in made if isinstance(own, Design)]
    solved = iter(bench.answers(cases, "Tolerances"))
    return [next(solved) if isinstance(own, Design) else own for own in made]


def _confirmed(problem: Problem, bench: Bench, trials: Sequence[Trial]) -> Trial:
    """The best that meets the limits exactly, or else the nearest."""
    # Trials of one descent lie close together, so a further one has to be well inside the limits.
    fallbacks = [t for t in trials[1:] if problem.meets(t, -SLACK if problem.spans else SLACK)]
    confirmed = []
    for trial in [trials[0], *fallbacks][:MOST_CANDIDATES]:
        confirmed.append(_corrected(problem, bench, trial.point))
        if problem.meets(confirmed[-1]):
            return confirmed[-1]
    return min(confirmed, key=problem.rank)


def _corrected(problem: Problem, bench: Bench, point: Point) -> Trial:
    """The finer mesh moves each margin a little, and a short step takes that back."""
    trial = first = _in_full(problem, bench, point)
    if trial.reason or not problem.spans or problem.meets(trial):
        return trial
    slopes = Landscape(problem, point).slopes(np.array(point.shares))[1:]
    for number in range(MOST_CORRECTIONS):
        shares = np.array(trial.point.shares)
        step = _shortest_step(shares, slopes, FIRST_MARGIN * 3**number - problem.margins(trial))
        if step is None or problem.obstacle(moved := point.moved_to(shares + step)):
            break
        if problem.meets(trial := _in_full(problem, bench, moved)):
            return trial
        if trial.reason:
            break
    return first


def _shortest_step(shares: Array, slopes: Array, wanted: Array) -> Array | None:
    """That raises each margin by at least so much. The unknowns are the steps up and down."""
    room = np.minimum(np.append(1 - shares, shares), LONGEST_CORRECTION)
    bounds = [(0.0, most) for most in room]
    # A key that has come to the end of its range stays there, if another can do the job.
    prices = np.tile(np.where(np.minimum(shares, 1 - shares) < 1e-6, 100.0, 1.0), 2)
    result = linprog(prices, -np.hstack([slopes, -slopes]), -wanted, bounds=bounds)
    return np.subtract(*np.split(result.x, 2)) if result.success else None


def _worst_corners(problem: Problem, bench: Bench, winner: Trial) -> list[tuple[float, ...]]:
    """For each limit and for the load, every cause at the side that does it more harm."""
    if not (count := len(problem.causes)):
        return []
    case = Case(problem.nominal(winner.point), True, "quick", winner.figures["gap"])
    outcomes = _displaced(problem, bench, case, [(0.0,) * count, *each_side(count)])
    margins = np.full((len(outcomes), len(problem.limits) + 1), -np.inf)
    for row, outcome in zip(margins, outcomes, strict=True):
        if not outcome.reason:
            row[:] = *problem.margins(Trial(winner.point, (outcome,))), outcome.figures["gap"]
    nominal, plus, minus = np.split(margins, [1, count + 1])
    sides = np.where(plus < minus, 1.0, -1.0) * (np.minimum(plus, minus) < nominal) + 0.0
    return [tuple(corner) for corner in sides.T.tolist() if any(corner)]
