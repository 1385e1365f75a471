"""`valve dynamics`."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.verdicts import Vibration, excitation_of, linear_step_table, verdict_on
from aeropad.components.valve.equations import statics
from aeropad.components.valve.equations.checks import on_true_film
from aeropad.components.valve.equations.circuit import CompensatedPad
from aeropad.components.valve.pages.dynamics import ValveDynamicsView, valve_dynamics_page
from aeropad.components.valve.setup import Setup
from aeropad.components.valve.static import round_loads
from aeropad.lumped.excitation import Excitation, gentle_amplitude, respond, sine_response
from aeropad.lumped.transient import Rest
from aeropad.physics.arrays import Array
from aeropad.physics.linear import Stability, StateSpace
from aeropad.pipeline.result import Content
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study
from aeropad.results.report.page import Page
from aeropad.results.vibration import (
    FORMAT,
    Verdict,
    motion_table,
    response_table,
    sine_json,
    state_space_json,
)

BAND = (0.1, 1e3)
SIMULATED_FREQUENCIES, LISTED_POLES = 6, 5
# The simulated sines swing the film by this share of the feedback hole's laminar range.
GENTLE = 0.2


@dataclass(frozen=True, eq=False, repr=False)
class ValveDynamics(Vibration):
    PAGE = "valve_dynamics.html"
    _view: ValveDynamicsView
    _linear: StateSpace

    def _files(self) -> dict[str, Content]:
        view = self._view
        about = {
            "format": FORMAT,
            "study": self.study.name,
            "load_N": self.load,
            "gap_um": self.gap * 1e6,
        }
        poles = [[pole.real, pole.imag] for pole in view.verdict.stability.poles.tolist()]
        more = {
            "poles_per_s": poles,
            "true_film": view.truth and view.truth.as_json(),
            "sine": view.sine_result,
            "cautions": view.cautions,
        }
        return {
            "valve_dynamics.json": about | view.verdict.as_json() | more,
            "valve_state_space.json": about | state_space_json(self._linear),
            "valve_dynamics.csv": view.response,
            "valve_stability.csv": view.along_load,
            "valve_step.csv": view.step,
            "valve_sine.csv": view.step[:0] if view.sine is None else view.sine,
        }

    def _layout(self) -> Page:
        return valve_dynamics_page(self._view)


def dynamics(
    study: Study | Source = "valve",
    *,
    load: Quantity | None = None,
    frequencies: ArrayLike | None = None,
    mass: Quantity | None = None,
    step: Quantity | None = None,
    sine: Quantity | None = None,
    amplitude: Quantity | None = None,
    optimise: bool = False,
    model: str | Path | None = None,
) -> ValveDynamics:
    """Step and sine responses, H(s), and stability along the load range."""
    return _analyse(
        Setup.of(study, optimise, model),
        arguments.optional("load", load, units.FORCE),
        arguments.frequencies(frequencies, BAND),
        excitation_of(mass, step, amplitude, sine),
    ).warned()


def _analyse(
    setup: Setup, load: float | None, frequencies: Array, excitation: Excitation
) -> ValveDynamics:
    name, chosen = setup.chosen()
    load = load or float(
        f"{np.mean(chosen.band) or np.mean(statics.load_range(setup.circuit)):.2g}"
    )
    rest = statics.at_rest(chosen.pad, load)
    linear, mass, step = rest.linearised(), excitation.mass_for(load), excitation.step_for(load)
    responses = respond(rest, excitation)
    curves = {"linear": (frequencies, linear.response(frequencies))}
    if responses.stability.is_stable:
        curves["nonlinear"] = _simulated(setup, rest, mass, frequencies)
    linear_step = linear_step_table("linear", linear, mass, step, rest.gap, responses.step.time)
    sine, true_pad = responses.sine, on_true_film(chosen.pad, setup.true_film)
    truth = None
    if load <= statics.load_range(true_pad.circuit, 2)[-1]:
        truth = verdict_on(statics.at_rest(true_pad, load).linearised(), mass)
    view = ValveDynamicsView(
        design=name,
        load=load,
        gap=rest.gap,
        verdict=verdict_on(linear, mass),
        response=response_table(curves),
        step_size=step,
        step=pd.concat([motion_table("nonlinear", responses.step, 0.0), linear_step]),
        sine=sine and motion_table("nonlinear", sine.motion, 0.0),
        sine_result=sine_json(sine),
        along_load=_along_load(chosen.pad, round_loads(setup, 80), excitation),
        cautions=responses.cautions
        + setup.cautions(chosen.pad, (load, load))
        + _disagreement(truth, responses.stability),
        truth=truth,
    )
    response = curves["linear"][1]
    return ValveDynamics(
        setup.study, rest.gap, load, frequencies, response, view.verdict, view, linear
    )


def _disagreement(truth: Verdict | None, own: Stability) -> list[str]:
    if truth is None:
        return ["the true film cannot carry this load, so it gives no verdict. Use --model film."]
    if truth.stability.is_stable == own.is_stable:
        return []
    return [f"the true film disagrees on stability. {truth.sentence()} Use --model film."]


def _simulated(setup: Setup, rest: Rest, mass: float, frequencies: Array) -> tuple[Array, Array]:
    linear = rest.linearised()
    force = GENTLE * (1 - setup.circuit.laminar_ratio) * rest.load
    some = frequencies[
        np.unique(np.linspace(0, len(frequencies) - 1, SIMULATED_FREQUENCIES).astype(int))
    ]
    sines = [sine_response(rest, mass, gentle_amplitude(linear, mass, force, f), f) for f in some]
    settled = [sine for sine in sines if sine.response is not None]
    return np.array([s.frequency for s in settled]), np.array(
        [s.response for s in settled], dtype=complex
    )


def _along_load(pad: CompensatedPad, loads: Array, excitation: Excitation) -> pd.DataFrame:
    rows = []
    for load, rest in zip(loads, statics.rest_states(pad, loads), strict=True):
        linear = rest.linearised()
        verdict = verdict_on(linear, excitation.mass_for(load))
        poles = {
            f"pole_{number}_{part}_per_s": value
            for number, pole in enumerate(verdict.stability.poles[:LISTED_POLES], 1)
            for part, value in (("real", pole.real), ("imag", pole.imag))
        }
        rows.append({"load_N": load, "gap_um": rest.gap * 1e6} | verdict.as_json() | poles)
    return pd.DataFrame(rows)
