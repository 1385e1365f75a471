"""A pad's dynamics at one point: the finite elements, and three lumped models beside them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.networks import cautions_in_time, sized_network
from aeropad.analyses.solving import find_point
from aeropad.analyses.verdicts import Vibration, excitation_of, linear_step_table, verdict_on
from aeropad.errors import InputError
from aeropad.fem.vibration import linearise, resolving
from aeropad.fitting.dynamic.building import usual_modes
from aeropad.fitting.identification import Procedure
from aeropad.fitting.law_pairs import fit_ratios
from aeropad.fitting.poles import BAND, reduce_order
from aeropad.fitting.samples import Samples, frame_of
from aeropad.lumped.dynamic.network import NAME, DynamicNetwork, Scope
from aeropad.lumped.dynamic.resting import RestingNetwork
from aeropad.lumped.excitation import DEFAULT_SHARE, Excitation, Responses, respond, step_times
from aeropad.lumped.lagged import LaggedFilm
from aeropad.lumped.laws import FEWEST_GAPS, LAW_KINDS
from aeropad.lumped.single_volume import FedVolume, LawPair, SingleVolume
from aeropad.lumped.transient import Equilibrium, Rest
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints, Performance
from aeropad.pipeline.result import Content
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import one_thread
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.report.dynamics_page import DynamicsView, dynamics_page
from aeropad.results.report.page import Page
from aeropad.results.summary import percent
from aeropad.results.vibration import FORMAT, Verdict, motion_table, sine_json, state_space_json

# The network for the transients covers these multiples of the clearance, up to this frequency.
NETWORK_REACH, NETWORK_FREQUENCY = (0.4, 2.5), 3e3


@dataclass(frozen=True, eq=False, repr=False)
class Dynamics(Vibration):
    PAGE = "dynamics.html"
    _view: DynamicsView

    def _files(self) -> dict[str, Content]:
        view = self._view
        about = {
            "format": FORMAT,
            "study": self.study.name,
            "point": view.point,
            "load_N": view.load,
        }
        others = {name: own.as_json() for name, own in view.verdicts.items() if name != "fem"}
        more = {
            "models": others,
            "sine": view.sine_results[view.leader],
            "sines": view.sine_results,
            "cautions": view.cautions,
        }
        fit = {"max_error": view.state_space_error, "band_Hz": list(view.band)}
        return {
            "dynamics.csv": view.table,
            "dynamics.json": about | self._verdict.as_json() | more,
            "state_space.json": about | fit | state_space_json(view.state_space),
            "step.csv": view.step,
            "sine.csv": view.step[:0] if view.sine is None else view.sine,
        }

    def _layout(self) -> Page:
        return dynamics_page(self._view)


def dynamics(
    study: Study | Source,
    *,
    hole_diameter: Quantity | None = None,
    supply_pressure: Quantity | None = None,
    gap: Quantity | None = None,
    load: Quantity | None = None,
    frequencies: ArrayLike | None = None,
    mass: Quantity | None = None,
    step: Quantity | None = None,
    sine: Quantity | None = None,
    amplitude: Quantity | None = None,
    cache: bool = True,
) -> Dynamics:
    """Stiffness and damping over frequency, the stability of a mass, and transients."""
    solver, shown = Solver.of(study, cache), arguments.frequencies(frequencies, BAND)
    excitation = excitation_of(mass, step, amplitude, sine)
    point = find_point(solver, hole_diameter, supply_pressure, gap, load, warns=False)
    view = analyse(solver, point, shown, excitation)
    return Dynamics(
        study=solver.study,
        gap=float(point.gap[0]),
        load=view.load,
        frequencies=shown,
        response=view.responses["fem"],
        _verdict=view.verdicts["fem"],
        _view=view,
    ).warned()


def analyse(
    solver: Solver, point: OperatingPoints, frequencies: Array, excitation: Excitation
) -> DynamicsView:
    study = solver.study
    diameter, supply, gap = (float(axis[0]) for axis in vars(point).values())
    band = min(BAND[0], frequencies[0]), max(BAND[1], frequencies[-1])
    (film,) = solver.films([resolving(solver.geometry(diameter, gap), study.gas, gap, band[1])])
    static = film.evaluate(study.gas, point)
    load = float(static.load[0])
    excitation = _completed(excitation, study, static, gap)
    mass, step = excitation.mass_for(load), excitation.step_for(load)
    models = {"fem": linearise(film, study.gas, supply, gap, band[1])}
    models["state-space"], error = reduce_order(models["fem"], band)
    rests: dict[str, Rest] = {}
    network, leader, true_gap = None, NAME, gap + study.pad.gap_offset
    note = f"The single-volume model is left out: {study.pad.why_no_plateau}."
    if study.is_moving:
        leader, note = "state-space", "The nonlinear models know neither sliding nor slip."
        rests[leader] = LaggedFilm(models[leader], load, true_gap).at_rest(study.pad.contact_gap)
    else:
        network = _network_near(solver, diameter, supply, gap)
        rests[NAME] = RestingNetwork(network.film.placed(np.array([true_gap])).rest(supply))
    if not (study.pad.why_no_plateau or study.is_moving):
        rests["single-volume"], kind = single_volume_at(solver, diameter, supply, gap)
        note = (
            f"The single-volume model uses the {kind} laws identified for this diameter and supply."
        )
    models |= {name: rest.linearised() for name, rest in rests.items() if name not in models}
    with one_thread():
        runs = {name: respond(rest, excitation) for name, rest in rests.items()}
    verdicts = {name: verdict_on(model, mass) for name, model in models.items()}
    offset, sines = study.pad.gap_offset, {name: run.sine for name, run in runs.items() if run.sine}
    steps = [motion_table(name, run.step, offset) for name, run in runs.items()]
    if network:
        times = np.union1d(step_times(verdicts["state-space"].stability), runs[NAME].step.time)
        steps.append(
            linear_step_table("state-space", models["state-space"], mass, step, gap, times)
        )
    cautions = _cautions(network, runs) if network else _linear_cautions(study, runs[leader], error)
    return DynamicsView(
        point=point.describe(0),
        load=load,
        frequencies=frequencies,
        responses={name: model.response(frequencies) for name, model in models.items()},
        verdicts=verdicts,
        state_space=models["state-space"],
        state_space_error=error,
        band=band,
        single_volume_note=note,
        step_size=step,
        step=pd.concat(steps),
        sine=pd.concat(motion_table(name, sine.motion, offset) for name, sine in sines.items())
        if sines
        else None,
        sine_results={name: sine_json(run.sine) for name, run in runs.items()},
        cautions=cautions_in_time(study, point)
        + cautions
        + _disagreements(runs, verdicts["fem"])
        + verdicts["fem"].cautions(),
    )


def _completed(asked: Excitation, study: Study, static: Performance, gap: float) -> Excitation:
    load = float(static.load[0])
    if not (load > 0 or asked.mass):
        raise InputError(f"a load of {load:.4g} N is no weight that gives a mass. Give --mass.")
    # A preloaded pad may carry no net load, so a default step then goes by its stiffness.
    usual = max(abs(load), static.stiffness[0] * gap) if study.pad.is_preloaded else load
    amplitude = asked.amplitude or DEFAULT_SHARE * usual
    return replace(
        asked, mass=asked.mass_for(load), step=asked.step_for(usual), amplitude=amplitude
    )


def _network_near(solver: Solver, diameter: float, supply: float, gap: float) -> DynamicNetwork:
    pad = solver.study.pad
    low, high = (pad.contact_gap + (gap - pad.closing_gap) * factor for factor in NETWORK_REACH)
    scope = Scope((low, high), (supply, supply), NETWORK_FREQUENCY)
    return sized_network(solver, diameter, scope, usual_modes(pad))


def _cautions(network: DynamicNetwork, runs: dict[str, Responses]) -> list[str]:
    cautions, (low, high) = runs[NAME].cautions, network.scope.gaps
    step, sine = runs[NAME].step, runs[NAME].sine
    gaps = np.append(step.gap, sine.motion.gap if sine else [])
    if gaps.min() < low or gaps.max() > high:
        cautions.append(
            f"the motion leaves the gaps of {network.valid.facts()['Gap']} that the dynamic "
            "network was built for, and is an extrapolation there."
        )
    return cautions


def _linear_cautions(study: Study, run: Responses, error: float) -> list[str]:
    return [
        f"with {study.pad.motion.keys} the step and the sine are those of the linear model, which "
        f"holds for small motions only, and there to {percent(error)}.",
        *run.cautions,
    ]


def _disagreements(runs: dict[str, Responses], truth: Verdict) -> list[str]:
    return [
        f"the {name} model and the FEM disagree on stability. Trust the FEM."
        for name, run in runs.items()
        if run.stability.is_stable != truth.stability.is_stable
    ]


def single_volume_at(
    solver: Solver, diameter: float, supply: float, gap: float
) -> tuple[Equilibrium, str]:
    """With the better kind of law over the sweep's gaps, or near `gap` if it lies outside them."""
    study, pad, gaps = solver.study, solver.study.pad, solver.study.gaps
    if len(gaps) < FEWEST_GAPS or not gaps[0] <= gap <= gaps[-1]:
        gaps = pad.closing_gap + (gap - pad.closing_gap) * np.geomspace(0.6, 1.6, 9)
    points, procedure = OperatingPoints.of(diameter, supply, gaps), Procedure(pad, study.gas)
    samples = procedure.at_true_gaps(Samples.of(frame_of(points, solver.evaluate(points))))
    plateau_pad = procedure.plateau_pad(samples)
    load, flow = min(
        (fit_ratios(kind, plateau_pad, samples) for kind in LAW_KINDS),
        key=lambda pair: max(fit.worst_residual for fit in pair),
    )
    film = SingleVolume(plateau_pad, diameter, LawPair(load.law, flow.law), pad.recess_volume)
    return FedVolume(film, supply).at_rest(gap + pad.gap_offset, pad.contact_gap), load.law.kind
