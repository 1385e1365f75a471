"""The global search: a seeded sample, descents from its best, and the choices next to them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

import numpy as np
from scipy.stats import qmc

from aeropad.errors import InputError
from aeropad.sizing.bench import Bench
from aeropad.sizing.figures import check_known
from aeropad.sizing.optimising.descent import Descent
from aeropad.sizing.optimising.problem import Point, Problem, Trial

SAMPLES_PER_KEY, FEWEST_SAMPLES, MOST_DRAWS = 10, 16, 1024
# Lists that give no more combinations than this, with no range beside them, are tried in full.
MOST_COMBINATIONS = 400
STARTS, STARTS_WITH_CHOICES = 3, 6
# Starts differ by this share of some span.
APART = 0.3


@dataclass(frozen=True)
class Probe:
    problem: Problem
    point: Point

    def key(self) -> tuple[Any, ...]:
        return *self.problem.key(), self.point

    def run(self) -> Trial:
        return self.problem.tried(self.point)


def search(problem: Problem, bench: Bench, seed: int, known: Sequence[Point] = ()) -> list[Trial]:
    """Every design that was tried, the best first. `known` are good places to start from too."""
    counts = [len(choices.values) for choices in problem.choices]
    is_whole = not problem.spans and math.prod(counts) <= MOST_COMBINATIONS
    every = (Point((), picks) for picks in product(*map(range, counts)))
    points = list(every) if is_whole else _sample(problem, seed)
    trials = bench.answers([Probe(problem, point) for point in points], "Exploring")
    trials.sort(key=problem.rank)
    if not trials[0].is_possible:
        shown = ", ".join(f"{key} = {v}" for key, v in problem.shown(trials[0].point).items())
        raise InputError(
            f"{problem.design.study.label}: optimise.vary: none of the designs tried can be "
            f"solved. With {shown}: {trials[0].reason}"
        )
    check_known([x for x in problem.figures if not x.is_dynamic], trials[0].figures)
    starts = [] if is_whole else [*known, *_starts(problem, trials)]
    searched: set[tuple[int, ...]] = set()
    while starts:
        searched |= {start.picks for start in starts}
        descents = bench.answers([Descent(problem, start) for start in starts], "Refining")
        trials = sorted([*trials, *(t for own in descents for t in own)], key=problem.rank)
        nearby = (p for p in _neighbours(problem, trials[0].point) if p.picks not in searched)
        starts = [_possible(problem, point, trials) for point in nearby]
    return trials


def _sample(problem: Problem, seed: int) -> list[Point]:
    """Sobol's points, passing over those that are no pad."""
    spans, counts = len(problem.spans), [len(choices.values) for choices in problem.choices]
    rows = qmc.Sobol(spans + len(counts), rng=seed).random(MOST_DRAWS)
    points = dict.fromkeys(
        Point((), tuple((row[spans:] * counts).astype(int).tolist())).moved_to(row[:spans])
        for row in rows
    )
    wanted = max(FEWEST_SAMPLES, SAMPLES_PER_KEY * rows.shape[1]) if spans else MOST_COMBINATIONS
    possible = (point for point in points if not problem.obstacle(point))
    return list(islice(possible, wanted)) or list(points)[:1]


def _starts(problem: Problem, trials: Sequence[Trial]) -> list[Point]:
    """The best of each set of choices, and then the best that lie apart."""
    points = [trial.point for trial in trials if trial.is_possible]
    firsts = {point.picks: point for point in reversed(points)}.values()
    starts = sorted(firsts, key=points.index)[:STARTS_WITH_CHOICES]
    for point in points:
        alike = [start.shares for start in starts if start.picks == point.picks]
        distances = [np.abs(np.subtract(point.shares, own)).max(initial=0) for own in alike]
        if len(starts) < STARTS and min(distances, default=1) > APART:
            starts.append(point)
    return starts


def _neighbours(problem: Problem, point: Point) -> Iterator[Point]:
    """With one choice changed: a number to the next one, a word to any other."""
    for number, (choices, pick) in enumerate(zip(problem.choices, point.picks, strict=True)):
        for other in range(len(choices.values)):
            if abs(other - pick) == 1 or not choices.variable:
                picks = (*point.picks[:number], other, *point.picks[number + 1 :])
                yield Point(point.shares, picks)


def _possible(problem: Problem, point: Point, trials: Sequence[Trial]) -> Point:
    """The point or, if it is no pad, its choices with the spans of the best trial that is one."""
    others = (Point(shares, point.picks) for shares in {t.point.shares: 0 for t in trials})
    return next((own for own in islice(others, 200) if not problem.obstacle(own)), point)
