"""Outlines, recesses, openings and wide grooves, against exact solutions and each other."""

import cmath
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import i0, i1, k0, k1
from support import AIR, DATA, reference_map

import aeropad
from aeropad import load_study, solve
from aeropad.physics.restrictors import Restrictor, isentropic_flux

COARSE = {"mesh.quality": "coarse"}
L_SHAPE = DATA / "studies" / "l-shape.toml"


def sample(name, changes=None):
    return load_study(DATA / "studies" / f"{name}.toml").replace(changes or {})


def written(*places):
    return [[f"{place.real!r} mm", f"{place.imag!r} mm"] for place in map(complex, places)]


def litres(mass_flow):
    return mass_flow / AIR.litres_per_minute


def assert_same(first, second, tolerance):
    first, second = solve(first), solve(second)
    found = [first.load / second.load, first.mass_flow / second.mass_flow]
    assert_allclose(found, 1, rtol=tolerance)


def test_a_wide_groove_meets_the_closed_form_with_the_groove_at_one_pressure():
    solution = solve(sample("wide-groove"))
    assert_allclose([solution.load, litres(solution.mass_flow)], [1060, 3.95], rtol=5e-3)


def test_the_load_is_continuous_as_a_hole_moves_off_its_grooves_centre_line():
    offsets = [0, 0.1, 0.499, 0.501, 0.574, 0.576]
    changes = [COARSE | {"grooves.1.diameter": f"{34 - 2 * offset} mm"} for offset in offsets]
    loads = np.array([solve(sample("hole-off-centreline", own)).load for own in changes])
    # The pairs straddle the centre line, the wall, and the place where the rim leaves the wall.
    assert_allclose(loads[1::2], loads[::2], rtol=0.01)
    assert (np.diff(loads[::2]) < 0).all()


def test_a_hole_beside_a_narrow_grooves_centre_line_is_joined_to_it():
    narrow = COARSE | {"grooves.1.width": "0.3 mm", "grooves.1.section": "rectangular"}
    centred = sample("hole-off-centreline", narrow | {"grooves.1.diameter": "34 mm"})
    beside = sample("hole-off-centreline", narrow | {"grooves.1.diameter": "33.8 mm"})
    assert centred.pad.line_grooves and beside.pad.wide_grooves
    assert_same(centred, beside, 0.03)


@pytest.mark.parametrize("restrictor", ["orifice", "inherent"])
@pytest.mark.parametrize(
    ("width", "pocket", "depth"), [("1 mm", "0.9 mm", "200 um"), ("0.38 mm", "0.3 mm", "15 um")]
)
def test_a_pocket_inside_a_groove_of_its_depth_changes_nothing(restrictor, width, pocket, depth):
    changes = {"feed.restrictor": restrictor, "grooves.1.width": width, "grooves.1.depth": depth}
    plain = sample("orifice-in-groove", COARSE | changes | {"sweep.gap": "8 um"})
    pocketed = plain.replace({"feed.pocket": {"diameter": pocket, "depth": depth}})
    assert_same(plain, pocketed, 1e-2 if plain.pad.wide_grooves else 3e-2)


def test_a_groove_becomes_a_region_with_no_more_than_the_stated_jump():
    changes = COARSE | {"sweep.gap": "8 um"}
    line, region = (
        sample("orifice-in-groove", changes | {"grooves.1.width": width})
        for width in ("0.399 mm", "0.401 mm")
    )
    assert line.pad.line_grooves and region.pad.wide_grooves
    assert_same(line, region, 0.025)


def test_holes_in_deep_pockets_pass_what_their_bores_do():
    study = sample("deep-pocket", COARSE | {"sweep.gap": "20 um"})
    choked = isentropic_flux(study.supplies[0], AIR.ambient_pressure, AIR, 0.999)
    assert litres(4 * math.pi * 1e-8 * choked) == pytest.approx(10.4, abs=0.05)
    through_bores = 4 * Restrictor("orifice").throat(AIR, 2e-4, 220e-6).mass_flow(choked)
    assert solve(study).mass_flow / through_bores == pytest.approx(1)


