"""Pads over a sliding guide, and with slip, against exact solutions and against the still film."""

import cmath
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_bvp
from support import AIR, DATA

from aeropad import load_study, solve
from aeropad.errors import ComputationError, InputError
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fem.moving.vibration import linearised
from aeropad.fem.probing import PressureField
from aeropad.fem.vibration import linearise
from aeropad.physics.points import OperatingPoints

AMBIENT = AIR.ambient_pressure
HOLE = {"restrictor": "inherent", "holes": {"positions": [["0 mm", "0 mm"]]}}
POROUS = {"restrictor": "porous", "permeability": "1.5e-15 m^2", "thickness": "5 mm"}
DISC = {"shape": "circle", "diameter": "40 mm"}
LINE = {"points": [["-12 mm", "0 mm"], ["12 mm", "0 mm"]], "width": "0.2 mm", "depth": "20 um"}
VACUUM = {"shape": "circle", "diameter": "12 mm", "pressure": "0.4 bar abs"}
SLOT = {"shape": "rectangle", "length": "8 mm", "width": "12 mm", "depth": "8 um"}
FEATURES = {
    "pocket": {"feed": HOLE | {"pocket": {"diameter": "4 mm", "depth": "15 um"}}},
    "groove": {"grooves": [LINE]},
    "recess": {"recesses": [SLOT]},
    "vacuum": {"openings": [VACUUM | {"centre": ["11 mm", "0 mm"]}]},
    "porous vacuum": {"feed": POROUS, "openings": [VACUUM]},
    "pores": {"feed": POROUS | {"porosity": 0.2, "skin_share": 0.5}},
    "form": {"form": {"tilt_x": "60 urad", "flatness": "1 um", "profile": "convex"}},
}


def pad_of(speed=0, slip=False, pad=DISC, feed=HOLE, direction=0, **sections):
    sweep = {"supply_pressure": "6 bar abs", "gap": "50 um"}
    sweep |= {"hole_diameter": "0.3 mm"} if "holes" in feed else {}
    motion = {"sliding_speed": f"{speed} m/s", "direction": f"{direction} deg"}
    own = {"pad": pad, "feed": feed, "sweep": sweep, "motion": motion, "gas": {"slip": slip}}
    return load_study(own | sections).pad


def film_of(pad, gap=8e-6, refinements=0, diameter=0.3e-3):
    return Film.of(Geometry.for_gap(pad, diameter * bool(pad.feed.centres), refinements, gap))


def evaluate(film, gap=8e-6, supply=6e5):
    return film.evaluate(AIR, OperatingPoints.of(film.geometry.diameter, supply, gap))


@pytest.mark.parametrize(
    "row", [*pd.read_csv(DATA / "sliding.csv").itertuples()][1:], ids=lambda r: r.Index
)
def test_the_sliding_pad_meets_the_reference(row):
    keys = [f"motion.sliding_speed={row.sliding_speed_m_per_s} m/s", "sweep.gap=10 um"]
    keys += [f"form.tilt_y={row.tilt_y_urad} urad"] if row.tilt_y_urad else []
    gap = row.gap_um * 1e-6
    found = evaluate(film_of(load_study("rectangle", keys).pad, gap, 1, 0.5e-3), gap)
    assert found.load == pytest.approx(row.load_N, rel=1e-3)
    assert found.mass_flow / AIR.litres_per_minute == pytest.approx(row.flow_l_min, rel=1e-3)
    assert found.moment_y == pytest.approx(row.moment_y_N_m, rel=5e-3)
    assert found.moment_x == 0


def test_slip_meets_the_closed_form_of_a_disc():
    found = evaluate(film_of(pad_of(slip=True), refinements=1), [2e-6, 5e-6, 12e-6])
    assert_allclose(found.load, [120.468, 120.482, 89.272], rtol=3e-4)
    assert_allclose(found.mass_flow / AIR.litres_per_minute, [0.005172, 0.07557, 0.678775], 3e-4)
    assert found.drag is None


