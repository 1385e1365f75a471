"""Against solutions that need no mesh. 2e-4 is the accuracy promised at standard quality."""

import numpy as np
import pandas as pd
import pytest
from newton import inherent_flow
from numpy.testing import assert_allclose
from scipy import special
from scipy.integrate import quad
from scipy.optimize import brentq
from support import AIR, DATA, reference_map, solve

import aeropad
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.holes import HoleFeed
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.form import Form
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.restrictors import Restrictor
from aeropad.physics.shapes.annulus import Annulus
from aeropad.physics.shapes.disc import Disc
from aeropad.physics.shapes.rectangle import Rectangle

AMBIENT = AIR.ambient_pressure


@pytest.mark.parametrize("restrictor", ["inherent", "orifice"])
def test_the_eight_hole_pad_meets_its_series_solution(restrictor):
    expected = reference_map(restrictor)
    found = aeropad.sweep(aeropad.load_study(overrides=[f"feed.restrictor={restrictor}"]))
    for name in ("hole_diameter", "supply_pressure", "gap", "choked_holes"):
        assert list(found[name]) == list(expected[name])
    for name in ("load", "mass_flow", "hole_pressure"):
        assert_allclose(found[name], expected[name], rtol=2e-4)
    peak = expected.groupby(["hole_diameter", "supply_pressure"])["stiffness"].transform("max")
    assert ((found["stiffness"] - expected["stiffness"]).abs() / peak).max() < 1e-3


def central_hole(radius, diameter, supply, gap_at, breaks=()):
    """Load and flow of a disc with one central hole, whose gap depends on the radius alone."""

    def integral(function, start):
        return quad(
            function,
            start,
            radius,
            points=[b for b in breaks if b > start] or None,
            epsabs=0,
            epsrel=1e-9,
        )[0]

    def resistance(start):
        return integral(lambda r: 1 / (2 * np.pi * r * gap_at(r) ** 3 * AIR.film_permeance), start)

    def outflow(hole):
        return (hole**2 - AMBIENT**2) / resistance(diameter / 2)

    hole = brentq(
        lambda p: inherent_flow(p, supply, diameter, gap_at(0)) - outflow(p), AMBIENT, supply
    )
    flow = outflow(hole)
    film = integral(
        lambda r: 2 * np.pi * r * (np.sqrt(AMBIENT**2 + flow * resistance(r)) - AMBIENT),
        diameter / 2,
    )
    return film + np.pi * diameter**2 / 4 * (hole - AMBIENT), flow


@pytest.mark.parametrize("gap", [4e-6, 15e-6, 40e-6])
@pytest.mark.parametrize(
    ("depth", "convexity"), [(0, 0), (30e-6, 0), (0, 2e-6), (0, -2e-6), (0, -3.8e-6)]
)
def test_a_disc_with_a_central_hole(gap, depth, convexity):
    feed = HoleFeed((0j,), Restrictor(), Pocket(6e-3, depth) if depth else None)
    pad = Pad(Disc(0.04), feed, form=Form(convexity=convexity) if convexity else None)
    load, flow = central_hole(
        0.02, 0.4e-3, 6e5, lambda r: gap + depth * (r < 3e-3) + convexity * (r / 0.02) ** 2, [3e-3]
    )
    found = solve(pad, 0.4e-3, 6e5, gap)
    assert_allclose([found.load[0], found.mass_flow[0]], [load, flow], rtol=2e-4)


def test_load_and_flow_converge_at_fourth_order():
    pad = Pad(Disc(0.04), HoleFeed((0j,), Restrictor()))
    exact = central_hole(0.02, 0.4e-3, 3e5, lambda r: 10e-6)
    found = [solve(pad, 0.4e-3, 3e5, 10e-6, refinements) for refinements in range(3)]
    errors = np.abs(np.array([[f.load[0], f.mass_flow[0]] for f in found]) / exact - 1)
    assert_allclose(np.log2(errors[1] / errors[2]), 4, atol=0.4)


@pytest.mark.parametrize(
    ("case", "shape", "permeability"),
    [("circle", Disc(0.037), 1.44e-15), ("rectangle", Rectangle(0.04, 0.08), 5.36e-16)],
)
def test_porous_pads_meet_their_series_solutions(case, shape, permeability):
    expected = pd.read_csv(DATA / "porous.csv").query("case == @case")
    pad, gas = Pad(shape, PorousFeed(permeability, 4.5e-3)), Gas(viscosity=1.85e-5)
    found = solve(
        pad, 0.0, expected["supply_pressure_bar_abs"] * 1e5, expected["gap_um"] * 1e-6, gas=gas
    )
    assert_allclose(found.load, expected["load_N"], rtol=2e-4)
    assert_allclose(found.mass_flow / gas.litres_per_minute, expected["flow_l_min"], rtol=2e-4)


@pytest.mark.parametrize("gap", [0.5e-6, 2e-6, 20e-6])
def test_a_porous_ring_meets_its_bessel_solution_down_to_a_thin_edge_layer(gap):
    feed, radii, supply = PorousFeed(1.44e-15, 4.5e-3), np.array([0.0125, 0.029]), 6e5
    rate = np.sqrt(feed.seepage / gap**3)

    def modes(r):
        growing = special.i0e(rate * r) * np.exp(rate * (r - radii[1]))
        return np.array([growing, special.k0e(rate * r) * np.exp(rate * (radii[0] - r))]).T

    amplitudes = np.linalg.solve(modes(radii), np.full(2, supply**2 - AMBIENT**2))

    def integral(function):
        breaks = radii + np.array([1, -1]) * min(5 / rate, 4e-3)
        return quad(
            lambda r: 2 * np.pi * r * function(modes(r) @ amplitudes),
            *radii,
            points=breaks,
            epsabs=0,
        )[0]

    load = integral(lambda deficit: np.sqrt(supply**2 - deficit) - AMBIENT)
    flow = integral(lambda deficit: AIR.film_permeance * feed.seepage * deficit)
    found = solve(Pad(Annulus(0.058, 0.025), feed), 0.0, supply, gap)
    assert_allclose([found.load[0], found.mass_flow[0]], [load, flow], rtol=2e-4)
