"""What is said of an answer: how it stands to each limit, its verdict and its cautions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from aeropad.sizing.design import without_numbers
from aeropad.sizing.figures import DAMPING, FIGURES, Limit, listed
from aeropad.sizing.optimising.confirming import Answer
from aeropad.sizing.optimising.easing import ACTIVE, Binding

BARELY_DAMPED, THIN_FILM = 0.02, 3e-6


@dataclass(frozen=True)
class Standing:
    limit: Limit
    value: float
    """At the corner of the tolerances where it is worst."""

    @property
    def margin(self) -> float:
        return float(self.limit.margin({self.limit.figure.name: self.value}))

    @property
    def is_met(self) -> bool:
        return self.margin >= 0

    def show(self) -> str:
        return "damping ratio " * self.limit.is_hammer + self.limit.figure.show(self.value, 5)


def standings(answer: Answer) -> list[Standing]:
    solved = [outcome.figures for outcome in answer.winner.outcomes if not outcome.reason]
    found = []
    for limit in answer.problem.limits:
        values = [figures[limit.figure.name] for figures in solved if limit.figure.name in figures]
        found.append(Standing(limit, (min if limit.is_least else max)(values, default=math.nan)))
    return found


def verdict_on(answer: Answer, bindings: Sequence[Binding]) -> str:
    if not answer.is_met:
        return _failure(answer)
    problem, goal = answer.problem, answer.problem.goal
    reached = goal.figure.show(answer.winner.figures[goal.figure.name])
    holding = ["hammer" if own.name == "hammer" else own.limit for own in bindings]
    where = " across the tolerances" * bool(problem.causes)
    return f"{goal.describe().capitalize()} that meets the requirement{where} is {reached}. " + (
        f"It is held back by {listed(holding)}." if holding else "No limit holds it back."
    )


def _failure(answer: Answer) -> str:
    shown = answer.problem.shown(answer.winner.point)
    nearest = listed([f"{name} = {value}" for name, value in shown.items()])
    where = " across the tolerances" * bool(answer.problem.corners)
    start = f"No design meets the requirement{where}. The nearest has {nearest}"
    if answer.winner.reason:
        return f"{start}, and there {answer.winner.reason}"
    every = standings(answer)
    failed = [f"{own.limit.describe()} ({own.show()})" for own in every if not own.is_met]
    used_up = [own.limit.describe() for own in every if 0 <= own.margin < ACTIVE]
    tight = f", and only just meets {listed(used_up)}" * bool(used_up)
    return f"{start}. It fails {listed(failed)}{tight}. Ease a limit, or widen a range."


def cautions_on(answer: Answer) -> list[str]:
    winner, limits = answer.winner, answer.problem.limits
    texts = (text for outcome in reversed(winner.outcomes) for text in outcome.cautions)
    cautions = list({without_numbers(text): text for text in texts}.values())
    if winner.reason:
        return cautions
    if (damping := winner.figures.get(DAMPING.name, math.inf)) < 0:
        cautions.append(f"this pad hammers: its damping ratio is {damping:.2g}.")
    elif damping < BARELY_DAMPED:
        cautions.append(
            f"this pad is close to hammer, with a damping ratio of {damping:.2g}. For a margin, "
            'add damping_ratio = ">= 0.1" to [optimise.require].'
        )
    has_floor = any(x.is_least and x.figure.name in ("gap", "least_clearance") for x in limits)
    is_free = answer.problem.design.gap is None and not has_floor
    if is_free and winner.figures["least_clearance"] < THIN_FILM:
        cautions.append(
            f"the film is only {FIGURES['gap'].show(winner.figures['clearance'], 2)} thick, where "
            'roughness and form matter. Add a limit such as gap = ">= 8 um" to [optimise.require].'
        )
    return cautions
