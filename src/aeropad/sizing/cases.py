"""What a design does, by finite elements: at its gap or load, and with a mass on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd

from aeropad.analyses.by_load import LEAST_CLEARANCE, newton_gap, trial_gaps
from aeropad.analyses.solving import checked_point
from aeropad.errors import AeropadError, ComputationError, InputError
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fem.vibration import linearise, resolving
from aeropad.fitting.poles import BAND
from aeropad.physics.gas import GRAVITY
from aeropad.physics.loading import gap_at_load
from aeropad.physics.points import OperatingPoints, Performance
from aeropad.pipeline.cache import Cache
from aeropad.pipeline.workers.parallel import Runner
from aeropad.pipeline.workers.solver import Solver
from aeropad.sizing.design import Design

USUAL_CLEARANCE = 10e-6


@dataclass(frozen=True)
class Outcome:
    figures: Mapping[str, float] = field(default_factory=dict)
    """In SI units: the columns of a map's frame, and the names in FIGURES that apply."""
    reason: str = ""
    """Why there is no answer. A pad that cannot carry its load has the figures of its best try."""
    cautions: tuple[str, ...] = ()
    shortfall: float = 0.0
    """The share by which such a pad misses its load."""

    @property
    def frame(self) -> pd.DataFrame:
        """As one row of a map."""
        return pd.DataFrame([self.figures]).drop(columns="flow")


@dataclass(frozen=True)
class Case:
    design: Design
    is_quick: bool = False
    """On the mesh one quality below the study's, and without the cautions that take a mesh."""
    dynamics: Literal["quick", "full"] | None = None
    """The mesh for the damping: the quick one, or that of `aeropad dynamics`."""
    near: float | None = None
    """A gap close to the one that carries the load. Without it, all gaps are searched."""

    def key(self) -> tuple[Any, ...]:
        design, study = self.design, self.design.study
        hardware = study.digest("sweep"), study.pad, study.gas
        effort = self.is_quick, self.dynamics, self.near
        return *hardware, design.gap, design.load, design.mass, *effort

    def run(self) -> Outcome:
        try:
            return _solved(self)
        except AeropadError as error:
            return Outcome(reason=self.design.reason(error))


class _RecentFilms(Cache):
    """Another supply, gas or load needs no new mesh, so each process keeps its last few."""

    KEPT: ClassVar[int] = 3

    def __init__(self) -> None:
        super().__init__(is_enabled=False)
        self._films: dict[str, Any] = {}

    def get(self, key: str) -> Any:
        return self._films.get(key)

    def put(self, key: str, value: object) -> None:
        self._films = dict([*self._films.items(), (key, value)][-self.KEPT :])


_FILMS = _RecentFilms()


def _solver(design: Design) -> Solver:
    return Solver(design.study, _FILMS, Runner(jobs=1))


def _geometry(design: Design, gap: float, is_quick: bool) -> Geometry:
    geometry = _solver(design).geometry(design.diameter, gap)
    return replace(geometry, refinements=max(0, geometry.refinements - is_quick))


def _film(design: Design, geometry: Geometry) -> Film:
    return _solver(design).films([geometry])[0]


def quick_film(design: Design, gap: float) -> Film:
    return _film(design, _geometry(design, gap, is_quick=True))


def _solved(case: Case) -> Outcome:
    design, study = case.design, case.design.study
    gap, performance, reason = _at_rest(case)
    point = OperatingPoints.of(design.diameter, design.supply, gap)
    figures = {name: float(v[0]) for name, v in (vars(point) | performance.columns()).items()}
    figures["least_clearance"] = gap - study.pad.closing_gap
    for name in [name for name in figures if name.endswith("mass_flow")]:
        figures[name.replace("mass_", "")] = figures[name] / study.gas.standard_density
    if "angular_stiffness_x" in figures:
        figures["angular_stiffness"] = min(figures[f"angular_stiffness_{axis}"] for axis in "xy")
    carried = figures["load"] if design.load is None else design.load
    if case.dynamics and not reason and (mass := design.mass or carried / GRAVITY) > 0:
        figures |= _vibration(design, gap, mass, case.dynamics == "quick")
    cautions = tuple((study.unsolved_cautions_at if case.is_quick else study.cautions_at)(point))
    shortfall = abs(figures["load"] - carried) / (abs(figures["load"]) + abs(carried) or 1.0)
    return Outcome(figures, reason, cautions, shortfall if reason else 0.0)


def _at_rest(case: Case) -> tuple[float, Performance, str]:
    """The gap and what the pad does there; or else where it comes nearest to its load, and why."""
    design, closing = case.design, max(case.design.study.pad.closing_gap, 0.0)
    if design.gap is not None:
        point = checked_point(design.study, design.diameter, design.supply, design.gap)
        film = _film(design, _geometry(design, design.gap, case.is_quick))
        return design.gap, film.evaluate(design.study.gas, point), ""
    gap = closing + USUAL_CLEARANCE
    near = case.near or 0.0
    if near > closing + LEAST_CLEARANCE and (settled := _settled(case, near)):
        return *settled, ""
    evaluate = partial(quick_film(design, gap).evaluate, design.study.gas)
    trials = trial_gaps(design.study.pad)
    asked = [np.array([value]) for value in (design.diameter, design.supply, design.load)]
    try:
        gap = float(gap_at_load(evaluate, *asked, trials)[0])
    except InputError as error:
        loads = evaluate(OperatingPoints.of(design.diameter, design.supply, trials)).load
        gap = float(trials[np.abs(loads - asked[2]).argmin()])
        return gap, evaluate(OperatingPoints.of(design.diameter, design.supply, gap)), str(error)
    if settled := _settled(case, gap):
        return *settled, ""
    raise ComputationError(f"{design.load:g} N is on the very edge of what the pad can carry.")


def _settled(case: Case, gap: float) -> tuple[float, Performance] | None:
    """Newton's method on the load. The mesh of a porous or tilted pad follows the gap."""
    geometry = _geometry(case.design, gap, case.is_quick)
    found = _newton(case, _film(case.design, geometry), gap)
    if found and (own := _geometry(case.design, found[0], case.is_quick)) != geometry:
        return _newton(case, _film(case.design, own), found[0])
    return found


def _newton(case: Case, film: Film, gap: float) -> tuple[float, Performance] | None:
    design, tolerance = case.design, 1e-6 if case.is_quick else 1e-8
    return newton_gap(film, design.study.gas, design.supply, design.load or 0.0, gap, tolerance)


def _vibration(design: Design, gap: float, mass: float, is_quick: bool) -> dict[str, float]:
    """The damping ratio is negative just when the pad is unstable; without a swing it is ±1."""
    gas, geometry = design.study.gas, _geometry(design, gap, is_quick)
    film = _film(design, geometry if is_quick else resolving(geometry, gas, gap, BAND[1]))
    model = linearise(film, gas, design.supply, gap, BAND[1])
    stability = model.stability(mass)
    ratio = 1.0 if stability.damping_ratio is None else stability.damping_ratio
    undamped = math.sqrt(max(model.static_stiffness, 0.0) / mass) / math.tau
    return {
        "damping_ratio": ratio if stability.is_stable or ratio < 0 else -1.0,
        "natural_frequency": stability.natural_frequency or undamped,
    }
