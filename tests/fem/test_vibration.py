import numpy as np
import pandas as pd
import pytest
from newton import inherent_flow
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve
from support import AIR, DATA

from aeropad import load_study
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fem.vibration import linearise, resolving
from aeropad.fitting.poles import reduce_order
from aeropad.physics.curves import Circle
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.holes import HoleFeed
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.grooves import Groove
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints
from aeropad.physics.restrictors import Restrictor
from aeropad.physics.shapes.disc import Disc


def film_and_model(pad, diameter, supply, gap):
    film = Film.of(resolving(Geometry.for_gap(pad, diameter, 1, gap), AIR, gap, 1e4))
    return film, linearise(film, AIR, supply, gap, 1e4)


def test_the_reference_stiffness_and_damping():
    table = pd.read_csv(DATA / "rectangle-dynamics.csv")
    for (diameter, supply, gap), rows in table.groupby(list(table.columns[:3])):
        _, model = film_and_model(load_study().pad, diameter * 1e-3, supply * 1e5, gap * 1e-6)
        frequencies = rows["frequency_Hz"].to_numpy()
        response = model.response(frequencies)
        assert_allclose(response.real / 1e6, rows["stiffness_N_per_um"], rtol=5e-3)
        assert_allclose(
            response.imag / (2 * np.pi * frequencies), rows["damping_N_s_per_m"], rtol=5e-3
        )


@pytest.mark.parametrize(
    ("study", "overrides", "diameter"),
    [
        ("rectangle", [], 0.5e-3),
        (
            "rectangle",
            [
                'feed.holes={positions=[["9 mm", "0 mm"]]}',
                "form.tilt_y=50 urad",
                "pad.gap_offset=1 um",
            ],
            0.5e-3,
        ),
        ("circle", [], 0.2e-3),
        ("grooved", [], 0.5e-3),
        ("porous", [], 0.0),
    ],
)
def test_every_pad_has_its_static_limit_and_a_small_stable_model(study, overrides, diameter):
    film, full = film_and_model(load_study(study, overrides).pad, diameter, 6e5, 9e-6)
    static = film.evaluate(AIR, OperatingPoints.of(diameter, 6e5, 9e-6)).stiffness[0]
    assert full.response(0.01)[0].real == pytest.approx(static, rel=1e-3)
    small, reported = reduce_order(full)
    frequencies = np.geomspace(1, 1e4, 333)
    error = np.abs(small.response(frequencies) / full.response(frequencies) - 1).max()
    assert error < 0.01 and error == pytest.approx(reported, rel=0.05)
    assert len(small.b) <= 6 and (np.linalg.eigvals(small.a).real < 0).all()


def radial_response(pad, diameter, supply, gap, frequency):
    """H of an axisymmetric disc by finite volumes, linearised by differences."""
    radii = np.geomspace(diameter / 2, 0.02, 3001) if diameter else np.linspace(0, 0.02, 3001)
    faces = np.concatenate([[0], (radii[1:] + radii[:-1]) / 2])
    areas, ambient, unit = np.pi * np.diff(faces**2), AIR.ambient_pressure, sparse.eye_array(3000)
    pocket, difference = pad.pocket_depth, sparse.eye_array(3000, k=1) - unit
    volumes = areas * pocket * (radii[:-1] < 3e-3)
    for groove in pad.grooves:
        volumes[radii.searchsorted(groove.path[0].radius)] += groove.area * groove.path[0].length

    def film(h):
        links = 2 * np.pi * faces[1:] / np.diff(radii) * (h + pocket * (faces[1:] < 3e-3)) ** 3
        matrix = difference.T @ sparse.diags_array(links) @ difference + sparse.diags_array(
            pad.feed.seepage * areas
        )
        return sparse.csc_array(AIR.film_permeance * matrix)

    def inflow(u, h):
        flows = AIR.film_permeance * pad.feed.seepage * areas * (supply**2 - ambient**2)
        flows[0] += (
            inherent_flow(np.sqrt(ambient**2 + u), supply, diameter, h + pocket) if diameter else 0
        )
        return flows

    square = spsolve(film(gap), inflow(0, gap))
    if diameter:
        shape = square / square[0]
        hole = brentq(
            lambda u: inflow(u, gap)[0] - u * (film(gap) @ shape)[0], 0, supply**2 - ambient**2
        )
        square = hole * shape
    u, pressure, s = square[0], np.sqrt(ambient**2 + square), 2j * np.pi * frequency
    by_square = (inflow(u + 1e3, gap) - inflow(u - 1e3, gap)) / 2e3
    above, below = (inflow(u, h) - film(h) @ square for h in (gap * 1.001, gap * 0.999))
    storage = s * (areas * gap + volumes) / (2 * pressure * AIR.rt)
    source = (above - below) / (0.002 * gap) - s * areas * pressure / AIR.rt
    return (
        -areas
        / (2 * pressure)
        @ spsolve(sparse.csc_array(film(gap) + sparse.diags_array(storage - by_square)), source)
    )


@pytest.mark.parametrize(
    ("feed", "grooves", "diameter"),
    [
        (PorousFeed(1.44e-15, 4.5e-3), (), 0.0),
        (HoleFeed((0j,), Restrictor(), Pocket(6e-3, 100e-6)), (), 0.1e-3),
        (HoleFeed((0j,), Restrictor()), (Groove((Circle(0j, 8e-3),), 4e-4, 2e-4),), 0.4e-3),
    ],
    ids=["porous", "pocket", "groove"],
)
def test_gas_in_pockets_grooves_and_a_porous_film_counts(feed, grooves, diameter):
    pad = Pad(Disc(0.04), feed, grooves)
    _, model = film_and_model(pad, diameter, 6e5, 12e-6)
    for frequency in (10, 300, 5000):
        expected = radial_response(pad, diameter, 6e5, 12e-6, frequency)
        assert abs(model.response(frequency)[0] / expected - 1) < 5e-3


@pytest.mark.parametrize(
    ("porosity", "skin", "stiffness", "damping", "frequency", "ratio"),
    [
        (0.0, 0.0, [59.70, 61.36, 93.60], [13607, 13074, 2593], 203.1, 0.122),
        (0.15, 0.0, [38.50, 16.03, 14.77], [-318640, -10774, 837], 104.7, -0.168),
        (0.15, 0.9, [59.65, 59.51, 91.88], [7728, 11015, 2848], 198.1, 0.119),
    ],
)
def test_the_gas_in_a_porous_layer_against_finite_volumes(
    porosity, skin, stiffness, damping, frequency, ratio
):
    study = load_study("porous").replace({"feed.porosity": porosity, "feed.skin_share": skin})
    film = Film.of(resolving(Geometry.for_gap(study.pad, 0.0, 0, 5e-6), study.gas, 5e-6, 1e4))
    model, frequencies = linearise(film, study.gas, 701325, 5e-6, 1e4), np.array([10, 100, 1000])
    response, verdict = model.response(frequencies), model.stability(400.04 / 9.80665)
    assert_allclose(response.real / 1e6, stiffness, rtol=0.01)
    assert_allclose(response.imag / (2 * np.pi * frequencies), damping, rtol=0.01)
    assert (verdict.natural_frequency, verdict.damping_ratio) == pytest.approx(
        (frequency, ratio), rel=0.01
    )
