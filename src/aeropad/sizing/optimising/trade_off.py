"""Stiffness against air: the stiffest design for each flow, under the other limits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from aeropad.sizing.bench import Bench
from aeropad.sizing.cases import Case
from aeropad.sizing.figures import FIGURES, Limit
from aeropad.sizing.optimising.confirming import Answer
from aeropad.sizing.optimising.descent import Descent
from aeropad.sizing.optimising.problem import SLACK, Goal, Problem, Trial

FLOW, STIFFNESS = FIGURES["flow"], FIGURES["stiffness"]
# The curve is followed to this many times the optimum's flow, and down to that share of it.
REACH = 4.0
STEPS, ITERATIONS = 4, 7


@dataclass(frozen=True)
class TradeOff:
    front: Sequence[Trial]
    """By rising flow, each with its damping."""
    allowed: Sequence[Trial]
    """All designs that were tried and meet the limits on figures other than these two."""
    others: Sequence[Trial]


def trade_off(answer: Answer, bench: Bench) -> TradeOff:
    traded = ("flow", "mass_flow", "stiffness")
    limits = tuple(x for x in answer.searched.limits if x.figure.name not in traded)
    problem = replace(answer.searched, goal=Goal(STIFFNESS, True), limits=limits)
    trials, own = list(answer.trials), answer.winner.figures[FLOW.name]

    def allowed() -> list[Trial]:
        return [trial for trial in trials if problem.meets(trial, SLACK)]

    def follow(problems: list[Problem]) -> None:
        if problem.spans:
            starts = [min(trials, key=each.rank).point for each in problems]
            descents = [Descent(*pair, ITERATIONS) for pair in zip(problems, starts, strict=True)]
            trials.extend(trial for path in bench.answers(descents, "Trade-off") for trial in path)

    floor = Limit(FLOW, True, own / REACH)
    thrifty = replace(problem, goal=Goal(FLOW, False), limits=(*limits, floor))
    follow([thrifty, _capped(problem, own * REACH)])
    front = []
    if near := [t for t in allowed() if 0.99 / REACH < t.figures[FLOW.name] / own < 1.01 * REACH]:
        least = min(trial.figures[FLOW.name] for trial in near)
        caps = np.geomspace(least, max(near, key=problem.score).figures[FLOW.name], STEPS + 1)
        if caps[-1] > 1.02 * caps[0]:
            follow([_capped(problem, float(cap)) for cap in caps[1:-1]])
        caps = np.append(caps[np.abs(caps / own - 1) > 0.02], own)
        best = (min(allowed(), key=_capped(problem, cap).rank) for cap in caps)
        front = list({trial.point: trial for trial in best}.values())
    others = [trial for trial in trials if not (trial.reason or problem.meets(trial, SLACK))]
    return TradeOff(_with_damping(problem, bench, front), allowed(), others)


def _capped(problem: Problem, flow: float) -> Problem:
    return replace(problem, limits=(*problem.limits, Limit(FLOW, False, flow)))


def _with_damping(problem: Problem, bench: Bench, front: list[Trial]) -> list[Trial]:
    cases = [Case(problem.nominal(t.point), True, "quick", t.figures["gap"]) for t in front]
    solved = zip(front, bench.answers(cases, "Damping"), strict=True)
    trials = [Trial(trial.point, (outcome,)) for trial, outcome in solved if not outcome.reason]
    return sorted(trials, key=lambda trial: trial.figures[FLOW.name])
