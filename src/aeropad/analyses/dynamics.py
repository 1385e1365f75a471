"""A pad's dynamics at one point: the finite elements, and two lumped models beside them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.solving import find_point
from aeropad.analyses.verdicts import Vibration, excitation_of, linear_step_table, verdict_on
from aeropad.fem.vibration import linearise, resolving
from aeropad.fitting.identification import Procedure
from aeropad.fitting.law_pairs import fit_ratios
from aeropad.fitting.poles import BAND, reduce_order
from aeropad.fitting.samples import Samples, frame_of
from aeropad.lumped.excitation import Excitation, respond, step_times
from aeropad.lumped.laws import FEWEST_GAPS, LAW_KINDS
from aeropad.lumped.single_volume import FedVolume, LawPair, SingleVolume
from aeropad.lumped.transient import Equilibrium
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints
from aeropad.pipeline.result import Content
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.report.dynamics_page import DynamicsView, dynamics_page
from aeropad.results.report.page import Page
from aeropad.results.vibration import FORMAT, motion_table, sine_json, state_space_json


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
        more = {"models": others, "sine": view.sine_result, "cautions": view.cautions}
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
    point = find_point(solver, hole_diameter, supply_pressure, gap, load)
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
    load = float(film.evaluate(study.gas, point).load[0])
    mass, step = excitation.mass_for(load), excitation.step_for(load)
    models = {"fem": linearise(film, study.gas, supply, gap, band[1])}
    models["state-space"], error = reduce_order(models["fem"], band)
    times = step_times(models["state-space"].stability(mass))
    steps = []
    note, sine, cautions = (
        "The single-volume model is left out: a porous pad has no P0/P2 law.",
        None,
        [],
    )
    if study.pad.feed.centres:
        rest, kind = single_volume_at(solver, diameter, supply, gap)
        models["single-volume"] = rest.linearised()
        responses = respond(rest, replace(excitation, mass=mass, step=step))
        steps.append(motion_table("single-volume", responses.step, study.pad.gap_offset))
        times = np.union1d(times, responses.step.time)
        sine, cautions = responses.sine, responses.cautions
        note = (
            f"The single-volume model uses the {kind} laws identified for this diameter and supply."
        )
        if responses.stability.is_stable != models["fem"].stability(mass).is_stable:
            cautions.append(
                "the single-volume model and the FEM disagree on stability. Trust the FEM."
            )
    steps.append(linear_step_table("state-space", models["state-space"], mass, step, gap, times))
    return DynamicsView(
        point=point.describe(0),
        load=load,
        frequencies=frequencies,
        responses={name: model.response(frequencies) for name, model in models.items()},
        verdicts={name: verdict_on(model, mass) for name, model in models.items()},
        state_space=models["state-space"],
        state_space_error=error,
        band=band,
        single_volume_note=note,
        step_size=step,
        step=pd.concat(steps),
        sine=sine and motion_table("single-volume", sine.motion, study.pad.gap_offset),
        sine_result=sine_json(sine),
        cautions=cautions,
    )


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
