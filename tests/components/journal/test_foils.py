"""The foils' structure alone, and under a film. Regression values come from another script."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support import AIR

from aeropad.components.journal.equations import bumps
from aeropad.components.journal.equations.bearing import Journal
from aeropad.components.journal.equations.film import film_of
from aeropad.components.journal.equations.foil import Corrugation, Foil
from aeropad.components.journal.equations.top_foil import TopFoil, bump_loads

BUMP = bumps.Bump(4.053e-3, math.pi / 3, 0.0381, 1e-4, 2.14e11, 0.29, 0.1, 0.1)
LISTED = replace(BUMP, radius=4e-3)
TOP = TopFoil(1e-4, 2.14e11)
RIGIDITY = 2.14e11 * 1e-12 / 12


def test_the_springs_of_both_end_conditions():
    free = replace(BUMP, ends="free")
    assert BUMP.rigidity == pytest.approx(1.9471e-2, rel=5e-5)
    assert BUMP.axial_compliance == pytest.approx(7.3580e-9, rel=5e-5)
    assert_allclose(
        [BUMP.bending_compliance, free.bending_compliance], [4.2913e-6, 2.4390e-5], 5e-5
    )
    assert_allclose([BUMP.spring, free.spring, LISTED.spring], [232629, 40989, 241988], atol=0.5)


@pytest.mark.parametrize(
    ("deflection", "spread", "angle", "first", "last"),
    [
        (0.1, 0.05587, 28.381, 219.90, 31.385),
        (0.5, 0.24454, 22.125, 434.80, 100.525),
        (1.0, 0.41085, 14.671, 270.93, 105.544),
    ],
)
def test_the_chain_under_equal_deflections(deflection, spread, angle, first, last):
    chain = bumps.under_deflections(BUMP, np.full(10, deflection / 1e3))
    assert_allclose(chain.half_spread * 1e3, spread, atol=5e-6)
    assert_allclose(np.degrees(np.arctan(chain.slope)), angle, atol=5e-4)
    assert_allclose(chain.loads[[0, -1]], [first, last], rtol=3e-5)
    assert_allclose(chain.imbalance, 0, atol=1e-9)


def test_under_equal_loads_the_first_six_bumps_stick_and_none_rises():
    chain, _ = bumps.under_loads(LISTED, np.full(10, 25.0))
    assert_allclose(chain.deflection[6:] * 1e3, [0.0160, 0.0353, 0.0548, 0.0746], atol=5e-5)
    assert_allclose(chain.deflection[:6], 0, atol=1e-12)
    assert_allclose(chain.imbalance, 0, atol=1e-6)
    assert (np.abs(chain.sleeve_force[:6]) < 0.1 * chain.contact_force[:6]).all()
    assert_allclose(chain.sleeve_force[6:], 0.1 * chain.contact_force[6:])


def test_without_friction_each_bump_is_alone():
    smooth = replace(LISTED, sleeve_friction=0.0, top_friction=0.0)
    chain, slopes = bumps.under_loads(smooth, np.full(10, 25.0))
    assert_allclose(chain.deflection * 1e3, 0.0843, atol=5e-5)
    assert_allclose(slopes * smooth.free_stiffness(chain.deflection), np.eye(10), atol=1e-9)


def test_the_loads_of_given_deflections_give_those_deflections_back():
    deflections = np.linspace(20e-6, 60e-6, 10)
    loads = bumps.under_deflections(BUMP, deflections).loads
    assert_allclose(bumps.under_loads(BUMP, loads)[0].deflection, deflections, rtol=1e-7)


@given(
    st.lists(st.floats(0, 30), min_size=1, max_size=26),
    st.floats(0, 0.5),
    st.floats(0, 0.3),
)
def test_any_loads_leave_the_chain_in_balance_with_friction_against_its_travel(loads, sleeve, top):
    bump = replace(LISTED, sleeve_friction=sleeve, top_friction=top)
    chain, _ = bumps.under_loads(bump, np.array(loads))
    assert_allclose(chain.imbalance, 0, atol=1e-4)
    slides = np.abs(chain.travel) > 1e-9
    assert_allclose(chain.sleeve_share[slides], np.sign(chain.travel[slides]), atol=1e-6)
    assert np.abs([chain.sleeve_share, chain.top_share]).max() <= 1


def test_the_slopes_of_the_chain_are_those_of_its_deflections():
    loads, step = np.linspace(2.5, 25, 10), 1e-4 * np.cos(np.arange(10))
    ahead, behind = (bumps.under_loads(LISTED, loads + s, 1e-8)[0] for s in (step, -step))
    slopes = bumps.under_loads(LISTED, loads, 1e-8)[1]
    assert_allclose(slopes @ step, (ahead.deflection - behind.deflection) / 2, atol=1e-14)


def test_the_last_bump_snaps_through_with_free_ends():
    with pytest.raises(bumps.CollapseError):
        bumps.under_loads(replace(LISTED, ends="free"), np.full(10, 25.0))


def test_the_top_foils_stencils():
    pitch, middle, five = 4e-3, np.array([0.5]), replace(TOP, form="five-node")
    sag = TOP.sag(pitch, middle)[0]
    assert_allclose(sag, np.array([1, 13, 1]) * (pitch / 2) ** 4 / (360 * RIGIDITY))
    assert sag.sum() == pytest.approx(pitch**4 / (384 * RIGIDITY))
    assert_allclose(TOP.sag(pitch, np.array([0, 1e-6, 1 - 1e-6, 1])), 0, atol=1e-9 * sag.max())
    assert bump_loads(pitch, 5)[2].sum() == pytest.approx(pitch)
    smoothed = np.array([1, 2, 14, 26, 14, 2, 1]) * (pitch / 4) ** 4 / (90 * RIGIDITY)
    assert_allclose((sag @ five.at_nodes(5)[1:4])[1:-1], smoothed)
    load = np.array([-1, -2, 7, 16, 18, 20, 18, 16, 7, -2, -1]) * pitch / 4 / 24
    assert_allclose((bump_loads(pitch, 7)[3] @ five.at_nodes(7))[1:-1], load)


SMALL = bumps.Bump(3.4e-3, math.radians(32), 0.04, 1e-4, 2.14e11, 0.29, 0.0, 0.0, "free")
STRIP = Corrugation(SMALL, 20, 1, TopFoil(2e-4, 2.14e11), sags=False)
STIFFNESS = float(SMALL.free_stiffness(0.0)) * STRIP.count / (math.pi * 0.04**2)


def under(load, foil):
    journal = Journal(0.04, 0.04, 20e-6, AIR, AIR.ambient_pressure, foil=foil)
    return film_of(journal, 0).under_load(2000.0, load)


@pytest.mark.parametrize("deflection", ["mean", "local"])
def test_bumps_without_friction_or_sag_act_as_their_stiffness_per_area(deflection):
    """A local foil of bumps still gives way at its ends, so it is only much the same."""
    spread, bumpy = (under(20.0, Foil(support, deflection)) for support in (STIFFNESS, STRIP))
    assert bumpy.offset == pytest.approx(spread.offset, rel=0.01 if deflection == "mean" else 0.04)


@pytest.mark.parametrize("form", ["three-node", "five-node"])
def test_the_top_foil_sags_between_bumps_by_what_the_films_pressure_bends_it(form):
    top = replace(STRIP.top, form=form)
    running = under(60.0, Foil(replace(STRIP, top=top, sags=True)))
    pitch, span = math.tau / STRIP.count, np.array([-0.5, 0, 0.5])
    angles = math.pi / 2 + pitch * (9 + span)
    rigid = 20e-6 - (running.offset / np.exp(1j * angles)).real
    foil = running.gap_at(angles, np.zeros(1)) - rigid
    heights = np.linspace(0, 0.02, 201)
    gauge = running.pressure_at(angles[1:2], heights) - AIR.ambient_pressure
    expected = np.trapezoid(gauge, heights) / 0.02 * top.sag(0.02 * pitch, np.array([0.5])).sum()
    assert foil[1] - foil[::2].mean() == pytest.approx(expected, rel=0.05)


def test_a_mean_foil_passes_a_ratio_of_one_and_friction_stiffens_it():
    rough = replace(STRIP, bump=replace(SMALL, sleeve_friction=0.1, top_friction=0.1), strips=4)
    smooth, stiff = (under(60.0, Foil(strip)) for strip in (STRIP, rough))
    assert abs(smooth.offset) > 1.1 * abs(stiff.offset) > 20e-6
    assert smooth.least_film > 5e-6
    assert smooth.state.square.min() > -1e-6 * smooth.state.square.max()


@pytest.mark.parametrize(
    "foil", [Foil(STIFFNESS), Foil(STIFFNESS, "local"), Foil(replace(STRIP, sags=True))]
)
def test_the_stiffness_is_the_slope_of_the_force_and_a_loss_factor_damps(foil):
    running = under(30.0, foil)
    moved = running.film.at_offset(2000.0, running.offset - 1e-11j, running)
    slope = (moved.force - running.force) / 1e-11
    assert complex(*running.linear.response(0.0)[0, :, 1].real) == pytest.approx(slope, rel=1e-3)
    lossy = replace(running.film.journal, foil=replace(foil, loss_factor=0.2))
    damped = replace(running, film=replace(running.film, journal=lossy))
    assert (
        damped.linear.response(300.0)[0, 1, 1].imag > running.linear.response(300.0)[0, 1, 1].imag
    )
    assert_allclose(damped.response_to()(300.0), damped.linear.response(300.0), rtol=1e-5)
