"""The film in time, on its mesh and reduced."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import simpson
from support import DATA

from aeropad import load_study
from aeropad.analyses.networks import film_in_time, measured_network, scope_of, sized_network
from aeropad.fem.vibration import linearise
from aeropad.fitting.dynamic.swings import Swing
from aeropad.lumped.dynamic.network import Scope
from aeropad.lumped.dynamic.running import Inputs, run
from aeropad.physics.linear import Lags
from aeropad.physics.points import OperatingPoints
from aeropad.pipeline.stages.hammer import hammer_map
from aeropad.pipeline.workers.solver import Solver

PADS = {
    "pockets": ("circle", 0.2e-3, {}),
    "groove": ("grooved", 0.5e-3, {}),
    "porous": ("porous", 0.0, {}),
    "pores": ("porous", 0.0, {"feed.porosity": 0.15, "sweep.gap": ["5 um", "12 um"]}),
    "form": (
        "porous",
        0.0,
        {"form.tilt_x": "60 urad", "pad.gap_offset": "1 um", "sweep.gap.from": "5 um"},
    ),
}


def solver_of(name="rectangle", **changes):
    return Solver.of(load_study(name).replace({"mesh.quality": "coarse"} | changes))


@cache
def default_network():
    solver = solver_of()
    return measured_network(solver, 0.5e-3, scope_of(solver.study))[0]


@pytest.mark.parametrize("kind", PADS)
def test_every_kind_of_pad_meets_the_tolerance_and_rests_where_the_static_film_does(kind):
    name, diameter, changes = PADS[kind]
    solver = solver_of(name, **changes)
    network, _ = measured_network(solver, diameter, scope_of(solver.study))
    assert max(network.errors.values()) < 3e-3 and network.film.size < 70
    static = solver.evaluate(OperatingPoints.of(diameter, 4.5e5, 8.3e-6))
    rest = network.film.placed(np.array([8.3e-6 + network.gap_offset])).rest(4.5e5)
    assert (rest.forces[0], rest.flow) == pytest.approx(
        (static.load[0], static.mass_flow[0]), rel=2e-3
    )
    assert any("porosity" in caution for caution in network.cautions) == (
        kind in ("porous", "form")
    )


def test_small_signals_against_the_reference_up_to_a_kilohertz():
    table, solver = (
        pd.read_csv(DATA / "rectangle-dynamics.csv").query("frequency_Hz <= 1000"),
        solver_of(),
    )
    for (diameter, supply, gap), rows in table.groupby(list(table.columns[:3])):
        film = measured_network(solver, diameter / 1e3, scope_of(solver.study))[0].film
        rates = 2 * np.pi * rows["frequency_Hz"].to_numpy()
        response = (
            Lags.of(film.placed(np.array([gap / 1e6])).rest(supply * 1e5))
            .along()
            .response(rates / 2 / np.pi)
        )
        assert_allclose(response.real / 1e6, rows["stiffness_N_per_um"], rtol=5e-3)
        assert_allclose(response.imag / rates, rows["damping_N_s_per_m"], rtol=5e-3)


def test_what_goes_in_and_not_out_is_stored():
    """The sum of the mesh's functions is 1 off the edge, so its balance is that of all gas."""
    film, states = film_in_time(solver_of("circle"), 0.2e-3, 8e-6), []
    swing = Swing("", Inputs(np.array([14e-6]), 6e5), Inputs(np.array([8e-6]), 4e5), 200.0)
    history = run(film, swing, np.linspace(0, 2.5e-3, 41), on_row=states.append)
    vented = [film.gas.film_permeance * (s.frame.conduction @ s.x).sum() for s in states]
    gained = states[-1].stored.sum() - states[0].stored.sum()
    assert history.flows.min() < 0.5 * history.flows[0] and gained < -0.2 * states[0].stored.sum()
    assert simpson(history.flows - vented, x=history.times) == pytest.approx(gained, rel=5e-4)


def test_a_sealed_network_keeps_its_gas_to_rounding():
    film = default_network().film
    start = film.placed(np.array([16e-6])).rest(6e5)
    restrictor = replace(film.nodes.restrictor, discharge_scale=1e-30)
    conduction = replace(film.conduction, terms=0 * film.conduction.terms)
    sealed = replace(film, nodes=replace(film.nodes, restrictor=restrictor), conduction=conduction)
    swing, states = (
        Swing("", Inputs(np.array([16e-6]), 6e5), Inputs(np.array([12e-6]), 6e5), 100.0),
        [],
    )
    run(
        sealed,
        swing,
        np.linspace(0, 0.015, 4),
        unknowns=start.unknowns,
        tolerance=1e-7,
        on_row=states.append,
    )
    assert states[-1].forces[0] > 1.3 * start.forces[0]
    assert_allclose(states[-1].stored, start.stored, atol=1e-7 * np.abs(start.stored).max())


def test_the_slopes_of_a_tilted_film_are_its_differences():
    solver = solver_of("grooved")
    film, at = film_in_time(solver, 0.5e-3, 10e-6, tilts=True), np.array([12e-6, 8e-5, -5e-5])
    rest = film.placed(at).rest(4e5)
    tilted = solver_of(
        "grooved",
        **{"form.tilt_x": "80 urad", "form.tilt_y": "-50 urad", "sweep.gap.from": "10 um"},
    )
    static = tilted.evaluate(OperatingPoints.of(0.5e-3, 4e5, 12e-6))
    assert_allclose(
        rest.forces, [static.load[0], static.moment_x[0], static.moment_y[0]], rtol=2e-3
    )
    for motion, step in enumerate(np.diag([1e-10, 1e-8, 1e-8])):
        above, below = (film.placed(at + side * step).state(rest.unknowns, 4e5) for side in (1, -1))
        for slope, change in (
            (rest.squeeze, above.stored - below.stored),
            (-rest.opening, above.gain - below.gain),
        ):
            assert_allclose(
                2 * step.sum() * slope[:, motion], change, atol=1e-5 * np.abs(change).max()
            )


def test_a_network_does_not_depend_on_how_the_pad_is_turned():
    turned = {"pad.length": "50 mm", "pad.width": "75 mm"}
    film = sized_network(solver_of(**turned), 0.5e-3, Scope((6e-6, 16e-6), (6e5, 6e5)), 12).film
    swing = Swing("", Inputs(np.array([15e-6]), 6e5), Inputs(np.array([7e-6]), 6e5), 300.0)
    first, second = (swing.on(own, 12).forces for own in (film, default_network().film))
    assert np.abs(first - second).max() < 1e-3 * np.ptp(first)


def test_the_hammer_map_agrees_with_the_finite_elements():
    solver = solver_of("circle", **{"sweep.hole_diameter": "0.2 mm", "sweep.gap.step": "4 um"})
    table = hammer_map(solver)
    (film,) = solver.films([solver.geometry(0.2e-3, 4e-6)])
    assert 0 < table["hammers"].sum() < len(table) == 24
    for row in table[::5].itertuples():
        truth = linearise(film, solver.study.gas, row.supply_pressure, row.gap, 1e4).stability(
            row.mass_kg
        )
        assert (row.stable, row.damping_ratio) == (
            truth.is_stable,
            pytest.approx(truth.damping_ratio, abs=1e-3),
        )
