"""`optimise`: from a requirement to a pad."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from aeropad.analyses.arguments import Quantity
from aeropad.errors import ComputationError, InputError, warn
from aeropad.fitting.samples import frame_of
from aeropad.lumped.laws import FEWEST_GAPS
from aeropad.physics.arrays import Array
from aeropad.physics.points import GAP_LIMITS, OperatingPoints
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.stages.report import pad_view
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study, load_study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.report.page import Page
from aeropad.sizing.bench import Bench
from aeropad.sizing.design import GAP, Design
from aeropad.sizing.figures import FIGURES
from aeropad.sizing.optimising.confirming import Answer, solve_problem
from aeropad.sizing.optimising.easing import Binding, bindings
from aeropad.sizing.optimising.statement import problem_of, section_of
from aeropad.sizing.optimising.trade_off import trade_off
from aeropad.sizing.optimising.verdict import cautions_on, standings, verdict_on
from aeropad.sizing.outputs import FORMAT, figures_record
from aeropad.sizing.pages.optimum import OptimumView, optimum_page

# The curves reach from this share of the optimum's clearance to this many times it.
CURVE_REACH, CURVE_POINTS = (0.4, 2.4), 21


@dataclass(frozen=True, eq=False, repr=False)
class Optimum(Result):
    PAGE = "optimum.html"
    study: Study
    """With the values that were found, for any other function."""
    values: dict[str, Any]
    """Each varied key, in SI units."""
    performance: Mapping[str, float]
    """In SI units, under the names that [optimise.require] takes."""
    frame: pd.DataFrame
    """The design as one row of a map."""
    is_met: bool
    verdict: str
    bindings: list[Binding]
    """What holds the design back, the most first."""
    _answer: Answer
    _asked: Study
    _bench: Bench

    @property
    def cautions(self) -> list[str]:
        return cautions_on(self._answer)

    def save(self, folder: str | Path | None = None, *, units: str | None = None) -> Path:
        page = super().save(self._asked.folder(folder), units=units)
        if not self.is_met and (earlier := page.with_name("optimum.toml")).exists():
            warn(f"{earlier} and its JSON are from an earlier run. This one wrote nearest.toml.")
        return page

    def _source(self) -> str:
        return self._asked.as_toml()

    def _files(self) -> dict[str, Content]:
        answer, stem = self._answer, "optimum" if self.is_met else "nearest"
        problem, goal = answer.problem, answer.problem.goal
        summary = {
            "values": self.values,
            "meets_requirement": self.is_met,
            "goal": {"maximise" if goal.is_most else "minimise": goal.figure.name},
            "across_tolerances": bool(problem.causes),
            "limits": [
                {"limit": own.limit.describe(), "met": own.is_met}
                | {own.limit.figure.header: _in_unit(own.value, own.limit.figure.unit.size)}
                for own in standings(answer)
            ],
            "binding": [
                {"name": own.name, "limit": own.limit, "eased_to": own.eased or None}
                | {f"change_in_{goal.figure.header}": _in_unit(own.change, goal.figure.unit.size)}
                for own in self.bindings
            ],
            "designs_tried": len(answer.trials),
            "cautions": self.cautions,
        }
        record = figures_record(answer.winner.figures, self.study.gas)
        return {
            f"{stem}.json": {"format": FORMAT, "study": self.study.name} | record | summary,
            f"{stem}.toml": self.study.as_toml(),
        }

    def _layout(self) -> Page:
        """The trade-off takes further searches, so it waits until the page is asked for."""
        answer, winner = self._answer, self._answer.winner
        design, gap = answer.problem.nominal(winner.point), winner.figures["gap"]
        solver = Solver(design.study, self._bench.cache, Runner(jobs=1))
        curve = OperatingPoints.of(design.diameter, design.supply, _gaps_round(design, gap))
        view = OptimumView(
            answer=answer,
            picture=pad_view(solver, design.diameter, design.supply, gap, gap),
            curves=frame_of(curve, solver.evaluate(curve)),
            gas=design.study.gas,
            bindings=self.bindings,
            trade_off=None if winner.reason else trade_off(answer, self._bench),
        )
        return optimum_page(view)


class UnmetRequirementError(ComputationError):
    """No design meets the requirement. `nearest` is the one that comes closest."""

    nearest: Optimum


def optimise(
    study: Study | Source,
    *,
    hole_diameter: Quantity | None = None,
    supply_pressure: Quantity | None = None,
    across_tolerances: bool = False,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> Optimum:
    """The best design that meets the study's [optimise], confirmed by finite elements.

    If there is none, the ComputationError has the nearest design as its `nearest`.
    """
    study = load_study(study)
    problem = problem_of(study, hole_diameter, supply_pressure, across_tolerances)
    bench = Bench.of(jobs, cache, scheduler, progress)
    answer = solve_problem(problem, bench, section_of(study).seed)
    if not answer.winner.figures:
        raise ComputationError(f"the best design cannot be confirmed: {answer.winner.reason}")
    result = _result(study, answer, bench).warned()
    if not result.is_met:
        error = UnmetRequirementError(result.verdict[0].lower() + result.verdict[1:])
        error.nearest = result
        raise error
    return result


def _result(study: Study, answer: Answer, bench: Bench) -> Optimum:
    winner, problem = answer.winner, answer.problem
    design, gap = problem.nominal(winner.point), winner.figures["gap"]
    holding = bindings(answer) if answer.is_met else []
    name = study.name.removesuffix("-optimum").removesuffix("-nearest")[:180]
    name += "-optimum" if answer.is_met else "-nearest"
    return Optimum(
        study=_with_sweep(study, design, gap).replace({"name": name}),
        values={
            key: round(value) if variable and variable.is_count else value
            for key, variable, value in problem.chosen(winner.point)
        },
        performance={key: value for key, value in winner.figures.items() if key in FIGURES},
        frame=winner.outcomes[0].frame,
        is_met=answer.is_met,
        verdict=verdict_on(answer, holding),
        bindings=holding,
        _answer=answer,
        _asked=study,
        _bench=replace(bench, runner=replace(bench.runner, scheduler=None)),
    )


def _gaps_round(design: Design, gap: float) -> Array:
    closing = max(design.study.pad.closing_gap, 0.0)
    return (closing + (gap - closing) * np.linspace(*CURVE_REACH, CURVE_POINTS)).clip(*GAP_LIMITS)


def _with_sweep(study: Study, design: Design, gap: float) -> Study:
    """The study's own gaps if they suit the design, or else a range round its gap."""
    if len(study.gaps) >= FEWEST_GAPS and study.gaps[0] < gap < study.gaps[-1]:
        with suppress(InputError):
            return design.study.replace({GAP.key: study.table["sweep"]["gap"]})
    first, last = (GAP.written(float(f"{end:.4g}")) for end in _gaps_round(design, gap)[[0, -1]])
    return design.study.replace({GAP.key: {"from": first, "to": last, "count": CURVE_POINTS}})


def _in_unit(value: float, size: float) -> float | None:
    return None if math.isnan(value) else value / size
