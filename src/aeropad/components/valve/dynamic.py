"""`valve dynamics`."""

from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.analyses.verdicts import linear_step_table, verdict_on
from aeropad.components.valve.equations import statics
from aeropad.components.valve.equations.circuit import CompensatedPad
from aeropad.components.valve.pages.dynamics import ValveDynamicsView, valve_dynamics_page
from aeropad.components.valve.setup import Setup
from aeropad.components.valve.static import round_loads
from aeropad.files import write_csv, write_json
from aeropad.lumped.excitation import Excitation, gentle_amplitude, respond, sine_response
from aeropad.lumped.transient import Equilibrium
from aeropad.physics.arrays import Array
from aeropad.pipeline.pages import publish
from aeropad.results.vibration import (
    FORMAT,
    motion_table,
    response_table,
    sine_json,
    state_space_json,
)

BAND = (0.1, 1e3)
SIMULATED_FREQUENCIES = 6
# The simulated sines swing the film by this share of the feedback hole's laminar range.
GENTLE = 0.2


def write_valve_dynamics(
    folder: Path, setup: Setup, load: float | None, frequencies: Array, excitation: Excitation
) -> tuple[ValveDynamicsView, Path]:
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
    sine = responses.sine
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
        cautions=responses.cautions + setup.cautions(chosen.pad, (load, load)),
    )
    about = {"format": FORMAT, "study": setup.study.name, "load_N": load, "gap_um": rest.gap * 1e6}
    poles = [[pole.real, pole.imag] for pole in view.verdict.stability.poles.tolist()]
    more = {"poles_per_s": poles, "sine": view.sine_result, "cautions": view.cautions}
    write_json(folder / "valve_dynamics.json", about | view.verdict.as_json() | more)
    write_json(folder / "valve_state_space.json", about | state_space_json(linear))
    write_csv(folder / "valve_dynamics.csv", view.response)
    write_csv(folder / "valve_stability.csv", view.along_load)
    write_csv(folder / "valve_step.csv", view.step)
    write_csv(folder / "valve_sine.csv", view.step[:0] if view.sine is None else view.sine)
    return view, publish(folder / "valve_dynamics.html", setup.study, valve_dynamics_page, view)


def _simulated(
    setup: Setup, rest: Equilibrium, mass: float, frequencies: Array
) -> tuple[Array, Array]:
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
            for number, pole in enumerate(verdict.stability.poles, 1)
            for part, value in (("real", pole.real), ("imag", pole.imag))
        }
        rows.append({"load_N": load, "gap_um": rest.gap * 1e6} | verdict.as_json() | poles)
    return pd.DataFrame(rows)
