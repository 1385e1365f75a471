import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from newton import inherent_flow
from support import AIR

from aeropad.physics.restrictors import (
    Restrictor,
    ellipse_constants,
    ellipse_flux,
    ellipse_inlet,
    flow_function,
    isentropic_flux,
)

diameters, gaps = st.floats(0.05e-3, 3e-3), st.floats(0.5e-6, 200e-6)


@given(diameters, st.floats(0.001, 0.13), st.floats(0.1, 0.999))
def test_the_inherent_law_matches_its_plain_statement(diameter, slenderness, ratio):
    gap = slenderness * diameter
    flux = isentropic_flux(6e5, 6e5 * ratio, AIR, 1 - 1e-9)
    flow = Restrictor().throat(AIR, diameter, gap).mass_flow(flux)
    assert flow == pytest.approx(inherent_flow(6e5 * ratio, 6e5, diameter, gap), rel=1e-11, abs=0)


@given(diameters, gaps, st.floats(1, 2000))
def test_the_orifice_flow_solves_its_implicit_law(diameter, gap, flux):
    flow = Restrictor("orifice").throat(AIR, diameter, gap).mass_flow(flux)
    reynolds = 4 * flow / (np.pi * diameter * AIR.viscosity)
    cd = 0.85 * (1 - np.exp(-8.2 * gap / diameter)) * (1 - 0.3 * np.exp(-0.001 * reynolds))
    assert flow == pytest.approx(cd * np.pi * diameter**2 / 4 * flux, rel=1e-11, abs=0)


@pytest.mark.parametrize("section", [0.0, 1e-8])
@pytest.mark.parametrize("flux", [10.0, 200.0, 1500.0])
def test_an_inherent_hole_passes_over_to_its_bore_with_a_continuous_slope(section, flux):
    gaps = np.linspace(1e-6, 60e-6, 20_000)
    inherent, bore = (
        Restrictor(k).throat(AIR, 2e-4, gaps, section) for k in ("inherent", "orifice")
    )
    assert (inherent.area <= bore.area).all()
    is_past = gaps + section / (np.pi * 2e-4) > 0.143 * 2e-4
    assert (inherent.mass_flow(flux) == bore.mass_flow(flux))[is_past].all()
    assert (np.diff(inherent.mass_flow(flux)) > 0).all()
    for values, slope in (
        (inherent.area, inherent.area_slope),
        (inherent.decay, inherent.decay_slope),
    ):
        differences = np.gradient(np.log(values), gaps, edge_order=2)
        assert slope * gaps == pytest.approx(differences * gaps, abs=0.01)


@given(diameters, gaps, st.floats(0, 1e-4))
def test_an_orifice_sees_a_groove_as_it_sees_a_pocket_of_the_same_curtain(diameter, gap, depth):
    grooved = Restrictor("orifice").throat(AIR, diameter, gap, np.pi * diameter * depth)
    pocketed = Restrictor("orifice").throat(AIR, diameter, gap + depth)
    assert grooved.mass_flow(500.0) / pocketed.mass_flow(500.0) == pytest.approx(1)


def test_a_choked_hole_ignores_the_pressure_behind_it():
    psi, slope = flow_function(np.sqrt(1 - np.array([0.5282, 0.3, 0.01])), AIR)
    assert psi == pytest.approx(0.68473, abs=1e-5)
    assert not slope.any()


@given(st.floats(1e-6, 0.68))
def test_the_flow_function_has_the_slope_that_it_reports(root):
    above, below = (flow_function(root * (1 + step), AIR)[0] for step in (1e-6, -1e-6))
    assert flow_function(root, AIR)[1] == pytest.approx((above - below) / (2e-6 * root), abs=1e-7)


def test_the_ellipse_has_the_constants_of_iso_6358_for_air():
    assert ellipse_constants(AIR) == (0.685, 0.5283)


@given(st.floats(1e-7, 0.9))
def test_the_ellipse_inverts_in_all_three_regimes_and_works_both_ways(drop):
    outlet = 5e5 * (1 - drop)
    flux = ellipse_flux(5e5, outlet, AIR, 0.999)
    assert ellipse_inlet(flux, outlet, AIR, 0.999) == pytest.approx(5e5, rel=1e-11)
    assert ellipse_flux(outlet, 5e5, AIR, 0.999) == -flux