def along_slider(speed, outlet, width, x, slip=False, refinements=0):
    """p / pa on the middle line of an unfed pad, 10 mm long, whose gap halves along the motion."""
    outline = {"shape": "rectangle", "length": "10 mm", "width": f"{width} mm"}
    feed, form = POROUS | {"permeability": "2e-20 m^2"}, {"tilt_y": f"{outlet / 0.01} rad"}
    film = film_of(pad_of(speed, slip, outline, feed, form=form), 1.5 * outlet, refinements)
    return (
        PressureField.of(film, AIR, 1.001 * AMBIENT, 1.5 * outlet).at(0.01 * (x - 0.5) + 0j)
        / AMBIENT
    )


@pytest.mark.parametrize("slip", [False, True])
def test_the_middle_of_a_wide_slider_is_the_slider_without_sides(slip):
    speed, outlet, x = 10, 4e-6, np.linspace(0, 1, 21)
    number, knudsen = (
        6 * AIR.viscosity * speed * 0.01 / (AMBIENT * outlet**2),
        slip * 66e-9 / outlet,
    )

    def slope(x, p, flow):
        h = 2 - x
        return (number * p * h - flow[0]) / (p * h**3 + 6 * knudsen * h**2)

    exact = solve_bvp(slope, lambda a, b, _: [a[0] - 1, b[0] - 1], x, [1 + 0 * x], [1], tol=1e-7)
    x = np.linspace(0, 1, 201)
    found, expected = along_slider(speed, outlet, 70, x, slip), exact.sol(x)[0]
    assert_allclose(found, expected, rtol=2e-3)
    assert np.mean(found - 1) == pytest.approx(np.mean(expected - 1), rel=5e-4)


def test_at_high_speed_pressure_times_gap_is_constant():
    x = np.linspace(0.02, 0.95, 200)
    product = along_slider(300, 1e-6, 10, x, refinements=1) * (2 - x)
    assert_allclose(product, 2, rtol=5e-3)
    assert product.mean() == pytest.approx(2, rel=1e-3)


def turned(degrees):
    """A pad with no symmetry of its own, with its tilt and its guide's motion, all turned."""
    turn = cmath.rect(1, np.radians(degrees))

    def places(*points):
        return [[f"{(z * turn).real} mm", f"{(z * turn).imag} mm"] for z in points]

    outline = {"shape": "polygon", "points": places(-20 - 12j, 20 - 12j, 20 + 12j, -20 + 12j)}
    feed = {"restrictor": "inherent", "holes": {"positions": places(-9 + 3j, 7 - 2j)}}
    tilt = (40 + 90j) * turn
    form = {"tilt_x": f"{tilt.real} urad", "tilt_y": f"{tilt.imag} urad"}
    found = evaluate(film_of(pad_of(10, True, outline, feed, degrees + 20, form=form)))
    moment = (found.moment_x + 1j * found.moment_y) / turn
    return np.ravel([found.load, found.mass_flow, found.stiffness, found.drag, moment])


def test_turning_the_pad_and_the_motion_together_changes_nothing():
    assert_allclose(turned(125), turned(0), rtol=1e-3)


def test_half_a_pad_gives_what_the_whole_gives_and_a_negative_speed_reverses():
    along_y, slanted = (film_of(pad_of(-15, direction=angle)) for angle in (90, 45))
    assert (len(along_y.mirrors), len(slanted.mirrors)) == (1, 0)
    half, whole, forward = evaluate(along_y), evaluate(slanted), evaluate(film_of(pad_of(15)))
    assert_allclose([half.load, half.drag], [whole.load, whole.drag], rtol=1e-3)
    assert_allclose(half.moment_x, np.hypot(whole.moment_x, whole.moment_y) * -1, rtol=2e-3)
    assert_allclose(half.moment_x, forward.moment_y, rtol=2e-3)
    assert half.moment_y == 0