def test_the_default_pad_as_a_turned_and_shifted_polygon_matches_the_series():
    def turned(*places):
        return written(*(place * cmath.rect(1, math.radians(30)) + 100 - 7j for place in places))

    corners = [37.5 + 25j, -37.5 + 25j, -37.5 - 25j, 37.5 - 25j]
    holes = [complex(x, y) for x in (-32.5, 0, 32.5) for y in (-20, 0, 20) if x or y]
    study = load_study().replace(
        {
            "pad": {"shape": "polygon", "points": turned(*corners)},
            "feed.holes": {"positions": turned(*holes)},
        }
    )
    columns = ["load", "mass_flow"]
    assert_allclose(aeropad.sweep(study, jobs=1)[columns], reference_map()[columns], rtol=3e-4)
    assert study.pad.origin == pytest.approx(0.1 - 0.007j)
    assert study.pad.plateau.effective_area == pytest.approx(3158e-6, rel=0.01)
    assert study.pad.plateau.leakage == pytest.approx(21, rel=0.08)


def porous_ring(gap, supply=5e5, vacuum=0.4e5, inner=0.015, outer=0.025):
    """The pressure at a radius, from p² = P1² + a I0(k r) + b K0(k r)."""
    k = math.sqrt(12 * 1.5e-15 / 5e-3 / gap**3)
    ends = np.array([vacuum, AIR.ambient_pressure]) ** 2 - supply**2
    a, b = np.linalg.solve([[i0(k * r), k0(k * r)] for r in (inner, outer)], ends)
    slope = k * (a * i1(k * inner) - b * k1(k * inner))
    pumped = 2 * math.pi * inner * gap**3 * AIR.film_permeance * slope
    return lambda r: np.sqrt(supply**2 + a * i0(k * r) + b * k0(k * r)), pumped


def test_a_porous_ring_round_a_vacuum_meets_the_bessel_solution():
    study = load_study("vacuum").replace({"sweep.supply_pressure": "5 bar abs"})
    found = aeropad.sweep(study.replace({"sweep.gap": ["3 um", "6 um", "12 um"]}))
    assert_allclose(found["load"], [259.19, 61.82, -41.60], atol=0.1)
    assert_allclose(litres(found["mass_flow"]), [0.77920, 1.32133, 1.47511], rtol=3e-4)
    assert_allclose(litres(found["vacuum_mass_flow"]), [0.32219, 0.58272, 0.86902], rtol=3e-4)
    floating = solve(study, load="0 N")
    assert floating.gap == pytest.approx(8.228e-6, abs=1e-9)
    pressure, pumped = porous_ring(floating.gap)
    assert floating.frame["vacuum_mass_flow"][0] / pumped == pytest.approx(1, rel=3e-4)
    expected = [0.4e5, 0.4e5, pressure(0.02), AIR.ambient_pressure]
    assert_allclose(floating.pressure_at([0, -0.0149, -0.02, 0.03], 0), expected, rtol=1e-3)
    assert solve(study, load="-30 N").load == pytest.approx(-30)


def test_a_vent_in_a_disc_is_an_annulus_and_a_round_recess_is_a_pocket():
    disc = sample("hot-air", {"gas": None})
    ring = disc.replace({"pad.shape": "annulus", "pad.inner_diameter": "16 mm"})
    assert_same(ring, disc.replace({"openings": [{"shape": "circle", "diameter": "16 mm"}]}), 2e-4)
    pocket = {"diameter": "4 mm", "depth": "12 um"}
    centres = written(*(cmath.rect(17, hole * math.pi / 4) for hole in range(8)))
    recesses = [pocket | {"shape": "circle", "centre": centre} for centre in centres]
    assert_same(disc.replace({"feed.pocket": pocket}), disc.replace({"recesses": recesses}), 1e-4)


def test_overlapping_recesses_are_their_union_and_the_deepest_counts():
    def box(length, x, depth):
        return {"length": length, "width": "8 mm", "centre": [x, "0 mm"], "depth": depth}

    study = sample("hot-air", COARSE)
    parts = [
        box("30 mm", "-5 mm", "15 um"),
        box("20 mm", "10 mm", "15 um"),
        box("6 mm", "0 mm", "5 um"),
    ]
    whole = study.replace({"recesses": [box("40 mm", "0 mm", "15 um")]})
    assert_same(study.replace({"recesses": parts}), whole, 5e-4)


