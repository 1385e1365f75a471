"""The search alone, on formulas whose optimum is known. The geometry's checks are the real ones."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import aeropad
from aeropad.sizing.bench import Bench
from aeropad.sizing.cases import Outcome
from aeropad.sizing.optimising.problem import Problem, Trial
from aeropad.sizing.optimising.search import search
from aeropad.sizing.optimising.statement import problem_of


@dataclass(frozen=True)
class Formula(Problem):
    formula: object = None

    def tried(self, point, near=None):
        if reason := self.obstacle(point):
            return Trial(point, (Outcome(reason=reason),))
        values = [value for *_, value in self.chosen(point)]
        noise = 1 + 1e-4 * np.sin(1e6 * sum(point.shares))
        figures = {name: noise * value for name, value in self.formula(*values).items()}
        return Trial(point, (Outcome({"gap": 1e-5} | figures),))


def best_of(formula, vary, require=None, seed=0):
    asked = {"load": "1 N", "maximise": "stiffness", "allow_hammer": True}
    study = aeropad.load_study("sizing").replace(
        {"optimise": asked | {"vary": vary, "require": require or {}}}
    )
    problem = replace(Formula(**vars(problem_of(study, None, None, False))), formula=formula)
    best = search(problem, Bench.of(1, False, None, False), seed)[0]
    return [value for *_, value in problem.chosen(best.point)]


def span(low, high):
    return {"from": f"{low} mm", "to": f"{high} mm"}


@pytest.mark.parametrize("seed", range(3))
def test_the_higher_of_two_hills_is_found_through_noise(seed):
    def hills(length, width):
        place = complex(length, width) * 1e3
        broad, narrow = abs(place - (80 + 45j)) / 15, abs(place - (95 + 56j)) / 4
        return {"stiffness": 1e7 * (1 + max(np.exp(-(broad**2)), 1.2 * np.exp(-(narrow**2))))}

    found = best_of(hills, {"pad.length": span(70, 100), "pad.width": span(40, 60)}, seed=seed)
    assert found == pytest.approx([0.095, 0.056], rel=0.005)


def test_the_search_slides_along_the_edge_of_what_can_be_made():
    def formula(width, edge):
        return {"stiffness": 1e7 * np.exp(100 * edge - 1000 * width**2 / 2)}

    # The grid needs an edge distance under half the width, and on that line 50 mm is best.
    found = best_of(formula, {"pad.width": span(30, 70), "feed.holes.edge_distance": span(15, 35)})
    assert found == pytest.approx([0.05, 0.0247], rel=0.03)


def test_a_count_is_chosen_together_with_a_size_under_a_limit():
    def formula(length, columns):
        return {"stiffness": 1e9 * length * (columns - 2), "flow": length * columns**1.4 / 6e4}

    vary = {"pad.length": span(40, 100), "feed.holes.columns": {"from": 3, "to": 14}}
    found = best_of(formula, vary, {"flow": "<= 1 l/min"})
    assert found == pytest.approx([7**-1.4, 7], rel=2e-3)