@pytest.mark.parametrize(("sections", "open_diameter"), [({}, 0), ({"openings": [VACUUM]}, 0.012)])
def test_the_drag_of_an_even_gap_is_the_shear_on_the_face(sections, open_diameter):
    area = np.pi / 4 * (0.04**2 - open_diameter**2)
    found = evaluate(film_of(pad_of(3, feed=POROUS, **sections)))
    assert found.drag == pytest.approx(AIR.viscosity * 3 * area / 8e-6, rel=1e-3)


@pytest.mark.parametrize("name", FEATURES)
def test_each_feature_meets_the_still_film_as_the_speed_falls(name):
    film = film_of(pad_of(1e-7, **FEATURES[name]))
    moving, still = evaluate(film).columns(), evaluate(film.stilled()).columns()
    for quantity, values in still.items():
        assert_allclose(moving[quantity], values, rtol=2e-5, atol=1e-6 * ("moment" in quantity))
    frequencies = [0, 3, 100, 3e3]
    responses = [
        linearise(f, AIR, 6e5, 8e-6, 1e4).response(frequencies) for f in (film, film.stilled())
    ]
    assert_allclose(*responses, rtol=1e-3)


@pytest.mark.parametrize("name", [name for name in FEATURES if name != "pores"])
def test_each_feature_has_the_stiffness_of_its_load_curve_at_speed(name):
    film, step = film_of(pad_of(40, True, **FEATURES[name]), 5e-6), 1e-9
    found = evaluate(film, [5e-6 - step, 5e-6, 5e-6 + step])
    slope = (found.load[0] - found.load[2]) / (2 * step)
    assert found.stiffness[1] == pytest.approx(slope, rel=1e-4)
    assert linearised(film, AIR, 6e5, 5e-6).response(0)[0, 0, 0] == pytest.approx(slope, rel=1e-4)


def test_a_narrow_groove_carries_and_slips_as_the_same_cut_does_when_it_is_meshed():
    groove = {"section": "rectangular"} | LINE
    cut = SLOT | {"length": "24 mm", "width": "0.2 mm", "depth": "20 um"}
    changes = []
    for sections in {"grooves": [groove]}, {"recesses": [cut]}:
        film = film_of(pad_of(10, True, **sections))
        moving, still = evaluate(film, 5e-6), evaluate(film.stilled(), 5e-6)
        changes.append([moving.load / still.load - 1, moving.moment_y / still.load])
    assert_allclose(*changes, rtol=0.03)


def test_the_reduced_response_follows_the_full_one_at_speed():
    film, frequencies = film_of(pad_of(30, **FEATURES["pocket"])), np.geomspace(1, 1e4, 9)
    exact = linearised(film, AIR, 6e5, 8e-6).response(frequencies)[:, 0, 0]
    assert_allclose(linearise(film, AIR, 6e5, 8e-6, 1e4).response(frequencies), exact, rtol=1e-3)


def test_a_film_past_its_mesh_names_the_point_and_the_speed_reached():
    pad = pad_of(300, **FEATURES["pocket"])
    with pytest.raises(ComputationError, match=r"6 bar abs, 1 µm past a sliding speed of \d"):
        evaluate(Film.of(replace(Geometry(pad, 0.3e-3), refinements=0)), 1e-6)


def test_what_knows_only_the_still_film_refuses_by_the_key():
    with pytest.raises(InputError, match=r"gas\.slip"):
        film_of(pad_of(slip=True)).unit_fields(1e-5)


def test_a_groove_that_runs_through_pockets_slides_as_slowly_as_it_stands():
    still = load_study(
        "grooved", ["mesh.quality=coarse", 'feed.pocket={diameter="6 mm", depth="30 um"}']
    )
    at = {"hole_diameter": 0.5e-3, "supply_pressure": 4e5, "gap": 15e-6}
    moving = solve(still.replace({"motion.sliding_speed": "1e-4 m/s"}), **at)
    # The two solvers integrate curved elements differently, by 2e-6 with no pocket too.
    assert moving.load == pytest.approx(solve(still, **at).load, rel=2e-5)