def test_a_vent_over_the_edge_is_a_notch_and_a_slot_is_a_wide_groove():
    study = load_study(L_SHAPE).replace(COARSE | POINT)
    notch = {"length": "50 mm", "width": "50 mm", "centre": ["55 mm", "55 mm"]}
    square = {"shape": "polygon", "points": written(0, 70, 70 + 60j, 60j)}
    assert_same(study, study.replace({"pad": square, "openings": [notch]}), 2e-3)
    slot = {"length": "44 mm", "width": "4 mm", "corner_radius": "2 mm", "depth": "20 um"}
    groove = {"points": written(15 + 15j, 55 + 15j), "width": "4 mm", "depth": "20 um"}
    assert_same(
        study.replace({"recesses": [slot | {"centre": ["35 mm", "15 mm"]}]}),
        study.replace({"recesses": None, "grooves": [groove | {"section": "rectangular"}]}),
        1e-4,
    )


POINT = {"sweep": {"hole_diameter": "0.3 mm", "supply_pressure": "6 bar abs", "gap": "10 um"}}


def test_an_l_shaped_pad_with_a_recess_converges():
    table = aeropad.converge(L_SHAPE).set_index("quality")
    assert table.loc["standard", ["load_error", "flow_error"]].max() < 3e-4
    assert table.loc["coarse", ["load_error", "flow_error"]].max() < 1e-3
    assert table.loc["fine", "flow_order"] > 4 / 3


def test_a_thin_sector_of_a_large_ring_is_a_rectangle():
    feed = {"restrictor": "porous", "permeability": "1e-15 m^2", "thickness": "5 mm"}
    sweep = {"supply_pressure": "6 bar abs", "gap": "8 um"}
    study = load_study().replace(COARSE | {"feed": feed, "sweep": sweep})
    sector = {"diameter": "5.05 m", "inner_diameter": "4.95 m", "angle": "0.03 rad"}
    assert_same(study, study.replace({"pad": sector | {"shape": "sector"}}), 3e-4)


def test_holes_of_their_own_sizes_add_up_when_all_are_choked():
    circles = [
        {"count": 4, "circle_diameter": "36 mm"},
        {"count": 3, "circle_diameter": "20 mm", "diameter_ratio": 2},
        {"positions": written(0), "diameter": "0.1 mm"},
    ]
    study = sample("hot-air", COARSE | {"gas": None, "feed.holes": circles})
    solution = solve(study, gap="300 um")
    flux = isentropic_flux(study.supplies[0], AIR.ambient_pressure, AIR, 0.999)
    each = Restrictor().throat(AIR, np.array([0.15e-3, 0.3e-3, 0.1e-3]), 3e-4).mass_flow(flux)
    assert solution.mass_flow / (each @ [4, 3, 1]) == pytest.approx(1)
    across_mouth = solve(study).pressure_at([0.01, 0.01 + 0.14e-3, 0.01 + 0.16e-3], 0)
    assert across_mouth[0] == across_mouth[1] > across_mouth[2]


def test_a_form_gives_the_least_clearance_and_a_zero_moment_is_zero(cli):
    study = load_study().replace(COARSE | POINT | {"form.tilt_y": "100 urad"})
    row = solve(study).frame.iloc[0]
    assert row["least_clearance"] == pytest.approx(6.25e-6)
    assert row["moment_x"] == 0 and abs(row["moment_y"]) > 0.1


def test_stiffnesses_and_moments_of_a_preloaded_pad_are_those_of_its_forces():
    vacuum = {"shape": "circle", "diameter": "10 mm", "centre": ["15 mm", "45 mm"]}
    changes = {"form": {}, "feed.holes.positions": written(20 + 15j, 50 + 15j)}
    study = load_study(L_SHAPE).replace(
        COARSE | POINT | changes | {"openings": [vacuum | {"pressure": "-0.7 bar gauge"}]}
    )
    solution = solve(study)
    below, above = (solve(study, gap=gap).load for gap in (9.999e-6, 10.001e-6))
    assert solution.stiffness == pytest.approx((below - above) / 2e-9, rel=1e-5)
    x, y = np.meshgrid(np.arange(0.125, 70, 0.25) / 1e3, np.arange(0.125, 60, 0.25) / 1e3)
    force = (solution.pressure_at(x, y) - AIR.ambient_pressure) * 0.25e-3**2
    arm = x + 1j * y - study.pad.origin
    expected = [force.sum(), np.sum(force * arm.imag), -np.sum(force * arm.real)]
    assert_allclose(
        solution.frame.loc[0, ["load", "moment_x", "moment_y"]].astype(float), expected, 3e-3
    )
