"""The valve on the finite-element film."""

from functools import cache

import numpy as np
import pytest
from support import assert_refused, read_json, settings

from aeropad import load_study, solve
from aeropad.components.valve.equations import statics
from aeropad.components.valve.setup import Setup
from aeropad.lumped.excitation import gentle_amplitude, sine_response

COARSE = "mesh.quality=coarse"


@cache
def designed(*overrides):
    setup = Setup.of(load_study("valve", [COARSE, *overrides]), model_file="film")
    return setup, setup.chosen()[1]


@pytest.mark.parametrize(
    ("place", "overrides"),
    [(0j, ()), (0.03 + 0.005j, ('valve.feedback_position=["30 mm", "5 mm"]',))],
)
def test_the_static_curve_is_that_of_the_finite_elements(place, overrides):
    setup, design = designed(*overrides)
    curve = statics.static_curve(design.pad, statics.load_range(setup.circuit, 5))
    for row in range(5):
        film = solve(setup.study, supply_pressure=curve.inlet_pressure[row], gap=curve.gap[row])
        found = curve.load[row], curve.mass_flow[row], curve.plateau_pressure[row]
        assert found == pytest.approx(
            (film.load, film.mass_flow, film.pressure_at(place.real, place.imag)), rel=3e-3
        )


def test_the_linear_model_has_the_static_slope_and_the_nonlinear_response():
    _, design = designed()
    rest, loads = statics.at_rest(design.pad, 550.0), np.array([550.0])
    linear = rest.linearised()
    assert 1 / linear.static_stiffness == pytest.approx(
        statics.static_curve(design.pad, loads).compliance[0], rel=5e-3
    )
    for frequency in (0.5, 80.0):
        sine = sine_response(rest, 50.0, gentle_amplitude(linear, 50.0, 0.1, frequency), frequency)
        assert sine.response == pytest.approx(linear.response(frequency)[0], rel=0.01)


def test_a_step_ends_on_the_static_curve():
    _, design = designed()
    rest = statics.at_rest(design.pad, 350.0)
    motion = rest.move(
        35.0, lambda time: np.full(np.shape(time), 100.0), np.array([0, 30.0]), rest.scales
    )
    assert motion.gap[-1] == pytest.approx(
        statics.static_curve(design.pad, np.array([450.0])).gap[0], rel=2e-4
    )


def test_the_empirical_law_warns_where_it_is_far_off(cli):
    shallow = settings(COARSE, "grooves.1.depth=5 um")
    outcome = cli("valve", "static", *shallow, "-o", "out")
    assert "% from the finite elements" in outcome.err and "--model film" in outcome.err
    assert "finite elements" not in cli("valve", "static", *shallow, "--model", "film").err


def test_every_design_gets_a_hammer_verdict(cli, results):
    assert not any(
        own["hammers"]
        for own in read_json(results("valve", "design") / "design.json")["designs"].values()
    )
    deep = settings(COARSE, 'feed.pocket={diameter="12 mm", depth="300 um"}')
    assert "design hammers from" in cli("valve", "static", *deep).err


def test_the_feedback_hole_needs_a_free_place(cli):
    taken = settings('valve.feedback_position=["40 mm", "0 mm"]')
    assert_refused(cli("valve", "static", *taken), "feedback_position")
