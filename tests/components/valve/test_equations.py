"""The expected values come from an independent script for the same equations."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from aeropad import InputError, load_model, load_study
from aeropad.components.valve.equations import design, statics
from aeropad.components.valve.setup import Setup
from aeropad.lumped.excitation import Excitation, gentle_amplitude, respond, sine_response

SETUP = Setup.of(load_study("valve"))
CIRCUIT, TARGET = SETUP.circuit, SETUP.target
RULE = design.two_point(CIRCUIT, TARGET)


def test_the_two_point_design():
    assert RULE.pad.diaphragm.stiffness == pytest.approx(1.10453e6, rel=1e-3)
    assert RULE.pad.diaphragm.reference_pressure == pytest.approx(1.14146e5, rel=1e-3)
    assert design.design_loads(CIRCUIT, 12e-6) == pytest.approx((222.6, 464.7), rel=1e-3)
    assert RULE.band == pytest.approx((198, 670), abs=2)
    assert np.ptp(statics.bare_band(CIRCUIT, 12e-6)) == pytest.approx(88.3, rel=1e-3)


def test_the_static_curve_and_its_zones():
    curve = statics.static_curve(RULE.pad, np.array([100.0, 300, 400, 600, 800, 1100]))
    assert_allclose(curve.gap * 1e6, [16.365, 12.161, 12.103, 11.648, 10.852, 9.173], rtol=1e-3)
    assert list(curve.zone) == ["bypass", "regulation", "regulation", *["saturation"] * 3]
    assert list(curve.is_overcompensated) == [False, True, False, False, False, False]


def test_a_given_reference_pressure_finds_the_rest_opening_of_the_same_line():
    other = design.two_point(CIRCUIT, replace(TARGET, reference_pressure=101325.0))
    assert other.pad.diaphragm.reference_pressure == 101325.0
    assert other.pad.diaphragm.rest_opening < 0
    assert other.band == pytest.approx(RULE.band)


@pytest.mark.parametrize("method", ["widest", "monotonic"])
def test_an_optimised_design_keeps_its_promises(method):
    found = design.design(CIRCUIT, TARGET, method)
    gaps = statics.static_curve(found.pad, np.linspace(*found.band, 2000)).gap
    assert np.abs(gaps / 12e-6 - 1).max() < 0.05 + 1e-9
    assert found.is_statically_stable
    for rest in statics.rest_states(found.pad, np.linspace(*found.band, 15)):
        poles = rest.linearised().stability(40.0).poles
        assert (poles[poles.imag == 0].real < 0).all()
    if method == "widest":
        assert found.band_width > 1.3 * RULE.band_width
    else:
        assert (np.diff(gaps) < 0).all() and not found.is_overcompensated


@pytest.mark.parametrize("load", [100.0, 260.0, 400.0, 900.0])
def test_an_equilibrium_is_at_rest_and_h_of_zero_is_the_slope_of_the_static_curve(load):
    rest = statics.at_rest(RULE.pad, load)
    assert np.abs(RULE.pad.rates(rest.pressures, rest.gap, 0.0) / rest.pressures).max() < 1e-7
    gaps = statics.static_curve(RULE.pad, load + np.array([-0.01, 0.01])).gap
    assert rest.linearised().static_stiffness == pytest.approx(-0.02 / np.diff(gaps)[0], rel=1e-4)


@pytest.mark.parametrize("frequency", [2.0, 30.0, 100.0, 400.0])
def test_linear_and_small_nonlinear_responses_agree(frequency):
    rest = statics.at_rest(RULE.pad, 400.0)
    linear = rest.linearised()
    found = sine_response(
        rest, 40.0, gentle_amplitude(linear, 40.0, 0.08, frequency), frequency
    ).response
    expected = linear.response(frequency)[0]
    assert (found.real, found.imag) == pytest.approx((expected.real, expected.imag), rel=0.02)


def test_above_the_critical_mass_a_small_oscillation_grows():
    rest = statics.at_rest(RULE.pad, 400.0)
    responses = respond(rest, Excitation(mass=3 * rest.linearised().critical_mass(), step=0.002))
    early, *_, late = np.array_split(responses.step.gap, 6)
    assert not responses.stability.is_stable
    assert np.ptp(late) > 5 * np.ptp(early)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"supply_pressure": 1.5e5}, "the nozzle never chokes"),
        ({"bypass_opening": 30e-6}, "the shut nozzle leaks more"),
        ({"nozzle_diameter": 0.1e-3}, "Use a larger nozzle"),
    ],
)
def test_a_design_that_no_valve_can_meet_is_refused(change, words):
    with pytest.raises(InputError, match=f"no valve can hold 12 µm.*{words}"):
        design.two_point(replace(CIRCUIT, **change), TARGET)


def test_an_identified_model_takes_the_place_of_the_empirical_law(results):
    path = results("run", "valve") / "models" / "network.json"
    setup = Setup.of(load_study("valve", [f"valve.pad_model={path}"]))
    _, found = setup.chosen()
    point = statics.static_curve(found.pad, np.array([450.0]))
    expected = load_model(path).evaluate(0.5e-3, point.inlet_pressure, point.gap)
    # The circuit's holes follow the ellipse, which is within a few 0.1 % of the isentropic law.
    assert_allclose([450.0, point.mass_flow[0]], expected.loc[0, ["load", "mass_flow"]], rtol=2e-3)
    stiffness = statics.at_rest(found.pad, 450.0).linearised().static_stiffness
    assert stiffness * point.compliance[0] == pytest.approx(1, rel=1e-4)
